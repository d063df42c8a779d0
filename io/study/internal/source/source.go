// Package source reads the files of a study into tables.
package source

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/gpna/gpna/io/table"
)

// Options says how to read.
type Options struct {
	// Decimal is "point", "comma" or "".
	Decimal string
	// TextColumns must keep their exact spelling.
	TextColumns []string
	FS          fs.FS // as for table.Options
	// Progress, if set, is called often, by one goroutine at a time.
	Progress func(file string, done, total int64)
}

// Table is a table, and the file that it came from.
type Table struct {
	*table.Table
	// Path is FILE or FILE:PART.
	Path     string
	Bytes    int64
	Checksum uint32
}

// open returns a reader for the given files. After stop, no more progress is reported.
func (o Options) open(files []string) (reader *table.Reader, stop func(), err error) {
	mark, ok := map[string]byte{"": 0, "point": '.', "comma": ','}[o.Decimal]
	if !ok {
		return nil, nil, fmt.Errorf("unknown decimal mark %q; choose point or comma", o.Decimal)
	}
	options, stop := table.Options{Decimal: mark, TextColumns: o.TextColumns, FS: o.FS}, func() {}
	if o.Progress != nil {
		options.Progress, stop = meter(files, o.Progress)
	}
	return table.NewReader(options), stop, nil
}

// Read reads each file once, and all at the same time. An empty path gets no table.
func Read(ctx context.Context, paths []string, o Options) ([]Table, error) {
	files, parts := make([]string, len(paths)), make([]string, len(paths))
	for k, path := range paths {
		files[k], parts[k] = table.Split(path)
	}
	unify(files)
	reader, stop, err := o.open(files)
	if err != nil {
		return nil, err
	}
	defer stop()
	group, groupCtx := errgroup.WithContext(ctx)
	tables, errs := make([]Table, len(paths)), make([]error, len(paths))
	for first, name := range files {
		if name == "" || slices.Index(files, name) < first {
			continue
		}
		var uses []int
		var wanted []string
		for k := range files {
			if files[k] == name {
				uses, wanted = append(uses, k), append(wanted, parts[k])
			}
		}
		group.Go(func() error {
			var file *table.File
			if file, errs[first] = reader.Read(groupCtx, name, wanted...); errs[first] != nil {
				return errs[first]
			}
			for n, k := range uses {
				tables[k] = Table{file.Tables[n], paths[k], file.Bytes, file.Checksum}
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		if k := slices.IndexFunc(errs, func(e error) bool { return e != nil && !errors.Is(e, context.Canceled) }); k >= 0 {
			err = errs[k]
		}
		return nil, err
	}
	return tables, nil
}

// unify gives one file the same path each time, however it was spelt.
func unify(paths []string) {
	infos := make([]os.FileInfo, len(paths))
	for r, path := range paths {
		if infos[r], _ = os.Stat(path); infos[r] == nil { // reading reports the error
			continue
		}
		if first := slices.IndexFunc(infos[:r], func(info os.FileInfo) bool { return info != nil && os.SameFile(info, infos[r]) }); first >= 0 {
			paths[r] = paths[first]
		}
	}
}

// ReadStudy reads a Bioconductor container: a table for each experiment, and
// last the table of samples. For any other file the error is table.ErrNoStudy.
func ReadStudy(ctx context.Context, path string, o Options) (tables []Table, err error) {
	name, within := table.Split(path)
	reader, stop, err := o.open([]string{name})
	if err != nil {
		return nil, err
	}
	defer stop()
	file, err := reader.ReadStudy(ctx, name, within)
	if err != nil {
		return nil, err
	}
	for k, t := range file.Tables {
		tables = append(tables, Table{t, name + ":" + file.Parts[k], file.Bytes, file.Checksum})
	}
	return tables, nil
}

// OfSamples returns the table as it serves for the outcome: of a whole
// experiment, that is the description of its samples.
func (t Table) OfSamples() Table {
	if t.Table != nil && t.SampleTable != nil {
		t.Table = t.SampleTable
	}
	return t
}

// CanRepeat tells whether a path can be read a second time, as a pipe cannot.
func CanRepeat(path string) bool {
	name, _ := table.Split(path)
	info, err := os.Stat(name)
	return err == nil && info.Mode().IsRegular()
}
