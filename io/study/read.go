package study

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/gpna/gpna/io/table"
)

// Files is tables that have been read, but not yet joined.
type Files struct {
	tables [3]*table.Table
	inputs [3]Input
	spent  bool
}

// Read reads the three sources.
func Read(ctx context.Context, o Options) (*Files, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	return readSources(ctx, o.sources(), o.Decimal, o.Labels, o.Progress)
}

// readSources reads each file once, and all at the same time. A source with no
// path gets no table. textColumns must keep their exact spelling.
func readSources(ctx context.Context, sources [3]Source, decimal string, textColumns []string, progress func(Progress)) (*Files, error) {
	mark, ok := map[string]byte{"": 0, "point": '.', "comma": ','}[decimal]
	if !ok {
		return nil, fmt.Errorf("unknown decimal mark %q; choose point or comma", decimal)
	}
	var paths, parts [3]string
	options := table.Options{Decimal: mark, TextColumns: slices.Clone(textColumns)}
	for r, source := range sources {
		paths[r], parts[r] = table.Split(source.Path)
		if source.ID != "" {
			options.TextColumns = append(options.TextColumns, source.ID)
		}
	}
	paths = unifyPaths(paths)
	if progress != nil {
		var stop func()
		options.Progress, stop = meter(paths, progress)
		defer stop()
	}
	reader, f := table.NewReader(options), &Files{}
	group, groupCtx := errgroup.WithContext(ctx)
	var errs [3]error
	for r, path := range paths {
		if path == "" || slices.Index(paths[:], path) < r {
			continue
		}
		roles := slices.DeleteFunc(span(0, len(paths)), func(other int) bool { return paths[other] != path })
		group.Go(func() error {
			var wanted []string
			for _, role := range roles {
				wanted = append(wanted, parts[role])
			}
			var file *table.File
			if file, errs[r] = reader.Read(groupCtx, path, wanted...); errs[r] != nil {
				return errs[r]
			}
			for k, role := range roles {
				f.tables[role] = file.Tables[k]
				f.inputs[role] = Input{sources[role].Path, file.Bytes, fmt.Sprintf("crc32:%08x", file.Checksum)}
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		if k := slices.IndexFunc(errs[:], func(e error) bool { return e != nil && !errors.Is(e, context.Canceled) }); k >= 0 {
			err = errs[k]
		}
		return nil, err
	}
	return f, nil
}

// unifyPaths gives one file the same path each time, however it was spelt.
func unifyPaths(paths [3]string) [3]string {
	var infos [3]os.FileInfo
	for r, path := range paths {
		if infos[r], _ = os.Stat(path); infos[r] == nil { // reading reports the error
			continue
		}
		if first := slices.IndexFunc(infos[:r], func(info os.FileInfo) bool { return info != nil && os.SameFile(info, infos[r]) }); first >= 0 {
			paths[r] = paths[first]
		}
	}
	return paths
}

// meter adds up the progress of several files. After stop, report is not called again.
func meter(paths [3]string, report func(Progress)) (add func(path string, bytes int), stop func()) {
	var mu sync.Mutex
	var p Progress
	left := map[string]int64{}
	known := true
	for _, path := range paths {
		if _, seen := left[path]; path == "" || seen {
			continue
		}
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			left[path], p.Total = info.Size(), p.Total+info.Size()
		} else {
			known = false
		}
	}
	if !known {
		p.Total = 0
	}
	var shown string
	add = func(path string, bytes int) {
		mu.Lock()
		defer mu.Unlock()
		// The name stays on one file until that is done, so that it does not flicker.
		if left[path] -= int64(bytes); left[shown] == 0 {
			shown, p.File = path, table.Clean(filepath.Base(path))
		}
		if p.Done += int64(bytes); report != nil {
			report(p)
		}
	}
	return add, func() {
		mu.Lock()
		defer mu.Unlock()
		report = nil
	}
}
