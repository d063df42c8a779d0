package study

import (
	"cmp"
	"fmt"
	"slices"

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
	// sampleTypes is as in Options.
	sampleTypes []string

	candidates [2][]*idList // by axis
	entries    [2][]int     // by axis: the rows or columns that would be samples
	otherTypes [2][]string  // by axis: the IDs that sampleTypes took out of entries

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
func makeSheets(tables [3]*table.Table, sources [3]Source, reserved, sampleTypes []string) (sheets [3]*sheet, err error) {
	var orientations [3]Orientation
	for r, t := range tables {
		if t == nil {
			continue
		}
		first, source := slices.Index(tables[:], t), sources[r]
		if first == r {
			sheets[r] = &sheet{Table: t, path: table.Clean(source.Path), header: t.Header, sampleTypes: sampleTypes, axes: []table.Axis{table.Rows, table.Columns}}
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

// summary says how the table was read, once it has been joined.
func (s *sheet) summary() TableSummary {
	t := TableSummary{Path: s.path, Format: s.Format, Orientation: SamplesInRows, IDs: "none", Samples: len(s.samples()) + len(s.otherTypes[s.along])}
	if !s.header {
		t.Format += ", no header"
	}
	if s.ids != nil {
		t.IDs = s.ids.where()
	}
	if s.along == table.Columns {
		t.Orientation = SamplesInColumns
		label, samples := s.labelColumn(), s.findSamples(table.Columns)
		for j := range s.Len(table.Columns) {
			if _, sample := slices.BinarySearch(samples, j); !sample && j != label && s.heading(j) != "" {
				t.Annotations = append(t.Annotations, s.heading(j))
			}
		}
	}
	return t
}
