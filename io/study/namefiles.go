package study

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/gpna/gpna/io/study/internal/features"
	"github.com/gpna/gpna/io/study/internal/source"
	"github.com/gpna/gpna/io/table"
)

// nameFiles reads the files that only name features, each once. Goroutines may share it.
type nameFiles struct {
	mu    sync.Mutex
	lines map[string]nameLines
}

// nameLines is the parts of a table that could hold names.
type nameLines struct {
	header []string
	// columns holds the first few, and any others of text. Each starts with its header.
	columns [][]string
}

// naming is what a study's options say of its features' names.
type naming struct {
	renaming features.Renaming
	// listed has, by view, the lines of its FeaturesIn.
	listed [][][]string
}

func (n *nameFiles) namingOf(ctx context.Context, o Options) (found naming, err error) {
	if found.renaming, err = n.renaming(ctx, o.Rename); err != nil {
		return found, err
	}
	found.listed = make([][][]string, o.NumViews())
	for v, view := range o.views() {
		if view.FeaturesIn == "" {
			continue
		}
		lines, err := n.read(ctx, view.FeaturesIn)
		if err != nil {
			return found, fmt.Errorf("--features-in: %w", err)
		}
		found.listed[v] = append(slices.Clone(lines.columns), lines.header)
	}
	return found, nil
}

// renaming reads a file of old and new names. A header is a pair that no feature matches.
func (n *nameFiles) renaming(ctx context.Context, path string) (none features.Renaming, err error) {
	if path == "" {
		return none, nil
	}
	lines, err := n.read(ctx, path)
	if err != nil {
		return none, fmt.Errorf("--rename: %w", err)
	}
	if len(lines.header) == 3 && lines.header[0] == "" && len(lines.columns) == 3 { // after R's or pandas's row numbers
		lines.columns = lines.columns[1:]
	} else if len(lines.header) != 2 {
		return none, fmt.Errorf("--rename takes two columns, the present names and the new ones, and %s has %d", table.Clean(path), len(lines.header))
	}
	var pairs [][2]string
	for i, from := range lines.columns[0] {
		if to := lines.columns[1][i]; !table.IsMissing(from) && !table.IsMissing(to) {
			pairs = append(pairs, [2]string{from, to})
		}
	}
	return features.NewRenaming(pairs), nil
}

func (n *nameFiles) read(ctx context.Context, path string) (lines nameLines, err error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if lines, read := n.lines[path]; read {
		return lines, nil
	}
	tables, err := source.Read(ctx, []string{path}, source.Options{})
	if err != nil {
		return lines, err
	}
	// Names may be numbers, as Entrez IDs are, in the first columns.
	const first, most = 3, 32
	t := tables[0]
	rows := t.Len(table.Rows)
	for j := range t.Len(table.Columns) {
		lines.header = append(lines.header, t.Text(table.Cell{0, j}))
		if j >= first && (len(lines.columns) == most || !t.IsText(table.Cell{rows / 2, j}) && !t.IsText(table.Cell{rows - 1, j})) {
			continue
		}
		column := make([]string, rows)
		for i := range column {
			column[i] = t.Text(table.Cell{i, j})
		}
		lines.columns = append(lines.columns, column)
	}
	if n.lines == nil {
		n.lines = map[string]nameLines{}
	}
	n.lines[path] = lines
	return lines, nil
}
