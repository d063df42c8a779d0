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
	k := findHeader(lines, cols)
	header, body := lines[k], lines[k+1:]
	t.Header = !looksLikeData(header, body, cols)
	if !t.Header && k == 0 && lastComment.width == cols && 2*lastComment.filled() > len(lastComment.fields) {
		header, body, t.Header = lastComment, lines, true
	}
	if k > 0 && !t.Header && lines[k-1].filled() > max(2, len(header.fields)/2) && !header.afterGap {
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
	case len(l.header) == cols-1 && !t.Header && !slices.ContainsFunc(body, func(l headLine) bool { return kindOf(l.field(0)) == wordKind }):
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
	recognise(&l, t)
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
		if !surelyHeader(line, lines[k+1:]) {
			// A header can follow data only if a gap sets the two apart.
			if cols > 2 && !lines[k+1].afterGap && looksLikeData(line, lines[k+1:], cols) {
				break
			}
			continue
		}
		gain := line.names(cols) - lines[best].names(cols)
		namesIDs := slices.ContainsFunc(line.fields, NamesIDs) && !slices.ContainsFunc(lines[best].fields, NamesIDs)
		if gain > 0 && (k == best+1 || line.afterGap) || gain >= 0 && namesIDs {
			best = k
		}
	}
	return best
}

// columnBelow describes a column under some line: how many numbers and words it
// has, and how often each word occurs.
func columnBelow(body []headLine, j int) (numbers, words int, counts map[string]int) {
	counts = map[string]int{}
	for _, line := range body {
		switch field := line.field(j); kindOf(field) {
		case numberKind:
			numbers++
		case wordKind:
			words++
			counts[strings.ToLower(field)]++
		}
	}
	return numbers, words, counts
}

// surelyHeader tells whether a line is all words, and one of them is unlike its column.
func surelyHeader(line headLine, body []headLine) bool {
	if slices.ContainsFunc(line.fields, func(field string) bool { return kindOf(field) == numberKind }) {
		return false
	}
	for j, field := range line.fields {
		numbers, words, counts := columnBelow(body, j)
		if kindOf(field) == wordKind && (numbers > words || 2*len(counts) < words && counts[strings.ToLower(field)] == 0) {
			return true
		}
	}
	return false
}

// looksLikeData tells whether a line is a row like those under it.
func looksLikeData(line headLine, body []headLine, cols int) bool {
	if line.field(0) == "" && cols > 1 && line.field(1) != "" && !slices.ContainsFunc(body, func(l headLine) bool { return l.field(0) == "" }) ||
		slices.ContainsFunc(line.fields, NamesIDs) || countsUp(line.fields[min(1, len(line.fields)-1):]) {
		return false
	}
	shift := max(cols-line.width, 0)
	alike := false
	for j, field := range line.fields {
		numbers, words, counts := columnBelow(body, j+shift)
		switch kindOf(field) {
		case numberKind:
			alike = alike || numbers > 0 || len(body) == 0
		case wordKind:
			if numbers > words {
				return false
			}
			alike = alike || counts[strings.ToLower(field)] > 0
		}
	}
	return alike
}

// countsUp tells whether fields are numbers that rise too steadily to be data,
// as column numbers, wavelengths and sorted gene IDs do.
func countsUp(fields []string) bool {
	var previous float64
	consecutive := true
	for k, field := range fields {
		value, err := numberStyle{mark: '.'}.parse(field)
		if err != nil || k > 0 && !(value > previous) {
			return false
		}
		consecutive = consecutive && (k == 0 || value == previous+1)
		previous = value
	}
	return len(fields) >= 10 || consecutive && len(fields) >= 4
}
