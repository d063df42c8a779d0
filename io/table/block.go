package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/internal/pattern"
)

// headerBlock is rows of annotations above the header, as Metabolon and MS-DIAL
// write them. They start to the right of the columns that name the rows, and
// usually with a label:
//
//	                     SAMPLE_NAME  S1    S2
//	                     BATCH        1     2
//	BIOCHEMICAL  KEGG    HMDB         case  control
//	glucose      C00031  HMDB00122    1.5   2.5
type headerBlock struct {
	rows   []headLine
	header headLine
	body   []headLine
	// leading counts the columns before the values. If the rows are labelled, the last holds their labels.
	leading  int
	labelled bool
}

// findHeaderBlock returns nil if the lines start in any other way.
func findHeaderBlock(h *head, lines []headLine, cols int) *headerBlock {
	const widest = 512 // some instruments write scores of columns before the samples
	lines = slices.Clone(lines)
	first := slices.IndexFunc(lines, func(l headLine) bool { return l.width >= cols-1 && (l.filled() > 2 || l.field(0) == "") })
	if first < 0 || lines[first].field(0) != "" {
		return nil
	}
	// R's empty corner above rows of numbers is by far the commonest case, so settle it cheaply.
	if first+1 == len(lines) || lines[first+1].field(0) != "" && kindOf(lines[first+1].field(1)) == numberKind {
		return nil
	}
	for k := first; k < len(lines); k++ {
		lines[k].fields = h.reader.dialect.split(h.bytes(h.records[lines[k].index]), widest)
	}
	indent, end := lines[first].indent(), first
	for end < len(lines) && lines[end].indent() >= indent {
		end++
	}
	if end >= len(lines)-1 || indent+2 > min(cols, widest) || lines[end].width < cols-1 {
		return nil
	}
	b := &headerBlock{rows: lines[first:end], header: lines[end], body: lines[end+1:], leading: indent}
	if b.labelled = b.hasLabels(indent); b.labelled {
		b.leading++
	}
	if !b.isPlausible() {
		return nil
	}
	return b
}

// indent counts the empty fields at the start of a line.
func (l headLine) indent() int {
	if j := slices.IndexFunc(l.fields, func(field string) bool { return field != "" }); j >= 0 {
		return j
	}
	return len(l.fields)
}

// from returns a line's fields from the jth on.
func (l headLine) from(j int) []string { return l.fields[min(j, len(l.fields)):] }

// headings returns the names of the leading columns.
func (b *headerBlock) headings() []string {
	return b.header.fields[:min(b.leading, len(b.header.fields))]
}

func countKinds(fields []string) (kinds [wordKind + 1]int) {
	for _, field := range fields {
		kinds[kindOf(field)]++
	}
	return kinds
}

// hasLabels tells whether column j of the rows names them, rather than being their first value.
func (b *headerBlock) hasLabels(j int) bool {
	if !every(b.rows, func(l headLine) bool { return l.field(j) == "" || kindOf(l.field(j)) == wordKind }) {
		return false
	}
	numbers, _, _ := columnBelow(b.body, j)
	return 2*numbers < len(b.body) || slices.ContainsFunc(b.rows, func(l headLine) bool {
		kinds := countKinds(l.from(j + 1))
		return l.field(j) != "" && kinds[numberKind] > 0 && kinds[wordKind] == 0 || NamesSamples(l.field(j))
	})
}

