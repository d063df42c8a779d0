package tui

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

// curve is one figure of a fit, after each iteration.
type curve struct {
	start  func(*engine.Fit) float64 // before the first
	figure func(engine.Iteration) float64
	falls  bool
}

var (
	objectiveCurve = curve{func(f *engine.Fit) float64 { return f.Initial }, func(it engine.Iteration) float64 { return it.Objective }, true}
	gradientCurve  = curve{startingGradient, func(it engine.Iteration) float64 { return it.Gradient }, false}
)

// startingGradient is known only of a fit that had nothing left to do.
func startingGradient(f *engine.Fit) float64 {
	if len(f.Trace) == 0 && f.Stop != engine.Running {
		return f.Certificate.Gradient
	}
	return math.NaN()
}

func (c curve) values(fit *engine.Fit) []float64 {
	values := append(make([]float64, 0, len(fit.Trace)+1), c.start(fit))
	for _, it := range fit.Trace {
		values = append(values, c.figure(it))
	}
	return values
}

// stepMark is how one kind of iteration is drawn.
type stepMark struct {
	name, glyph string
	style       themes.Style
}

func stepMarks(theme *themes.Theme) [3]stepMark {
	return [...]stepMark{
		engine.GradientStep: {"gradient", theme.Glyphs.Gradient, theme.Accent},
		engine.NewtonStep:   {"Newton", theme.Glyphs.Newton, theme.Newton},
		engine.ExchangeStep: {"exchange", theme.Glyphs.Exchange, theme.Exchange},
	}
}

// chart draws the first iterations of the fit on screen, over the previous fit's curve, on axes that span them all.
func (c curve) chart(s state, theme *themes.Theme, iterations int) plot.Chart {
	fit := s.shown.Fit
	values := c.values(fit)
	chart := plot.Chart{X: plot.Axis{Label: "iteration", Integer: true, Include: []float64{0, float64(len(fit.Trace))}}, Y: plot.Axis{Include: values}}
	if s.previous != nil {
		earlier := c.values(s.previous)
		chart.Series = append(chart.Series, plot.Series{Y: earlier, Style: theme.Faint})
		if c.falls {
			// A cold start falls far, and would flatten the refit after it, so the earlier curve may come in from above.
			end := earlier[len(earlier)-1]
			low, high := min(slices.Min(values), end), max(slices.Max(values), end)
			chart.Y.Min, chart.Y.Max = low, max(high, min(low+3*(high-low), slices.Max(earlier)))
		}
	}
	chart.Series = append(chart.Series, plot.Series{Y: values[:iterations+1], Style: fitStyle(s, theme, theme.Accent)})
	for kind, mark := range stepMarks(theme) {
		marked := plot.Series{Kind: plot.Scatter, Marker: mark.glyph, Style: fitStyle(s, theme, mark.style)}
		for k, it := range fit.Trace[:iterations] {
			if it.Kind == engine.StepKind(kind) {
				marked.X, marked.Y = append(marked.X, float64(k+1)), append(marked.Y, values[k+1])
			}
		}
		chart.Series = append(chart.Series, marked)
	}
	return chart
}

// fitStyle is a style for part of the fit on screen, or grey if the settings have moved on.
func fitStyle(s state, theme *themes.Theme, style themes.Style) themes.Style {
	if s.greyed() {
		return theme.Faint
	}
	return style
}

// convergence draws both curves side by side. While replayed is not negative, they stop at that iteration.
func convergence(s state, theme *themes.Theme, size area, replayed int) string {
	boxes := size.halves()
	objective := layout.Box{Title: "Objective"}
	gradient := layout.Box{Title: firstThatFits(boxes[1].width-6, "Gradient on the support (log)", "Gradient (log)")}
	if s.shown == nil {
		return layout.Row(boxes[0].message(theme, objective, s.whyMissing(theme, worker.Fit)), boxes[1].message(theme, gradient, ""))
	}
	fit := s.shown.Fit
	if fit.Stop == engine.Averaged {
		frame := layout.Box{Title: "Objective"}
		if s.stale() {
			frame.Footer = staleLabel
		}
		return size.message(theme, frame, theme.Muted.Render("This model is an average of several fits, so it has no iterations to show."))
	}
	iterations := len(fit.Trace)
	gradient.Footer = solverState(s, theme, boxes[1].width-4)
	if 0 <= replayed && replayed <= iterations && !s.stale() {
		iterations, gradient.Footer = replayed, theme.Accent.Render(fmt.Sprintf("%s %d of %d", theme.Glyphs.Play, replayed, iterations))
		if replayed > 0 {
			gradient.Footer += " " + theme.Text.Render(stepMarks(theme)[fit.Trace[replayed-1].Kind].name)
		}
	}
	objective.Note = fitStyle(s, theme, theme.Text).Render(plot.Digits(objectiveCurve.values(fit)[iterations], 4))
	objective.Footer = stepLegend(theme, boxes[0].width-4, s.previous != nil)

	slopes := gradientCurve.chart(s, theme, iterations)
	slopes.Y.Log, slopes.Rules = true, []plot.Rule{{Value: fit.Tolerance, Label: "tol", Style: theme.Muted}}
	return layout.Row(boxes[0].chart(theme, objective, objectiveCurve.chart(s, theme, iterations)), boxes[1].chart(theme, gradient, slopes))
}

func stepLegend(theme *themes.Theme, width int, earlier bool) string {
	var full, short, shortest []string
	for _, mark := range stepMarks(theme) {
		glyph := mark.style.Render(mark.glyph)
		full, short = append(full, glyph+" "+theme.Muted.Render(mark.name)), append(short, glyph+" "+theme.Muted.Render(mark.name[:4]))
		shortest = append(shortest, glyph+theme.Muted.Render(mark.name[:4]))
	}
	legend, previous := strings.Join(full, "  "), ""
	if earlier {
		previous = "  " + theme.Faint.Render(theme.Glyphs.Horizontal+" previous")
	}
	return firstThatFits(width, legend+previous, legend, strings.Join(short, " "), strings.Join(shortest, " "))
}

// staleLabel marks a fit that is on screen only until that of the new settings arrives.
const staleLabel = "previous settings"

// solverState says how the fit on screen ended, as fully as width allows.
func solverState(s state, theme *themes.Theme, width int) string {
	fit := s.shown
	if s.stale() {
		return theme.Muted.Render(staleLabel)
	}
	stop, start := theme.Warning.Render(string(fit.Stop)), "cold"
	if fit.Stop == engine.Converged {
		stop = theme.Good.Render(string(fit.Stop))
	}
	if fit.Warm {
		start = "warm"
	}
	steps, took := " · "+words.Count(len(fit.Trace), "iteration"), " · "+duration(fit.Elapsed)
	if s.fit != nil && s.fit == s.saved.Fit {
		return firstThatFits(width, stop+theme.Muted.Render(steps+" · as saved"), stop+theme.Muted.Render(" · as saved"))
	}
	return firstThatFits(width, stop+theme.Muted.Render(steps+" · "+start+" start"+took), stop+theme.Muted.Render(" · "+start+took),
		stop+theme.Muted.Render(took), stop)
}

func duration(d time.Duration) string {
	if d < time.Second {
		return plot.Digits(max(d.Seconds()*1000, 0.1), 2) + " ms"
	}
	return plot.Digits(d.Seconds(), 2) + " s"
}
