package table

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/io/internal/pattern"
	"github.com/gpna/gpna/io/table/internal/frame"
	"github.com/gpna/gpna/io/table/internal/parquetfile"
)

var (
	// partName is a file of a Parquet data set, as Spark, Arrow, Dask and Hive name them.
	partName  = pattern.New(`(?i)^([^._].*\.(parquet|parq|pq)|\d+_\d+)$`)
	digitRuns = pattern.New(`\d+`)
)

// partPaths returns the paths of a folder's parts, from the folder and in the order of their numbers.
// It goes down only into folders called KEY=VALUE.
func partPaths(root, folder string) (paths []string, err error) {
	entries, err := os.ReadDir(filepath.Join(root, folder))
	padded := func(e os.DirEntry) string {
		return digitRuns.Regexp().ReplaceAllStringFunc(e.Name(), func(digits string) string { return fmt.Sprintf("%020s", digits) })
	}
	slices.SortFunc(entries, func(a, b os.DirEntry) int { return cmp.Compare(padded(a), padded(b)) })
	for _, entry := range entries {
		switch name := entry.Name(); {
		case name == "_delta_log":
			return nil, frame.Unsupported{What: "a Delta Lake table, whose parts may be out of date", Advice: "save its present rows as Parquet"}
		case entry.IsDir() && strings.Contains(name, "="):
			inner, err := partPaths(root, filepath.Join(folder, name))
			if paths = append(paths, inner...); err != nil {
				return nil, err
			}
		case !entry.IsDir() && partName.MatchString(name):
			paths = append(paths, filepath.Join(folder, name))
		}
	}
	return paths, err
}

// readFolder reads a Parquet data set as one table. raw counts the bytes of all its parts.
func (r *Reader) readFolder(raw *rawReader, parts []string) (*File, error) {
	paths, err := partPaths(raw.path, "")
	switch {
	case err != nil:
		return nil, err
	case paths == nil:
		return nil, errors.New("it is a folder; give the table inside it")
	case r.study != nil:
		return nil, ErrNoStudy
	}
	s := &source{raw: raw}
	defer s.close()
	var frames []*frame.Frame
	for _, path := range paths {
		f, err := r.readPart(s, path)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", Clean(path), err)
		}
		if frames = append(frames, f); !slices.Equal(columnNames(f), columnNames(frames[0])) {
			return nil, fmt.Errorf("it is a folder whose files %s and %s have different columns; give the table inside it", Clean(paths[0]), Clean(path))
		}
	}
	t, err := r.frameTable(raw.ctx, stack(frames), "Parquet")
	if err != nil {
		return nil, err
	}
	return &File{Tables: slices.Repeat([]*Table{t}, len(parts)), Bytes: raw.count.Load(), Checksum: raw.checksum}, nil
}

// readPart reads one file, and adds a column for each KEY=VALUE in its path.
func (r *Reader) readPart(s *source, path string) (*frame.Frame, error) {
	file, err := os.Open(filepath.Join(s.raw.path, path))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	s.raw.from, s.Reader = file, bufio.NewReader(s.raw)
	content, err := s.readAll(r.budget)
	if err != nil {
		return nil, err
	}
	f, err := parquetfile.Parse(content, r.budget.Fits)
	if err != nil {
		return nil, damaged("Parquet", err)
	}
	for folder := range strings.SplitSeq(filepath.ToSlash(filepath.Dir(path)), "/") {
		if key, text, found := strings.Cut(folder, "="); found && !slices.Contains(columnNames(f), key) {
			value := partitionValue(text)
			f.Columns = append(f.Columns, frame.Column{Name: key, Read: func(dst []frame.Value) error {
				for i := range dst {
					dst[i] = value
				}
				return nil
			}})
		}
	}
	return f, nil
}

func partitionValue(text string) frame.Value {
	if text == "__HIVE_DEFAULT_PARTITION__" {
		return frame.Missing
	}
	if plain, err := url.PathUnescape(text); err == nil {
		text = plain
	}
	if x, err := strconv.ParseFloat(text, 64); err == nil && formatNumber(x) == text {
		return frame.Value{Number: x}
	}
	return frame.Text(text)
}

func columnNames(f *frame.Frame) (names []string) {
	for _, column := range f.Columns {
		names = append(names, column.Name)
	}
	return names
}

// stack puts frames of the same columns one under another.
func stack(frames []*frame.Frame) *frame.Frame {
	whole := &frame.Frame{Format: fmt.Sprintf("Parquet, in %d parts", len(frames)), Warnings: frames[0].Warnings}
	for _, f := range frames {
		whole.Rows += min(f.Rows, maxEntries+1)
	}
	for j, column := range frames[0].Columns {
		whole.Columns = append(whole.Columns, frame.Column{Name: column.Name, Read: func(dst []frame.Value) error {
			for _, f := range frames {
				if err := f.Columns[j].Read(dst[:f.Rows]); err != nil {
					return err
				}
				dst = dst[f.Rows:]
			}
			return nil
		}})
	}
	return whole
}
