package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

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
	if f.spent {
		return nil, errors.New("the files have been joined already; read them again")
	}
	if err := o.Check(); err != nil {
		return nil, err
	}
	sheets, err := makeSheets(f.tables, o.sources(), o.outcomeNames(), o.SampleTypes)
	if err != nil {
		return nil, err
	}
	if len(distinctSheets(sheets)) == 1 {
		sheets[0].orientByNames(mentions(o))
		sheets[0].axes, sheets[0].reserved = sheets[0].axes[:1], slices.Concat(sheets[0].reserved, o.Labels)
	}
	r, err := align(sheets)
	if err != nil {
		return nil, err
	}
	r.reportSampleTypes(distinctSheets(sheets))
	r.warnOfMixedTypes(sheets)
	views, columns, err := chooseVariables(sheets, o, r)
	if err != nil {
		return nil, err
	}
	o.Progress = nil
	s := Study{Name: studyName(o), Options: o, Data: &engine.Data{}, Recipe: Recipe{Subset: o.Subset, SampleTypes: o.SampleTypes, Inputs: f.inputs[:]}}
	if err := s.readOutcomeTable(columns, r); err != nil {
		return nil, err
	}
	if o.Time == "" {
		s.Options.Response = s.Response
	}
	s.Samples, s.Summary.Outcome.Table = r.ids(), sheets[outcomeRole].summary()
	for v, view := range views {
		if view.exclude(columns.all(), r); len(view.variables) == 0 {
			return nil, view.emptyError()
		}
		s.Summary.Views[v].Table = view.sheet.summary()
	}
	f.spent, f.tables = true, [3]*table.Table{}
	if err := s.readViews(ctx, views, r); err != nil {
		return nil, err
	}
	s.Summary.IDRule, s.Summary.Dropped = strings.Join(r.rules, "; "), r.dropped
	s.Warnings = append(readingWarnings(sheets), r.warnings...)
	return New(s)
}

// chooseVariables shares out the sheets' variables between the views and the outcome.
func chooseVariables(sheets [3]*sheet, o Options, r *roster) (views [2]*features, columns outcomeColumns, err error) {
	y := sheets[outcomeRole]
	if columns, err = findColumns(y, o); err != nil {
		return views, columns, err
	}
	if err := r.keepSubset(columns.subset, o.Subset); err != nil {
		return views, columns, err
	}
	taken := map[int]bool{}
	for _, c := range columns.all() {
		taken[c.index] = true
	}
	for _, v := range engine.Views() {
		if views[v], err = chooseFeatures(v, sheets[v], o.Views[v].Columns); err != nil {
			return views, columns, err
		}
		if sheets[v] == y && len(o.Views[v].Columns) > 0 {
			for _, feature := range views[v].variables {
				taken[feature.index] = true
			}
		}
	}
	if !columns.response.inUse() {
		columns.response, err = onlyResponse(y, taken, r.places(outcomeRole))
	}
	return views, columns, err
}

func readingWarnings(sheets [3]*sheet) (warnings []string) {
	for _, s := range distinctSheets(sheets) {
		for _, warning := range s.Warnings {
			warnings = append(warnings, s.path+": "+warning)
		}
		if !s.header && s.along == table.Rows {
			warnings = append(warnings, s.path+" has no header: its first row is read as a sample, and its columns are called V1, V2 and so on")
		}
		if left := s.Len(table.Rows) - s.firstRow() - len(s.samples()) - len(s.otherTypes[s.along]); s.along == table.Rows && left > 0 {
			warnings = append(warnings, fmt.Sprintf("%s: left out %s of totals or means at its end", s.path, words.Count(left, "row")))
		}
	}
	return warnings
}

var fileEndings = regexp.MustCompile(`(?i)(\.(csv|tsv|tsi|txt|tab|dat|gct|raw|xlsx|rds|rda|rdata|gz|bz2|xz|zst))+$`)

// viewName is short: the selection, the part, or the file without its endings.
func viewName(source ViewSource) string {
	file, part := table.Split(source.Path)
	name := cmp.Or(part[strings.LastIndexByte(part, '$')+1:], fileEndings.ReplaceAllString(filepath.Base(file), ""))
	if len(source.Columns) == 1 {
		name = source.Columns[0]
	}
	return table.Shorten(table.Clean(name))
}

// studyName is the name of the one file that holds both views, or else of their folder.
func studyName(o Options) string {
	x, _ := table.Split(o.Views[engine.X].Path)
	if z, _ := table.Split(o.Views[engine.Z].Path); x == z {
		return table.Clean(fileEndings.ReplaceAllString(filepath.Base(x), ""))
	}
	if full, err := filepath.Abs(x); err == nil {
		x = full
	}
	return table.Clean(filepath.Base(filepath.Dir(x)))
}
