package sheet

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gpna/gpna/io/study/internal/warning"
	"github.com/gpna/gpna/io/table"
)

// NoID, as a Source's ID, disowns any IDs that the table has.
const NoID = "none"

// Source is a table, and what the user has said of its layout.
type Source struct {
	// Table is nil for a role that has none.
	Table *table.Table
	Path  string
	// ID names the column or row of sample IDs. Empty finds it.
	ID string
	// Along is the way that the samples run. Nil finds it.
	Along *table.Axis
	// NamesIn is one of the table's Describers, which is to name the features.
	NamesIn string
	// LeftOut names the file's columns that are no longer in Table.
	LeftOut []string
}

// Hints is what the options say of all the tables.
type Hints struct {
	// Reserved names the outcome table's columns that have another use than IDs.
	Reserved []string
	// Filters names the columns by which only some rows are wanted.
	Filters []string
	// SampleTypes keeps only the TCGA barcodes that have one of these codes.
	SampleTypes []string
}

// Set gives each role its sheet, or nil. Roles that name one table share a sheet.
type Set [Roles]*Sheet

// NewSet makes the sheets.
func NewSet(sources [Roles]Source, hints Hints) (set Set, err error) {
	var chosen [Roles]*table.Axis
	for r, from := range sources {
		t := from.Table
		if t == nil {
			continue
		}
		first := slices.IndexFunc(sources[:], func(other Source) bool { return other.Table == t })
		if first == r {
			set[r] = &Sheet{Table: t, Path: table.Clean(from.Path), HasHeader: t.Header, leftOut: from.LeftOut, namesIn: from.NamesIn, outcome: sources[Outcome].Table, sampleTypes: hints.SampleTypes, Axes: []table.Axis{table.Rows, table.Columns}}
			if t.SamplesKnown {
				set[r].Axes = []table.Axis{t.Samples}
			}
		}
		s := set[first]
		set[r], s.Roles = s, append(s.Roles, Role(r))
		s.chosenID, chosen[first] = cmp.Or(s.chosenID, from.ID), cmp.Or(chosen[first], from.Along)
		if from.ID != "" && from.ID != s.chosenID || from.Along != nil && *from.Along != *chosen[first] {
			return set, fmt.Errorf("%s is one table, so its -id and -samples flags must agree", s.Path)
		}
		if from.Along != nil {
			if t.SamplesKnown && *from.Along != t.Samples && t.Leading != [2]int{1, 1} {
				return set, fmt.Errorf("%s (%s) always has its samples in %ss; leave out %s", s.Path, t.Format, t.Samples, Role(r).Flag("samples", ""))
			}
			s.Axes = []table.Axis{*from.Along}
		}
		s.Filtered = len(hints.Filters) > 0 && slices.ContainsFunc(s.headings(t.Len(table.Columns)), NameSet(hints.Filters))
		if Role(r) == Outcome {
			s.reserved, s.Filtered = hints.Reserved, len(hints.Filters) > 0
			// A column may be called as one of its values is, such as "case".
			s.HasHeader = s.HasHeader || slices.ContainsFunc(s.headings(t.Len(table.Columns)), s.isReserved)
		}
	}
	return set, nil
}

// Distinct lists each sheet once, in the order of its first role.
func (set Set) Distinct() (distinct []*Sheet) {
	for _, s := range set {
		if s != nil && !slices.Contains(distinct, s) {
			distinct = append(distinct, s)
		}
	}
	return distinct
}

// Warnings tells of the guesses that were made in reading and laying out joined sheets.
func (set Set) Warnings() (list warning.List) {
	for _, s := range set.Distinct() {
		for _, text := range s.Table.Warnings {
			list.Add(warning.FromReader{Path: s.Path, Text: text})
		}
		for _, c := range s.cautions {
			list.Add(c)
		}
		if wells := s.wellIDs(); wells != nil {
			list.Add(WellsLeftOut{s.Path, wells})
		}
		if s.Along != table.Rows {
			continue
		}
		if !s.HasHeader {
			list.Add(warning.NoHeader{Path: s.Path})
		}
		if left := s.Len(table.Rows) - s.firstRow() - s.Listed() - s.notes[table.Rows]; left > 0 {
			list.Add(warning.ClosingRows{Path: s.Path, Rows: left})
		}
	}
	return list
}
