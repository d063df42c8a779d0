package table

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/table/internal/memory"
	"github.com/gpna/gpna/io/table/internal/rclass"
	"github.com/gpna/gpna/io/table/internal/rdata"
)

// writeFrame makes a table with the column names in row 0 and the row names in
// column 0. uses counts the tables that still need each vector: the last frees it.
func (r *Reader) writeFrame(ctx context.Context, f *rclass.Frame, uses map[*rdata.Object]int) (*Table, error) {
	stored := int64(0)
	for _, block := range f.Blocks {
		stored += block.Values.Bytes()
	}
	if err := r.budget.Fits(int64(f.Rows)*int64(f.Cols)*bytesInCell - stored); err != nil {
		return nil, err
	}
	// R stores columns, so they are the grid's rows.
	t := &Table{Header: true, HeaderKnown: true, Levels: map[int][]string{}, cells: newGrid(f.Rows+1, f.Cols+1), major: Columns}
	w := rWriter{table: t, budget: r.budget, cells: make([]float64, f.Rows+1)}
	w.cells[0] = emptyCell
	for i := range f.Rows {
		w.cells[i+1] = w.pool.add(f.RowNames.Text(i))
	}
	if err := w.flush(); err != nil {
		return nil, err
	}
	for _, block := range f.Blocks {
		uses[block.Values]--
		if err := w.block(ctx, block, uses[block.Values] == 0); err != nil {
			return nil, err
		}
	}
	t.texts = append(t.texts, w.pool.texts)
	// R writes numbers with a point, so a decimal mark can only concern text with a comma.
	if t.style = styleOf(nil, 0, 0); r.options.Decimal != 0 && slices.ContainsFunc(slices.Concat(t.texts...), isNumberWithComma) {
		t.style = styleOf(nil, 0, r.options.Decimal)
	}
	return t, nil
}

func isNumberWithComma(text string) bool {
	return strings.Contains(text, ",") && kindOf(text) == numberKind
}

// rWriter adds columns to a table.
type rWriter struct {
	table  *Table
	budget *memory.Budget
	cells  []float64
	pool   textPool
}

func (w *rWriter) flush() error {
	t := w.table
	if err := cmp.Or(t.cells.grow(1, w.budget), w.budget.Take(w.pool.bytes)); err != nil {
		return err
	}
	t.cells.setRow(t.cells.rows-1, w.cells)
	w.pool.bytes = 0
	if len(w.pool.texts) > 1<<indexBits-maxEntries-2 {
		t.texts = append(t.texts, w.pool.texts)
		w.pool = textPool{number: len(t.texts)}
	}
	return nil
}

// block adds a block's columns. If free is set, the grid takes their vector's place.
func (w *rWriter) block(ctx context.Context, b rclass.Block, free bool) error {
	first, values := w.table.cells.rows, w.cells[1:]
	o := b.Values
	spell, missing := w.speller(o), rclass.UserMissing(o)
	levels, labels := levelsOf(o), valueLabelsOf(o)
	for j := range b.Cols {
		w.cells[0] = w.pool.add(b.Name(j))
		for i := range values {
			switch k := b.Index(j*len(values) + i); {
			case b.Sparse != nil:
				values[i] = 0
			case missing != nil && missing(o, k):
				values[i] = emptyCell
			case o.Kind == rdata.String:
				values[i] = w.pool.share([]byte(o.Strings[k]))
			case spell != nil:
				values[i] = spell(o.Number(k))
			default:
				values[i] = w.number(o.Number(k))
			}
		}
		if err := cmp.Or(ctx.Err(), w.flush()); err != nil {
			return err
		}
		if levels != nil {
			w.table.Levels[first+j] = levels
		}
		if b.Cols == 1 {
			w.table.setValueLabels(first, labels)
		}
		if free && b.Sparse == nil {
			w.budget.Return(o.Release(min((j+1)*len(values), o.Len())))
		}
	}
	if b.Sparse == nil {
		return nil
	}
	return b.Sparse.Each(func(row, col int, x float64) {
		switch cell := w.table.cells.at(first+col, row+1); {
		case math.IsNaN(cell):
		case b.Sparse.Logical:
			w.table.cells.set(first+col, row+1, w.number(max(cell, x)))
		default:
			w.table.cells.set(first+col, row+1, w.number(cell+x))
		}
	})
}

func (w *rWriter) number(x float64) float64 {
	switch {
	case math.Abs(x) <= engine.MaxMagnitude:
		return x
	case math.IsNaN(x):
		return emptyCell
	}
	// As text, it is an error only if it is used.
	return w.pool.share([]byte(strings.TrimPrefix(fmt.Sprint(x), "+")))
}

// speller returns the cell for each number of a vector whose numbers stand for
// something else. It is nil for a vector of plain numbers.
func (w *rWriter) speller(o *rdata.Object) func(float64) float64 {
	labels, first := levelsOf(o), 1.0
	switch asTime := rclass.TimeSpeller(o); {
	case o.Inherits("factor"):
	case asTime != nil:
		return func(x float64) float64 { return w.pool.share([]byte(asTime(x))) }
	case o.Inherits("integer64"):
		return func(x float64) float64 {
			if whole, ok := rclass.Integer64(x); ok {
				return w.pool.share(fmt.Append(nil, whole))
			}
			return emptyCell
		}
	case o != nil && o.Kind == rdata.Logical:
		labels, first = []string{"FALSE", "TRUE"}, 0
	default:
		return nil
	}
	return func(code float64) float64 {
		if k := code - first; k >= 0 && k < float64(len(labels)) {
			return w.pool.share([]byte(labels[int(k)]))
		}
		return emptyCell
	}
}

// levelsOf returns a factor's levels, or nil.
func levelsOf(o *rdata.Object) (names []string) {
	if levels := o.Attribute("levels"); o.Inherits("factor") {
		for k := range min(levels.Len(), maxEntries) {
			names = append(names, Clean(levels.Text(k)))
		}
	}
	return names
}

// valueLabelsOf returns a labelled column's labels, but for those of missing values.
func valueLabelsOf(o *rdata.Object) (labels []ValueLabel) {
	codes, missing := rclass.Labels(o), rclass.UserMissing(o)
	for k, label := range codes.Names() {
		code := codes.Text(k)
		if code == "" || missing != nil && missing(codes, k) {
			continue
		}
		if codes.IsNumeric() {
			code = formatNumber(codes.Number(k))
		}
		labels = append(labels, ValueLabel{code, label})
	}
	return labels
}
