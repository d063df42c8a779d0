package tui

import (
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

// agreementScreen sets the two views' scores against each other, and against the outcome.
type agreementScreen struct {
	controls
	training bool
}

func (*agreementScreen) ask(state, *worker.Request) {}

func (a *agreementScreen) keys() []key.Binding {
	other := "training"
	if a.training {
		other = "held out"
	}
	return []key.Binding{keys.vertical, keys.horizontal, described(keys.heldOut, other), keys.screen, keys.write, keys.enter}
}

func (*agreementScreen) help() []key.Binding {
	return []key.Binding{described(keys.heldOut, "show held-out or training predictions")}
}

func layOutAgreement(size area) (controls, table, plots area) {
	top, plots := size.cutTop(min(max(controlsHeight, size.height*34/100), 13))
	controls, table = top.cutLeft(max(controlsWidth(size), min(size.width/2, size.width-performanceWidth)))
	return controls, table, plots
}

func (a *agreementScreen) update(s state, msg tea.Msg, size area) action {
	switch msg := msg.(type) {
	case shownMsg:
		a.release()
	case tea.KeyMsg:
		if a.prompt != nil || !key.Matches(msg, keys.heldOut) {
			return a.press(s, msg)
		}
		a.training = !a.training
	case tea.MouseMsg:
		controls, _, _ := layOutAgreement(size)
		return a.mouse(s, msg, controls)
	}
	return nil
}

func (a *agreementScreen) view(s state, theme *themes.Theme, size area) string {
	controls, table, plots := layOutAgreement(size)
	return layout.Column(
		layout.Row(a.controls.view(s, theme, controls, true), performanceTable(s, theme, table)),
		agreementPlots(s, theme, plots, !a.training))
}

// scored is some samples' outcomes and scores.
type scored struct {
	outcome  engine.Outcome
	weights  []float64
	views    [2][]float64
	combined []float64
}

// agreementPlots draws the training scores against each other, and the family's own picture of the predictions.
func agreementPlots(s state, theme *themes.Theme, size area, heldOut bool) string {
	data, boxes := s.study.Data, size.halves()
	kind := metrics.PlotOf(data.Outcome.Family)
	left := layout.Box{Title: firstThatFits(boxes[0].width-18, "Agreement of the views", "Agreement")}
	right := layout.Box{Title: predictionPlots[kind].title, Note: "training"}
	if heldOut {
		right.Note = heldOutLabel(s)
	}
	if s.shown == nil {
		return layout.Row(boxes[0].message(theme, left, s.whyMissing(theme, worker.Fit)), boxes[1].message(theme, right, ""))
	}
	samples := scored{data.Outcome, data.Weights, s.shown.ViewScores, s.shown.Score}
	if left.Note = "r = " + figure(s.shown.Agreement); s.stale() {
		left.Footer = staleLabel
	}
	chart := plot.Chart{X: plot.Axis{Label: "Xθ₁"}, Y: plot.Axis{Label: "Zθ₂"}, Legend: true,
		Series: append([]plot.Series{diagonal(theme, samples.views[engine.X], samples.views[engine.Z])},
			byClass(s.study, theme, samples.views[engine.X], samples.views[engine.Z], boxes[0])...)}
	scatter := boxes[0].chart(theme, left, greyedIf(s.greyed(), theme, chart))

	if heldOut {
		result := s.now().HeldOut
		if result == nil {
			return layout.Row(scatter, boxes[1].message(theme, right, s.whyMissing(theme, worker.HeldOut)))
		}
		out := result.OutOfFold
		samples = scored{data.Outcome.Subset(out.Rows), engine.Pick(data.Weights, out.Rows), out.Views, out.Combined}
	}
	chart = predictionPlots[kind].chart(theme, samples, boxes[1])
	return layout.Row(scatter, boxes[1].chart(theme, right, greyedIf(s.greyed(), theme, chart)))
}

func greyedIf(stale bool, theme *themes.Theme, chart plot.Chart) plot.Chart {
	for k := range chart.Series {
		if stale {
			chart.Series[k].Style = theme.Faint
		}
	}
	return chart
}

// diagonal is the line y = x, over the range that both sets of values share.
func diagonal(theme *themes.Theme, x, y []float64) plot.Series {
	ends := []float64{max(slices.Min(x), slices.Min(y)), min(slices.Max(x), slices.Max(y))}
	return plot.Series{X: ends, Y: ends, Style: theme.Faint}
}

// points is a scatter, with a glyph for each sample where they would not crowd the box, and otherwise a dot.
func points(theme *themes.Theme, series, samples int, box area) plot.Series {
	style, marker := theme.Series(series)
	if samples*5 > box.width*box.height {
		marker = ""
	}
	return plot.Series{Kind: plot.Scatter, Style: style, Marker: marker}
}

// byClass is a scatter of all the study's samples, with a series for each class if there are any.
func byClass(st *study.Study, theme *themes.Theme, x, y []float64, box area) []plot.Series {
	classes := st.Data.Outcome.Strata()
	series := []plot.Series{points(theme, 0, len(x), box), points(theme, 1, len(x), box)}
	if classes == nil {
		series[0].X, series[0].Y = x, y
		return series[:1]
	}
	for class := range series {
		series[class].Name = st.Classes[class]
		if class == 1 || theme.Name == themes.Mono { // dots for both would differ only in colour
			_, series[class].Marker = theme.Series(class)
		}
	}
	for i, class := range classes {
		series[class].X, series[class].Y = append(series[class].X, x[i]), append(series[class].Y, y[i])
	}
	return series
}

var predictionPlots = map[metrics.Plot]struct {
	title string
	chart func(*themes.Theme, scored, area) plot.Chart
}{
	metrics.ObservedPlot: {"Observed and predicted", observedChart},
	metrics.ROCPlot:      {"ROC curve", rocChart},
	metrics.SurvivalPlot: {"Survival by risk group", survivalChart},
}

func observedChart(theme *themes.Theme, samples scored, box area) plot.Chart {
	dots := points(theme, 0, len(samples.combined), box)
	dots.X, dots.Y = metrics.Predictions(samples.outcome, samples.combined), samples.outcome.Y
	return plot.Chart{X: plot.Axis{Label: "predicted"}, Y: plot.Axis{Label: "observed"}, Series: []plot.Series{diagonal(theme, dots.X, dots.Y), dots}}
}

func rocChart(theme *themes.Theme, samples scored, _ area) plot.Chart {
	unit := []float64{0, 1}
	chart := plot.Chart{X: plot.Axis{Label: "1 − specificity"}, Y: plot.Axis{Label: "sensitivity"}, Legend: true,
		Series: []plot.Series{{X: unit, Y: unit, Style: theme.Faint}}}
	add := func(name string, score []float64, style themes.Style, marker string) {
		roc := metrics.ROC(samples.outcome, samples.weights, score)
		chart.Series = append(chart.Series, plot.Series{Name: name, X: roc.X, Y: roc.Y, Style: style, Marker: marker})
	}
	for _, v := range engine.Views() {
		add(v.String()+" alone", samples.views[v], theme.View[v], strings.ToLower(v.String()))
	}
	add("combined", samples.combined, theme.Strong, "")
	return chart
}

func survivalChart(theme *themes.Theme, samples scored, _ area) plot.Chart {
	chart := plot.Chart{X: plot.Axis{Label: "time"}, Y: plot.Axis{Label: "surviving (Kaplan–Meier)", Min: 0, Max: 1}, Legend: true}
	for k, group := range metrics.RiskGroups(samples.outcome, samples.weights, samples.combined) {
		style, marker := theme.Series([]int{0, 1, 5}[k%3]) // cold to hot
		chart.Series = append(chart.Series, plot.Series{Name: strings.TrimSuffix(group.Label, " risk"),
			X: group.Survival.X, Y: group.Survival.Y, Style: style, Marker: marker})
	}
	return chart
}
