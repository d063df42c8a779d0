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
		if line.afterGap {
			above = nil
		}
		if above != nil && holdsIDs(line) && describesSamplesOf(above[0], line) {
			return &stackedHeader{above, line, nil}
		}
		above = append(above, line)
	}
	return nil
}

// holdsIDs tells whether a line is called and filled as sample IDs are. Subjects' IDs may repeat.
func holdsIDs(l headLine) bool {
	label := strings.ToLower(l.field(0))
	return (NamesSamples(label) || label == "id") && (distinct(l.from(1)) || strings.HasSuffix(label, "id")) && !slices.ContainsFunc(l.from(1), isFraction)
}

// describesSamplesOf tells whether the first line is a few classes, or a named row of numbers above IDs that are words.
func describesSamplesOf(first, ids headLine) bool {
	values := slices.Compact(slices.Sorted(slices.Values(first.from(1))))
	if 2*len(values) <= len(first.from(1)) && !slices.ContainsFunc(values, isFraction) {
		return true
	}
	return countKinds(values)[wordKind] == 0 && countKinds(ids.from(1))[numberKind] == 0 && distinct(ids.from(1)) && !strings.ContainsAny(first.field(0), "0123456789")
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
