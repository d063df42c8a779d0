package cohort

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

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

// newView is one view on its way from a sheet to the model's columns.
type newView struct {
	*features.View // nil if the view was not given
	model          View
	warnings       *warning.List
	// names gives the model's name for each of the sheet's variables that it wants.
	names map[string]string
}

// readViews fills in Views. used lists the columns that the outcome table supplies.
func (c *Cohort) readViews(ctx context.Context, set sheet.Set, wanted []View, used []sheet.Column, samples []match.Sample) error {
	var given []*features.View
	views := make([]newView, len(wanted))
	for v, model := range wanted {
		if views[v] = (newView{model: model, warnings: &c.Warnings}); set[v] == nil {
			continue
		}
		if err := views[v].choose(engine.View(v), set[v], used, samples); err != nil {
			return err
		}
		if err := views[v].codeCells(samples); err != nil {
			return err
		}
		given = append(given, views[v].View)
	}
	warnings, err := features.Take(ctx, given, samples)
	if err != nil {
		return err
	}
	c.Warnings, c.Views = append(c.Warnings, warnings...), make([]Measured, len(views))
	for v, view := range views {
		if c.Views[v], err = view.measure(c.Samples); err != nil {
			return err
		}
	}
	return nil
}

// needed lists the features without which a score would be wrong.
func (v View) needed() []string { return slices.Concat(v.Features, v.Composition) }

// withVariables adds to some features the variables of text that any of them stands for.
func (v View) withVariables(names []string) []string {
	among, all := label.SetOf(names), slices.Clone(names)
	for variable, levels := range v.Levels {
		if len(levels) > 0 && slices.ContainsFunc(features.TermNames(variable, levels), among) {
			all = append(all, variable)
		}
	}
	return all
}

// codeCells turns into numbers what Take would not.
func (f *newView) codeCells(samples []match.Sample) (err error) {
	*f.warnings = append(*f.warnings, f.CodeAsTrained(samples, f.names, f.model.Levels, f.model.Alleles)...)
	if f.model.FillBelowLimit {
		_, _, err = f.FillBelowLimit(samples, func(name string) string { return cmp.Or(f.names[name], name) }, f.model.Least)
	}
	return err
}

// choose picks the variables to be taken.
func (f *newView) choose(v engine.View, s *sheet.Sheet, used []sheet.Column, samples []match.Sample) (err error) {
	// Only totals need the whole of the selection.
	var patterns []string
	totalled := f.model.Transform == features.LogCPM
	if totalled {
		patterns = f.model.Columns
	}
	needed, extra := f.model.withVariables(f.model.needed()), f.model.withVariables(f.model.Extra)
	s.AskBack(slices.Concat(needed, extra))
	if f.View, err = features.Choose(v, s, patterns); err != nil {
		return err
	}
	needs := f.find(needed, extra)
	if !totalled {
		f.Optional = map[int]bool{}
		f.Variables = slices.DeleteFunc(f.Variables, func(found sheet.Variable) bool {
			need, wanted := needs[found.Name]
			f.Optional[found.Index] = !need
			return !wanted
		})
		return nil
	}
	if len(patterns) == 0 {
		*f.warnings = append(*f.warnings, f.LeaveOutSampleRows(slices.Collect(maps.Keys(needs)))...)
	}
	f.Exclude(used)
	*f.warnings = append(*f.warnings, f.ExcludeCopies(used, samples)...)
	return nil
}

// measure prepares a view that has been taken, as the model's was.
func (f *newView) measure(ids []string) (m Measured, err error) {
	m.Has = make([]bool, len(ids))
	read := map[string][]float64{}
	if f.View != nil {
		if err := f.prepare(ids, m.Has); err != nil {
			return m, err
		}
		for k, found := range f.Variables {
			read[found.Name] = f.Columns[k]
		}
	}
	var columns [][]float64
	for j, name := range slices.Concat(f.model.Features, f.model.Extra) {
		values, found := read[name]
		if !found && f.View != nil && j < len(f.model.Features) {
			m.Absent = append(m.Absent, name)
		}
		column := slices.Repeat([]float64{math.NaN()}, len(ids))
		copy(column, values)
		columns = append(columns, column)
	}
	m.Values, err = engine.NewMatrix(len(ids), columns)
	return m, err
}

// prepare gives the features the model's names and transform, and marks the samples that have the view.
func (f *newView) prepare(ids []string, has []bool) error {
	if err := f.Widen(); err != nil {
		return err
	}
	for i := range has {
		has[i] = !f.Lacks(i) && !f.isBlank(i)
	}
	before, after := f.model.Transform.Stages()
	if err := before.Apply(f.View, ids); err != nil {
		return err
	}
	zeroAbsent := f.model.ZeroAbsent || f.Sheet.AbsentIsZero
	// Features that are 0 add nothing to a total.
	if trained := f.model.Totalled; trained > 0 && trained != len(f.Columns) && !zeroAbsent {
		f.warnings.Add(warning.OtherTotals{View: f.View.View, Here: len(f.Columns), Trained: trained})
	}
	f.Keep(func(j int) bool { return f.names[f.Variables[j].Name] != "" })
	*f.warnings = append(*f.warnings, f.model.Renaming.Warn(f.View, f.names)...)
	if err := f.Rename(f.names); err != nil {
		return err
	}
	warnings, err := f.CountAlleles(f.model.Alleles)
	if *f.warnings = append(*f.warnings, warnings...); err != nil {
		return err
	}
	if zeroAbsent {
		if err := f.fillAbsent(); err != nil {
			return err
		}
	}
	if f.model.Composition != nil {
		composed := label.SetOf(f.model.Composition)
		f.Keep(func(j int) bool { return composed(f.Variables[j].Name) })
		if lacking := f.lacking(f.model.Composition); len(lacking) > 0 {
			f.warnings.Add(warning.OtherComposition{View: f.View.View, Lacking: lacking, Trained: len(f.model.Composition)})
		}
	}
	return after.Apply(f.View, ids)
}

// isBlank tells whether sample i has no value in any feature that is needed, if there are such.
func (f *newView) isBlank(i int) (blank bool) {
	for j, v := range f.Variables {
		if f.Optional[v.Index] {
			continue
		}
		if blank = true; !math.IsNaN(f.Columns[j][i]) {
			return false
		}
	}
	return blank
}

// lacking lists the names that are none of the view's, each once.
func (f *newView) lacking(names []string) (absent []string) {
	listed := map[string]bool{}
	for _, v := range f.Variables {
		listed[v.Name] = true
	}
	for _, name := range names {
		if !listed[name] {
			absent, listed[name] = append(absent, name), true
		}
	}
	return absent
}

// fillAbsent adds a column of zeros for each of the model's features that the table does not list.
func (f *newView) fillAbsent() error {
	all := slices.Concat(f.model.needed(), f.model.Extra)
	if len(all) > 0 && len(f.names) == 0 && !f.Sheet.AbsentIsZero {
		return fmt.Errorf("%s has none of the model's features, such as %s, so --zero-absent would make them all 0; check the file, or match its names with --rename", f.Sheet.Path, all[0])
	}
	if absent := f.lacking(f.model.Features); absent != nil && !f.Sheet.AbsentIsZero {
		f.warnings.Add(warning.TakenAsZero{View: f.View.View, Features: absent})
	}
	f.AddZeros(f.lacking(all))
	return nil
}
