package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"

	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/report/figure"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/io/words"
)

func describeSkill(s validate.Skill) string {
	if !finite(s.SE) || s.SE == 0 {
		return decimals(s.Value)
	}
	return decimals(s.Value) + " ± " + decimals(s.SE)
}

// describeSmallestPanel answers "how small can my panel be?". It is empty unless a smaller one would do.
func describeSmallestPanel(t *validate.Tuning) string {
	k := t.SmallestNearBest()
	if k < 0 || t.MayBeNoise || t.Frontier[k].Features >= t.Fit.Settings.TotalSize() {
		return ""
	}
	count := t.Frontier[k].Features
	return fmt.Sprintf("The smallest panel within one standard error of the least %s has %s: 'gpna tune --max-features %d' chooses one.",
		t.Measure.Label, words.Count(count, "feature"), count)
}

// frontierTable leads with the loss, which decides. Survival has no skill beside it, since that is of another measure.
func frontierTable(t *validate.Tuning) Table {
	table := Table{Header: []string{"features", "by view", t.Measure.Label}, Align: "r"}
	hasSkill := !t.Fit.Family.IsSurvival()
	if hasSkill {
		table.Header = append(table.Header, "skill")
	}
	for _, point := range t.Frontier {
		row := []string{strconv.Itoa(point.Features), describeSizes(point.Settings, " + "), plusOrMinus(point.Loss, point.SE)}
		if hasSkill {
			row = append(row, decimals(point.Skill.Value))
		}
		table.Add(row...)
	}
	return table
}

// frontierText is empty if there is only one size to show.
func frontierText(st *study.Study, t *validate.Tuning) string {
	if len(t.Frontier) < 2 {
		return ""
	}
	const longestBar = 24
	table, most := frontierTable(t), 0.0
	table.Align = strings.Repeat("r", len(table.Header)) + "l"
	for _, point := range t.Frontier {
		most = max(most, t.Baseline-point.Loss, point.SE)
	}
	for k, point := range t.Frontier {
		if share := (t.Baseline - point.Loss) / most; share > 0 {
			table.Rows[k] = append(table.Rows[k], strings.Repeat("#", int(math.Round(longestBar*share))))
		}
	}
	legend := fmt.Sprintf("A bar is the fall from %s with %s. ", Digits(t.Baseline, 3), BaselineName(st.Recipe))
	if !t.Fit.Family.IsSurvival() {
		legend += "Skill is the share of that model's error that is removed. "
	}
	return fmt.Sprintf("\nHeld-out %s by the number of features (± a standard error)\n%v%s", t.Measure.Label, table, paragraph(strings.TrimSpace(legend+describeSmallestPanel(t))))
}

func (p *Page) frontierSection() *section {
	t := p.Tuning
	if t == nil || !t.Finished() {
		return nil
	}
	s := newSection("choice", "Choice", "How the model was chosen")
	s.text("Tuning tried %s by %s, and chose %s. %s", words.Count(t.Tried, "setting"), t.Description, t.Reason(), describeSmallestPanel(t))
	if len(t.Frontier) > 1 {
		s.figure(frontierFigure(p.Study, t))
		s.table(frontierTable(t)).Folded = "The figures"
	}
	return s
}

func frontierFigure(st *study.Study, t *validate.Tuning) *pageFigure {
	f := newPageFigure("frontier", "Tuning goes by this loss, and lower is better. Each bar is one standard error either way. These are the folds that made the choice, so the figures are a little optimistic.")
	f.Height = 210
	panel := figure.NewPlot("Held-out "+t.Measure.Label+" by the number of features", "features", t.Measure.Label)
	mark := func(look figure.Series, features int, loss, se float64) (at float64) {
		at, look.Dashes = math.Log(float64(max(features, 1))), nil
		panel.Add(look.Line([]float64{at, at}, []float64{loss - se, loss + se}))
		return at
	}
	var x, y []float64
	var ticks plot.ConstantTicks
	for _, point := range t.Frontier {
		x, y = append(x, mark(figure.Nth(0), point.Features, point.Loss, point.SE)), append(y, point.Loss)
		if last := len(ticks) - 1; last < 0 || x[len(x)-1]-ticks[last].Value > 0.15 { // so that labels do not collide
			ticks = append(ticks, plot.Tick{Value: x[len(x)-1], Label: strconv.Itoa(point.Features)})
		}
	}
	line, points := figure.Nth(0).Line(x, y), figure.Nth(0).Points(x, y)
	size := t.Fit.Settings.TotalSize()
	at := mark(figure.Nth(1), size, t.Chosen.Loss, t.Chosen.SE)
	chosen := figure.Nth(1).Points([]float64{at}, []float64{t.Chosen.Loss})
	chosen.Radius = 4
	baseline := figure.Guide().Line([]float64{x[0], max(x[len(x)-1], at)}, []float64{t.Baseline, t.Baseline})
	panel.Add(baseline, line, points, chosen)
	panel.X.Tick.Marker = ticks
	f.add(panel)
	f.AddKey("one fit of that size", line, points)
	f.AddKey("the chosen model, with "+words.Count(size, "feature"), chosen)
	f.AddKey(BaselineName(st.Recipe), baseline)
	return f
}
