package screen

import (
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

// Area is a rectangle of cells.
type Area struct{ X, Y, Width, Height int }

// Holds reports whether the mouse is in the area.
func (a Area) Holds(msg tea.MouseMsg) bool {
	return a.X <= msg.X && msg.X < a.X+a.Width && a.Y <= msg.Y && msg.Y < a.Y+a.Height
}

// CutTop divides an area into its first lines and the rest.
func (a Area) CutTop(height int) (top, rest Area) {
	return Area{a.X, a.Y, a.Width, height}, Area{a.X, a.Y + height, a.Width, a.Height - height}
}

// CutLeft divides an area into its first columns and the rest.
func (a Area) CutLeft(width int) (left, rest Area) {
	return Area{a.X, a.Y, width, a.Height}, Area{a.X + width, a.Y, a.Width - width, a.Height}
}

// Columns divides an area equally.
func (a Area) Columns(count int) []Area {
	parts := make([]Area, count)
	for k := range parts {
		parts[k], a = a.CutLeft(a.Width / (count - k))
	}
	return parts
}

// Halves is two Columns.
func (a Area) Halves() [2]Area { return [2]Area(a.Columns(2)) }

// Chart draws a chart in a box that fills the area.
func (a Area) Chart(theme *themes.Theme, box layout.Box, chart plot.Chart) string {
	return box.Around(theme, a.Width, a.Height, chart.Render)
}

// Lines draws lines in a box that fills the area.
func (a Area) Lines(theme *themes.Theme, box layout.Box, lines []string) string {
	return box.Render(theme, a.Width, a.Height, strings.Join(lines, "\n"))
}

// Message centres styled text in a box that fills the area.
func (a Area) Message(theme *themes.Theme, box layout.Box, text string) string {
	return box.Render(theme, a.Width, a.Height, layout.Message(text, a.Width-2, a.Height-2))
}

// Paragraph wraps styled text for a box of the given width, with a margin.
func Paragraph(text string, width int) []string { return layout.Indented(text, width-2) }

// OneLine makes text from outside safe for a single line of the terminal.
func OneLine(text string) string { return strings.Join(strings.Fields(report.Printable(text)), " ") }

// FirstThatFits returns the first line that is no wider than width, or else the last.
func FirstThatFits(width int, lines ...string) string {
	for _, line := range lines {
		if layout.Width(line) <= width {
			return line
		}
	}
	return lines[len(lines)-1]
}
