package samples

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/effects"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/samples"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// detail shows one sample: what is odd about it, its measures, its clinical values and the terms behind its score.
func detail(r results, theme *themes.Theme, box screen.Area, row int, pager *screen.Pager) string {
	id := r.Study.Samples[row]
	var lines []string
	for _, note := range r.notes()[id] {
		lines = append(lines, screen.Paragraph(theme.Warning.Render(theme.Glyphs.Warning+" "+note), box.Width)...)
	}
	// No-break spaces keep each fact on one line.
	fact := func(label, value string) string {
		glue := strings.NewReplacer(" ", "\u00a0")
		return theme.Muted.Render(glue.Replace(label+" ")) + theme.Strong.Render(glue.Replace(value)) + "   "
	}
	section := func(title, facts string) {
		lines = append(append(lines, " "+theme.Title.Render(title)), screen.Paragraph(strings.TrimRight(facts, " "), box.Width)...)
		lines = append(lines, "")
	}
	facts := strings.TrimRight(fact(r.outcomeLabel(), r.outcomeOf(row))+r.heldOutFacts(row, fact), " ") + "\n"
	for _, m := range measures {
		facts += fact(m.heading, m.text(r, row))
	}
	section("Outcome and model", facts)
	const fewestDrivers = 5
	lines = append(append(lines, r.driverLines(theme, row, box.Width-2, max(box.Height/3, fewestDrivers))...), "")
	facts = ""
	for _, c := range r.Study.Columns {
		if c.Use != study.AsID && c.Use != study.AsOutcome {
			facts += fact(c.Name, valueOf(c, row))
		}
	}
	if facts != "" {
		section("Clinical values", facts)
	}
	return pager.View(theme, box, layout.Box{Title: id}, lines[:len(lines)-1])
}

func valueOf(c study.Column, row int) string {
	if c.Level == nil && !math.IsNaN(c.Numbers[row]) {
		return fmt.Sprintf("%.6g", c.Numbers[row])
	}
	return cmp.Or(c.Text(row), "missing")
}

// outcomeLabel goes before outcomeOf.
func (r results) outcomeLabel() string {
	if r.Study.Data.Outcome.Family.IsSurvival() {
		return "time"
	}
	return r.Study.Response
}

// outcomeOf writes a sample's outcome.
func (r results) outcomeOf(row int) string {
	o := r.Study.Data.Outcome
	switch value := fmt.Sprintf("%.5g", o.Y[row]); {
	case !o.Known(row):
		return "missing"
	case o.Family.IsSurvival() && o.Event[row]:
		return value + " event"
	case o.Family.IsSurvival():
		return value + " censored"
	case r.ClassNames() != nil:
		return r.ClassNames()[int(o.Y[row])]
	default:
		return value
	}
}

func (r results) heldOutFacts(row int, fact func(label, value string) string) (facts string) {
	held, family := r.held(), r.Study.Data.Outcome.Family
	if held == nil || math.IsNaN(held.Score[row]) {
		return ""
	}
	switch expected := plot.Number(held.Expected[row]); {
	case family.HasColumnPerClass():
		return fact("held-out chance of that", expected)
	case family.IsBinary():
		facts = fact("held-out chance of "+cmp.Or(r.Study.Classes[1], "1"), expected)
	case family.HasIntercept():
		facts = fact("held-out prediction", expected)
	default:
		facts = fact("held-out score", plot.Number(held.Score[row]))
	}
	if used := screen.ViewsInUse(r.Settings); len(used) > 1 {
		for _, v := range used {
			if score := held.Views[v][row]; !math.IsNaN(score) {
				facts += fact("score by "+r.ViewName(v), plot.Number(score))
			}
		}
	}
	return facts
}

func (r results) driverLines(theme *themes.Theme, row, width, mostDrivers int) []string {
	const numberWidth, barWidth = 9, 9
	title := " " + theme.Title.Render("What drives its score")
	if r.model == nil {
		return []string{title, " " + r.WhyMissing(theme, assessing.Activity, assessing.Status(r.Now()))}
	}
	data, column := r.Design.Data(), 0
	if o := data.Outcome; o.Family.HasColumnPerClass() {
		own := engine.PickScores(r.model.score, data.Samples(), []int{row})
		column = max(metrics.Classify(o.Subset([]int{row}), own)[0], 0)
		title += theme.Title.Render(" for " + r.Study.ClassNames[column])
	}
	drivers := samples.Drivers(data, r.model.terms, row, column)
	if len(drivers) == 0 {
		return []string{title, theme.Muted.Render(" The model has no terms.")}
	}
	nameWidth := min(width-3*numberWidth-barWidth-2, 44)
	line := func(name string, style themes.Style, bar string, numbers ...string) string {
		name = layout.Cell(theme, name, nameWidth)
		for _, number := range numbers {
			name += layout.PadLeft(style.Render(number), numberWidth)
		}
		return name + " " + bar
	}
	lines := []string{title, line(theme.Muted.Render(" term"), theme.Muted, "", "value", "mean", "adds")}
	shown := drivers[:min(len(drivers), mostDrivers)]
	names, symbols := make([]string, len(shown)), make([]string, len(shown))
	for k, d := range shown {
		if d.Role == effects.Covariate {
			names[k], symbols[k] = theme.Spell(r.Study.Covariates[d.Column]), " "
		} else {
			names[k], symbols[k] = theme.Spell(r.FeatureName(worker.Feature{View: d.View, Column: d.Column})), theme.OfView(d.View).Render(r.ViewSymbol(d.View))
		}
	}
	names = layout.Names(theme, names, nameWidth-3)
	for k, d := range shown {
		name := " " + symbols[k] + " " + theme.Text.Render(names[k])
		bar := plot.SignedBar(theme, d.Part, math.Abs(drivers[0].Part), barWidth)
		lines = append(lines, line(name, theme.Text, bar, plot.Number(d.Value), plot.Number(d.Mean), plot.Signed(d.Part)))
	}
	if more := len(drivers) - mostDrivers; more > 0 {
		lines = append(lines, theme.Muted.Render(fmt.Sprintf(" and %d smaller", more)))
	}
	return lines
}
