package tui

import (
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

// area is a rectangle of cells.
type area struct{ x, y, width, height int }

func (a area) holds(msg tea.MouseMsg) bool {
	return a.x <= msg.X && msg.X < a.x+a.width && a.y <= msg.Y && msg.Y < a.y+a.height
}

// cutTop divides an area into its first lines and the rest.
func (a area) cutTop(height int) (top, rest area) {
	return area{a.x, a.y, a.width, height}, area{a.x, a.y + height, a.width, a.height - height}
}

// cutLeft divides an area into its first columns and the rest.
func (a area) cutLeft(width int) (left, rest area) {
	return area{a.x, a.y, width, a.height}, area{a.x + width, a.y, a.width - width, a.height}
}

// columns divides an area equally.
func (a area) columns(count int) []area {
	parts := make([]area, count)
	for k := range parts {
		parts[k], a = a.cutLeft(a.width / (count - k))
	}
	return parts
}

func (a area) halves() [2]area { return [2]area(a.columns(2)) }

// chart draws a chart in a box that fills the area.
func (a area) chart(theme *themes.Theme, box layout.Box, chart plot.Chart) string {
	return box.Around(theme, a.width, a.height, chart.Render)
}

// lines draws lines in a box that fills the area.
func (a area) lines(theme *themes.Theme, box layout.Box, lines []string) string {
	return box.Render(theme, a.width, a.height, strings.Join(lines, "\n"))
}

// message centres styled text in a box that fills the area.
func (a area) message(theme *themes.Theme, box layout.Box, text string) string {
	return box.Render(theme, a.width, a.height, layout.Message(text, a.width-2, a.height-2))
}

// paragraph wraps styled text for a box of the given width, with a margin.
func paragraph(text string, width int) []string { return layout.Indented(text, width-2) }

// oneLine makes text from outside safe for a single line of the terminal.
func oneLine(text string) string { return strings.Join(strings.Fields(report.Printable(text)), " ") }
