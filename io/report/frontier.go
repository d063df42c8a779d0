package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"

	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/report/figure"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/io/words"
)

func skillLegend(st *study.Study) string {
	return "Skill is the share that a model removes of the held-out error with " + BaselineName(st.Recipe)
}

func describeSkill(s validate.Skill) string {
	if !finite(s.SE) || s.SE == 0 {
		return decimals(s.Value)
	}
	return decimals(s.Value) + " ± " + decimals(s.SE)
}

// smallestPanel is the first point within one standard error of the best. It is −1 if no panel has any skill.
func smallestPanel(frontier []validate.FrontierPoint) int {
	var best validate.Skill
	for _, point := range frontier {
		if point.Skill.Value > best.Value {
			best = point.Skill
		}
	}
	if best.Value == 0 || !finite(best.SE) {
		return -1
	}
	return slices.IndexFunc(frontier, func(p validate.FrontierPoint) bool { return p.Skill.Value >= best.Value-best.SE })
}

// describeSmallestPanel answers "how small can my panel be?". It is empty unless a smaller one would do.
func describeSmallestPanel(t *validate.Tuning) string {
	k := smallestPanel(t.Frontier)
	if k < 0 || t.MayBeNoise || t.Frontier[k].Features >= t.Fit.Settings.TotalSize() {
		return ""
	}
	count := t.Frontier[k].Features
	return fmt.Sprintf("The smallest panel within one standard error of the best has %s: 'gpna tune --max-features %d' chooses one.", words.Count(count, "feature"), count)
}

func frontierTable(t *validate.Tuning) Table {
	table := Table{Header: []string{"features", "by view", t.Measure.Label, "skill"}, Align: "r"}
	for _, point := range t.Frontier {
		table.Add(strconv.Itoa(point.Features), describeSizes(point.Settings, " + "), Digits(point.Loss, 3), describeSkill(point.Skill))
	}
	return table
}

// frontierText is empty if there is only one size to show.
func frontierText(st *study.Study, t *validate.Tuning) string {
	if len(t.Frontier) < 2 {
		return ""
	}
	const longestBar = 24
	table := frontierTable(t)
	table.Align = "rrrrl"
	for k, point := range t.Frontier {
		if share := point.Skill.Value; share > 0 {
			table.Rows[k] = append(table.Rows[k], strings.Repeat("#", int(math.Round(longestBar*share))))
		}
	}
	text := "\nHeld-out skill by the number of features (± a standard error)\n" + table.String()
	return text + paragraph(strings.TrimSpace(skillLegend(st)+". "+describeSmallestPanel(t)))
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
	f := newPageFigure("frontier", skillLegend(st)+". Each bar is one standard error either way. These are the folds that made the choice, so the figures are a little optimistic.")
	f.Height = 210
	panel := figure.NewPlot("Held-out skill by the number of features", "features", "skill")
	mark := func(look figure.Series, features int, skill validate.Skill) (at float64) {
		at, look.Dashes = math.Log(float64(max(features, 1))), nil
		panel.Add(look.Line([]float64{at, at}, []float64{skill.Value - skill.SE, skill.Value + skill.SE}))
		return at
	}
	var x, y []float64
	var ticks plot.ConstantTicks
	for _, point := range t.Frontier {
		x, y = append(x, mark(figure.Nth(0), point.Features, point.Skill)), append(y, point.Skill.Value)
		if last := len(ticks) - 1; last < 0 || x[len(x)-1]-ticks[last].Value > 0.15 { // so that labels do not collide
			ticks = append(ticks, plot.Tick{Value: x[len(x)-1], Label: strconv.Itoa(point.Features)})
		}
	}
	line, points := figure.Nth(0).Line(x, y), figure.Nth(0).Points(x, y)
	size := t.Fit.Settings.TotalSize()
	at := mark(figure.Nth(1), size, t.Score.Skill)
	chosen := figure.Nth(1).Points([]float64{at}, []float64{t.Score.Skill.Value})
	chosen.Radius = 4
	zero := figure.Guide().Line([]float64{x[0], max(x[len(x)-1], at)}, []float64{0, 0})
	panel.Add(zero, line, points, chosen)
	panel.X.Tick.Marker = ticks
	f.add(panel)
	f.AddKey("one fit of that size", line, points)
	f.AddKey("the chosen model, with "+words.Count(size, "feature"), chosen)
	f.AddKey(BaselineName(st.Recipe), zero)
	return f
}
