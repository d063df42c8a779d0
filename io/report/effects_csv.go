package report

import (
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/effects"
)

// baselineRole marks the row that holds the score of a sample with every term at its centre.
const baselineRole = "baseline"

// WriteEffects writes the plain table of effects as CSV: one row for each term, and a last for the baseline.
// A sample that has every view scores the baseline's effect plus the sum of
//
//	effect · (x − centre) / unit_size,
//
// where x is its value within low and high, or if_missing.
func (f Fit) WriteEffects(w io.Writer) error {
	set := f.terms()
	var terms []term
	for _, v := range engine.EachView(f.Fit.NumViews()) {
		terms = append(terms, set.ranked(v)...)
	}
	none := math.NaN()
	baseline := term{name: "(baseline)", unit: "every term at its centre", stability: unmeasured,
		Term: effects.Term{Role: baselineRole, Slope: set.Centre, Step: 1, Centre: none, Mean: none, Low: none, High: none}}
	table := tabulate(slices.Concat(terms, set.covariates(engine.X), []term{baseline}), f.effectColumns())
	return csv.NewWriter(w).WriteAll(append([][]string{table.Header}, table.Rows...))
}

func (f Fit) effectColumns() []termColumn {
	ofFeature := func(text func(engine.View) string) func(term) string {
		return func(t term) string {
			if t.Role == effects.Covariate || t.Role == baselineRole {
				return ""
			}
			return csvText(text(t.View))
		}
	}
	// number leaves a cell empty for the baseline, and where there is no limit.
	number := func(title string, value func(term) float64) termColumn {
		return termColumn{title, func(t term) string {
			if t.Role == baselineRole || !finite(value(t)) {
				return ""
			}
			return csvNumber(value(t))
		}}
	}
	columns := []termColumn{
		{"term", func(t term) string { return csvText(t.name) }},
		{"view", ofFeature(func(v engine.View) string { return f.Study.View(v).Name })},
		{"role", func(t term) string { return string(t.Role) }},
	}
	for c, title := range f.effectTitles("effect_") {
		columns = append(columns, termColumn{title, func(t term) string { return csvNumber(t.Effect()[c]) }})
	}
	if ratio := f.Fit.Family.RatioName(); ratio != "" {
		columns = append(columns, number(strings.ReplaceAll(ratio, " ", "_"), term.Ratio))
	}
	columns = append(columns,
		termColumn{"unit", func(t term) string { return csvText(t.unit) }},
		number("unit_size", func(t term) float64 { return t.Step }),
		number("centre", func(t term) float64 { return t.Centre }),
		number("low", func(t term) float64 { return t.Low }),
		number("high", func(t term) float64 { return t.High }),
		number("if_missing", func(t term) float64 { return t.Mean }),
		termColumn{"transform", ofFeature(func(v engine.View) string { return string(f.Study.Recipe.View(v).Transform) })})
	if f.Stability != nil {
		columns = append(columns, number("stability", func(t term) float64 { return t.stability.share }))
	}
	return columns
}

// effectTitles heads each column of the score: "effect", or a prefix and each class.
func (f Fit) effectTitles(prefix string) (titles []string) {
	if f.Study.ClassNames == nil {
		return []string{"effect"}
	}
	for _, class := range f.Study.ClassNames {
		titles = append(titles, prefix+class)
	}
	return titles
}
