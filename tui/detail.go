package tui

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

// featureDetail shows one feature: its part in the fit, its values against the
// outcome, and the features most like it.
func featureDetail(s state, theme *themes.Theme, size area, feature worker.Feature) string {
	facts := paragraph(featureFacts(s, theme, feature), size.width)
	top, rest := size.cutTop(min(len(facts), 5) + 2)
	values, lists := rest.cutLeft(rest.width - min(max(rest.width*42/100, 36), 64))
	upper, lower := lists.cutTop(lists.height / 2)

	view := s.study.Views[feature.View]
	title := layout.Box{Title: view.Features[feature.Column], Note: fmt.Sprintf("%v %s, feature %d", feature.View, view.Name, feature.Column+1)}
	return layout.Column(top.lines(theme, title, facts), layout.Row(
		values.chart(theme, layout.Box{Title: "Against " + s.study.Response}, featureChart(s.study, theme, feature, values)),
		layout.Column(correlatedList(s, theme, upper, feature, engine.X), correlatedList(s, theme, lower, feature, engine.Z))))
}

func featureFacts(s state, theme *themes.Theme, feature worker.Feature) string {
	v, j := feature.View, feature.Column
	// No-break spaces keep each fact on one line.
	fact := func(label, value string) string {
		return theme.Muted.Render(strings.ReplaceAll(label+" ", " ", "\u00a0")) + theme.Strong.Render(value) + "   "
	}
	role, fit := "not selected", s.now().Fit
	var effect string
	if fit == nil {
		role = "fitting…"
	} else if k := slices.Index(fit.Views[v].Support(), j); k >= 0 {
		c := fit.Views[v].Selected[k]
		role, effect = "selected", fact("effect per SD", plot.Number(c.Value*c.SD))+fact("per unit", plot.Number(c.Value))
		if ratio := fit.Family.RatioName(); ratio != "" {
			effect += fact(ratio+" per SD", plot.Number(math.Exp(c.Value*c.SD)))
		}
	}
	role = [...]string{free: role, pinned: "pinned", leftOut: "left out"}[constraintOn(s.settings, feature)]

	mean, sd := s.design.Moments(v, j)
	missing := floats.Count(math.IsNaN, s.study.Data.Views[v].Column(j))
	values := fact("mean", plot.Number(mean)) + fact("SD", plot.Number(sd)) + fact("missing", strconv.Itoa(missing))
	if stability := s.now().Stability; stability != nil {
		values += fact("stability", fmt.Sprintf("%.0f%%", 100*stability.Frequency[v][j]))
	}
	if slices.Contains(s.study.Views[v].Truth, j) {
		values += theme.Good.Render(theme.Glyphs.Tick + "\u00a0true\u00a0feature")
	}
	facts := strings.TrimRight(theme.Accent.Render(role)+"   "+effect, " ") + "\n" + strings.TrimRight(values, " ")
	if tag, found := s.tags[feature]; found {
		facts += "\n" + theme.Accent.Render(tag.mark) + " " + theme.Text.Render(tag.meaning)
	}
	return facts
}

func featureChart(st *study.Study, theme *themes.Theme, feature worker.Feature, box area) plot.Chart {
	values, outcome := st.Data.Views[feature.View].Column(feature.Column), st.Data.Outcome
	chart := plot.Chart{X: plot.Axis{Label: "value"}, Y: plot.Axis{Label: st.Response}, Legend: true}
	y := outcome.Y
	if metrics.PlotOf(outcome.Family) == metrics.ROCPlot {
		// Spread each class over a band, evenly and the same way every time.
		y = make([]float64, len(values))
		for i := range y {
			y[i] = outcome.Y[i] + 0.6*(math.Mod(float64(i)*math.Phi, 1)-0.5)
		}
		chart.Y.Integer = true
	}
	chart.Series = byClass(st, theme, values, y, box)
	return chart
}

func correlatedList(s state, theme *themes.Theme, box area, feature worker.Feature, v engine.View) string {
	frame := layout.Box{Title: theme.Title.Render("Most correlated in ") + theme.View[v].Render(v.String()), Note: "r"}
	if s.latest.Request.Feature != feature || s.latest.Correlated == nil {
		return box.message(theme, frame, s.whyMissing(theme, worker.Correlate))
	}
	var selected []int
	if fit := s.now().Fit; fit != nil {
		selected = fit.Views[v].Support()
	}
	barWidth := box.width/5 | 1
	var lines []string
	for _, c := range s.latest.Correlated[v][:min(len(s.latest.Correlated[v]), box.height-2)] {
		mark := " "
		if slices.Contains(selected, c.Column) {
			mark = theme.Accent.Render(theme.Glyphs.Gradient)
			frame.Footer = mark + theme.Muted.Render(" selected")
		}
		figures := plot.SignedBar(theme, c.R, 1, barWidth) + theme.Text.Render(strings.Replace(fmt.Sprintf(" %+.2f ", c.R), "-", "−", 1))
		lines = append(lines, layout.Spread(theme, mark+" "+theme.Spell(s.study.Views[v].Features[c.Column]), figures, box.width-2))
	}
	return box.lines(theme, frame, lines)
}
