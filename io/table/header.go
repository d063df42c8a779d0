package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// findLayout finds the header of plain delimited text, below any titles and
// comments, and leaves the head at the record after it.
func findLayout(h *head, t *Table) (layout, error) {
	d := h.reader.dialect
	lines := h.describeLines()
	if len(lines) == 0 {
		return layout{}, errors.New("it has comments, but no table")
	}
	widths := make([]int, len(lines))
	for k, line := range lines {
		widths[k] = line.width
	}
	cols := commonWidth(widths)
	if cols > maxEntries {
		return layout{}, tooMany("columns")
	}
	if names := plinkHeader(d, lines, cols, h.ending); names != nil && (lines[0].under == nil || lines[0].under.width != cols) {
		t.Header, t.HeaderKnown, t.NamesSupplied = true, true, true
		t.Format += ", no header"
		return layout{dialect: d, cols: cols, header: names}, nil
	}
	if block := findHeaderBlock(h, lines, cols); block != nil {
		return block.layout(h, t, cols)
	}
	if stacked := findStackedHeader(lines, cols); stacked != nil {
		return stacked.read(h, t, cols)
	}
	k := findHeader(lines, cols)
	header, body := lines[k], lines[k+1:]
	t.Header = !looksLikeData(header, body, cols)
	// A header may start with #. One spoilt cell does not make a header of the row under it.
	comment := header.under
	if comment != nil && comment.width == cols && 2*comment.filled() > len(comment.fields) && (!t.Header || header.mostlyFractions() && distinct(comment.fields)) {
		header, body, t.Header, k = *comment, lines[k:], true, 0
	}
	if k > 0 && (!t.Header || header.hasNumber()) && lines[k-1].filled() > max(2, len(header.fields)/2) && !header.afterGap {
		// That was no title, but a header of the wrong length.
		return layout{}, widthError(h.records[lines[k-1].index].line, lines[k-1].width, cols)
	}

	r := h.records[header.index]
	l := layout{dialect: d, cols: cols, header: d.rawFields(h.bytes(r)), headerLine: r.line}
	if header.comment {
		l.header[0] = strings.TrimLeft(l.header[0], "# ")
	}
	l.trimHeader()
	switch {
	case len(l.header) == cols-1 && every(body, func(l headLine) bool { return l.endsEmpty }):
		l.cols--
	case len(l.header) == cols-1 && !t.Header && header.whole() < len(header.fields)-1: // a short row of data
		return layout{}, widthError(r.line, len(l.header), cols)
	case len(l.header) == cols-1:
		l.header = slices.Insert(l.header, 0, "")
		t.Format += ", header one field short"
		t.Header, t.HeaderKnown = true, true
	case len(l.header) > cols && len(body) > 0:
		return layout{}, widthError(h.records[body[0].index].line, body[0].width, len(l.header))
	case len(l.header) != cols:
		return layout{}, widthError(r.line, len(l.header), cols)
	}
	if k > 0 {
		t.Format += fmt.Sprintf(", from line %d", r.line)
	}
	settleTraw(&l, t)
	h.skip(header.index + 1)
	l.factors = h.readDirectives()
	return l, nil
}

// findHeader returns the first line that is not a title, a note or a row of group names.
func findHeader(lines []headLine, cols int) int {
	const mostTitles = 30
	fullest := 0
	for _, line := range lines {
		fullest = max(fullest, line.filled())
	}
	isTitle := func(l headLine) bool {
		fits := l.width >= cols-1 && (l.width <= cols || l.filled() <= cols)
		return !fits || l.isSparse(fullest) || strings.HasSuffix(l.fields[0], ":")
	}
	first := slices.IndexFunc(lines, func(l headLine) bool { return !isTitle(l) })
	if first < 0 {
		return 0
	}
	best := first
	for k := first + 1; k < min(len(lines)-1, first+mostTitles); k++ {
		line := lines[k]
		if isTitle(line) {
			continue
		}
		namesIDs := slices.ContainsFunc(line.fields, NamesIDs) && !slices.ContainsFunc(lines[best].fields, NamesIDs)
		if line.hasNumber() || !namesIDs && !standsOut(line, lines[k+1:]) {
			// A header can follow data only if a gap sets the two apart.
			if cols > 2 && !lines[k+1].afterGap && looksLikeData(line, lines[k+1:], cols) {
				break
			}
			continue
		}
		gain := line.names(cols) - lines[best].names(cols)
		follows := k == best+1 || line.afterGap
		underTitle := cols == 1 && line.afterGap && k <= 3 // in a lone column, only a gap marks a title
		if gain > 0 && follows || gain >= 0 && (namesIDs || underTitle) {
			best = k
		}
	}
	return best
}