// isPlausible rules out a header with an empty corner, above data that starts with text.
func (b *headerBlock) isPlausible() bool {
	var below [wordKind + 1]int
	for _, line := range b.body {
		for kind, n := range countKinds(line.from(b.leading)) {
			below[kind] += n
		}
	}
	filled := func(l headLine) bool { return 2*countKinds(l.from(b.leading))[missingKind] < len(l.from(b.leading)) }
	names, own := countKinds(b.headings()), countKinds(b.header.from(b.leading))
	if below[numberKind] <= 4*below[wordKind] || names[numberKind] > 0 || 2*names[wordKind] < b.leading || !slices.ContainsFunc(b.rows, filled) {
		return false
	}
	headsValues := own[wordKind] > own[missingKind] && own[numberKind] == 0
	if !b.labelled {
		return headsValues && (len(b.rows) > 1 || b.rows[0].hasNumber() || !distinct(b.header.from(b.leading)))
	}
	return headsValues || len(b.rows) > 2 || slices.ContainsFunc(b.headings(), featureName.MatchString) ||
		len(b.rows) > 1 && standsOut(headLine{fields: b.headings()}, b.body)
}

// distinct tells whether names could be IDs: nearly all are given, and few repeat, as pooled samples do.
func distinct(names []string) bool {
	seen := map[string]bool{}
	for _, name := range names {
		seen[name] = true
	}
	delete(seen, "")
	return 4*len(seen) > 3*len(names)
}

// featureName heads a column that names features.
var featureName = pattern.New(`(?i)^((bio)?chemical|metabolite|compound|analyte|lipid|gene|protein|feature)[ ._]?(name|symbol)?$`)

// layout puts the row that best names the samples first, and the others under it.
func (b *headerBlock) layout(h *head, t *Table, cols int) (layout, error) {
	d := h.reader.dialect
	l := layout{dialect: d, cols: cols, headerLine: h.records[b.header.index].line}
	var rows [][]string
	for _, line := range append(slices.Clone(b.rows), b.header) {
		r := h.records[line.index]
		l.header = d.rawFields(h.bytes(r))
		if l.trimHeader(); len(l.header) > cols {
			return layout{}, widthError(r.line, len(l.header), cols)
		}
		rows = append(rows, append(l.header, make([]string, cols-len(l.header))...))
	}
	h.skip(b.header.index + 1)
	own := rows[len(rows)-1]
	l.header = slices.Clone(own)
	t.Header, t.HeaderKnown = true, true
	if distinct(own[b.leading:]) {
		if rows = rows[:len(rows)-1]; !b.labelled {
			t.Format += fmt.Sprintf(", from line %d", l.headerLine)
			return l, nil
		}
	} else {
		copy(l.header[b.leading:], b.sampleNames(rows)[b.leading:])
	}
	for k, row := range rows {
		name := strings.TrimSpace(row[b.leading-1])
		switch {
		case k == len(b.rows): // Metabolon heads its last annotations "Group   HMDB"
			name = "Group"
		case name == "":
			name = fmt.Sprint("annotation#", k+1)
		}
		copy(row, slices.Repeat([]string{name}, b.leading))
		if slices.ContainsFunc(row[b.leading:], func(field string) bool { return field != "" }) {
			l.annotations = append(l.annotations, row)
		}
	}
	t.Format += ", with a header block"
	t.Leading, t.NameColumn = [2]int{1 + len(l.annotations), b.leading}, b.nameColumn()
	return l, nil
}

// sampleNames picks a row of distinct names, and if possible one whose label says that they are the samples'.
func (b *headerBlock) sampleNames(rows [][]string) []string {
	best, bestScore := rows[0], 0
	for _, row := range rows {
		score := 1
		if NamesSamples(Clean(row[b.leading-1])) {
			score += 2
		}
		if kindOf(Clean(row[b.leading])) == wordKind {
			score++
		}
		if score > bestScore && distinct(row[b.leading:]) {
			best, bestScore = row, score
		}
	}
	return best
}

// nameColumn picks the leading column that best names the rows.
func (b *headerBlock) nameColumn() int {
	best, bestScore := 0, 0
	for j := range b.leading {
		_, words, counts := columnBelow(b.body, j)
		if 2*words <= len(b.body) || 2*len(counts) <= words {
			continue
		}
		score := 1
		if featureName.MatchString(b.header.field(j)) {
			score++
		}
		if score > bestScore {
			best, bestScore = j, score
		}
	}
	return best
}
