package table

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// headLine is a record of the head, with its first fields.
type headLine struct {
	index   int // in the head
	width   int
	fields  []string
	comment bool
	// afterGap is set if a blank record comes just before.
	afterGap bool
	// endsEmpty is set if the record ends with a separator.
	endsEmpty bool
}

func (l headLine) field(j int) string {
	if j < len(l.fields) {
		return l.fields[j]
	}
	return ""
}

func (l headLine) filled() (n int) {
	for _, field := range l.fields {
		if field != "" {
			n++
		}
	}
	return n
}

func (l headLine) hasNumber() bool {
	return slices.ContainsFunc(l.fields, func(field string) bool { return kindOf(field) == numberKind })
}

// whole counts the line's distinct whole numbers after its first field.
func (l headLine) whole() int {
	seen := map[string]bool{}
	for _, field := range l.fields[1:] {
		if field != "" && strings.Trim(field, "0123456789") == "" {
			seen[field] = true
		}
	}
	return len(seen)
}

// names counts the distinct names that the line would give to cols columns.
// The column of row names needs none.
func (l headLine) names(cols int) int {
	seen := map[string]bool{}
	for j, field := range l.fields {
		if field != "" || j == 0 {
			seen[field] = true
		}
	}
	if l.width == cols-1 && l.width < sampleFields {
		return len(seen) + 1
	}
	return len(seen)
}

// findLayout finds the header of plain delimited text, below any titles and
// comments, and leaves the head at the record after it.
func findLayout(h *head, t *Table) (layout, error) {
	d := h.reader.dialect
	var lines []headLine
	var widths []int
	var lastComment headLine
	for k, r := range h.records {
		text := h.bytes(r)
		if d.isBlank(text) || len(lines) == sampleLines || isComment(text) && len(lines) > 0 {
			continue
		}
		line := headLine{
			index: k, width: d.count(text), fields: d.split(text, sampleFields), comment: isComment(text),
			afterGap:  k > 0 && d.isBlank(h.bytes(h.records[k-1])),
			endsEmpty: bytes.HasSuffix(bytes.TrimRight(text, " "), []byte{byte(d)}),
		}
		if line.comment {
			lastComment = line
			continue
		}
		lines, widths = append(lines, line), append(widths, line.width)
	}
	if len(lines) == 0 {
		return layout{}, errors.New("it has comments, but no table")
	}
	cols := commonWidth(widths)
	if cols > maxEntries {
		return layout{}, tooMany("columns")
	}
	k := findHeader(lines, cols)
	header, body := lines[k], lines[k+1:]
	t.Header = !looksLikeData(header, body, cols)
	if !t.Header && k == 0 && lastComment.width == cols && 2*lastComment.filled() > len(lastComment.fields) {
		header, body, t.Header = lastComment, lines, true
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
	case len(l.header) == cols-1 && !slices.ContainsFunc(body, func(l headLine) bool { return !l.endsEmpty }):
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
	h.skip(header.index + 1)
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
		sparse := l.filled() == 1 && (fullest > 2 || l.width == 2 && l.fields[0] != "" && fullest == 2) || l.filled() == 2 && fullest > 4
		return !fits || sparse || strings.HasSuffix(l.fields[0], ":")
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
		if gain > 0 && (k == best+1 || line.afterGap) || gain >= 0 && (namesIDs || cols == 1 && line.afterGap && k <= 3) {
			best = k
		}
	}
	return best
}
