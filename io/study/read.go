package study

import (
	"context"
	"errors"
	"io/fs"
	"slices"

	"github.com/gpna/gpna/io/study/internal/source"
	"github.com/gpna/gpna/io/table"
)

// Files is tables that have been read, but not yet joined.
type Files struct {
	read *tableSet // nil once they have been joined
}

// tableSet is a table for each view, and last the outcome table.
type tableSet struct {
	tables []source.Table
	// parts is as for Options.arranged.
	parts []string
	lists *nameFiles
}

// OptionsError is a mistake in the options that Check could not find, since one
// file was to hold the whole study and its views were not yet known.
type OptionsError struct{ Err error }

func (e *OptionsError) Error() string { return e.Err.Error() }

func (e *OptionsError) Unwrap() error { return e.Err }

// Read reads the sources.
func Read(ctx context.Context, o Options) (*Files, error) { return ReadFS(ctx, nil, o) }

// ReadFS is Read for tables that are each one file of a file system, such as an embedded one. Nil is the system's own.
func ReadFS(ctx context.Context, files fs.FS, o Options) (*Files, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	reading := readingOptions(o.Decimal, o.Progress, o.Labels, o.Outcome, o.views(), o.Overrides)
	reading.FS = files
	arranged, err := o.arranged(nil)
	// A pipe can be read only once, so it is what the options make of it, if anything.
	if path := o.Views[0].Path; o.isOneFile() && (err != nil || source.CanRepeat(path)) {
		switch parts, studyErr := source.ReadStudy(ctx, path, reading); {
		case studyErr == nil:
			return o.filesOf(parts)
		case !errors.Is(studyErr, table.ErrNoStudy) && err != nil:
			return nil, studyErr
		}
	}
	if err != nil {
		return nil, &OptionsError{err}
	}
	tables, err := source.Read(ctx, pathsOf(arranged.views(), arranged.Outcome), reading)
	if err != nil {
		return nil, err
	}
	return &Files{&tableSet{tables: tables, lists: &nameFiles{}}}, nil
}

// filesOf shares out the parts of a container among the views and the outcome.
func (o Options) filesOf(parts []source.Table) (*Files, error) {
	read := &tableSet{lists: &nameFiles{}}
	for _, part := range parts {
		read.parts = append(read.parts, part.Path)
	}
	o, err := o.arranged(read.parts)
	if err != nil {
		return nil, &OptionsError{err}
	}
	for _, path := range pathsOf(o.views(), o.Outcome) {
		read.tables = append(read.tables, parts[slices.Index(read.parts, path)])
	}
	return &Files{read}, nil
}

func pathsOf(views []ViewSource, y Source) (paths []string) {
	for _, view := range views {
		paths = append(paths, view.Path)
	}
	return append(paths, y.Path)
}

// readingOptions keeps the exact spelling of labels, and of any column that is named as IDs.
func readingOptions(decimal string, progress func(Progress), labels []string, y Source, views []ViewSource, overrides []Override) source.Options {
	columns := append(slices.Clone(labels), y.ID)
	for _, view := range views {
		columns = append(columns, view.ID, view.Feature, view.trained.Sample, view.trained.Feature)
	}
	for _, override := range overrides {
		columns = append(columns, override.ID, override.Feature)
	}
	o := source.Options{Decimal: decimal, TextColumns: slices.DeleteFunc(columns, func(name string) bool { return name == "" })}
	if progress != nil {
		o.Progress = func(file string, done, total int64) { progress(Progress{file, done, total}) }
	}
	return o
}
