package fit

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// history is the iterations of the fits that have been on screen, end to end, as one curve through time.
type history struct {
	ticks        []tick
	last, before *engine.Fit
	// The last fit begins at latest, and the one before it ends at earlier. Any break is between them.
	earlier, latest int
}

// with returns the history with a fit at its end. A later stage of the same settings takes the earlier one's place.
func (h history) with(fit *engine.Fit) history {
	const remembered = 200 // ticks, which is more than a curve has room for
	if h.last == nil || !h.last.Settings.Equal(fit.Settings) {
		h.before, h.earlier = h.last, len(h.ticks)
	}
	h.last, h.ticks = fit, slices.Clone(h.ticks[max(h.earlier-remembered, 0):h.earlier])
	if h.earlier = len(h.ticks); h.before != nil && !sameObjective(h.before.Settings, fit.Settings) {
		h.ticks = append(h.ticks, tick{Iteration: engine.Iteration{Objective: math.NaN(), Gradient: math.NaN()}, broken: true})
	}
	start := engine.Iteration{Objective: fit.Initial, Gradient: math.NaN()}
	if len(fit.Trace) == 0 && fit.Stop != engine.Running { // it had nothing left to do
		start.Gradient = fit.Certificate.Gradient
	}
	h.latest, h.ticks = len(h.ticks), append(h.ticks, tick{Iteration: start})
	for _, it := range fit.Trace {
		h.ticks = append(h.ticks, tick{Iteration: it})
	}
	return h
}

// sameObjective reports whether two settings define the same f. Sizes and pins only limit where it may be sought.
func sameObjective(a, b engine.Settings) bool {
	for _, v := range engine.EachView(a.NumViews()) {
		view, other := a.View(v), b.View(v)
		view.Size, view.Pinned, view.Excluded = other.Size, other.Pinned, other.Excluded
		a = a.WithView(v, view)
	}
	return a.Equal(b)
}

