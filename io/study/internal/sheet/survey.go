package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/io/internal/pattern"
	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

// Survey finds each sheet's possible samples and IDs.
func (set Set) Survey() error {
	sheets := set.Distinct()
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
func (s *Sheet) survey() error {
	found := strings.EqualFold(s.chosenID, NoID)
	if s.HoldsView() {
		s.recognise()
	}
	for _, along := range s.Axes {
		s.Entries[along] = s.findSamples(along)
		s.Candidates[along] = s.findIDs(along)
		if err := s.keepSampleTypes(along); err != nil {
			return err
		}
		found = found || s.Candidates[along] != nil
	}
	s.Along = s.Axes[0]
	switch {
	case s.chosenID != "" && !found:
		return fmt.Errorf("%s has no column or row %q for %s; it starts with %s", s.Path, s.chosenID, s.Flag("id", ""), words.Some(s.headings(20)))
	case len(s.Entries[table.Rows])+len(s.Entries[table.Columns]) == 0 || s.firstRow() >= s.Len(table.Rows) && !s.SamplesKnown:
		return fmt.Errorf("%s has a header, but no rows of data", s.Path)
	}
	return nil
}

// findIDs lists what could be the IDs of the entries along an axis.
func (s *Sheet) findIDs(along table.Axis) []*IDList {
	switch {
	case strings.EqualFold(s.chosenID, NoID):
		return nil
	case s.chosenID != "":
		return s.chosenIDs(along)
	case along == table.Rows:
		return s.columnsOfIDs()
	}
	return s.rowsOfIDs()
}

func (s *Sheet) headings(limit int) (names []string) {
	for j := range min(s.Len(table.Columns), limit) {
		names = append(names, table.Shorten(s.Text(table.Cell{0, j})))
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}

// chosenIDs finds the list that the user gave by name, or as a column's number.
func (s *Sheet) chosenIDs(along table.Axis) []*IDList {
	names := 0
	if along == table.Columns {
		names = max(s.LabelColumn(), 0)
	}
	for index := range s.Len(along.Other()) {
		if name := s.Text(along.At(names, index)); strings.EqualFold(name, s.chosenID) {
			return []*IDList{s.newList(along, index, name)}
		}
	}
	if k, err := strconv.Atoi(s.chosenID); err == nil && along == s.Axes[0] && k >= 1 && k <= s.Len(along.Other()) {
		return []*IDList{s.newList(along, k-1, s.heading(k-1))}
	}
	return nil
}

// columnsOfIDs lists the columns that could be IDs, the likeliest first.
func (s *Sheet) columnsOfIDs() (lists []*IDList) {
	const mostLists = 32
	rows, cols := s.Entries[table.Rows], s.Len(table.Columns)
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
		if !edge && !text || s.IsRowNumbers(j) {
			continue
		}
		name := s.heading(j)
		named := edge && table.NamesIDs(name) || first && name == "" && s.HasHeader
		// A view's other columns of numbers are its features.
		if s.HoldsView() && !text && !named && !first && !s.couldNumberRows(j-1) {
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
	slices.SortStableFunc(lists, func(a, b *IDList) int { return cmp.Compare(a.Rank, b.Rank) })
	return lists
}

// columnOfIDs returns column j as a list, or nil if its cells are not like IDs.
func (s *Sheet) columnOfIDs(j int, p profile, named, first bool) *IDList {
	rows, name := s.Entries[table.Rows], s.heading(j)
	// An outcome table, or one that is to be filtered, may have several rows for each sample.
	const leastSamples = 5
	visits := (s.Filtered || !s.HoldsView()) && p.distinct >= leastSamples && (named || first && p.mostlyWords())
	likeIDs := named || visits || p.mostlyWords() && p.mostlyDistinct() || p.serial()
	if !likeIDs || s.isReserved(name) || p.hasFractions() && !table.NamesIDs(name) {
		return nil
	}
	l := s.newList(table.Rows, j, name)
	// Whole numbers before a matrix of fractions are no feature.
	leads := first && s.HoldsView() && len(rows) > 5 && s.hasFractions(rows, j+1) && s.hasFractions(rows, s.Len(table.Columns)-1)
	l.Weak = !p.mostlyDistinct() && !(visits && named) || !named && !p.mostlyWords() && !leads
	switch {
	case table.NamesSamples(name):
		l.Rank = 0
	case named:
		l.Rank = 1
	case first:
		l.Rank = 2
	default:
		l.Rank = 3
	}
	return l
}

// doubtRowNames marks down unnamed whole numbers that have other IDs beside
// them. They are what is left of R's or pandas's row numbers after a sort or a
// filter, and those of two tables match without meaning anything.
func (s *Sheet) doubtRowNames(lists []*IDList) {
	if len(lists) > 1 && s.couldNumberRows(lists[0].Index) {
		lists[0].RowNumbers = true
		lists[0].Weak = lists[0].Weak || slices.ContainsFunc(lists[1:], func(l *IDList) bool { return !l.Weak })
	}
}

func (s *Sheet) hasSeveralColumns() bool {
	used := 0
	for j := 0; j < s.Len(table.Columns) && used < 2; j++ {
		if !s.isSpare(table.Columns, j) {
			used++
		}
	}
	return used > 1
}

func (s *Sheet) hasFractions(rows []int, j int) bool {
	return s.profileOf(table.Rows, rows, min(j, s.Len(table.Columns)-1)).hasFractions()
}

func (s *Sheet) isReserved(name string) bool {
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
func (s *Sheet) rowsOfIDs() (lists []*IDList) {
	cols := s.Entries[table.Columns]
	for i := range max(s.Leading[table.Rows], 1) {
		p, name := s.profileOf(table.Columns, cols, i), s.Text(table.Cell{i, 0})
		// Where a format has only the header for IDs, its repeats are replicates.
		sole := s.SamplesKnown && s.Leading == [2]int{1, 1} && p.filled > 0
		if !p.mostlyDistinct() && !sole || i > 0 && (s.isReserved(name) || !p.mostlyWords() && !p.serial()) {
			continue
		}
		l := s.newList(table.Columns, i, name)
		if i > 0 {
			l.Weak, l.Rank = !p.mostlyWords(), 1
		} else if !s.SamplesKnown {
			// Above unnamed rows, a header is more likely to name features.
			doubtful, automatic := len(s.Axes) > 1 && s.LabelColumn() < 0, countsColumns(l.Texts)
			if doubtful && automatic {
				continue
			}
			l.Weak = !s.HasHeader || doubtful || automatic && l.Texts[0] == "V1"
		}
		lists = append(lists, l)
	}
	return lists
}

// OwnIDs returns the list that would be the sheet's IDs if no other table had
// a say, or nil. It prefers one without repeats.
func (s *Sheet) OwnIDs() *IDList {
	var repeating *IDList
	for _, l := range s.Candidates[s.Along] {
		if l.Weak {
			continue
		}
		if !l.HasRepeats() {
			return l
		}
		repeating = cmp.Or(repeating, l)
	}
	return repeating
}

// discoverHeaderless takes a first row as data, if it starts with a sample ID
// that another table has.
func (s *Sheet) discoverHeaderless(others []*Sheet) error {
	if !s.HasHeader || s.HeaderKnown || s.chosenID != "" {
		return nil
	}
	for _, l := range s.Candidates[table.Rows] {
		if l.Name == "" || table.NamesIDs(l.Name) {
			continue
		}
		for _, other := range others {
			if other != s && slices.ContainsFunc(slices.Concat(other.Candidates[:]...), l.isNamedByAnID) {
				s.HasHeader = false
				return s.survey()
			}
		}
	}
	return nil
}

// isNamedByAnID tells whether another table's list shows that this one's name is really its first ID.
func (l *IDList) isNamedByAnID(theirs *IDList) bool {
	// Two tables without a header both take their first ID for a name. A true
	// name would differ from the IDs under it in more than its digits.
	if theirs.Name == l.Name && !theirs.IsHeader() && digitsApart(l.Name, l.Texts[0]) {
		return true
	}
	theyHave := func(id string) bool { return slices.Contains(theirs.Texts, id) }
	return theyHave(l.Name) && slices.ContainsFunc(l.Texts[:min(len(l.Texts), 20)], theyHave)
}

var digitRun = pattern.New(`\d+`)

// digitsApart tells whether two names differ only in their numbers.
func digitsApart(a, b string) bool {
	return digitRun.ReplaceAllString(a, "0") == digitRun.ReplaceAllString(b, "0")
}
