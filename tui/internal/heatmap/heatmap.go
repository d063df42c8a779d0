// Package heatmap draws a grid of losses, with a cursor.
package heatmap

import (
	"cmp"
	"math"
	"strconv"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
)

// Cell is a place in the grid. Rows count upwards, as on a chart.
type Cell struct{ Column, Row int }

// Map is losses by column and row. NaN is a cell without one.
type Map struct {
	Columns, Rows []int // their labels, of which there is at least one each
	Loss          func(Cell) float64
	// Worst is the loss that gets the lightest shade, if no cell is lower.
	Worst  float64
	Cursor Cell
}

// grid is where the cells go. It scrolls to keep the cursor in sight.
type grid struct {
	above, gutter, cellWidth, cellHeight int
	first, count                         Cell
}

func (m Map) grid(width, height int) grid {
	const leastWidth, greatestWidth, greatestHeight = 3, 10, 3
	g := grid{gutter: len(strconv.Itoa(m.Rows[len(m.Rows)-1])) + 2}
	across, up := max(width-g.gutter-1, leastWidth), max(height-1, 1)
	g.cellWidth = max(min(across/len(m.Columns), greatestWidth), leastWidth)
	g.cellHeight = max(min(up/len(m.Rows), greatestHeight), 1)
	g.count = Cell{min(across/g.cellWidth, len(m.Columns)), min(up/g.cellHeight, len(m.Rows))}
	g.above = (up - g.count.Row*g.cellHeight) / 2
	g.first = Cell{max(m.Cursor.Column-g.count.Column+1, 0), max(m.Cursor.Row-g.count.Row+1, 0)}
	return g
}

// At returns the cell at a point of a Render of that size, if there is one.
func (m Map) At(x, y, width, height int) (Cell, bool) {
	g := m.grid(width, height)
	column, down := (x-g.gutter)/g.cellWidth, (y-g.above)/g.cellHeight
	inside := x >= g.gutter && y >= g.above && column < g.count.Column && down < g.count.Row
	return Cell{g.first.Column + column, g.first.Row + g.count.Row - 1 - down}, inside
}

// Render returns exactly width by height cells. The denser a cell's shade, the
// lower its loss, and the lowest has a star.
func (m Map) Render(theme *themes.Theme, width, height int) string {
	g, lowest, highest := m.grid(width, height), math.Inf(1), math.Inf(-1)
	for column := range m.Columns {
		for row := range m.Rows {
			if loss := m.Loss(Cell{column, row}); !math.IsNaN(loss) {
				lowest, highest = min(lowest, loss), max(highest, loss)
			}
		}
	}
	if lowest < m.Worst {
		highest = min(highest, m.Worst)
	}

	lines := make([]string, g.above)
	for row := g.first.Row + g.count.Row - 1; row >= g.first.Row; row-- {
		for part := range g.cellHeight {
			middle, label := part == (g.cellHeight-1)/2, ""
			if middle {
				label = axisStyle(theme, row == m.Cursor.Row).Render(strconv.Itoa(m.Rows[row]))
			}
			line := layout.PadLeft(label, g.gutter-1) + " "
			if row == g.first.Row && row > 0 || row == g.first.Row+g.count.Row-1 && row < len(m.Rows)-1 {
				line = theme.Muted.Render(theme.Glyphs.Ellipsis) + layout.PadLeft(label, g.gutter-2) + " " // more rows lie beyond
			}
			for column := g.first.Column; column < g.first.Column+g.count.Column; column++ {
				here := Cell{column, row}
				line += cell(theme, m.Loss(here), lowest, highest, g.cellWidth, middle, here == m.Cursor)
			}
			lines = append(lines, line)
		}
	}
	labels := layout.Spaces(g.gutter)
	for column := g.first.Column; column < g.first.Column+g.count.Column; column++ {
		label := strconv.Itoa(m.Columns[column])
		if len(label) >= g.cellWidth && (column-m.Cursor.Column)%2 != 0 {
			label = "" // it would run into its neighbours
		}
		labels += layout.Center(axisStyle(theme, column == m.Cursor.Column).Render(label), g.cellWidth)
	}
	return layout.FitLines(append(lines, labels), width, height)
}

func axisStyle(theme *themes.Theme, chosen bool) themes.Style {
	if chosen {
		return theme.Accent
	}
	return theme.Muted
}

// cell is one line of a cell. Only the middle line has a figure or a mark.
func cell(theme *themes.Theme, loss, lowest, highest float64, width int, middle, chosen bool) string {
	style, shade, text := theme.Faint, " ", untried(theme)
	if !math.IsNaN(loss) {
		// The square root spends most shades near the lowest loss, where the choice is made.
		distance := 0.0
		if loss > lowest {
			distance = math.Sqrt(min((loss-lowest)/(highest-lowest), 1))
		}
		style, shade = shadeOf(theme, min(int(distance*levels), levels-1))
		if text = ""; loss == lowest {
			text = bestMark(theme)
		}
	}
	if !middle {
		return style.Render(layout.Repeat(shade, width))
	}
	marked := style.Render(text)
	switch {
	case chosen:
		marked = theme.Cursor.Render("[" + cmp.Or(text, " ") + "]")
	case loss == lowest:
		marked = theme.Strong.Render(" " + text + " ")
	}
	spare := width - layout.Width(marked)
	return style.Render(layout.Repeat(shade, spare/2)) + marked + style.Render(layout.Repeat(shade, spare-spare/2))
}

// Legend explains the shades, and as many marks as fit in width.
func Legend(theme *themes.Theme, width int) string {
	ramp := ""
	for level := levels - 1; level >= 0; level-- {
		style, shade := shadeOf(theme, level)
		ramp += style.Render(shade)
	}
	legend := theme.Muted.Render("worse ") + ramp + theme.Muted.Render(" better  "+bestMark(theme)+" best")
	if whole := legend + theme.Muted.Render("  "+untried(theme)+" untried"); layout.Width(whole) <= width {
		return whole
	}
	return legend
}

// bestMark is not an asterisk where that is one of the shades.
func bestMark(theme *themes.Theme) string {
	if theme.ASCII {
		return "@"
	}
	return "*"
}

func untried(theme *themes.Theme) string {
	if theme.ASCII {
		return "-"
	}
	return theme.Glyphs.Separator
}

const levels = 4

// shadeOf returns the look of a level, where 0 is the lowest loss.
func shadeOf(theme *themes.Theme, level int) (themes.Style, string) {
	return [levels]themes.Style{theme.Good, theme.Good, theme.View[0], theme.Negative}[level], theme.Glyphs.Shades[levels-level]
}
