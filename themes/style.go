package themes

import (
	"strings"

	"github.com/charmbracelet/lipgloss"
)

// Style colours a piece of text. Its escape sequences are worked out once,
// because a frame applies styles thousands of times. The zero Style changes
// nothing. Styles do not nest.
type Style struct {
	start, end string
	ascii      bool
}

func newStyle(source lipgloss.Style, ascii bool) Style {
	start, end, _ := strings.Cut(source.Render("x"), "x")
	return Style{start: start, end: end, ascii: ascii}
}

// Render returns text in the style. Each line is styled by itself, so the
// result can be cut into lines. An ASCII theme's styles also spell out symbols,
// which can make the text wider: render first, then pad.
func (s Style) Render(text string) string {
	if s.ascii {
		text = spell(text)
	}
	if s.start == "" || text == "" {
		return text
	}
	return s.start + strings.ReplaceAll(text, "\n", s.end+"\n"+s.start) + s.end
}
