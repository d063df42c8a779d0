package study

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

// surveyAll finds each sheet's possible samples and IDs.
func surveyAll(sheets []*sheet) error {
	for _, s := range sheets {
		if err := s.survey(); err != nil {
			return err
		}
	}
	for _, s := range sheets {
		if err := s.discoverHeaderless(sheets); err != nil {
			return err
		}
	}
	return nil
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
		return fmt.Errorf("%s has no column or row %q for %s; it starts with %s", s.path, s.id, s.flag("id"), words.Some(s.headings(20)))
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
	searched := cols
	if s.SamplesKnown {
		searched = s.Leading[table.Columns]
	}
	first := true // no column so far has a value
	for j := 0; j < searched && len(lists) < mostLists; j++ {
		edge, text := table.AtEdge(j, cols), s.IsText(table.Cell{rows[0], j})
		if !edge && !text || s.isRowNumbers(j) {
			continue
		}
		name := s.heading(j)
		named := edge && table.NamesIDs(name) || first && name == "" && s.header
		// A view's other columns of numbers are its features.
		if s.holdsView() && !text && !named && !first && !s.couldNumberRows(j-1) {
			continue
		}
		p := s.profileOf(table.Rows, rows, j)
		if p.filled == 0 {
			continue
		}
		if l := s.columnOfIDs(j, p, named, first); l != nil {
			lists = append(lists, l)
		}
		first = false
	}
	s.doubtRowNames(lists)
	slices.SortStableFunc(lists, func(a, b *idList) int { return cmp.Compare(a.rank, b.rank) })
	return lists
}

// columnOfIDs returns column j as a list, or nil if its cells are not like IDs.
func (s *sheet) columnOfIDs(j int, p profile, named, first bool) *idList {
	rows, name := s.entries[table.Rows], s.heading(j)
	likeIDs := named || p.mostlyWords() && p.mostlyDistinct() || p.serial()
	if !likeIDs || s.isReserved(name) || p.hasFractions() && !table.NamesIDs(name) {
		return nil
	}
	l := s.newList(table.Rows, j, name)
	// Whole numbers before a matrix of fractions are no feature.
	leads := first && s.holdsView() && len(rows) > 5 && s.hasFractions(rows, j+1) && s.hasFractions(rows, s.Len(table.Columns)-1)
	l.weak = !p.mostlyDistinct() || !named && !p.mostlyWords() && !leads
	switch {
	case table.NamesSamples(name):
		l.rank = 0
	case named:
		l.rank = 1
	case first:
		l.rank = 2
	default:
		l.rank = 3
	}
	return l
}

// doubtRowNames marks down unnamed whole numbers that have other IDs beside
// them. They are what is left of R's or pandas's row numbers after a sort or a
// filter, and those of two tables match without meaning anything.
func (s *sheet) doubtRowNames(lists []*idList) {
	if len(lists) > 1 && s.couldNumberRows(lists[0].index) {
		lists[0].rowNumbers = true
		lists[0].weak = lists[0].weak || slices.ContainsFunc(lists[1:], func(l *idList) bool { return !l.weak })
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
	return s.profileOf(table.Rows, rows, min(j, s.Len(table.Columns)-1)).hasFractions()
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
		if l.name == "" || table.NamesIDs(l.name) {
			continue
		}
		for _, other := range others {
			if other != s && slices.ContainsFunc(slices.Concat(other.candidates[:]...), l.isNamedByAnID) {
				s.header = false
				return s.survey()
			}
		}
	}
	return nil
}

// isNamedByAnID tells whether another table's list shows that this one's name is really its first ID.
func (l *idList) isNamedByAnID(theirs *idList) bool {
	// Two tables without a header both take their first ID for a name. A true
	// name would differ from the IDs under it in more than its digits.
	if theirs.name == l.name && !theirs.isHeader() && digitsApart(l.name, l.texts[0]) {
		return true
	}
	theyHave := func(id string) bool { return slices.Contains(theirs.texts, id) }
	return theyHave(l.name) && slices.ContainsFunc(l.texts[:min(len(l.texts), 20)], theyHave)
}

var digitRun = regexp.MustCompile(`\d+`)

// digitsApart tells whether two names differ only in their numbers.
func digitsApart(a, b string) bool {
	return digitRun.ReplaceAllString(a, "0") == digitRun.ReplaceAllString(b, "0")
}
