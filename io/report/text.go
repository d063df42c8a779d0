package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/charmbracelet/x/ansi"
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

// absent stands for a number that is not defined.
const absent = "–"

// Digits formats a number with the given significant digits, keeping trailing
// zeros. Only very large and very small numbers get an exponent.
func Digits(value float64, digits int) string {
	switch size := math.Abs(value); {
	case math.IsNaN(value):
		return absent
	case math.IsInf(value, 0):
		return strings.TrimPrefix(fmt.Sprint(value), "+")
	case size == 0:
		return "0"
	case size < 1e-4 || size >= 1e7:
		return strconv.FormatFloat(value, 'e', digits-1, 64)
	}
	// The exponent after rounding, so that 0.99996 does not gain a digit.
	_, exponent, _ := strings.Cut(strconv.FormatFloat(value, 'e', digits-1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	return strconv.FormatFloat(value, 'f', max(digits-1-power, 0), 64)
}

// Table is rows of text under a header, for a terminal or a page.
type Table struct {
	Header []string // nil for none
	Rows   [][]string
	// Align has 'l' or 'r' for each column. Columns beyond it are aligned right,
	// as numbers are, and "" means "l".
	Align string
}

// Add appends a row, which may be shorter than the others.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, cells) }

func (t Table) alignsLeft(column int) bool {
	if t.Align == "" {
		return column == 0
	}
	return column < len(t.Align) && t.Align[column] == 'l'
}

// widestName bounds the first column. A longer name is kept whole, and pushes only its own row.
const widestName = 48

// String lays the table out by display width, each line indented by two spaces and ended.
func (t Table) String() string {
	rows := t.Rows
	if t.Header != nil {
		rows = append([][]string{t.Header}, rows...)
	}
	var widths []int
	for _, row := range rows {
		for k, cell := range row {
			if k == len(widths) {
				widths = append(widths, 0)
			}
			widths[k] = max(widths[k], ansi.StringWidth(Printable(cell)))
		}
	}
	if len(widths) > 0 {
		widths[0] = min(widths[0], widestName)
	}
	var text strings.Builder
	for _, row := range rows {
		line := ""
		for k, cell := range row {
			cell = Printable(cell)
			padding := strings.Repeat(" ", max(widths[k]-ansi.StringWidth(cell), 0))
			if t.alignsLeft(k) {
				line += "  " + cell + padding
			} else {
				line += "  " + padding + cell
			}
		}
		text.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return text.String()
}
