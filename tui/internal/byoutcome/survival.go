package byoutcome

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/charmbracelet/x/ansi"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// curve is a group's estimate, and the outcome of those in it.
type curve struct {
	metrics.RiskGroup
	outcome engine.Outcome
	style   themes.Style
	marker  string
}

// KaplanMeier fills a box with each group's curve, and under the time axis its
// numbers at risk. The frame's footer counts the events and the censored.
func KaplanMeier(theme *themes.Theme, box screen.Area, frame layout.Box, o engine.Outcome, weights []float64, groups []Group) string {
	const censoredMark = "+"
	var curves []curve
	events, censored := 0, 0
	for k, g := range groups {
		rows := slices.DeleteFunc(slices.Clone(g.Rows), func(i int) bool { return !o.Known(i) || weights != nil && weights[i] == 0 })
		if len(rows) == 0 {
			continue
		}
		c := curve{outcome: o.Subset(rows)}
		c.outcome.Offset = nil // so that equal scores make one group
		c.RiskGroup = metrics.RiskGroups(c.outcome, engine.Pick(weights, rows), make([]float64, len(rows)))[0]
		c.style, c.marker = theme.Series([]int{0, 1, 5, 3}[k%4]) // cold to hot
		c.Label, events, censored = g.Name, events+c.Events, censored+c.Samples-c.Events
		curves = append(curves, c)
	}
	chart := plot.Chart{X: plot.Axis{Label: "time"}, Y: plot.Axis{Min: 0, Max: 1}}
	// A mark fills a cell, so many would hide the curves.
	mark := ""
	if censored <= box.Width/2 {
		mark = censoredMark + " "
		for _, c := range curves {
			chart.Series = append(chart.Series, plot.Series{X: c.Censored.X, Y: c.Censored.Y, Kind: plot.Scatter, Style: c.style, Marker: censoredMark})
		}
	}
	for _, c := range curves {
		chart.Series = append(chart.Series, plot.Series{X: c.Survival.X, Y: c.Survival.Y, Style: c.style, Marker: c.marker})
	}
	frame.Footer = fmt.Sprintf("%s, %s%s censored", words.Count(events, "event"), mark, words.Grouped(censored))
	return frame.Around(theme, box.Width, box.Height, func(theme *themes.Theme, width, height int) string {
		return withNumbersAtRisk(theme, chart, curves, width, height)
	})
}

func withNumbersAtRisk(theme *themes.Theme, chart plot.Chart, curves []curve, width, height int) string {
	const heading, leastPlot, gutter = "at risk", 5, 3 // the Y axis's numbers take a gutter that the names can share
	labelWidth := len(heading)
	for _, c := range curves {
		labelWidth = min(max(labelWidth, layout.Width(theme.Spell(c.Label))+2), width/3)
	}
	if height -= len(curves); height < leastPlot || width < 4*len(heading) {
		for k, c := range curves {
			chart.Series[len(chart.Series)-len(curves)+k].Name, chart.Legend = c.Label, true
		}
		return chart.Render(theme, width, height+len(curves))
	}
	margin := labelWidth + 1 - gutter
	lines := layout.Lines(chart.Render(theme, width-margin, height))
	for k, line := range lines {
		lines[k] = layout.Spaces(margin) + line
	}
	lines[height-1] = theme.Muted.Render(heading) + ansi.TruncateLeft(lines[height-1], len(heading), "")
	frame := chart.Frame(theme, width-margin, height)
	for _, c := range curves {
		line := layout.Truncate(theme, c.style.Render(c.marker+" "+c.Label), labelWidth)
		for _, time := range frame.Ticks() {
			count := strconv.Itoa(atRisk(c.outcome, time))
			column, _ := frame.Cell(time, 0)
			if gap := min(margin+column-len(count)/2, width-len(count)) - layout.Width(line); gap > 0 {
				line += layout.Spaces(gap) + c.style.Render(count)
			}
		}
		lines = append(lines, line)
	}
	return layout.Column(lines...)
}

// atRisk counts those who have entered by a time, and have not left before it.
func atRisk(o engine.Outcome, time float64) (count int) {
	slack := 1e-9 * max(time, -time) // a tick's value is recomputed from its position
	for i, exit := range o.Y {
		if exit >= time-slack && (o.Entry == nil || o.Entry[i] <= time+slack) {
			count++
		}
	}
	return count
}
