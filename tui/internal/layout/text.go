// Package layout fits styled text into rectangles of an exact size. Every
// function accepts any size, zero and negative ones included, and none writes
// outside it.
package layout

import (
	"strings"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"

	"github.com/gpna/gpna/themes"
)

// Width returns the number of cells that one line of text takes.
func Width(line string) int {
	// Nearly every line is colours and narrow characters, and counting those is
	// many times faster than finding grapheme clusters.
	width := 0
	for i := 0; i < len(line); {
		if c := line[i]; ' ' <= c && c <= '~' {
			i, width = i+1, width+1
			continue
		}
		if n := colourLength(line[i:]); n > 0 {
			i += n
			continue
		}
		r, size := utf8.DecodeRuneInString(line[i:])
		if !narrow(r) {
			return ansi.StringWidth(line)
		}
		i += size
		width++
	}
	return width
}

// colourLength returns the length of the SGR sequence that text starts with, or 0.
func colourLength(text string) int {
	if len(text) < 3 || text[0] != ansi.ESC || text[1] != '[' {
		return 0
	}
	for i := 2; i < len(text); i++ {
		if c := text[i]; c == 'm' {
			return i + 1
		} else if c < '0' || c > ';' {
			break
		}
	}
	return 0
}

// narrow reports whether r is known to take one cell by itself.
func narrow(r rune) bool {
	return ' ' <= r && r <= '~' ||
		'\u2800' <= r && r <= '\u28ff' || // braille
		'─' <= r && r <= '◯' || // lines, blocks and shapes
		'α' <= r && r <= 'ω' || '₀' <= r && r <= '₉' || '←' <= r && r <= '↓' ||
		r == '·' || r == '−' || r == '•' || r == '∗' || r == '✓' || r == '…' || r == '²'
}

// Truncate shortens a line that is wider than width, and ends it with an ellipsis.
func Truncate(theme *themes.Theme, line string, width int) string {
	if width <= 0 {
		return ""
	}
	if Width(line) <= width {
		return line
	}
	return cutTo(line, width, theme.Glyphs.Ellipsis)
}

// cutTo is ansi.Truncate held to its width: that one counts a keycap emoji as one cell, where it takes two.
func cutTo(line string, width int, tail string) string {
	for asked := width; ; asked-- {
		if short := ansi.Truncate(line, asked, tail); Width(short) <= width {
			return short
		}
	}
}

// Cell returns a line of exactly width cells: padded on the right, or truncated with an ellipsis.
func Cell(theme *themes.Theme, line string, width int) string {
	return Pad(Truncate(theme, line, width), width)
}

// Pad returns a line of exactly width cells: padded on the right, or cut.
func Pad(line string, width int) string {
	line, spare := clip(line, width)
	return line + Spaces(spare)
}

// PadLeft is Pad for a line that is aligned to the right.
func PadLeft(line string, width int) string {
	line, spare := clip(line, width)
	return Spaces(spare) + line
}

// Center is Pad for a line that is centred.
func Center(line string, width int) string {
	line, spare := clip(line, width)
	return Spaces(spare/2) + line + Spaces(spare-spare/2)
}

// Spread returns a line of exactly width cells with left and right at its
// ends. Where both do not fit, left is truncated.
func Spread(theme *themes.Theme, left, right string, width int) string {
	if right == "" {
		return Cell(theme, left, width)
	}
	return PadLeft(Cell(theme, left, width-Width(right)-1)+" "+right, width)
}

// Spaces returns n spaces, or none if n is negative.
func Spaces(n int) string { return Repeat(" ", n) }

// Repeat returns n copies of glyph, or none if n is negative.
func Repeat(glyph string, n int) string { return strings.Repeat(glyph, max(n, 0)) }

// clip cuts line to width, and returns the cells left over.
func clip(line string, width int) (string, int) {
	if width <= 0 {
		return "", 0
	}
	used := Width(line)
	if used > width {
		line = cutTo(line, width, "")
		used = Width(line) // a wide character may not have fitted
	}
	return line, width - used
}

// Wrap breaks text into lines of at most width cells, between words where it
// can. A style that spans a break is ended there and started again.
func Wrap(text string, width int) []string {
	if width <= 0 || text == "" {
		return nil
	}
	var lines []string
	for paragraph := range strings.SplitSeq(text, "\n") {
		lines = append(lines, wrapParagraph(paragraph, width)...)
	}
	style := ""
	for k, line := range lines {
		line = style + line
		if style = openStyle(line); style != "" {
			line += ansi.ResetStyle
		}
		lines[k] = line
	}
	return lines
}

// Indented is Wrap with a margin of one cell on each side.
func Indented(text string, width int) []string {
	lines := Wrap(text, width-2)
	for k, line := range lines {
		lines[k] = " " + line
	}
	return lines
}

// wrapParagraph breaks at spaces only. The library's wrapping also breaks
// after a hyphen, which would split 1e-4 and −0.5 in ASCII.
func wrapParagraph(text string, width int) (lines []string) {
	line, used := "", -1
	for word := range strings.SplitSeq(text, " ") {
		size := Width(word)
		if used >= 0 && used+1+size <= width {
			line, used = line+" "+word, used+1+size
			continue
		}
		if used >= 0 {
			lines = append(lines, line)
		}
		if size > width {
			pieces := strings.Split(ansi.Hardwrap(word, width, false), "\n")
			for k := range pieces {
				pieces[k], _ = clip(pieces[k], width)
			}
			lines, word = append(lines, pieces[:len(pieces)-1]...), pieces[len(pieces)-1]
		}
		line, used = word, Width(word)
	}
	return append(lines, line)
}

// openStyle returns the SGR sequence that is still in force at the end of line.
func openStyle(line string) string {
	start := strings.LastIndexByte(line, ansi.ESC)
	if start < 0 {
		return ""
	}
	last := line[start : start+colourLength(line[start:])]
	if last == ansi.ResetStyle || last == "\x1b[0m" {
		return ""
	}
	return last
}
