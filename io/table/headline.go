package table

import (
	"bytes"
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
	// under is the last comment since the line before, which may be the header.
	under *headLine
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

// isSparse tells whether a line has too few fields filled to head a table
// whose fullest line has that many.
func (l headLine) isSparse(fullest int) bool {
	switch l.filled() {
	case 1:
		return fullest > 2 || fullest == 2 && l.width == 2 && l.fields[0] != ""
	case 2:
		return fullest > 4
	}
	return false
}

func (l headLine) hasNumber() bool {
	return slices.ContainsFunc(l.fields, func(field string) bool { return kindOf(field) == numberKind })
}

func (l headLine) mostlyFractions() bool {
	return 2*len(slices.DeleteFunc(slices.Clone(l.fields), isFraction)) < len(l.fields)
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

// describeLines returns the head's first lines of content.
func (h *head) describeLines() (lines []headLine) {
	d := h.reader.dialect
	var comment *headLine
	for k, r := range h.records {
		text := h.bytes(r)
		if d.isBlank(text) || isDirective(text) || len(lines) == sampleLines {
			continue
		}
		line := headLine{
			index: k, width: d.count(text), fields: d.split(text, sampleFields), comment: isComment(text),
			afterGap:  k > 0 && d.isBlank(h.bytes(h.records[k-1])),
			endsEmpty: bytes.HasSuffix(bytes.TrimRight(text, " "), []byte{byte(d)}),
		}
		if line.comment {
			comment = &line
			continue
		}
		line.under, comment = comment, nil
		lines = append(lines, line)
	}
	return lines
}
