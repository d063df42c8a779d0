package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/internal/known"
	"github.com/gpna/gpna/io/words"
)

// stackedHeader is a header that comes under other labelled lines, as in
// LEfSe's input and Olink's wide export. Those lines become annotation rows.
//
//	status     case  control
//	stage      2     0
//	sample_id  S1    S2
//	Bacteria   0.4   0.7
type stackedHeader struct {
	above  []headLine
	header headLine
	// layout is nil if only the header's label and IDs tell it.
	layout *known.Layout
}

// findStackedHeader returns nil if the lines start in any other way.
func findStackedHeader(lines []headLine, cols int) *stackedHeader {
	const leastColumns = 4
	var above []headLine
	for _, line := range lines[:len(lines)-1] {
		label := line.field(0)
		if cols < leastColumns || line.width < cols || label == "" {
			continue
		}
		for k, l := range known.Layouts {
			if l.Header == label && slices.ContainsFunc(above, func(a headLine) bool { return a.field(0) == l.Spare }) {
				return &stackedHeader{above, line, &known.Layouts[k]}
			}
		}
		if 2*line.filled() <= min(cols, sampleFields) {
			continue
		}
		if above != nil && (NamesSamples(label) || strings.EqualFold(label, "id")) && holdsIDs(line) && holdsClasses(above[0]) {
			return &stackedHeader{above, line, nil}
		}
		above = append(above, line)
	}
	return nil
}

func holdsIDs(l headLine) bool {
	return distinct(l.from(1)) && !slices.ContainsFunc(l.from(1), isFraction)
}

// holdsClasses tells whether a line has too few different values to be a header, and is not a row of measurements.
func holdsClasses(l headLine) bool {
	values := slices.Compact(slices.Sorted(slices.Values(l.from(1))))
	return 2*len(values) <= len(l.from(1)) && !slices.ContainsFunc(values, isFraction)
}

func (s *stackedHeader) read(h *head, t *Table, cols int) (layout, error) {
	d := h.reader.dialect
	var rows [][]string
	var numeric []string
	for _, line := range append(s.above, s.header) {
		r := h.records[line.index]
		row := layout{cols: cols, header: d.rawFields(h.bytes(r))}
		if row.trimHeader(); len(row.header) != cols {
			return layout{}, widthError(r.line, len(row.header), cols)
		}
		if rows = append(rows, row.header); line.index != s.header.index && line.hasNumber() {
			numeric = append(numeric, line.field(0))
		}
	}
	l := layout{dialect: d, cols: cols, header: rows[len(s.above)], headerLine: h.records[s.header.index].line, annotations: rows[:len(s.above)]}
	h.skip(s.header.index + 1)
	t.Header, t.HeaderKnown, t.Leading[Rows] = true, true, len(rows)
	t.Format += fmt.Sprintf(", header on line %d", l.headerLine)
	if s.layout == nil {
		if numeric != nil {
			t.Warnings = append(t.Warnings, fmt.Sprintf("the rows above %s are annotations, so these are features only if they are asked for by name: %s",
				s.header.field(0), words.Some(numeric)))
		}
		return l, nil
	}
	spare := rows[slices.IndexFunc(s.above, func(a headLine) bool { return a.field(0) == s.layout.Spare })]
	for j := range l.header {
		l.header[j] = cmp.Or(l.header[j], spare[j])
	}
	l.header[0] = s.layout.Long.Sample[0]
	t.settleLayout(s.layout.Name+", "+t.Format, Rows, [2]int{len(rows), 1})
	return l, nil
}
