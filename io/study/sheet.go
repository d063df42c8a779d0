package study

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/gpna/gpna/io/table"
)

// sheet is a table and what has been worked out about its samples. One sheet
// serves every role that names its table.
type sheet struct {
	*table.Table
	path  string
	roles []role
	// id is the user's choice of IDs, as in Source.
	id string
	// axes lists the ways in which the samples could run, the likelier first.
	axes   []table.Axis
	header bool
	// reserved names columns that options give another use, so they are not IDs.
	reserved []string

	candidates [2][]*idList // by axis
	entries    [2][]int     // by axis: the rows or columns that would be samples

	// Joining settles these. ids is nil if the table has none.
	along table.Axis
	ids   *idList

	// listed caches variables, and renamed is the names that it had to make up.
	listed  []variable
	renamed []string
}

func (s *sheet) flag(name string) string { return "--" + s.roles[0].prefix() + "-" + name }

func (s *sheet) holdsView() bool { return s.roles[0] != outcomeRole }

func (s *sheet) samples() []int { return s.entries[s.along] }

// makeSheets gives each role its sheet, or nil if it has no table.
func makeSheets(tables [3]*table.Table, sources [3]Source, reserved []string) (sheets [3]*sheet, err error) {
	var orientations [3]Orientation
	for r, t := range tables {
		if t == nil {
			continue
		}
		first, source := slices.Index(tables[:], t), sources[r]
		if first == r {
			sheets[r] = &sheet{Table: t, path: table.Clean(source.Path), header: t.Header, axes: []table.Axis{table.Rows, table.Columns}}
			if t.SamplesKnown {
				sheets[r].axes = []table.Axis{t.Samples}
			}
		}
		s := sheets[first]
		sheets[r], s.roles = s, append(s.roles, role(r))
		s.id, orientations[first] = cmp.Or(s.id, source.ID), cmp.Or(orientations[first], source.Orientation)
		if source.ID != "" && source.ID != s.id || source.Orientation != "" && source.Orientation != orientations[first] {
			return sheets, fmt.Errorf("%s is one table, so its -id and -samples flags must agree", s.path)
		}
		if source.Orientation != "" {
			along := source.Orientation.axis()
			if t.SamplesKnown && along != t.Samples && t.Leading != [2]int{1, 1} {
				return sheets, fmt.Errorf("%s (%s) always has its samples in %ss; leave out --%s-samples", s.path, t.Format, t.Samples, role(r).prefix())
			}
			s.axes = []table.Axis{along}
		}
		if role(r) == outcomeRole {
			s.reserved = reserved
			// A column may be called as one of its values is, such as "case".
			s.header = s.header || slices.ContainsFunc(s.headings(t.Len(table.Columns)), s.isReserved)
		}
	}
	return sheets, nil
}

// distinctSheets lists each sheet once, in the order of its first role.
func distinctSheets(sheets [3]*sheet) (distinct []*sheet) {
	for _, s := range sheets {
		if s != nil && !slices.Contains(distinct, s) {
			distinct = append(distinct, s)
		}
	}
	return distinct
}

// firstRow is the first row that is not a header or an annotation.
func (s *sheet) firstRow() int {
	if s.header {
		return max(s.Leading[table.Rows], 1)
	}
	return 0
}

// heading returns a column's name in the header, or "".
func (s *sheet) heading(j int) string {
	if !s.header {
		return ""
	}
	return s.Text(table.Cell{0, j})
}

// isSpare tells whether a row or a column has neither a name nor a value.
func (s *sheet) isSpare(a table.Axis, k int) bool {
	for across := range s.Len(a.Other()) {
		if text := s.Text(a.At(k, across)); text != "" && (across == 0 || text != "-" && !table.IsMissing(text)) {
			return false
		}
	}
	return true
}

var rowNumberName = regexp.MustCompile(`(?i)^(|X|V1|Unnamed: 0|\.\.\.1|index|row|rn|#)$`)

// countsRows tells whether a column just counts the rows, from 0 or from 1.
func (s *sheet) countsRows(j int) bool {
	first, rows := s.firstRow(), s.Len(table.Rows)
	if first >= rows {
		return false
	}
	start := slices.Index([]string{"0", "1"}, s.Text(table.Cell{first, j}))
	for i := first; i < rows && start >= 0; i++ {
		if s.Text(table.Cell{i, j}) != strconv.Itoa(start+i-first) {
			return false
		}
	}
	return start >= 0
}

// isRowNumbers tells whether a column is the automatic row numbers of R or pandas.
func (s *sheet) isRowNumbers(j int) bool {
	return j < 2 && s.header && s.Len(table.Columns) > 1 && rowNumberName.MatchString(s.heading(j)) && s.countsRows(j) &&
		(s.heading(j) == "" || s.Len(table.Rows) > 5)
}

// profile describes the start of a row or a column.
type profile struct{ filled, distinct, words, whole int }

