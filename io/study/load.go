package study

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/features"
	"github.com/gpna/gpna/io/study/internal/match"
	"github.com/gpna/gpna/io/study/internal/outcome"
	"github.com/gpna/gpna/io/study/internal/reshape"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/source"
	"github.com/gpna/gpna/io/table"
)

var errSpent = errors.New("the files have been joined already; read them again")

// Load reads the files and joins them.
func Load(ctx context.Context, o Options) (*Study, error) {
	files, err := Read(ctx, o)
	if err != nil {
		return nil, err
	}
	return files.Join(ctx, o)
}

// Join makes the study. It uses the sources that Read was given, and all else
// from o. It may be called again after an error about the outcome. On success
// the study takes over the tables' memory, and the Files is spent.
func (f *Files) Join(ctx context.Context, o Options) (*Study, error) {
	if f.read == nil {
		return nil, errSpent
	}
	if err := o.Check(); err != nil {
		return nil, err
	}
	o, err := o.arranged(f.read.parts)
	if err != nil {
		return nil, err
	}
	tables, lists := f.read.tables, f.read.lists
	if o.NumViews() != len(tables)-1 {
		return nil, fmt.Errorf("the options have %d views, but %d were read", o.NumViews(), len(tables)-1)
	}
	naming, err := lists.namingOf(ctx, o)
	if err != nil {
		return nil, err
	}
	set, r, shaped, err := matchSamples(tables, o)
	if err != nil {
		return nil, err
	}
	views, columns, err := chooseVariables(set, r, shaped, o)
	if err != nil {
		return nil, err
	}
	if err := columns.KeepUsable(r, o.KeepIncomplete); err != nil {
		return nil, err
	}
	coded, err := columns.Code(r)
	if err != nil {
		return nil, askForOutcome(err)
	}
	warnings := slices.Concat(set.Warnings(), r.Warnings, coded.Warnings)
	for _, view := range views {
		if len(o.View(view.View).Columns) == 0 {
			warnings = append(warnings, view.LeaveOutSampleRows(nil)...)
		}
		warnings = append(warnings, view.ExcludeCopies(columns.All(), r.Samples)...)
		if err := view.CheckAny(); err != nil {
			return nil, err
		}
	}
	s := describe(o.withShapes(shaped), tables, set, r, coded)
	s.Labels, s.groups = splitLabels(columns.ReadLabels(r.Rows()))
	s.Columns = readColumns(set[sheet.Outcome], columns, views, r.Rows())
	f.read = nil
	found, err := s.takeViews(ctx, views, shaped, r.Samples, naming)
	if err != nil {
		return nil, err
	}
	s.warn(append(warnings, found...))
	if err := s.adjustForAbsence(o.lacks); err != nil {
		return nil, err
	}
	st, err := New(s)
	if err == nil {
		st.warn(st.audit())
	}
	return st, err
}

// JoinCopy is Join on a copy of the tables, so it may be called any number of
// times, and from several goroutines. o may take any of the sources that were
// read, in any order: start from the Options of an earlier study.
func (f *Files) JoinCopy(ctx context.Context, o Options) (*Study, error) {
	o, tables, err := f.tablesFor(o)
	if err != nil {
		return nil, err
	}
	copies := map[*table.Table]*table.Table{}
	for k, t := range tables {
		if copies[t.Table] == nil {
			if copies[t.Table], err = t.Copy(); err != nil {
				return nil, fmt.Errorf("a second copy of %s: %w", table.Clean(t.Path), err)
			}
		}
		tables[k].Table = copies[t.Table]
	}
	return (&Files{&tableSet{tables: tables, lists: f.read.lists}}).Join(ctx, o)
}

// tablesFor arranges the options, and finds the table of each of their paths.
func (f *Files) tablesFor(o Options) (_ Options, tables []source.Table, err error) {
	if f.read == nil {
		return o, nil, errSpent
	}
	var parts []string
	if o.isOneFile() {
		parts = f.read.parts
	}
	if o, err = o.arranged(parts); err != nil {
		return o, nil, err
	}
	for _, path := range pathsOf(o.views(), o.Outcome) {
		k := slices.IndexFunc(f.read.tables, func(t source.Table) bool { return t.Path == path })
		if k < 0 {
			return o, nil, fmt.Errorf("%s is not among the files that were read", table.Clean(path))
		}
		tables = append(tables, f.read.tables[k])
	}
	return o, tables, nil
}

func matchSamples(tables []source.Table, o Options) (set sheet.Set, r *match.Roster, shaped []reshape.View, err error) {
	q := o.request()
	err = layOut(tables, o.views(), o.Outcome, q, o.SampleTypes, func(laidOut sheet.Set, views []reshape.View) (err error) {
		set, shaped = laidOut, views
		if sheets := set.Distinct(); len(sheets) == 1 {
			var patterns []string
			for _, view := range views {
				patterns = append(patterns, view.Selection()...)
			}
			sheets[0].StandAlone(sheet.Mentions(slices.Concat(q.Names(), q.Filters(), o.Labels), patterns), o.Labels)
		}
		r, err = match.Align(set, o.KeepIncomplete)
		return err
	})
	return set, r, shaped, err
}

// chooseVariables shares out the sheets' variables between the views and the
// outcome, among the samples of any subset.
func chooseVariables(set sheet.Set, r *match.Roster, shaped []reshape.View, o Options) (views []*features.View, columns outcome.Columns, err error) {
	y := set[sheet.Outcome]
	if columns, err = outcome.Find(y, o.request()); err != nil {
		return nil, columns, err
	}
	if err := columns.KeepSubsets(r); err != nil {
		return nil, columns, err
	}
	views, selected, err := chooseFeatures(set, shaped)
	if err != nil {
		return nil, columns, err
	}
	if !columns.HasOutcome() {
		columns.WithMergedRows(y, *r, func(rows []int) { err = columns.GuessResponse(y, selected, rows) })
		if err != nil {
			return nil, columns, askForOutcome(err)
		}
	}
	columns.MergeRows(y, r)
	for _, view := range views {
		view.Exclude(columns.All())
		if o.KeepIncomplete && len(view.Variables) > 0 {
			view.ForgetBlanks(r.Samples)
		}
	}
	return views, columns, nil
}

// chooseFeatures applies each view's selection. selected lists what they picked from the outcome table.
func chooseFeatures(set sheet.Set, shaped []reshape.View) (views []*features.View, selected []sheet.Variable, err error) {
	for v, from := range shaped {
		view, err := features.Choose(engine.View(v), set[v], from.Selection())
		if err != nil {
			return nil, nil, err
		}
		if views = append(views, view); set[v] == set[sheet.Outcome] && len(from.Selection()) > 0 {
			selected = append(selected, view.Variables...)
		}
	}
	return views, selected, nil
}
