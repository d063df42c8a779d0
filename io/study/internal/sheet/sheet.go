// Package sheet lays a table out: which of its rows or columns could be samples,
// which could hold their IDs, and which are variables.
package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/gpna/gpna/io/internal/known"
	"github.com/gpna/gpna/io/study/internal/warning"
	"github.com/gpna/gpna/io/table"
)

// Sheet is a table and what has been worked out about its samples. An entry is
// a sample's number within the sheet, and its place is its row or column in the table.
type Sheet struct {
	*table.Table
	Path  string
	Roles []Role
	// Axes lists the ways in which the samples could run, the likelier first.
	Axes      []table.Axis
	HasHeader bool
	// Filtered is set if a filter may choose among several entries of one sample.
	Filtered bool

	// Survey fills these in, by axis.
	Candidates [2][]*IDList
	Entries    [2][]int    // the places that would be samples
	OtherTypes [2][]string // the IDs that Hints.SampleTypes took out of Entries

	// Matching settles these. IDs is nil if the table has none.
	Along table.Axis
	IDs   *IDList

	// Renamed lists the names that Variables had to make up.
	Renamed []string

	// StandIns gives an empty cell the one that is read in its place, where a sample's rows were merged.
	StandIns map[table.Cell]table.Cell

	layouts []*known.Layout
	outcome *table.Table // the outcome table, or nil
	// keeper names the layout that has bookkeeping in the sheet.
	keeper string
	// By axis, notes counts the places that the layouts took out of Entries, and wells lists the controls among them.
	notes [2]int
	wells [2][]int
	// cautions is what was found in the variables that were used.
	cautions []warning.Warning

	namesIn     string // as in Source
	chosenID    string // as in Source
	reserved    []string
	leftOut     []string // as in Source
	sampleTypes []string
	listed      []Variable // the cache of Variables
}

// Flag writes the flag that sets something of this sheet, for a message.
func (s *Sheet) Flag(name, value string) string { return s.Roles[0].Flag(name, value) }

// HoldsView tells whether any view comes from the sheet.
func (s *Sheet) HoldsView() bool { return s.Roles[0] != Outcome }

// HoldsOutcome tells whether the sheet is the outcome table.
func (s *Sheet) HoldsOutcome() bool { return slices.Contains(s.Roles, Outcome) }

// HasChosenID tells whether the user has named the IDs, or disowned them.
func (s *Sheet) HasChosenID() bool { return s.chosenID != "" }

// HasChosenTypes tells whether the user has chosen TCGA sample types.
func (s *Sheet) HasChosenTypes() bool { return len(s.sampleTypes) > 0 }

// Places gives the place of each entry, ascending.
func (s *Sheet) Places() []int { return s.Entries[s.Along] }

// EntryAt returns the entry whose place is given.
func (s *Sheet) EntryAt(place int) int {
	entry, _ := slices.BinarySearch(s.Places(), place)
	return entry
}

// Listed counts the samples in the file, of any type.
func (s *Sheet) Listed() int { return len(s.Places()) + len(s.OtherTypes[s.Along]) }

// Settle records that a list holds sample IDs. The first such list names the samples.
func (s *Sheet) Settle(l *IDList) {
	s.Along, s.IDs, s.HasHeader = l.Along, cmp.Or(s.IDs, l), s.HasHeader || l.IsHeader()
}

// StandAlone orients a sheet that has no other to be matched with, by the names
// that are wanted of it. No column of reserved is then taken for IDs.
func (s *Sheet) StandAlone(wanted func(name string) bool, reserved []string) {
	s.OrientByNames(wanted)
	s.Axes, s.reserved = s.Axes[:1], slices.Concat(s.reserved, reserved)
}

// SampleID names the kth sample of a joined sheet.
func (s *Sheet) SampleID(k int) string {
	switch {
	case s.IDs == nil:
		return strconv.Itoa(k + 1)
	case s.IDs.Texts[k] == "":
		return fmt.Sprintf("(no ID, %s)", s.Place(s.IDs.cell(k)))
	}
	return s.IDs.Texts[k]
}

// firstRow is the first row that is not a header or an annotation.
func (s *Sheet) firstRow() int {
	if s.HasHeader {
		return max(s.Leading[table.Rows], 1)
	}
	return 0
}

// heading returns a column's name in the header, or "".
func (s *Sheet) heading(j int) string {
	if !s.HasHeader {
		return ""
	}
	return s.Text(table.Cell{0, j})
}

// AnnotationColumns names the columns that are not samples, in a sheet whose other columns are.
func (s *Sheet) AnnotationColumns() (headings []string) {
	if s.Along != table.Columns {
		return nil
	}
	names, samples := s.LabelColumn(), s.findSamples(table.Columns)
	for j := range s.Len(table.Columns) {
		if _, sample := slices.BinarySearch(samples, j); !sample && j != names && s.heading(j) != "" {
			headings = append(headings, s.heading(j))
		}
	}
	return append(headings, s.leftOut...)
}