func (p profile) mostlyDistinct() bool { return 2*p.distinct > p.filled }
func (p profile) mostlyWords() bool    { return 2*p.words > p.filled }

// serial tells whether the cells are whole numbers, all different.
func (p profile) serial() bool { return p.filled > 0 && p.whole == p.filled && p.distinct == p.filled }

// profileOf looks at the given entries of an axis, at one place across it.
func (s *sheet) profileOf(along table.Axis, entries []int, across int) (p profile) {
	const enough = 200
	seen := map[string]bool{}
	for _, k := range entries[:min(len(entries), enough)] {
		cell := along.At(k, across)
		text := s.Text(cell)
		if table.IsMissing(text) {
			continue
		}
		p.filled, seen[text] = p.filled+1, true
		if s.IsText(cell) {
			p.words++
		} else if x, _ := s.Number(cell); x == math.Trunc(x) {
			p.whole++
		}
	}
	p.distinct = len(seen)
	return p
}

func span(from, to int) []int {
	indices := make([]int, max(to-from, 0))
	for k := range indices {
		indices[k] = from + k
	}
	return indices
}

// someRows returns the first rows of values.
func (s *sheet) someRows() []int { return span(s.firstRow(), min(s.Len(table.Rows), s.firstRow()+200)) }

// labelColumn returns the column that would name the rows if the samples are
// in columns, or −1.
func (s *sheet) labelColumn() int {
	if s.SamplesKnown {
		return 0
	}
	const searched = 8
	cols := s.Len(table.Columns)
	if j := s.labelAmong(span(0, min(cols, searched))); j >= 0 {
		return j
	}
	// A few tables have their names at the right.
	last := span(max(cols-searched, 0), cols)
	slices.Reverse(last)
	if j := s.labelAmong(last); j >= 0 && s.profileOf(table.Rows, s.someRows(), j).mostlyWords() {
		return j
	}
	return -1
}

// labelAmong picks the best names from the columns that come before the first of values.
func (s *sheet) labelAmong(columns []int) int {
	fallback, rows := -1, s.someRows()
	for _, j := range columns {
		name, p := s.heading(j), s.profileOf(table.Rows, rows, j)
		switch {
		case p.filled == 0 && name == "" || s.isRowNumbers(j):
		case p.mostlyWords() && p.mostlyDistinct() && !positionName.MatchString(name):
			return j
		case j == 0 && p.serial() && s.header && s.hasFractions(rows, 1) && s.hasFractions(rows, s.Len(table.Columns)-1):
			fallback = j // numbers that name the rows, such as Entrez IDs
		case !p.mostlyWords() && !isAnnotationName(name) && (name != "" || !s.header):
			return fallback
		case fallback < 0:
			fallback = j
		}
	}
	return fallback
}

// findSamples lists the entries that would be samples along an axis.
func (s *sheet) findSamples(along table.Axis) []int {
	if along == table.Rows {
		rows := span(s.firstRow(), s.Len(table.Rows))
		for len(rows) > 1 && s.isSummary(rows[len(rows)-1]) {
			rows = rows[:len(rows)-1]
		}
		return rows
	}
	label, rows, cols := s.labelColumn(), s.someRows(), s.Len(table.Columns)
	return slices.DeleteFunc(span(s.Leading[table.Columns], cols), func(j int) bool {
		name := s.heading(j)
		return j == label || table.AtEdge(j, cols) && isAnnotationName(name) || name == "" && (s.isSpare(table.Columns, j) || s.isRowNumbers(j)) ||
			s.holdsView() && s.allWords(rows, j)
	})
}

// isSummary tells whether a row is a total or a mean of those above.
func (s *sheet) isSummary(i int) bool {
	for j := range min(s.Len(table.Columns)-1, 2) {
		if text := s.Text(table.Cell{i, j}); text != "" {
			return summaryName.MatchString(text)
		}
	}
	return false
}

// allWords tells whether a column has text in the given rows, and no number.
func (s *sheet) allWords(rows []int, j int) bool {
	words := 0
	for _, i := range rows {
		if x, err := s.Number(table.Cell{i, j}); s.IsText(table.Cell{i, j}) {
			words++
		} else if err != nil || !math.IsNaN(x) {
			return false
		}
	}
	return words > 0
}

// summary says how the table was read, once it has been joined.
func (s *sheet) summary() TableSummary {
	t := TableSummary{Path: s.path, Format: s.Format, Orientation: SamplesInRows, IDs: "none", Samples: len(s.samples())}
	if !s.header {
		t.Format += ", no header"
	}
	if s.ids != nil {
		t.IDs = s.ids.where()
	}
	if s.along == table.Columns {
		t.Orientation = SamplesInColumns
		for j, label := 0, s.labelColumn(); j < s.Len(table.Columns); j++ {
			if _, sample := slices.BinarySearch(s.samples(), j); !sample && j != label && s.heading(j) != "" {
				t.Annotations = append(t.Annotations, s.heading(j))
			}
		}
	}
	return t
}
