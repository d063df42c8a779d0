package tui

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/io/table"
	sampledata "github.com/gpna/gpna/sample_data"
	"github.com/gpna/gpna/tui/internal/screen"
)

// source is where a study's tables come from. One task at a time reads it, and hands back a copy.
type source struct {
	sample sampledata.Sample // zero for the user's own files
	// all names every table, even when the analysis leaves some views out.
	all    study.Options
	tables *study.Files // nil until they have been read, or if they were too large to keep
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

// read returns the source with its tables. A built-in study is read as files too, so that it can be changed like any other.
func (from source) read(ctx context.Context, progress func(study.Progress)) (_ source, err error) {
	if from.tables != nil {
		return from, nil
	}
	var files fs.FS
	if from.sample.Name != "" {
		files = sampleFiles{from.sample}
	}
	o := from.all
	o.Progress = progress
	from.tables, err = study.ReadFS(ctx, files, o)
	return from, err
}

// sampleFiles has a built-in study's files in a folder of its name.
type sampleFiles struct{ sampledata.Sample }

func (s sampleFiles) Open(name string) (fs.File, error) {
	files, err := s.Files()
	if err != nil {
		return nil, err
	}
	return files.Open(path.Base(name))
}

// join makes a study, and reads the tables first if they were not kept.
func (from source) join(ctx context.Context, o study.Options) (*study.Study, error) {
	from, err := from.read(ctx, nil)
	if err != nil {
		return nil, err
	}
	st, err := from.tables.JoinCopy(ctx, o)
	if err != nil || from.sample.Name == "" {
		return st, err
	}
	return from.asBuiltIn(*st)
}

// asBuiltIn gives a study the built-in one's name and true features, and forgets its files.
func (from source) asBuiltIn(st study.Study) (*study.Study, error) {
	original, err := from.sample.Load()
	if err != nil {
		return nil, err
	}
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
	st.Name, st.Recipe.Inputs, st.Recipe.Places = original.Name, nil, nil
	st.Summary.Outcome.Table, st.Summary.More = study.TableSummary{}, slices.Clone(st.Summary.More)
	for v := range st.Summary.Views {
		st.Summary.Views[v].Table = study.TableSummary{}
	}
	for v := range st.Summary.More {
		st.Summary.More[v].Table = study.TableSummary{}
	}
	return &st, nil
}

// findFiles catches a slip in another cohort's paths as they are given, which may be long before they are read.
func findFiles(aside screen.Aside) error {
	for _, given := range append(slices.Sorted(maps.Values(aside.Views)), aside.Outcome) {
		file, _ := table.Split(given)
		if _, err := os.Stat(file); given != "" && errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("there is no file %s", file)
		}
	}
	return nil
}
