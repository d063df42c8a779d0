// Package features turns the variables of joined sheets into each view's columns of numbers.
package features

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/match"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
	"github.com/gpna/gpna/io/table"
)

// View is one view on its way from a sheet to a matrix.
type View struct {
	View      engine.View
	Sheet     *sheet.Sheet
	Variables []sheet.Variable
	// Annotations names the selected variables that turned out to be no features.
	Annotations []string

	// Optional marks, by Index, the variables whose faults are missing values and no error.
	Optional map[int]bool

	// Take fills these in. Columns has the values of each variable, with NaN for
	// the samples that lack the view. Absent marks those, or is nil.
	Columns [][]float64
	Absent  []bool
	// bytes holds the values instead, until Widen, in a large view of small whole numbers. The Columns are then nil.
	bytes [][]int8
	rows  int
	// terms wait for Take, which places them among the Variables.
	terms []term
	// variableOf names the variable that some terms stand for, by Index.
	variableOf map[int]string
	// lettered has the alleles of the variables that were genotypes in letters, by Index.
	lettered map[int]table.Alleles
}

// Choose applies a view's selection, and sets annotations apart.
func Choose(v engine.View, s *sheet.Sheet, patterns []string) (*View, error) {
	selected, err := s.Select(patterns, sheet.Role(v).Flag("columns", ""))
	if err != nil {
		return nil, err
	}
	f := &View{View: v, Sheet: s, variableOf: map[int]string{}, Variables: make([]sheet.Variable, 0, len(selected))}
	for _, found := range selected {
		if found.Kind == sheet.Value {
			f.Variables = append(f.Variables, found)
		} else if found.Name != "" && (s.IDs == nil || found.Index != s.IDs.Index) {
			f.Annotations = append(f.Annotations, found.Name)
		}
	}
	return f, nil
}

// LeaveOutSampleRows sets apart the rows of sample annotations that come before the features, unless they are wanted.
func (f *View) LeaveOutSampleRows(wanted []string) (list warning.List) {
	if f.IsAllText() {
		return nil
	}
	var kept []sheet.Variable
	var names []string
	count := f.Sheet.SampleRows(f.Variables)
	for _, v := range f.Variables[:count] {
		if slices.Contains(wanted, v.Name) {
			kept = append(kept, v)
		} else {
			names = append(names, v.Name)
		}
	}
	if names != nil {
		f.Variables, f.Annotations = append(kept, f.Variables[count:]...), append(f.Annotations, names...)
		list.Add(warning.SampleRows{View: f.View, Names: names, Flag: sheet.Role(f.View).Flag("columns", "")})
	}
	return list
}

// Names lists the features.
func (f *View) Names() []string { return sheet.Names(f.Variables) }

// Exclude takes out the columns that the outcome table supplies, if that is the view's own.
func (f *View) Exclude(columns []sheet.Column) {
	for _, c := range columns {
		if c.Sheet == f.Sheet {
			f.Variables = slices.DeleteFunc(f.Variables, func(v sheet.Variable) bool { return v.Index == c.Index })
		}
	}
}

// ExcludeCopies takes out the namesakes of another file's columns, but only if
// they hold the same values: a gene's expression may well predict its protein.
func (f *View) ExcludeCopies(columns []sheet.Column, samples []match.Sample) (list warning.List) {
	for _, c := range columns {
		k := slices.IndexFunc(f.Variables, func(v sheet.Variable) bool { return strings.EqualFold(v.Name, c.Name) })
		if k < 0 || c.Sheet == f.Sheet {
			continue
		}
		own, missing := f.Sheet.ColumnOf(f.Variables[k]), c.Missing()
		differs := func(s match.Sample) bool {
			at, row := s.At[f.View], s.Row()
			return at >= 0 && !missing(row) && label.Key(own.Text(at)) != label.Key(c.Text(row)) && label.Key(own.Code(at)) != label.Key(c.Code(row))
		}
		if !slices.ContainsFunc(samples, differs) {
			f.Variables = slices.Delete(f.Variables, k, k+1)
			list.Add(warning.CopyLeftOut{View: f.View, Feature: own.Name, OutcomePath: c.Sheet.Path})
		}
	}
	return list
}

// CheckAny reports a view that has no features.
func (f *View) CheckAny() error {
	switch s := f.Sheet; {
	case len(f.Variables) > 0:
		return nil
	case s.Leading[table.Rows] == s.Len(table.Rows):
		return fmt.Errorf("%s describes its samples, but has no values; give it as the outcome table, and its supplementary matrix as %v", s.Path, f.View)
	default:
		return fmt.Errorf("%s has no features for %v: it holds only IDs, annotations or the outcome", s.Path, f.View)
	}
}

// ForgetBlanks makes the samples that have no value in the view lack it, as
// where one wide table has an empty block.
func (f *View) ForgetBlanks(samples []match.Sample) {
	s := f.Sheet
	numeric := map[int]bool{} // of the variables that hold some text
	hasValue := func(at int, v sheet.Variable) bool {
		x, err := s.Number(s.Along.At(at, v.Index))
		if err == nil {
			return !math.IsNaN(x)
		}
		if _, seen := numeric[v.Index]; !seen {
			numeric[v.Index] = s.ColumnOf(v).IsNumeric(s.Places())
		}
		return numeric[v.Index] // a fault, which Take will report
	}
	for i := range samples {
		at := &samples[i].At[f.View]
		if *at >= 0 && !slices.ContainsFunc(f.Variables, func(v sheet.Variable) bool { return hasValue(*at, v) }) {
			*at = -1
		}
	}
}

// Lacks tells whether sample i is without the view.
func (f *View) Lacks(i int) bool { return f.Absent != nil && f.Absent[i] }

// IsBlank tells whether sample i has no value.
func (f *View) IsBlank(i int) bool {
	for j := range f.Columns {
		if !math.IsNaN(f.at(i, j)) {
			return false
		}
	}
	return true
}

// Keep leaves only the features that pass a test, in a view that has been taken, and counts the others.
func (f *View) Keep(passes func(j int) bool) (removed int) {
	kept := 0
	for j := range f.Variables {
		if !passes(j) {
			continue
		}
		if f.Variables[kept], f.Columns[kept] = f.Variables[j], f.Columns[j]; f.bytes != nil {
			f.bytes[kept] = f.bytes[j]
		}
		kept++
	}
	removed, f.Variables, f.Columns = len(f.Variables)-kept, f.Variables[:kept], slices.Delete(f.Columns, kept, len(f.Columns))
	if f.bytes != nil {
		f.bytes = slices.Delete(f.bytes, kept, len(f.bytes))
	}
	return removed
}

// KeepPresent keeps the features that are neither 0 nor missing in at least a
// share of the samples that have the view, and counts the others.
func (f *View) KeepPresent(share float64) (removed int, err error) {
	if share == 0 {
		return 0, nil
	}
	rows := slices.DeleteFunc(sheet.Span(0, f.rows), f.Lacks)
	removed = f.Keep(func(j int) bool {
		count := 0
		for _, i := range rows {
			if x := f.at(i, j); x != 0 && !math.IsNaN(x) {
				count++
			}
		}
		return float64(count)/float64(len(rows)) >= share
	})
	if len(f.Variables) == 0 {
		err = fmt.Errorf("%s has no feature that is present in %.4g%% of the samples; lower %s", f.Sheet.Path, 100*share, sheet.Role(f.View).Flag("min-present", ""))
	}
	return removed, err
}
