package tui

import (
	"fmt"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

// scored is some samples' outcomes and scores.
type scored struct {
	outcome  engine.Outcome
	weights  []float64
	views    map[engine.View][]float64 // those in use
	combined []float64
}

// predictions returns the held-out scores or the training ones, or else the job that they wait for.
func predictions(s state, heldOut bool) (samples *scored, awaited worker.Job) {
	data, result := s.study.Data, s.now().HeldOut
	switch {
	case s.shown == nil:
		return nil, worker.Fit
	case !heldOut:
		samples = &scored{data.Outcome, data.Weights, map[engine.View][]float64{}, s.shown.Score}
		for _, v := range viewsInUse(s.shown.Settings) {
			samples.views[v] = s.shown.ByView[v].Score
		}
		return samples, 0
	case result == nil:
		return nil, worker.HeldOut
	}
	out := result.OutOfFold
	samples = &scored{data.Outcome.Subset(out.Rows), engine.Pick(data.Weights, out.Rows), map[engine.View][]float64{}, out.Combined}
	for _, v := range viewsInUse(s.settings) {
		samples.views[v] = out.View(v)
	}
	return samples, 0
}

// predictionBox draws the predictions in a box, once there are any.
func predictionBox(s state, theme *themes.Theme, box area, title string, heldOut bool, draw func(layout.Box, scored) string) string {
	frame := layout.Box{Title: title, Note: "training"}
	if heldOut {
		frame.Note = heldOutLabel(s)
	}
	if layout.Width(title+frame.Note)+7 > box.width {
		frame.Note, frame.Footer = "", frame.Note // it is too important to leave out
	}
	if s.stale() {
		frame.Footer = staleLabel
	}
	samples, awaited := predictions(s, heldOut)
	if samples == nil {
		return box.message(theme, frame, s.whyMissing(theme, awaited))
	}
	return draw(frame, *samples)
}

// predictionPlot is the family's own picture of the predictions.
func predictionPlot(s state, theme *themes.Theme, box area, heldOut bool) string {
	kind := predictionPlots[metrics.PlotOf(s.study.Data.Outcome.Family)]
	return predictionBox(s, theme, box, kind.title, heldOut, func(frame layout.Box, samples scored) string {
		return box.chart(theme, frame, greyedIf(s.greyed(), theme, kind.chart(s.opened, theme, samples, box)))
	})
}

var predictionPlots = map[metrics.Plot]struct {
	title string
	chart func(*opened, *themes.Theme, scored, area) plot.Chart
}{
	metrics.ObservedPlot: {"Observed and predicted", observedChart},
	metrics.ROCPlot:      {"ROC curve", rocChart},
	metrics.SurvivalPlot: {"Survival by risk group", survivalChart},
	metrics.ClassesPlot:  {"ROC by class", classChart},
}

func observedChart(_ *opened, theme *themes.Theme, samples scored, box area) plot.Chart {
	dots := points(theme, 0, len(samples.combined), box)
	dots.X, dots.Y = metrics.Predictions(samples.outcome, samples.combined), knownOutcomes(samples.outcome)
	return plot.Chart{X: plot.Axis{Label: "predicted"}, Y: plot.Axis{Label: "observed"}, Series: []plot.Series{diagonal(theme, dots.X, dots.Y), dots}}
}

// rocAxes is a ROC chart with only its diagonal.
func rocAxes(theme *themes.Theme) plot.Chart {
	unit := []float64{0, 1}
	return plot.Chart{X: plot.Axis{Label: "1 − specificity"}, Y: plot.Axis{Label: "sensitivity"}, Legend: true,
		Series: []plot.Series{{X: unit, Y: unit, Style: theme.Faint}}}
}

func rocChart(o *opened, theme *themes.Theme, samples scored, _ area) plot.Chart {
	chart := rocAxes(theme)
	add := func(name string, score []float64, style themes.Style, marker string) {
		roc := metrics.ROC(samples.outcome, samples.weights, score)
		chart.Series = append(chart.Series, plot.Series{Name: name, X: roc.X, Y: roc.Y, Style: style, Marker: marker})
	}
	for _, v := range o.views() {
		name := "" // the marker is the view's number
		if o.twoViews() {
			name = o.viewName(v) + " alone"
		}
		if score, inUse := samples.views[v]; inUse && len(samples.views) > 1 {
			add(name, score, theme.OfView(v), strings.ToLower(o.viewSymbol(v)))
		}
	}
	add("combined", samples.combined, theme.Strong, "")
	return chart
}

// classChart sets each class against all the others.
func classChart(o *opened, theme *themes.Theme, samples scored, box area) plot.Chart {
	chart := rocAxes(theme)
	for class, curve := range metrics.ClassCurves(samples.outcome, samples.weights, samples.combined) {
		style, marker := theme.Series(class)
		name := layout.Truncate(theme, o.classNames()[class], 16)
		if box.width >= 36 && len(curve.ROC.X) > 0 {
			name += fmt.Sprintf(" %.2f", curve.AUC)
		}
		chart.Series = append(chart.Series, plot.Series{Name: name, X: curve.ROC.X, Y: curve.ROC.Y, Style: style, Marker: marker})
	}
	return chart
}

func survivalChart(_ *opened, theme *themes.Theme, samples scored, _ area) plot.Chart {
	chart := plot.Chart{X: plot.Axis{Label: "time"}, Y: plot.Axis{Label: "surviving (Kaplan–Meier)", Min: 0, Max: 1}, Legend: true}
	for k, group := range metrics.RiskGroups(samples.outcome, samples.weights, samples.combined) {
		style, marker := theme.Series([]int{0, 1, 5}[k%3]) // cold to hot
		chart.Series = append(chart.Series, plot.Series{Name: strings.TrimSuffix(group.Label, " risk"),
			X: group.Survival.X, Y: group.Survival.Y, Style: style, Marker: marker})
	}
	return chart
}