// tick is one place along the curves. A figure that is NaN leaves a gap.
type tick struct {
	engine.Iteration
	broken bool // f itself changed here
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

// chart draws one figure through time, as far as an iteration of the latest fit, on axes that span all of that fit.
func (h history) chart(s screen.State, theme *themes.Theme, width, iterations int, figure func(engine.Iteration) float64) plot.Chart {
	const gutter, closest, widest = 8, 1.5, 4 // cells
	ticks, latest := h.ticks, h.latest
	// The ticks close up as they gather, and then scroll off to the left. Some of what came before stays in sight.
	span := max(min(len(ticks), int(float64(width-gutter)/closest)), (width-gutter)/widest, (len(ticks)-latest)*4/3)
	first := max(len(ticks)-span, 0)
	chart := plot.Chart{X: plot.Axis{Bare: true, Min: float64(first), Max: float64(first + span)}}
	earlier, current := plot.Series{Style: theme.Muted}, plot.Series{Style: s.Faded(theme, theme.Accent)}
	earlier.X, earlier.Y = make([]float64, 0, span), make([]float64, 0, span)
	var marked [3]plot.Series
	for kind, mark := range stepMarks(theme) {
		marked[kind] = plot.Series{Kind: plot.Scatter, Marker: mark.glyph, Style: s.Faded(theme, mark.style)}
	}
	for k := first; k < len(ticks); k++ {
		x, y := float64(k), figure(ticks[k].Iteration)
		add := func(to *plot.Series) { to.X, to.Y = append(to.X, x), append(to.Y, y) }
		switch {
		case k > latest+iterations:
			chart.Y.Include = append(chart.Y.Include, y)
		case k > latest:
			add(&current)
			add(&marked[ticks[k].Kind])
		case k == latest:
			add(&current)
			fallthrough
		default:
			add(&earlier)
		}
		if ticks[k].broken {
			chart.Rules = append(chart.Rules, plot.Rule{Value: x, Vertical: true, Style: theme.Faint})
		}
	}
	chart.Series = append([]plot.Series{earlier, current}, marked[:]...)
	return chart
}

// curves draws the objective and the gradient side by side.
func (f *Screen) curves(s screen.State, theme *themes.Theme, size screen.Area) string {
	boxes := size.Halves()
	objective := layout.Box{Title: "Objective"}
	gradient := layout.Box{Title: screen.FirstThatFits(boxes[1].Width-4, "Gradient on the selected features (log)", "Gradient (log)")}
	if s.Shown == nil {
		return layout.Row(boxes[0].Message(theme, objective, s.Awaiting(theme, worker.Fit)), boxes[1].Message(theme, gradient, ""))
	}
	if s.Shown.Stop == engine.Averaged {
		if s.Stale() {
			objective.Footer = screen.StaleLabel
		}
		return size.Message(theme, objective, theme.Muted.Render("This model is an average of several fits, so it has no iterations to show."))
	}
	h, iterations := f.history, len(f.frame(s).Fit.Trace)
	if p := f.playing; p != nil && p.cold {
		h = history{}.with(p.frames[len(p.frames)-1].Fit)
	}
	fit := h.last
	values := h.chart(s, theme, boxes[0].Width, iterations, func(it engine.Iteration) float64 { return it.Objective })
	slopes := h.chart(s, theme, boxes[1].Width, iterations, func(it engine.Iteration) float64 { return it.Gradient })
	slopes.Y.Log = true
	slopes.Rules = append(slopes.Rules, plot.Rule{Value: fit.Tolerance, Label: "tol", Style: theme.Muted})

	legend, state := stepLegend(theme), ""
	if slices.ContainsFunc(fit.Trace, func(it engine.Iteration) bool { return it.Kind == engine.ExchangeStep }) {
		objective.Footer = legend[engine.ExchangeStep]
	}
	state, gradient.Footer = f.solverWords(s, theme, fit, boxes[1].Width-2)
	over := func(box screen.Area, frame layout.Box, chart plot.Chart, line string) string {
		return frame.Render(theme, box.Width, box.Height, chart.Render(theme, box.Width-2, box.Height-3)+"\n"+layout.Center(line, box.Width-2))
	}
	return layout.Row(over(boxes[0], objective, values, legend[engine.GradientStep]+" "+legend[engine.NewtonStep]), over(boxes[1], gradient, slopes, state))
}

func stepLegend(theme *themes.Theme) (entries [3]string) {
	for kind, mark := range stepMarks(theme) {
		entries[kind] = mark.style.Render(mark.glyph) + " " + theme.Muted.Render(mark.name)
	}
	return entries
}

// solverWords says how far the latest fit has come, and how it began.
func (f *Screen) solverWords(s screen.State, theme *themes.Theme, fit *engine.Fit, width int) (state, start string) {
	if start = "cold"; fit.Warm {
		start = "warm"
	}
	took := ", " + duration(fit.Elapsed)
	if start = screen.FirstThatFits(width-2, start+" start"+took, start+took); fit.Elapsed == 0 || s.Fit != nil && s.Tuning == nil && f.playing == nil {
		start = "as saved"
	}
	switch steps := len(fit.Trace); {
	case s.Stale():
		return theme.Muted.Render(screen.StaleLabel), ""
	case f.playing != nil:
		return theme.Accent.Render(fmt.Sprintf("%s step %d of %d", theme.Glyphs.Play, len(f.frame(s).Fit.Trace), steps)), start
	case fit.Stop == engine.Converged:
		return theme.Good.Render("converged") + theme.Muted.Render(screen.FirstThatFits(width-9, " in "+words.Count(steps, "iteration"), fmt.Sprintf(" in %d", steps))), start
	}
	return theme.Warning.Render(string(fit.Stop)), start
}

func duration(d time.Duration) string {
	if d < time.Second {
		return plot.Digits(max(d.Seconds()*1000, 0.1), 2) + " ms"
	}
	return plot.Digits(d.Seconds(), 2) + " s"
}
