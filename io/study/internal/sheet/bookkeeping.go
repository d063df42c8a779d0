package sheet

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/internal/known"
	"github.com/gpna/gpna/io/table"
)

// mostFields bounds the rows or columns that are searched for a rule's field.
const mostFields = 64

// recognise finds the known layouts that a view's table has.
func (s *Sheet) recognise() {
	const nameColumns = 3
	edges := [][]string{s.edgeNames(table.Columns, 0)}
	for j := range min(s.Len(table.Columns), nameColumns) {
		edges = append(edges, s.edgeNames(table.Rows, j))
	}
	names := slices.Concat(edges...)
	s.layouts = nil
	for k := range known.Layouts {
		if l := &known.Layouts[k]; strings.HasPrefix(s.Format, l.Name) || l.Signed(names) || slices.ContainsFunc(edges, l.Fills) {
			s.layouts = append(s.layouts, l)
		}
	}
}

// edgeNames returns the texts along one row or column, or those near its ends if it is long.
func (s *Sheet) edgeNames(along table.Axis, across int) (names []string) {
	const reach = 512
	for k, n := 0, s.Len(along); k < n; k++ {
		if k == reach {
			k = max(k, n-reach)
		}
		names = append(names, s.Text(along.At(k, across)))
	}
	return names
}

// picker returns the test of whether any rule picks an entry of an axis, given its place and its name.
func (s *Sheet) picker(axis table.Axis, rules []known.Rule) func(k int, name string) bool {
	var tests []func(int, string) bool
	for _, rule := range rules {
		isField, matches := rule.Field.Test(), rule.Value.Test()
		if rule.Field == "" {
			tests = append(tests, func(_ int, name string) bool { return matches(name) })
		}
		for field := range min(s.Len(axis.Other()), mostFields) {
			if isField(s.Text(axis.At(0, field))) {
				tests = append(tests, func(k int, _ string) bool { return matches(s.Text(axis.At(k, field))) })
			}
		}
	}
	return func(k int, name string) bool {
		return slices.ContainsFunc(tests, func(test func(int, string) bool) bool { return test(k, name) })
	}
}

// withoutNotes takes out of the places along an axis those that the layouts do
// not count as samples, and records the control wells among them.
func (s *Sheet) withoutNotes(along table.Axis, places []int) []int {
	s.wells[along], s.notes[along] = nil, 0
	for _, l := range s.layouts {
		isNote, isWell := s.picker(along, l.Notes), s.picker(along, l.Wells)
		kept := make([]int, 0, len(places))
		var wells []int
		for _, k := range places {
			switch name := s.Text(along.At(k, 0)); {
			// A name alone makes no control of a sample that has an outcome.
			case isWell(k, "") || isWell(k, name) && !s.hasOutcomeFor(name):
				wells = append(wells, k)
			case !isNote(k, name):
				kept = append(kept, k)
			}
		}
		// A table of nothing but controls is a study of them.
		if len(kept) > 0 {
			s.notes[along] += len(places) - len(kept)
			places, s.wells[along] = kept, append(s.wells[along], wells...)
		}
	}
	return places
}

// hasOutcomeFor tells whether the outcome table lists a name.
func (s *Sheet) hasOutcomeFor(name string) bool {
	for j := 0; s.outcome != nil && j < min(s.outcome.Len(table.Columns), mostFields); j++ {
		for i := range s.outcome.Len(table.Rows) {
			if s.outcome.Text(table.Cell{i, j}) == name {
				return true
			}
		}
	}
	return false
}

// wellIDs names the control wells of a joined sheet.
func (s *Sheet) wellIDs() (ids []string) {
	for _, k := range s.wells[s.Along] {
		id := s.Place(s.Along.At(k, 0))
		if s.IDs != nil {
			id = cmp.Or(s.Text(s.Along.At(k, s.IDs.Index)), id)
		}
		ids = append(ids, id)
	}
	return ids
}

// markBookkeeping gives that kind to the variables that the layouts pick.
func (s *Sheet) markBookkeeping(variables []Variable) {
	for _, l := range s.layouts {
		picks, isFeature, isLastNote := s.picker(s.Along.Other(), l.Bookkeeping), l.Features.Test(), l.LastNote.Test()
		first, last := slices.IndexFunc(variables, func(v Variable) bool { return isFeature(v.Name) }), len(variables)-1
		for first >= 0 && !isFeature(variables[last].Name) {
			last--
		}
		// The notes are on the side of the IDs. One that was moved to an end tells nothing.
		if k := slices.IndexFunc(variables, func(v Variable) bool { return isLastNote(v.Name) }); k > 0 && k < last {
			if s.IDs != nil && s.IDs.Index > variables[k].Index {
				last = k - 1
			} else {
				first = k + 1
			}
		}
		for k := range variables {
			v := &variables[k]
			open := v.Kind == Value || v.Kind == Annotation || v.Kind == Identifier && table.NamesIDs(v.Name) && !s.isIDs(*v)
			switch outside := k < first || k > last; {
			case !open:
			case outside && l.Loose && (k > last || s.Along == table.Rows):
				v.odd = true
			case outside || picks(v.Index, v.Name):
				v.Kind, s.keeper = Bookkeeping, l.Name
			}
		}
	}
}

// markRowsAboveIDs marks the rows that come before a row of IDs, unless that is at the table's foot.
func (s *Sheet) markRowsAboveIDs(variables []Variable) {
	if s.Along != table.Columns || s.IDs == nil || 2*s.IDs.Index > s.Len(table.Rows) {
		return
	}
	for k := 0; k < len(variables) && variables[k].Index < s.IDs.Index; k++ {
		if variables[k].Kind == Value {
			variables[k].Kind = Bookkeeping
		}
	}
}
