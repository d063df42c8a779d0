package teach

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/lesson"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

func minimaLesson() Lesson {
	return Lesson{
		Name: "minima", Title: "Step size and local minima", Summary: "Where GPNA stops, and the exchange that does better",
		text: "Choose 2 of 6 features in each view: there are 225 ways, and the best fit on each is a local minimum. " +
			"It is a trap if a gradient step of size α, once thresholded, lands on the same features again.",
		question: "At α₀ = 1, GPNA converges short of the optimum. What would free it?",
		label:    "first step size α₀",
		load:     staged(lesson.Minima, minimaAnswer, drawMinima),
	}
}

func minimaAnswer(sweep lesson.Sweep[lesson.Descent]) string {
	d := sweep.At[sweep.Start]
	return fmt.Sprintf("An exchange: with %s, the refined solver takes f from %s to the optimum, %s. "+
		"A longer first step also frees it here, because longer steps leave fewer traps, but no step size can promise that.",
		exchanges(d.Swaps), plot.Number(d.Minima[d.Stop].Objective), plot.Number(d.Refined.Objective))
}

func exchanges(swaps []lesson.Swap) string {
	if len(swaps) == 0 {
		return "none needed"
	}
	var words []string
	for _, s := range swaps {
		words = append(words, fmt.Sprintf("%v%d out, %[1]v%[3]d in", s.View, s.Out+1, s.In+1))
	}
	return strings.Join(words, "; ")
}

// landscape is every minimum, seen with one step size.
type landscape struct {
	lesson.Descent
	alpha float64
	// The marks of the ordinary minima, the traps, the optimum and GPNA's stop.
	marks [4]plot.Series
}

const (
	ordinary = iota
	trap
	optimum
	stop
)

func (l landscape) kind(rank int) int {
	switch {
	case rank == l.Stop:
		return stop
	case rank == 0:
		return optimum
	case l.isTrap(rank):
		return trap
	}
	return ordinary
}

func (l landscape) isTrap(rank int) bool { return rank > 0 && l.Minima[rank].Alpha >= l.alpha }

func drawMinima(c canvas, sweep lesson.Sweep[lesson.Descent], k int) picture {
	glyphs := &c.theme.Glyphs
	l := landscape{Descent: sweep.At[k], alpha: sweep.Values[k], marks: [4]plot.Series{
		ordinary: {Kind: plot.Scatter, Style: c.theme.Faint},
		trap:     {Kind: plot.Scatter, Style: c.theme.Warning, Marker: glyphs.Missed, Name: "trap"},
		optimum:  {Kind: plot.Scatter, Style: c.theme.Good, Marker: glyphs.Exchange, Name: "optimum"},
		stop:     {Kind: plot.Scatter, Style: c.theme.Accent, Marker: glyphs.Knob, Name: "GPNA"},
	}}
	traps := 0
	for rank, m := range l.Minima {
		s := &l.marks[l.kind(rank)]
		s.X, s.Y = append(s.X, float64(rank+1)), append(s.Y, m.Objective)
		if l.isTrap(rank) {
			traps++
		}
	}
	chart := plot.Chart{Series: l.marks[:], X: plot.Axis{Label: "rank (log)", Log: true}, Legend: true}
	tableWidth := max(c.width*2/5, 42)
	return picture{
		layout.Row(
			layout.Box{Title: "f at every local minimum"}.Around(c.theme, c.width-tableWidth, c.height, chart.Render),
			layout.Box{Title: "The best of them", Footer: c.figures("exchange:", exchanges(l.Swaps))}.Around(c.theme, tableWidth, c.height, l.table)),
		c.figures("traps", strconv.Itoa(traps), "GPNA stops at rank", strconv.Itoa(l.Stop+1),
			"f =", plot.Number(l.Minima[l.Stop].Objective), "optimum", plot.Number(l.Minima[0].Objective)),
	}
}

// table lists the lowest minima with their features, and always has GPNA's.
func (l landscape) table(theme *themes.Theme, width, height int) string {
	const lead, figure = 5, 7
	cell := max((width-lead-figure)/(2*(l.Features+1)), 1)
	features := func(mark func(v engine.View, j int) string) (line string) {
		for _, v := range engine.Views() {
			for j := -1; j < l.Features; j++ {
				line += layout.PadLeft(mark(v, j), cell)
			}
		}
		return line
	}
	lines := []string{layout.Pad(theme.Muted.Render(" rank"), lead) + features(func(v engine.View, j int) string {
		if j < 0 {
			return theme.View[v].Render(v.String())
		}
		return theme.View[v].Render(strconv.Itoa(j + 1))
	}) + layout.PadLeft(theme.Muted.Render("f"), figure)}

	rows := min(height-1, len(l.Minima))
	for rank := range rows {
		if rank == rows-1 {
			rank = max(rank, l.Stop)
		}
		mark, style := l.marks[l.kind(rank)], theme.Muted
		if l.kind(rank) >= optimum {
			style = mark.Style
		}
		lines = append(lines, " "+layout.Pad(mark.Style.Render(mark.Marker), 1)+layout.PadLeft(style.Render(strconv.Itoa(rank+1)), lead-2)+
			features(func(v engine.View, j int) string {
				switch {
				case j < 0:
					return ""
				case slices.Contains(l.Minima[rank].Support[v], j):
					return style.Render(theme.Glyphs.Square)
				}
				return theme.Faint.Render(theme.Glyphs.Dot)
			})+layout.PadLeft(style.Render(plot.Number(l.Minima[rank].Objective)), figure))
	}
	return strings.Join(lines, "\n")
}
