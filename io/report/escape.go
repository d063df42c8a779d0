package report

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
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

var plainNumber = regexp.MustCompile(`^[-+]?[0-9]*\.?[0-9]+$`)

// csvText makes a name safe as a CSV cell. An apostrophe goes before anything
// that a spreadsheet would run as a formula.
func csvText(name string) string {
	trimmed := strings.TrimSpace(name)
	if strings.IndexAny(trimmed, "=+-@＝＋－＠") == 0 && !plainNumber.MatchString(trimmed) {
		return "'" + name
	}
	return name
}

// csvNumber formats a number so that it reads back exactly. NaN is an empty cell.
func csvNumber(value float64) string {
	if math.IsNaN(value) {
		return ""
	}
	return strconv.FormatFloat(value, 'g', -1, 64)
}
