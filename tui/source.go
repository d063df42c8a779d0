package tui

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
	sampledata "github.com/gpna/gpna/sample_data"
)

// source is where a study's tables come from. One task at a time reads it, and hands back a copy.
type source struct {
	sample sampledata.Sample // zero for the user's own files
	// all names every table, even when the analysis leaves some views out.
	all    study.Options
	tables *study.Files // nil until they have been read, or if they were too large to keep
	// folder is where a built-in study's files were when they were read.
	folder string
}

func builtIn(sample sampledata.Sample) source {
	return source{sample: sample, all: sample.Options(sample.Name)}
}

// mostKeptBytes bounds the files whose tables are kept beside the first study. Larger ones are read again at the first change.
const mostKeptBytes = 1 << 30

func (from source) tooLargeToKeep() bool {
	var size int64
	for _, v := range engine.EachView(from.all.NumViews()) {
		if info, err := os.Stat(from.all.View(v).Path); err == nil {
			size += info.Size()
		}
	}
	return size > mostKeptBytes
}

// read returns the source with its tables. A built-in study goes by way of a folder, so that it can be changed like any other.
func (from source) read(ctx context.Context, progress func(study.Progress)) (_ source, err error) {
	if from.tables != nil {
		return from, nil
	}
	if from.sample.Name != "" {
		if from.folder, err = os.MkdirTemp("", "gpna"); err != nil {
			return from, err
		}
		defer os.RemoveAll(from.folder)
		files, err := from.sample.Files()
		if err = cmp.Or(err, os.CopyFS(filepath.Join(from.folder, from.sample.Name), files)); err != nil {
			return from, err
		}
	}
	o := from.located(from.all)
	o.Progress = progress
	from.tables, err = study.Read(ctx, o)
	return from, err
}

// located gives options the paths by which the tables were read.
func (from source) located(o study.Options) study.Options {
	if from.folder == "" {
		return o
	}
	return withPaths(o, func(path string) string { return filepath.Join(from.folder, path) })
}

func withPaths(o study.Options, change func(string) string) study.Options {
	views := make([]study.ViewSource, o.NumViews())
	for v := range views {
		views[v] = o.View(engine.View(v))
		views[v].Path = change(views[v].Path)
	}
	o.SetViews(views)
	o.Outcome.Path = change(o.Outcome.Path)
	return o
}

// join makes a study, and reads the tables first if they were not kept.
func (from source) join(ctx context.Context, o study.Options) (*study.Study, error) {
	from, err := from.read(ctx, nil)
	if err != nil {
		return nil, err
	}
	st, err := from.tables.JoinCopy(ctx, from.located(o))
	if err != nil || from.sample.Name == "" {
		return st, err
	}
	return from.asBuiltIn(*st)
}

// asBuiltIn gives a study the built-in one's name and true features, and forgets the folder.
func (from source) asBuiltIn(st study.Study) (*study.Study, error) {
	original, err := from.sample.Load()
	if err != nil {
		return nil, err
	}
	inside := func(path string) string { return from.sample.Name + "/" + filepath.Base(path) }
	views := make([]study.View, st.NumViews())
	for v := range views {
		view := st.View(engine.View(v))
		was := original.View(engine.View(slices.Index(original.ViewNames(), view.Name)))
		for j, name := range view.Features {
			if slices.Contains(engine.Pick(was.Features, was.Truth), name) {
				view.Truth = append(view.Truth, j)
			}
		}
		views[v] = view
	}
	st.SetViews(views)
	st.Name, st.Options, st.Recipe.Inputs = original.Name, withPaths(st.Options, inside), nil
	st.Summary.Outcome.Table, st.Summary.More = study.TableSummary{}, slices.Clone(st.Summary.More)
	for v := range st.Summary.Views {
		st.Summary.Views[v].Table = study.TableSummary{}
	}
	for v := range st.Summary.More {
		st.Summary.More[v].Table = study.TableSummary{}
	}
	return &st, nil
}
