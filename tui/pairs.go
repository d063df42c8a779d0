package tui

import (
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

// pairsInUse lists the pairs of views that the fit on screen has.
func pairsInUse(s state) []metrics.Pair {
	if s.shown == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(s.shown.Pairs), func(p metrics.Pair) bool {
		return s.shown.Settings.View(p.First).Omitted || s.shown.Settings.View(p.Second).Omitted
	})
}

const pairCell = 6

// pairTableWidth leaves room for the views' names, unless there are many.
func pairTableWidth(o *opened) int {
	const mostNamed, longestName = 5, 8
	views, name := o.study.NumViews(), 0
	for _, v := range o.views()[1:] {
		if views <= mostNamed {
			name = min(max(name, layout.Width(o.viewName(v))+1), longestName)
		}
	}
	return pairCell*(views-1) + name + 5
}

// pairTable has the correlation of every two views' training scores, below the diagonal.
func pairTable(s state, theme *themes.Theme, box area, chosen metrics.Pair) string {
	frame, views := layout.Box{Title: "Agreement r"}, s.views()
	if s.shown == nil {
		return box.message(theme, frame, "")
	}
	labelWidth := box.width - 3 - pairCell*(len(views)-1)
	lines := []string{layout.Spaces(labelWidth)}
	for _, v := range views[1:] {
		lines[0] += layout.PadLeft(theme.OfView(v-1).Render(s.viewSymbol(v-1))+" ", pairCell)
		label := s.viewTitle(theme, v)
		if labelWidth < 4 {
			label = theme.OfView(v).Render(s.viewSymbol(v))
		}
		lines = append(lines, layout.Cell(theme, " "+label, labelWidth))
	}
	for _, p := range s.shown.Pairs {
		style := fitStyle(s, theme, theme.Text)
		if p.First == chosen.First && p.Second == chosen.Second {
			style = theme.Cursor
		}
		lines[p.Second] += layout.PadLeft(style.Render(twoPlaces(p.R)), pairCell)
	}
	if counts := sampleCounts(s, theme, box.width-3); len(counts) > 0 && len(lines)+len(counts) < box.height-2 {
		lines = append(append(lines, ""), counts...)
	}
	if frame.Footer = "mean " + figure(s.shown.Agreement); s.stale() {
		frame.Footer = staleLabel
	}
	return box.lines(theme, frame, lines)
}

// sampleCounts has a line for each view that some samples lack.
func sampleCounts(s state, theme *themes.Theme, width int) (lines []string) {
	for _, v := range s.views() {
		if absent, all := len(s.study.Summary.View(v).Absent), len(s.study.Samples); absent > 0 {
			lines = append(lines, layout.Spread(theme, " "+theme.OfView(v).Render(s.viewName(v)), theme.Muted.Render(fmt.Sprintf("has %d of %d", all-absent, all)), width))
		}
	}
	return lines
}

// pairScatter sets two views' training scores against each other. With several classes, they are those for one class.
func pairScatter(s state, theme *themes.Theme, box area, pair metrics.Pair, class int) string {
	frame := layout.Box{Title: firstThatFits(box.width-18, "Agreement of the views", "Agreement", "Scores"), Note: "r = " + figure(pair.R)}
	samples := len(s.study.Samples)
	score := func(v engine.View) []float64 { return s.shown.ByView[v].Score[class*samples : (class+1)*samples] }
	x, y := score(pair.First), score(pair.Second)
	chart := plot.Chart{X: plot.Axis{Label: s.viewName(pair.First)}, Y: plot.Axis{Label: s.viewName(pair.Second)}, Legend: true,
		Series: append([]plot.Series{diagonal(theme, x, y)}, byClass(s.opened, theme, x, y, box)...)}
	switch {
	case s.stale():
		frame.Footer = staleLabel
	case s.study.Data.Outcome.Columns() > 1:
		frame.Footer = "scores for " + s.classNames()[class]
	}
	if s.twoViews() {
		chart.X.Label, chart.Y.Label = "Xθ₁", "Zθ₂"
	}
	return box.chart(theme, frame, greyedIf(s.greyed(), theme, chart))
}
