package report

import (
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/engine"
)

// WriteFeatures writes the selected features and the covariates as CSV: view
// by view, the largest effect first. Its first columns are of each view's own
// score; WriteEffects has only what predicts.
func (f Fit) WriteFeatures(w io.Writer) error {
	var rows [][]string
	set := f.terms()
	for _, v := range engine.EachView(f.Fit.NumViews()) {
		terms := slices.Concat(set.ranked(v), set.covariates(v))
		if f.Fit.Settings.View(v).Omitted {
			terms = nil
		}
		table := tabulate(terms, f.csvColumns(v))
		if v == engine.X {
			rows = append(rows, table.Header)
		}
		rows = append(rows, table.Rows...)
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// csvColumns keeps the places of released columns, so new ones go last.
func (f Fit) csvColumns(v engine.View) []termColumn {
	columns := []termColumn{
		{"view", func(term) string { return v.String() }},
		{"feature", func(t term) string { return csvText(t.name) }},
		{"index", func(t term) string { return strconv.Itoa(t.Column + 1) }},
		{"role", func(t term) string { return string(t.Role) }},
	}
	add := func(title string, value func(term) float64) {
		columns = append(columns, termColumn{title, func(t term) string { return csvNumber(value(t)) }})
	}
	addRatios := func(prefix string, perUnit func(term) float64) {
		if ratio := strings.ReplaceAll(f.Fit.Family.RatioName(), " ", "_"); ratio != "" {
			add(prefix+ratio, func(t term) float64 { return math.Exp(perUnit(t)) })
			add(prefix+ratio+"_per_sd", func(t term) float64 { return math.Exp(perUnit(t) * t.own.SD) })
		}
	}
	coefficient := func(t term) float64 { return t.own.Value }
	add("coefficient", coefficient)
	add("scaled", func(t term) float64 { return t.own.Scaled })
	add("per_sd", func(t term) float64 { return t.own.Value * t.own.SD })
	add("mean", func(t term) float64 { return t.own.Mean })
	add("sd", func(t term) float64 { return t.own.SD })
	add("stability", func(t term) float64 { return t.stability.share })
	addRatios("", coefficient)
	columns = append(columns, termColumn{"view_name", func(term) string { return csvText(f.Study.View(v).Name) }})
	add("effect", term.Overall)
	add("effect_per_sd", func(t term) float64 { return t.Overall() * t.own.SD })
	addRatios("effect_", term.Overall)
	add("chance_stability", func(t term) float64 { return t.stability.chance })
	add("stability_with_stand_ins", func(t term) float64 { return t.stability.together })
	columns = append(columns, termColumn{"stand_ins", func(t term) string { return csvText(strings.Join(t.stability.standInNames(), ";")) }})
	for c, class := range f.Study.ClassNames {
		add("coefficient_"+class, func(t term) float64 { return t.ownByClass[c].Value })
		add("effect_"+class, func(t term) float64 { return t.Slope[c] })
		add("effect_per_sd_"+class, func(t term) float64 { return t.Slope[c] * t.own.SD })
	}
	return columns
}
