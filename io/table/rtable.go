package table

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/table/internal/rclass"
	"github.com/gpna/gpna/io/table/internal/rdata"
	"github.com/gpna/gpna/io/words"
)

func (r *Reader) readR(s *source, names []string) ([]*Table, error) {
	root, workspace, err := rdata.Decode(s, r.budget)
	if err != nil {
		return nil, err
	}
	file := rFile{rPart{object: root}, workspace}
	if r.study != nil {
		return r.readRStudy(s.raw.ctx, file, names[0])
	}
	parts := make([]rPart, len(names))
	samplesAt := map[int]int{} // for each name of an experiment, its samples' place in parts
	for k, name := range names {
		found, err := file.find(name)
		if err != nil {
			return nil, err
		}
		if parts[k], err = found.measurements(); err != nil {
			return nil, err
		}
		if !found.isTable() {
			samplesAt[k], parts = len(parts), append(parts, found.sampleTable())
		}
	}
	tables, err := r.rTables(s.raw.ctx, parts)
	if err != nil {
		return nil, err
	}
	for k, at := range samplesAt {
		tables[k].SampleTable = tables[at]
	}
	return tables[:len(names)], nil
}

// rTables makes a table of each part. Parts that are the same share one.
func (r *Reader) rTables(ctx context.Context, parts []rPart) ([]*Table, error) {
	first := func(p rPart) int {
		return slices.IndexFunc(parts, func(q rPart) bool { return q.object == p.object && (q.path == p.path || p.role != assayRole) })
	}
	frames := make([]*rclass.Frame, len(parts))
	uses := map[*rdata.Object]int{}
	for k, part := range parts {
		if first(part) < k {
			continue
		}
		var err error
		if frames[k], err = part.frame(); err != nil {
			return nil, part.explain(err)
		}
		for _, block := range frames[k].Blocks {
			uses[block.Values]++
		}
	}
	tables := make([]*Table, len(parts))
	for k, part := range parts {
		if frames[k] == nil {
			tables[k] = tables[first(part)]
			continue
		}
		var err error
		if tables[k], err = r.writeFrame(ctx, frames[k], uses); err != nil {
			return nil, part.explain(err)
		}
		part.describe(tables[k], frames[k])
	}
	return tables, nil
}

// explain names the part in an error, if a container chose it.
func (p rPart) explain(err error) error {
	if p.role == noRole {
		return err
	}
	return fmt.Errorf("%s: %w", Shorten(p.path), err)
}

// frame lays out a part under the names that R would show.
func (p rPart) frame() (*rclass.Frame, error) {
	f, err := rclass.Flatten(p.object, cmp.Or(p.path[strings.LastIndexByte(p.path, '$')+1:], "value"))
	switch {
	case err != nil:
		return nil, err
	case f.Rows > maxEntries || f.Cols > maxEntries:
		return nil, tooMany("rows or columns")
	case f.Rows == 0 || f.Cols == 0 && p.role != samplesRole:
		return nil, errEmpty
	case p.role == assayRole && p.experiment != nil:
		err = p.experiment.Name(f)
	case p.role == reductionRole:
		err = f.Rename(rclass.RowNames(p.experiment.Samples.Object), nil)
	case p.rowNames != nil && (f.RowNames == nil || rclass.IsFrame(p.object)):
		err = f.Rename(p.rowNames, nil)
	}
	if err != nil || p.mapName == "" {
		return f, err
	}
	if p.role == assayRole {
		primaries, err := rclass.Primaries(p.multiAssay, p.mapName, f.ColNames())
		return f, cmp.Or(err, f.Rename(f.RowNames, rdata.NewStrings(primaries)))
	}
	own := make([]string, f.Rows)
	for i := range own {
		own[i] = f.RowNames.Text(i)
	}
	primaries, err := rclass.Primaries(p.multiAssay, p.mapName, own)
	return f, cmp.Or(err, f.Rename(rdata.NewStrings(primaries), nil))
}

// describe records a table's format, and the layout that its container gives it.
func (p rPart) describe(t *Table, f *rclass.Frame) {
	about := Clean(rclass.Describe(p.object))
	if p.role != noRole {
		class := p.multiAssay.Class()
		if class == "" && p.experiment != nil {
			class = p.experiment.Class
		}
		about = fmt.Sprintf("%s, %s (%s)", Shorten(Clean(class)), Shorten(p.path), about)
	}
	if t.Format = "R " + about; p.mapName != "" {
		t.Format += ", joined by its sampleMap"
	}
	if len(f.Skipped) > 0 {
		var names []string
		for _, name := range f.Skipped {
			names = append(names, Shorten(Clean(name)))
		}
		left := words.Count(len(names), "column") + " of lists or objects"
		if p.role == samplesRole { // where they are usual, and never features
			t.Format += ", without " + left
		} else {
			t.Warnings = append(t.Warnings, "left out "+left+": "+words.Some(names))
		}
	}
	switch {
	case p.role == assayRole:
		t.settleLayout(t.Format, Columns, [2]int{1, 1})
	case p.role == noRole:
		recognise(t)
	case f.RowNames != nil:
		// With a name they are IDs, even if they are 1, 2, 3.
		t.rename(0, "rownames")
		if p.multiAssay != nil || p.role == reductionRole {
			t.settleLayout(t.Format, Rows, [2]int{1, 1})
		}
	}
}
