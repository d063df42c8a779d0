package study

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/io/table"
)

// idList is a row or a column that could hold a sheet's sample IDs.
type idList struct {
	sheet *sheet
	along table.Axis
	// index is the list's own place across the axis.
	index int
	name  string
	// texts has an ID, or "", for each of the sheet's entries along the axis.
	texts []string
	// weak lists could as well be values, or the names of features. They count
	// only if most of them match.
	weak bool
	// rank orders a sheet's lists by how much their names promise; lower is better.
	rank int

	// These are caches.
	keys map[*rule][]string
	thin *idList
}

func (l *idList) isHeader() bool { return l.along == table.Columns && l.index == 0 }

func (l *idList) where() string {
	switch {
	case l.isHeader():
		return "the header"
	case l.name == "":
		return fmt.Sprintf("the row names (column %d)", l.index+1)
	}
	return fmt.Sprintf("%v %q", l.along.Other(), l.name)
}

// cell returns the place of the kth ID.
func (l *idList) cell(k int) table.Cell { return l.along.At(l.sheet.entries[l.along][k], l.index) }

func (s *sheet) newList(along table.Axis, index int, name string) *idList {
	l := &idList{sheet: s, along: along, index: index, name: name, texts: make([]string, len(s.entries[along]))}
	for k := range l.texts {
		if text := s.Text(l.cell(k)); text != "NA" {
			l.texts[k] = text
		}
	}
	return l
}

// survey finds the sheet's possible samples and IDs, along each axis.
func (s *sheet) survey() error {
	found := strings.EqualFold(s.id, NoID)
	for _, along := range s.axes {
		s.entries[along] = s.findSamples(along)
		s.candidates[along] = s.findIDs(along)
		if err := s.keepSampleTypes(along); err != nil {
			return err
		}
		found = found || s.candidates[along] != nil
	}
	s.along = s.axes[0]
	switch {
	case s.id != "" && !found:
		return fmt.Errorf("%s has no column or row %q for %s; it starts with %s", s.path, s.id, s.flag("id"), some(s.headings(20)))
	case len(s.entries[table.Rows])+len(s.entries[table.Columns]) == 0 || s.firstRow() >= s.Len(table.Rows) && !s.SamplesKnown:
		return fmt.Errorf("%s has a header, but no rows of data", s.path)
	}
	return nil
}

// findIDs lists what could be the IDs of the entries along an axis.
func (s *sheet) findIDs(along table.Axis) []*idList {
	switch {
	case strings.EqualFold(s.id, NoID):
		return nil
	case s.id != "":
		return s.chosenIDs(along)
	case along == table.Rows:
		return s.columnsOfIDs()
	}
	return s.rowsOfIDs()
}

