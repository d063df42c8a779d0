package table

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/table/internal/frame"
	"github.com/gpna/gpna/io/table/internal/parquetfile"
	"github.com/gpna/gpna/io/table/internal/sas"
	"github.com/gpna/gpna/io/table/internal/spss"
	"github.com/gpna/gpna/io/table/internal/stata"
)

// typedFormat is a binary format that holds one table of typed columns.
type typedFormat struct {
	name  string
	is    func(start []byte) bool
	parse func(r *Reader, s *source, content []byte) (*frame.Frame, error)
}

var typedFormats = []typedFormat{
	{"SPSS", spss.Is, func(r *Reader, s *source, content []byte) (*frame.Frame, error) {
		return spss.Parse(content, s.reserver(r.budget))
	}},
	{"Stata", stata.Is, func(_ *Reader, _ *source, content []byte) (*frame.Frame, error) { return stata.Parse(content) }},
	{"SAS", sas.IsDataSet, (*Reader).parseSASDataSet},
	{"Parquet", parquetfile.Is, func(r *Reader, _ *source, content []byte) (*frame.Frame, error) {
		return parquetfile.Parse(content, r.budget.Fits)
	}},
}

func (r *Reader) readTyped(s *source, format typedFormat) (*Table, error) {
	content, err := s.readAll(r.budget)
	if err != nil {
		return nil, err
	}
	f, err := format.parse(r, s, content)
	if err != nil {
		return nil, damaged(format.name, err)
	}
	return r.frameTable(s.raw.ctx, f, format.name)
}

// frameTable makes a table with the columns' names in row 0.
func (r *Reader) frameTable(ctx context.Context, f *frame.Frame, format string) (*Table, error) {
	switch {
	case f.Rows > maxEntries || len(f.Columns) > maxEntries:
		return nil, tooMany("rows or columns")
	case f.Rows == 0 || len(f.Columns) == 0:
		return nil, errEmpty
	}
	const working = 4 // columns' worth of cells
	if err := r.budget.Fits(int64(f.Rows) * int64(len(f.Columns)+working) * bytesInCell); err != nil {
		return nil, err
	}
	t := &Table{Format: f.Format, Header: true, HeaderKnown: true, firstColumn: 1,
		cells: newGrid(f.Rows+1, len(f.Columns)), major: Columns, style: styleOf(nil, 0, r.options.Decimal)}
	for _, warning := range f.Warnings {
		t.Warnings = append(t.Warnings, Clean(warning))
	}
	var pool textPool
	values, cells := make([]frame.Value, f.Rows), make([]float64, f.Rows+1)
	for j, column := range f.Columns {
		if err := cmp.Or(ctx.Err(), column.Read(values)); err != nil {
			return nil, damaged(format, err)
		}
		if NamesIDs(column.Name) && spellIDs(values, column.Labels) {
			column.Labels = nil
		}
		cells[0] = pool.add(column.Name)
		for i, value := range values {
			if cells[i+1] = pool.value(value); pool.bytes > r.budget.Left() {
				return nil, r.budget.Exceeded()
			}
		}
		// Many columns may share one long list of labels.
		const labelBytes = 160
		if err := cmp.Or(t.cells.grow(1, r.budget), r.budget.Take(pool.bytes+labelBytes*int64(len(column.Labels)))); err != nil {
			return nil, err
		}
		t.cells.setRow(j, cells)
		t.setValueLabels(j, valueLabels(column.Labels))
		if pool.bytes = 0; len(pool.texts) > 1<<indexBits-maxEntries-2 {
			t.texts = append(t.texts, pool.texts)
			pool = textPool{number: len(t.texts)}
		}
	}
	t.texts = append(t.texts, pool.texts)
	if f.Undecoded != "" && pool.legacy != "" {
		t.Warnings = append(t.Warnings, fmt.Sprintf("its encoding, %s, is unsupported, so text such as %q may be garbled; save it as UTF-8", Clean(f.Undecoded), Shorten(pool.legacy)))
	}
	recognise(t)
	return t, nil
}

// spellIDs replaces codes by their labels, if each row has a label of its own.
// IDs are stored so when they were an R factor, or Stata has encoded them.
func spellIDs(values []frame.Value, labels []frame.Label) bool {
	if len(labels) < len(values) {
		return false
	}
	unused := map[float64]string{}
	for _, l := range labels {
		unused[l.Code.Number] = l.Text
	}
	spelt := make([]frame.Value, len(values))
	for i, v := range values {
		if spelt[i] = frame.Text(unused[v.Number]); spelt[i].Text == "" {
			return false
		}
		delete(unused, v.Number)
	}
	copy(values, spelt)
	return true
}

// value returns the cell for a value.
func (p *textPool) value(v frame.Value) float64 {
	switch {
	case v.Text != "":
		return p.share([]byte(v.Text))
	case math.Abs(v.Number) <= engine.MaxMagnitude:
		return v.Number
	case math.IsNaN(v.Number):
		return emptyCell
	}
	// As text, it is an error only if it is used.
	return p.share([]byte(strings.TrimPrefix(fmt.Sprint(v.Number), "+")))
}

func valueLabels(labels []frame.Label) []ValueLabel {
	converted := make([]ValueLabel, len(labels))
	for k, l := range labels {
		converted[k] = ValueLabel{Code: cmp.Or(l.Code.Text, formatNumber(l.Code.Number)), Label: l.Text}
	}
	return converted
}
