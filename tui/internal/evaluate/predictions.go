package evaluate

import (
	"fmt"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/byoutcome"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// scored is some samples' outcomes and scores.
type scored struct {
	outcome  engine.Outcome
	weights  []float64
	views    map[engine.View][]float64 // those in use
	combined []float64
}

// predictions returns the held-out scores or the training ones, or else the job that they wait for.
func predictions(s screen.State, heldOut bool) (samples *scored, awaited worker.Job) {
	data, result := s.Study.Data, s.Now().HeldOut
	switch {
	case s.Shown == nil:
		return nil, worker.Fit
	case !heldOut:
		samples = &scored{data.Outcome, data.Weights, map[engine.View][]float64{}, s.Shown.Score}
		for _, v := range screen.ViewsInUse(s.Shown.Settings) {
			samples.views[v] = s.Shown.ByView[v].Score
		}
		return samples, 0
	case result == nil:
		return nil, worker.HeldOut
	}
	out := result.OutOfFold
	samples = &scored{data.Outcome.Subset(out.Rows), engine.Pick(data.Weights, out.Rows), map[engine.View][]float64{}, out.Combined}
	for _, v := range screen.ViewsInUse(s.Settings) {
		samples.views[v] = out.View(v)
	}
	return samples, 0
}

// predictionBox draws the predictions in a box, once there are any.
func predictionBox(s screen.State, theme *themes.Theme, box screen.Area, title string, heldOut bool, draw func(layout.Box, scored) string) string {
	frame := layout.Box{Title: title, Note: "training"}
	if heldOut {
		frame.Note = s.HeldOutLabel()
	}
	if layout.Width(title+frame.Note)+7 > box.Width {
		frame.Note, frame.Footer = "", frame.Note // it is too important to leave out
	}
	if s.Stale() {
		frame.Footer = screen.StaleLabel
	}
	samples, awaited := predictions(s, heldOut)
	if samples == nil {
		return box.Message(theme, frame, s.Awaiting(theme, awaited))
	}
	return draw(frame, *samples)
}

// predictionPlot is the family's own picture of the predictions.
func predictionPlot(s screen.State, theme *themes.Theme, box screen.Area, heldOut bool) string {
	title := predictionPlots[metrics.PlotOf(s.Study.Data.Outcome.Family)].title
	return predictionBox(s, theme, box, title, heldOut, func(frame layout.Box, samples scored) string { return samples.plot(s, theme, box, frame) })
}

func (samples scored) plot(s screen.State, theme *themes.Theme, box screen.Area, frame layout.Box) string {
	chart := predictionPlots[metrics.PlotOf(samples.outcome.Family)].chart
	if chart == nil {
		groups, _ := byoutcome.Split(samples.combined, riskGroups)
		return byoutcome.KaplanMeier(theme, box, frame, samples.outcome, samples.weights, groups)
	}
	return box.Chart(theme, frame, screen.GreyedIf(s.Greyed, theme, chart(s.Opened, theme, samples, box)))
}

// riskGroups is how many Kaplan–Meier curves the scores are cut into.
const riskGroups = 3

// predictionPlots has no chart for survival, whose box is more than one.
var predictionPlots = map[metrics.Plot]struct {
	title string
	chart func(*screen.Opened, *themes.Theme, scored, screen.Area) plot.Chart
}{
	metrics.ObservedPlot: {"Observed and predicted", observedChart},
	metrics.ROCPlot:      {"ROC curve", rocChart},
	metrics.SurvivalPlot: {"Survival by risk", nil},
	metrics.ClassesPlot:  {"ROC by class", classChart},
}

func observedChart(_ *screen.Opened, theme *themes.Theme, samples scored, box screen.Area) plot.Chart {
	dots := screen.Points(theme, 0, len(samples.combined), box)
	dots.X, dots.Y = metrics.Predictions(samples.outcome, samples.combined), screen.KnownOutcomes(samples.outcome)
	return plot.Chart{X: plot.Axis{Label: "predicted"}, Y: plot.Axis{Label: "observed"}, Series: []plot.Series{screen.Diagonal(theme, dots.X, dots.Y), dots}}
}

// rocAxes is a ROC chart with only its diagonal.
func rocAxes(theme *themes.Theme) plot.Chart {
	unit := []float64{0, 1}
	return plot.Chart{X: plot.Axis{Label: "1 − specificity"}, Y: plot.Axis{Label: "sensitivity"}, Legend: true,
		Series: []plot.Series{{X: unit, Y: unit, Style: theme.Faint}}}
}

func rocChart(o *screen.Opened, theme *themes.Theme, samples scored, _ screen.Area) plot.Chart {
	chart := rocAxes(theme)
	add := func(name string, score []float64, style themes.Style, marker string) {
		roc := metrics.ROC(samples.outcome, samples.weights, score)
		chart.Series = append(chart.Series, plot.Series{Name: name, X: roc.X, Y: roc.Y, Style: style, Marker: marker})
	}
	for _, v := range o.Views() {
		name := "" // the marker is the view's number
		if o.TwoViews() {
			name = o.ViewName(v)
		}
		if score, inUse := samples.views[v]; inUse && len(samples.views) > 1 {
			add(name, score, theme.OfView(v), strings.ToLower(o.ViewSymbol(v)))
		}
	}
	add("model", samples.combined, theme.Strong, "")
	return chart
}

// classChart sets each class against all the others.
func classChart(o *screen.Opened, theme *themes.Theme, samples scored, box screen.Area) plot.Chart {
	chart := rocAxes(theme)
	for class, curve := range metrics.ClassCurves(samples.outcome, samples.weights, samples.combined) {
		style, marker := theme.Series(class)
		name := layout.Truncate(theme, o.ClassNames()[class], 16)
		if box.Width >= 36 && len(curve.ROC.X) > 0 {
			name += fmt.Sprintf(" %.2f", curve.AUC)
		}
		chart.Series = append(chart.Series, plot.Series{Name: name, X: curve.ROC.X, Y: curve.ROC.Y, Style: style, Marker: marker})
	}
	return chart
}