func (s *sheet) headings(limit int) (names []string) {
	for j := range min(s.Len(table.Columns), limit) {
		names = append(names, table.Shorten(s.Text(table.Cell{0, j})))
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}

// chosenIDs finds the list that the user gave by name, or as a column's number.
func (s *sheet) chosenIDs(along table.Axis) []*idList {
	names := 0
	if along == table.Columns {
		names = max(s.labelColumn(), 0)
	}
	for index := range s.Len(along.Other()) {
		if name := s.Text(along.At(names, index)); strings.EqualFold(name, s.id) {
			return []*idList{s.newList(along, index, name)}
		}
	}
	if k, err := strconv.Atoi(s.id); err == nil && along == s.axes[0] && k >= 1 && k <= s.Len(along.Other()) {
		return []*idList{s.newList(along, k-1, s.heading(k-1))}
	}
	return nil
}

// columnsOfIDs lists the columns that could be IDs, the likeliest first.
func (s *sheet) columnsOfIDs() (lists []*idList) {
	const mostLists = 32
	rows, cols := s.entries[table.Rows], s.Len(table.Columns)
	if len(rows) == 0 || !s.hasSeveralColumns() {
		return nil
	}
	first := true
	for j := range cols {
		edge := table.AtEdge(j, cols)
		if !edge && !s.IsText(table.Cell{rows[0], j}) || len(lists) == mostLists || s.isRowNumbers(j) || s.SamplesKnown && j >= s.Leading[table.Columns] {
			continue
		}
		name := s.heading(j)
		named := edge && table.NamesIDs(name) || first && name == "" && s.header
		if !named && !first && s.holdsView() && !s.IsText(table.Cell{rows[0], j}) {
			continue
		}
		p := s.profileOf(table.Rows, rows, j)
		if p.filled == 0 {
			continue
		}
		wasFirst := first
		first = false
		spelt := p.words+p.whole == p.filled || table.NamesIDs(name)
		if !spelt || s.isReserved(name) || !(named || p.mostlyWords() && p.mostlyDistinct() || p.serial()) {
			continue
		}
		l := s.newList(table.Rows, j, name)
		// Whole numbers before a matrix of fractions are no feature.
		leads := wasFirst && s.holdsView() && len(rows) > 5 && s.hasFractions(rows, j+1) && s.hasFractions(rows, cols-1)
		l.weak = !p.mostlyDistinct() || !named && !p.mostlyWords() && !leads
		l.rank = slices.Index([]bool{table.NamesSamples(name), named, wasFirst, true}, true)
		lists = append(lists, l)
	}
	s.doubtRowNames(lists)
	slices.SortStableFunc(lists, func(a, b *idList) int { return cmp.Compare(a.rank, b.rank) })
	return lists
}

// doubtRowNames makes unnamed whole numbers weak beside a column of real IDs.
// They are what is left of R's or pandas's row numbers after a sort or a
// filter, and those of two tables match without meaning anything.
func (s *sheet) doubtRowNames(lists []*idList) {
	if len(lists) > 1 && s.couldNumberRows(lists[0].index) && slices.ContainsFunc(lists[1:], func(l *idList) bool { return !l.weak }) {
		lists[0].weak = true
	}
}

func (s *sheet) hasSeveralColumns() bool {
	used := 0
	for j := 0; j < s.Len(table.Columns) && used < 2; j++ {
		if !s.isSpare(table.Columns, j) {
			used++
		}
	}
	return used > 1
}

func (s *sheet) hasFractions(rows []int, j int) bool {
	p := s.profileOf(table.Rows, rows, min(j, s.Len(table.Columns)-1))
	return p.whole+p.words < p.filled
}

func (s *sheet) isReserved(name string) bool {
	return name != "" && slices.ContainsFunc(s.reserved, func(r string) bool { return strings.EqualFold(r, name) })
}

// countsColumns tells whether names are those that R and pandas make up: V1, X1, 1 or 0, and so on.
func countsColumns(names []string) bool {
	number := func(name string) string { return strings.TrimLeft(name, "VXx") }
	start := slices.Index([]string{"0", "1"}, number(names[0]))
	for k, name := range names {
		if start < 0 || number(name) != strconv.Itoa(start+k) {
			return false
		}
	}
	return true
}

// rowsOfIDs lists the header, and the annotation rows that could be IDs, such as GEO's titles.
func (s *sheet) rowsOfIDs() (lists []*idList) {
	cols := s.entries[table.Columns]
	for i := range max(s.Leading[table.Rows], 1) {
		p, name := s.profileOf(table.Columns, cols, i), s.Text(table.Cell{i, 0})
		if !p.mostlyDistinct() || i > 0 && (s.isReserved(name) || !p.mostlyWords() && !p.serial()) {
			continue
		}
		l := s.newList(table.Columns, i, name)
		if i > 0 {
			l.weak, l.rank = !p.mostlyWords(), 1
		} else if !s.SamplesKnown {
			// Above unnamed rows, a header is more likely to name features.
			doubtful, automatic := len(s.axes) > 1 && s.labelColumn() < 0, countsColumns(l.texts)
			if doubtful && automatic {
				continue
			}
			l.weak = !s.header || doubtful || automatic && l.texts[0] == "V1"
		}
		lists = append(lists, l)
	}
	return lists
}

// ownIDs returns the list that would be the sheet's IDs if no other table had
// a say, or nil. It prefers one without repeats.
func (s *sheet) ownIDs() *idList {
	var repeating *idList
	for _, l := range s.candidates[s.along] {
		if l.weak {
			continue
		}
		if _, repeats := l.indexBy(exact); len(repeats) == 0 {
			return l
		}
		repeating = cmp.Or(repeating, l)
	}
	return repeating
}

// discoverHeaderless takes a first row as data, if it starts with a sample ID
// that another table has.
func (s *sheet) discoverHeaderless(others []*sheet) error {
	if !s.header || s.HeaderKnown || s.id != "" {
		return nil
	}
	for _, l := range s.candidates[table.Rows] {
		for _, other := range others {
			if other == s || l.name == "" || table.NamesIDs(l.name) {
				continue
			}
			for _, theirs := range slices.Concat(other.candidates[:]...) {
				// Two tables without a header both take their first ID for a name.
				// A name would differ from the IDs under it in more than its digits.
				shared := theirs.name == l.name && !theirs.isHeader() && digitsApart(l.name, l.texts[0])
				if shared || slices.Contains(theirs.texts, l.name) && slices.ContainsFunc(l.texts[:min(len(l.texts), 20)], func(id string) bool { return slices.Contains(theirs.texts, id) }) {
					s.header = false
					return s.survey()
				}
			}
		}
	}
	return nil
}

var digitRun = regexp.MustCompile(`\d+`)

// digitsApart tells whether two names differ only in their numbers.
func digitsApart(a, b string) bool {
	return digitRun.ReplaceAllString(a, "0") == digitRun.ReplaceAllString(b, "0")
}
