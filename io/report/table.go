package report

import (
	"strings"

	"github.com/charmbracelet/x/ansi"
)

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

// paragraph wraps prose for a terminal of 80 columns, and ends the line.
func paragraph(text string) string { return ansi.Wordwrap(Printable(text), 79, "") + "\n" }

// indented lines a sentence up with the table above it. An empty one gives no line.
func indented(text string) string {
	if text == "" {
		return ""
	}
	return "  " + Printable(text) + "\n"
}
