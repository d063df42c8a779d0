package cohort

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/features"
	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/match"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
)

// Measured is one view of new samples, as in study.CohortView.
type Measured struct {
	Has    []bool
	Values *engine.Matrix
	Absent []string
}

// readViews fills in Views. used lists the columns that the outcome table supplies.
func (c *Cohort) readViews(ctx context.Context, set sheet.Set, wanted []View, used []sheet.Column, samples []match.Sample) error {
	var given []*features.View
	names := make([][]string, len(wanted))
	for v, view := range wanted {
		if set[v] == nil {
			continue
		}
		// Only totals need the whole of the selection.
		var patterns []string
		if view.Transform == features.LogCPM {
			patterns = view.Columns
		}
		f, err := features.Choose(engine.View(v), set[v], patterns)
		if err != nil {
			return err
		}
		if names[v] = c.findFeatures(f, view.Features); view.Transform == features.LogCPM {
			if len(patterns) == 0 {
				c.Warnings = append(c.Warnings, f.LeaveOutSampleRows(names[v])...)
			}
			f.Exclude(used)
			c.Warnings = append(c.Warnings, f.ExcludeCopies(used, samples)...)
		} else {
			needed := label.SetOf(names[v])
			f.Variables = slices.DeleteFunc(f.Variables, func(found sheet.Variable) bool { return !needed(found.Name) })
		}
		given = append(given, f)
	}
	warnings, err := features.Take(ctx, given, samples)
	if err != nil {
		return err
	}
	c.Warnings = append(c.Warnings, warnings...)
	taken := make([]*features.View, len(wanted))
	for _, f := range given {
		view := wanted[f.View]
		if err := f.Widen(); err != nil {
			return err
		}
		if warnings, err = f.CountAlleles(view.Alleles); err != nil {
			return err
		}
		c.Warnings = append(c.Warnings, warnings...)
		if err := view.Transform.Apply(f, c.Samples); err != nil {
			return err
		}
		if taken[f.View] = f; view.Totalled > 0 && view.Totalled != len(f.Columns) {
			c.Warnings.Add(warning.OtherTotals{View: f.View, Here: len(f.Columns), Trained: view.Totalled})
		}
	}
	c.Views = make([]Measured, len(wanted))
	for v, view := range wanted {
		if c.Views[v], err = arrange(taken[v], view.Features, names[v], len(samples)); err != nil {
			return err
		}
	}
	return nil
}

// findFeatures returns the sheet's own name for each wanted feature, or "".
func (c *Cohort) findFeatures(f *features.View, wanted []string) (names []string) {
	has, isWanted, madeUp := label.SetOf(f.Names()), label.SetOf(wanted), label.SetOf(f.Sheet.Renamed)
	loose := sync.OnceValue(func() map[string][]string {
		byPlainName := map[string][]string{}
		for _, name := range f.Names() {
			key := label.PlainName(name)
			byPlainName[key] = append(byPlainName[key], name)
		}
		return byPlainName
	})
	respelt, ordered := warning.Respelt{View: f.View}, warning.FoundByOrder{View: f.View}
	for _, name := range wanted {
		if !has(name) {
			if others := loose()[label.PlainName(name)]; len(others) == 1 && !isWanted(others[0]) {
				respelt.Found, respelt.Wanted, name = append(respelt.Found, others[0]), append(respelt.Wanted, name), others[0]
			} else {
				name = ""
			}
		}
		if names = append(names, name); madeUp(name) || madeUp(name+sheet.CopyMark+"2") {
			ordered.Features = append(ordered.Features, name)
		}
	}
	if len(respelt.Found) > 0 {
		c.Warnings.Add(respelt)
	}
	if len(ordered.Features) > 0 {
		c.Warnings.Add(ordered)
	}
	return names
}

// arrange puts a view's columns in the model's order. f is nil if the view was not given.
func arrange(f *features.View, wanted, names []string, samples int) (m Measured, err error) {
	m.Has = make([]bool, samples)
	read := map[string][]float64{}
	if f != nil {
		for k, found := range f.Variables {
			read[found.Name] = f.Columns[k]
		}
		for i := range m.Has {
			m.Has[i] = !f.Lacks(i) && (len(f.Columns) == 0 || !f.IsBlank(i))
		}
	}
	columns := make([][]float64, len(wanted))
	for j, name := range wanted {
		columns[j] = slices.Repeat([]float64{math.NaN()}, samples)
		if f == nil {
			continue
		}
		values, found := read[names[j]]
		if !found {
			m.Absent = append(m.Absent, name)
		}
		copy(columns[j], values)
	}
	m.Values, err = engine.NewMatrix(samples, columns)
	return m, err
}
