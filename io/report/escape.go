package report

import (
	"strings"
	"unicode"

	"github.com/gpna/gpna/io/internal/cell"
)

// Printable replaces whatever could command a terminal or reorder a line.
// It keeps line breaks.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t':
			return ' '
		case r != '\n' && unicode.In(r, unicode.Cc, unicode.Bidi_Control):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

func csvText(name string) string { return cell.Text(name) }

func csvNumber(value float64) string { return cell.Number(value) }
