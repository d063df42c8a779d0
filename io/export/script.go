package export

import (
	_ "embed"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/engine"
)

// scriptText is score.R, with a mark where the model goes.
//
//go:embed score.R
var scriptText string

const modelMark = "{{.}}"

// writeScript writes score.R. Users' names enter it only through rString.
func (h handover) writeScript(w io.Writer) error {
	st, fit, blend := h.study, h.fit, h.fit.Blend()
	var text strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&text, format+"\n", args...) }
	intercepts := make([]float64, st.Data.Outcome.Columns())
	for c := range intercepts {
		intercepts[c] = blend.InterceptOf(c)
	}
	var covariates, views []string
	for k, c := range st.Recipe.Covariates {
		covariates = append(covariates, fmt.Sprintf("list(name = %s, column = %d, levels = %s)", rString(c.Name), firstValue+len(h.codedOutcome())+k, rVector(c.Levels, rString)))
	}
	for _, v := range engine.EachView(fit.NumViews()) {
		views = append(views, h.describeView(v))
	}
	line("gpna_model <- list(")
	line("  family = %s, outcome = %s,", rString(string(fit.Family)), rString(st.Response))
	if st.Classes[1] != "" {
		line("  labels = %s, # of 0 and 1 in outcome.csv", rVector(st.Classes[:], rString))
	}
	line("  batch = %s, batches = %s,", rString(st.Recipe.Batch.Name), rVector(st.Recipe.Batch.Levels, rString))
	line("  classes = %s,", rVector(st.ClassNames, rString))
	line("  intercept = %s,", rVector(intercepts, rNumber))
	line("  covariates = %s,", rList(covariates, "  "))
	line("  lacks = %s, # the views whose absence is itself a covariate", rVector(st.Recipe.Lacks, func(v engine.View) string { return strconv.Itoa(int(v) + 1) }))
	line("  views = %s", rList(views, "  "))
	line(")")
	_, err := io.WriteString(w, strings.Replace(scriptText, modelMark, text.String(), 1))
	return err
}

func (h handover) describeView(v engine.View) string {
	const indent = "      "
	predictor, labels := h.fit.View(v), h.study.View(v)
	byClass := func(part func(engine.ViewFit) float64) (values []float64) {
		for _, class := range predictor.ByColumn() {
			values = append(values, part(class))
		}
		return values
	}
	var features []string
	for k, c := range predictor.Selected {
		slope := byClass(func(p engine.ViewFit) float64 { return p.Selected[k].Value })
		features = append(features, fmt.Sprintf("feature(%s, %d, mean = %s, low = %s, high = %s, slope = %s%s)", rString(labels.Features[c.Column]),
			firstValue+c.Column, rNumber(c.Mean), rNumber(c.Limit(math.Inf(-1))), rNumber(c.Limit(math.Inf(1))), rVector(slope, rNumber), h.describeBatches(v, c.Column)))
	}
	var covariates []float64
	for k := range predictor.Covariates {
		covariates = append(covariates, byClass(func(p engine.ViewFit) float64 { return p.Covariates[k].Value })...)
	}
	var lacking []int
	for i := range h.study.Samples {
		if !h.data.Has(v, i) {
			lacking = append(lacking, i+1)
		}
	}
	// Among incomplete samples, a view that is left out still scores those that have no other.
	weight, recipe := h.fit.Blend().Of(v), h.study.Recipe.View(v)
	used := weight != 0 || len(features) > 0 || h.study.Recipe.KeepIncomplete
	return "list(" + strings.Join([]string{
		fmt.Sprintf("name = %s, file = %s, transform = %s", rString(labels.Name), rString(viewFile(v)), rString(string(recipe.Transform))),
		"composition = " + rVector(recipe.Composition, rString),
		"lacking = " + rVector(lacking, strconv.Itoa),
		fmt.Sprintf("weight = %s, used = %s", rNumber(weight), strings.ToUpper(strconv.FormatBool(used))),
		"intercept = " + rVector(byClass(func(p engine.ViewFit) float64 { return p.Intercept }), rNumber),
		"covariates = as.numeric(" + rVector(covariates, rNumber) + ")",
		"features = " + rList(features, indent),
	}, ",\n"+indent) + ")"
}

// describeBatches gives a feature's correction in each training batch, or "" if there are none.
func (h handover) describeBatches(v engine.View, j int) string {
	var factors, shifts []float64
	for batch := range h.study.Recipe.Batch.Levels {
		c := h.data.View(v).Correction(j, batch)
		factors, shifts = append(factors, c.Factor), append(shifts, c.Apply(0))
	}
	if factors == nil {
		return ""
	}
	return fmt.Sprintf(", factor = %s, shift = %s", rVector(factors, rNumber), rVector(shifts, rNumber))
}

// rString quotes text in plain ASCII, so that R reads it back the same in any locale.
func rString(text string) string {
	var quoted strings.Builder
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			quoted.WriteString(`\` + string(r))
		case r < ' ' || r > '~':
			fmt.Fprintf(&quoted, `\U{%X}`, r)
		default:
			quoted.WriteRune(r)
		}
	}
	return `"` + quoted.String() + `"`
}

// rNumber spells infinities and NaN as R does.
func rNumber(x float64) string { return strings.TrimPrefix(strconv.FormatFloat(x, 'g', -1, 64), "+") }

func rVector[T any](values []T, format func(T) string) string {
	entries := make([]string, len(values))
	for k, value := range values {
		entries[k] = format(value)
	}
	switch len(entries) {
	case 0:
		return "NULL"
	case 1:
		return entries[0]
	}
	var lines []string
	for line := range slices.Chunk(entries, 50) { // R's console limits a line's length
		lines = append(lines, strings.Join(line, ", "))
	}
	return "c(" + strings.Join(lines, ",\n") + ")"
}

// rList puts each entry on a line of its own.
func rList(entries []string, indent string) string {
	if len(entries) == 0 {
		return "list()"
	}
	return "list(\n  " + indent + strings.Join(entries, ",\n  "+indent) + ")"
}
