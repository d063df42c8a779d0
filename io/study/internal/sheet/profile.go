package sheet

import (
	"math"
	"slices"
	"strconv"

	"github.com/gpna/gpna/io/internal/pattern"
	"github.com/gpna/gpna/io/table"
)

// isSpare tells whether a row or a column has neither a name nor a value.
func (s *Sheet) isSpare(a table.Axis, k int) bool {
	for across := range s.Len(a.Other()) {
		if text := s.Text(a.At(k, across)); text != "" && (across == 0 || text != "-" && !table.IsMissing(text)) {
			return false
		}
	}
	return true
}

var rowNumberName = pattern.New(`(?i)^(|X|V1|Unnamed: 0|\.\.\.1|index|row|rn|#)$`)

// countsRows tells whether a column just counts the rows, from 0 or from 1.
func (s *Sheet) countsRows(j int) bool {
	first, rows := s.firstRow(), s.Len(table.Rows)
	if first >= rows {
		return false
	}
	// A few closing rows, such as a mean and an SD, may have no number.
	for footer := min(4, (rows-first)/3); footer > 0 && s.Text(table.Cell{rows - 1, j}) == ""; footer-- {
		rows--
	}
	start := slices.Index([]string{"0", "1"}, s.Text(table.Cell{first, j}))
	for i := first; i < rows && start >= 0; i++ {
		if s.Text(table.Cell{i, j}) != strconv.Itoa(start+i-first) {
			return false
		}
	}
	return start >= 0
}

// IsRowNumbers tells whether a column is the automatic row numbers of R or pandas.
func (s *Sheet) IsRowNumbers(j int) bool {
	return j < 2 && s.HasHeader && s.Len(table.Columns) > 1 && rowNumberName.MatchString(s.heading(j)) && s.countsRows(j) &&
		(s.heading(j) == "" || s.Len(table.Rows) > 5)
}

// couldNumberRows tells whether a column has the name of row numbers, and distinct whole numbers.
func (s *Sheet) couldNumberRows(j int) bool {
	return j >= 0 && j < 2 && s.HasHeader && rowNumberName.MatchString(s.heading(j)) && s.profileOf(table.Rows, s.someRows(), j).serial()
}

// profile describes the start of a row or a column.
type profile struct{ filled, distinct, words, whole int }

func (p profile) mostlyDistinct() bool { return 2*p.distinct > p.filled }
func (p profile) mostlyWords() bool    { return 2*p.words > p.filled }
func (p profile) hasFractions() bool   { return p.whole+p.words < p.filled }

// serial tells whether the cells are whole numbers, all different.
func (p profile) serial() bool { return p.filled > 0 && p.whole == p.filled && p.distinct == p.filled }

// profileOf looks at the given entries of an axis, at one place across it.
func (s *Sheet) profileOf(along table.Axis, entries []int, across int) (p profile) {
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

// Span lists the whole numbers from one up to another, which it leaves out.
func Span(from, to int) []int {
	indices := make([]int, max(to-from, 0))
	for k := range indices {
		indices[k] = from + k
	}
	return indices
}

// someRows returns the first rows of values.
func (s *Sheet) someRows() []int { return Span(s.firstRow(), min(s.Len(table.Rows), s.firstRow()+200)) }
