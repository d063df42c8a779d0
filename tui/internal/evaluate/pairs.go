package evaluate

import (
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// pairsInUse lists the pairs of views that the fit on screen has.
func pairsInUse(s screen.State) []metrics.Pair {
	if s.Shown == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(s.Shown.Pairs), func(p metrics.Pair) bool {
		return s.Shown.Settings.View(p.First).Omitted || s.Shown.Settings.View(p.Second).Omitted
	})
}

const pairCell = 6

// pairTableWidth leaves room for the views' names, unless there are many.
func pairTableWidth(o *screen.Opened) int {
	const mostNamed, longestName = 5, 8
	views, name := o.Study.NumViews(), 0
	for _, v := range o.Views()[1:] {
		if views <= mostNamed {
			name = min(max(name, layout.Width(o.ViewName(v))+1), longestName)
		}
	}
	return pairCell*(views-1) + name + 5
}

// pairTable has the correlation of every two views' training scores, below the diagonal.
func pairTable(s screen.State, theme *themes.Theme, box screen.Area, chosen metrics.Pair) string {
	frame, views := layout.Box{Title: "Agreement r"}, s.Views()
	if s.Shown == nil {
		return box.Message(theme, frame, "")
	}
	labelWidth := box.Width - 3 - pairCell*(len(views)-1)
	lines := []string{layout.Spaces(labelWidth)}
	for _, v := range views[1:] {
		lines[0] += layout.PadLeft(theme.OfView(v-1).Render(s.ViewSymbol(v-1))+" ", pairCell)
		label := s.ViewTitle(theme, v)
		if labelWidth < 4 {
			label = theme.OfView(v).Render(s.ViewSymbol(v))
		}
		lines = append(lines, layout.Cell(theme, " "+label, labelWidth))
	}
	for _, p := range s.Shown.Pairs {
		style := s.Faded(theme, theme.Text)
		if p.First == chosen.First && p.Second == chosen.Second {
			style = theme.Cursor
		}
		lines[p.Second] += layout.PadLeft(style.Render(screen.TwoPlaces(p.R)), pairCell)
	}
	if counts := sampleCounts(s, theme, box.Width-3); len(counts) > 0 && len(lines)+len(counts) < box.Height-2 {
		lines = append(append(lines, ""), counts...)
	}
	if frame.Footer = "mean " + screen.Figure(s.Shown.Agreement); s.Stale() {
		frame.Footer = screen.StaleLabel
	}
	return box.Lines(theme, frame, lines)
}

// sampleCounts has a line for each view that some samples lack.
func sampleCounts(s screen.State, theme *themes.Theme, width int) (lines []string) {
	for _, v := range s.Views() {
		if absent, all := len(s.Study.Summary.View(v).Absent), len(s.Study.Samples); absent > 0 {
			lines = append(lines, layout.Spread(theme, " "+theme.OfView(v).Render(s.ViewName(v)), theme.Muted.Render(fmt.Sprintf("has %d of %d", all-absent, all)), width))
		}
	}
	return lines
}

// pairScatter sets two views' training scores against each other. With several classes, they are those for one class.
func pairScatter(s screen.State, theme *themes.Theme, box screen.Area, pair metrics.Pair, class int) string {
	frame := layout.Box{Title: screen.FirstThatFits(box.Width-18, "Agreement of the views", "Agreement", "Scores"), Note: "r = " + screen.Figure(pair.R)}
	samples := len(s.Study.Samples)
	score := func(v engine.View) []float64 { return s.Shown.ByView[v].Score[class*samples : (class+1)*samples] }
	x, y := score(pair.First), score(pair.Second)
	chart := plot.Chart{X: plot.Axis{Label: s.ViewName(pair.First)}, Y: plot.Axis{Label: s.ViewName(pair.Second)}, Legend: true,
		Series: append([]plot.Series{screen.Diagonal(theme, x, y)}, screen.ByClass(s.Opened, theme, x, y, box)...)}
	switch {
	case s.Stale():
		frame.Footer = screen.StaleLabel
	case s.Study.Data.Outcome.Columns() > 1:
		frame.Footer = "scores for " + s.ClassNames()[class]
	}
	return box.Chart(theme, frame, screen.GreyedIf(s.Greyed, theme, chart))
}
