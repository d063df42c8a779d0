package sheet

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/study/internal/sampleid"
	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

// LabelColumn returns the column that would name the rows if the samples are
// in columns, or −1.
func (s *Sheet) LabelColumn() int {
	if s.SamplesKnown || s.Leading[table.Columns] > 0 {
		return s.NameColumn
	}
	const searched = 8
	cols := s.Len(table.Columns)
	first := Span(0, min(cols, searched))
	for _, l := range s.layouts {
		isNames := l.Names.Test()
		if j := slices.IndexFunc(first, func(j int) bool { return isNames(s.heading(j)) }); j >= 0 {
			return j
		}
	}
	if j := s.labelAmong(first); j >= 0 {
		return j
	}
	// A few tables have their names at the right.
	last := Span(max(cols-searched, 0), cols)
	slices.Reverse(last)
	if j := s.labelAmong(last); j >= 0 && s.profileOf(table.Rows, s.someRows(), j).mostlyWords() {
		return j
	}
	return -1
}

// LabelColumnOf is LabelColumn for a view's table that has no sheet yet.
func LabelColumnOf(t *table.Table) int {
	return (&Sheet{Table: t, Roles: []Role{0}, HasHeader: t.Header}).LabelColumn()
}

// labelAmong picks the best names from the columns that come before the first of values.
func (s *Sheet) labelAmong(columns []int) int {
	fallback, rows := -1, s.someRows()
	for _, j := range columns {
		name, p := s.heading(j), s.profileOf(table.Rows, rows, j)
		switch {
		case p.filled == 0 && name == "" || s.IsRowNumbers(j):
		case !s.HoldsView() && s.isOneOfASeries(j):
			return fallback // a sample, whose outcomes are text
		case p.mostlyWords() && p.mostlyDistinct() && !positionName.MatchString(name):
			return j
		case j == 0 && p.serial() && s.HasHeader && s.hasFractions(rows, 1) && s.hasFractions(rows, s.Len(table.Columns)-1):
			fallback = j // numbers that name the rows, such as Entrez IDs
		case !p.mostlyWords() && !isAnnotationName(name) && (name != "" || !s.HasHeader):
			return fallback
		case fallback < 0:
			fallback = j
		}
	}
	return fallback
}

// isOneOfASeries tells whether a column's name is that of a neighbour, with other digits.
func (s *Sheet) isOneOfASeries(j int) bool {
	name := s.heading(j)
	return slices.ContainsFunc([]int{j - 1, j + 1}, func(k int) bool {
		return k >= 0 && k < s.Len(table.Columns) && name != s.heading(k) && digitsApart(name, s.heading(k))
	})
}

// findSamples lists the entries that would be samples along an axis.
func (s *Sheet) findSamples(along table.Axis) []int {
	if along == table.Rows {
		rows := Span(s.firstRow(), s.Len(table.Rows))
		for len(rows) > 1 && s.isSummary(rows[len(rows)-1]) {
			rows = rows[:len(rows)-1]
		}
		return s.withoutNotes(along, rows)
	}
	names, rows, cols := s.LabelColumn(), s.someRows(), s.Len(table.Columns)
	columns := slices.DeleteFunc(Span(s.Leading[table.Columns], cols), func(j int) bool {
		name := s.heading(j)
		return j == names || table.AtEdge(j, cols) && isAnnotationName(name) || name == "" && (s.isSpare(table.Columns, j) || s.couldNumberRows(j))
	})
	if columns = s.withoutNotes(along, columns); !s.HoldsView() {
		return columns
	}
	// Columns of text describe the features, unless the values are text too.
	valued := slices.DeleteFunc(slices.Clone(columns), func(j int) bool { return s.allWords(rows, j) && !s.allGenotypes(rows, j) })
	if len(valued) == 0 {
		return columns
	}
	return valued
}

// allGenotypes tells whether a column holds calls such as AG for one sample.
func (s *Sheet) allGenotypes(rows []int, j int) bool {
	for _, i := range rows {
		text := s.Text(table.Cell{i, j})
		if _, _, call := table.Genotype(text); !call && !table.IsMissing(text) {
			return false
		}
	}
	return !allelesName.MatchString(s.heading(j))
}

// isSummary tells whether a row is a total or a mean of those above.
func (s *Sheet) isSummary(i int) bool {
	for j := range min(s.Len(table.Columns)-1, 2) {
		if text := s.Text(table.Cell{i, j}); text != "" {
			return summaryName.MatchString(text)
		}
	}
	return false
}

// allWords tells whether a column has text in the given rows, and no number.
func (s *Sheet) allWords(rows []int, j int) bool {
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

// keepSampleTypes sets aside the entries along an axis whose barcode is of a
// sample type that was not asked for.
func (s *Sheet) keepSampleTypes(along table.Axis) error {
	s.OtherTypes[along] = nil
	if len(s.sampleTypes) == 0 {
		return nil
	}
	k := slices.IndexFunc(s.Candidates[along], func(l *IDList) bool { return sampleid.BarcodeLevel(l.Texts) >= sampleid.SampleLevel })
	if k < 0 {
		return nil
	}
	var kept []int
	for entry, id := range s.Candidates[along][k].Texts {
		_, code := sampleid.ParseBarcode(id)
		// A file without vials passes on the type alone.
		if slices.ContainsFunc(s.sampleTypes, func(wanted string) bool {
			return strings.HasPrefix(code, strings.ToUpper(wanted)) || strings.HasPrefix(wanted, code)
		}) {
			kept = append(kept, s.Entries[along][entry])
		} else {
			s.OtherTypes[along] = append(s.OtherTypes[along], id)
		}
	}
	if kept == nil {
		return fmt.Errorf("%s has no sample of --sample-type %s; it has %s", s.Path, strings.Join(s.sampleTypes, ","), words.Some(s.OtherTypes[along]))
	}
	s.Entries[along] = kept
	s.Candidates[along] = s.findIDs(along)
	return nil
}
