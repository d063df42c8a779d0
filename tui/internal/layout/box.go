package layout

import (
	"strings"

	"github.com/gpna/gpna/themes"
)

// Box is a border with words in it. Its texts may be plain, and then the box
// styles them, or already styled.
type Box struct {
	Title      string // top left
	Note       string // top right, left out if it does not fit
	Footer     string // bottom left
	FooterNote string // bottom right, left out if it does not fit
	// Focused boxes have an accented border and a pointer before the title.
	Focused bool
}

// NoteFits reports whether a box of the given width, unfocused, has room for its note beside its title.
func (b Box) NoteFits(width int) bool { return shareEdge(spaced(b.Title), spaced(b.Note), width-2) }

// shareEdge reports whether two texts leave some of an edge's rule between them.
func shareEdge(left, right string, inner int) bool { return Width(left)+Width(right) < inner }

// Render returns exactly width by height cells. The body gets two fewer each
// way, and is padded or cut to that.
func (b Box) Render(theme *themes.Theme, width, height int, body string) string {
	if width < 2 || height < 2 {
		return Fit("", width, height)
	}
	glyphs, border, inner := &theme.Glyphs, theme.Border, width-2
	title := styled(theme.Title, b.Title)
	if b.Focused {
		border = theme.Accent
		title = border.Render(glyphs.Pointer) + " " + title
	}
	edge := func(first, left, right, last string) string {
		left = spaced(Truncate(theme, left, inner-2))
		if right = spaced(right); !shareEdge(left, right, inner) {
			right = ""
		}
		rule := Repeat(glyphs.Horizontal, inner-Width(left)-Width(right))
		return border.Render(first) + left + border.Render(rule) + right + border.Render(last)
	}

	var out strings.Builder
	out.Grow(len(body) + height*(width+32))
	out.WriteString(edge(glyphs.TopLeft, title, styled(theme.Muted, b.Note), glyphs.TopRight))
	side, lines := border.Render(glyphs.Vertical), Lines(body)
	for k := range height - 2 {
		line, spare := clip(lineAt(lines, k), inner)
		for _, part := range [...]string{"\n", side, line, Spaces(spare), side} {
			out.WriteString(part)
		}
	}
	out.WriteString("\n" + edge(glyphs.BottomLeft, styled(theme.Muted, b.Footer), styled(theme.Muted, b.FooterNote), glyphs.BottomRight))
	return out.String()
}

// Around is Render for a body that draws itself to the size that it is given.
func (b Box) Around(theme *themes.Theme, width, height int, body func(theme *themes.Theme, width, height int) string) string {
	return b.Render(theme, width, height, body(theme, width-2, height-2))
}

func styled(style themes.Style, text string) string {
	if strings.Contains(text, "\x1b") {
		return text
	}
	return style.Render(text)
}

func spaced(text string) string {
	if text == "" {
		return ""
	}
	return " " + text + " "
}
