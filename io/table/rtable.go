package table

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/table/internal/rdata"
)

// shapeOf returns a vector's or a matrix's size.
func shapeOf(o *rdata.Object) (rows, cols int, err error) {
	dim := o.Attribute("dim")
	if !dim.IsNumeric() || dim.Len() < 2 {
		return o.Len(), 1, nil
	}
	if dim.Len() > 2 {
		return 0, 0, fmt.Errorf("it is an array of %d dimensions; save one slice of it as a matrix", dim.Len())
	}
	height, width := dim.Number(0), dim.Number(1)
	if !(height >= 0 && width >= 0 && height <= math.MaxInt32 && width <= math.MaxInt32) || int(height)*int(width) != o.Len() {
		return 0, 0, errors.New("a matrix's size does not match its length; save it again")
	}
	return int(height), int(width), nil
}

// label returns element k of a vector of names, or "".
func label(names *rdata.Object, k int) string {
	switch {
	case !names.IsVector() || k >= names.Len():
		return ""
	case names.Kind == rdata.String:
		return names.Strings[k]
	case math.IsNaN(names.Number(k)):
		return ""
	}
	return formatNumber(names.Number(k))
}

// rBlock is a vector or a matrix that gives a table some of its columns.
type rBlock struct {
	name   string
	object *rdata.Object
	cols   int
}

// blocks returns a part's columns, its number of rows, and its row names if it has any.
func (p rPart) blocks() (blocks []rBlock, rows int, rowNames *rdata.Object, err error) {
	o := p.object
	items, names := []*rdata.Object{o}, []string{cmp.Or(p.path[strings.LastIndexByte(p.path, '$')+1:], "value")}
	rowNames = cmp.Or(o.Attribute("dimnames").Item(0), o.Attribute("names"), p.frame.Attribute("row.names"))
	if !o.IsVector() {
		items, names, rowNames = o.Items, o.Names(), o.Attribute("row.names")
	}
	// Automatic row names are stored as NA and the count.
	if rowNames.IsNumeric() && rowNames.Len() == 2 && math.IsNaN(rowNames.Number(0)) {
		rowNames = nil
	}
	for k, item := range items {
		if !item.IsVector() && item != nil && item.Kind == rdata.List {
			continue // a column of lists holds no values to fit
		}
		block := rBlock{object: item}
		if k < len(names) && (item != o || o.Attribute("dim").Len() < 2) {
			block.name = names[k]
		}
		if !item.IsVector() {
			return nil, 0, nil, fmt.Errorf("its column %q is not numbers or text that R alone can read; save it as a plain vector", block.name)
		}
		var height int
		if height, block.cols, err = shapeOf(item); err != nil {
			return nil, 0, nil, err
		}
		if len(blocks) > 0 && height != rows {
			return nil, 0, nil, errors.New("a data frame's columns differ in length; save it again")
		}
		blocks, rows = append(blocks, block), height
	}
	if rowNames.IsVector() && rowNames.Len() != rows {
		return nil, 0, nil, errors.New("its row names do not match its rows; save it again")
	}
	return blocks, rows, rowNames, nil
}

// rTable makes a table with the column names in row 0 and the row names in column 0.
func (r *Reader) rTable(ctx context.Context, p rPart) (*Table, error) {
	blocks, rows, rowNames, err := p.blocks()
	if err != nil {
		return nil, err
	}
	cols, stored := 0, int64(0)
	for _, block := range blocks {
		cols, stored = cols+block.cols, stored+block.object.Bytes()
	}
	switch {
	case rows > maxEntries || cols > maxEntries:
		return nil, tooMany("rows or columns")
	case rows == 0 || cols == 0:
		return nil, errEmpty
	}
	// R stores columns, so they are the grid's rows.
	t := &Table{Format: "R " + describe(p.object), Header: true, HeaderKnown: true,
		Levels: map[int][]string{}, cells: newGrid(rows+1, cols+1), major: Columns, style: styleOf(nil, 0, r.options.Decimal)}
	w := rWriter{table: t, cells: make([]float64, rows+1)}
	w.cells[0] = emptyCell
	for i := range rows {
		w.cells[i+1] = w.pool.add(label(rowNames, i))
	}
	if err := w.flush(r); err != nil {
		return nil, err
	}
	if err := r.budget.Fits(int64(rows)*int64(cols)*bytesInCell - stored); err != nil {
		return nil, err
	}
	for _, block := range blocks {
		for j := range block.cols {
			w.column(block, j)
			if err := cmp.Or(ctx.Err(), w.flush(r)); err != nil {
				return nil, err
			}
			if p.frame == nil && (block.object != p.object || block.cols > 1) {
				// The grid takes the vectors' place. A lone column may be needed again.
				r.budget.Return(block.object.Release((j + 1) * rows))
			}
		}
	}
	t.texts = append(t.texts, w.pool.texts)
	recognise(t)
	return t, nil
}

// rWriter adds columns to a table.
type rWriter struct {
	table *Table
	cells []float64
	pool  textPool
}

func (w *rWriter) flush(r *Reader) error {
	t := w.table
	if err := cmp.Or(t.cells.grow(1, r.budget), r.budget.Take(w.pool.bytes)); err != nil {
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

// column fills the cells with column j of a block.
func (w *rWriter) column(block rBlock, j int) {
	o, name := block.object, block.name
	if own := label(o.Attribute("dimnames").Item(1), j); block.cols > 1 && name != "" {
		name += "." + cmp.Or(own, fmt.Sprint(j+1))
	} else if name == "" {
		name = own
	}
	w.cells[0] = w.pool.add(name)
	values := w.cells[1:]
	start := j * len(values)
	if o.Kind == rdata.String {
		for i := range values {
			values[i] = w.pool.share([]byte(o.Strings[start+i]))
		}
		return
	}
	spell := w.speller(o)
	for i := range values {
		switch x := o.Number(start + i); {
		case spell != nil:
			values[i] = spell(x)
		case math.Abs(x) <= engine.MaxMagnitude:
			values[i] = x
		case math.IsNaN(x):
			values[i] = emptyCell
		default: // as text, it is an error only if it is used
			values[i] = w.pool.share([]byte(strings.TrimPrefix(fmt.Sprint(x), "+")))
		}
	}
}

// speller returns the cell for each number of a vector whose numbers stand for
// something else. It is nil for a vector of plain numbers.
func (w *rWriter) speller(o *rdata.Object) func(float64) float64 {
	var labels []string
	first := 0.0
	switch {
	case o.Inherits("factor"):
		levels := o.Attribute("levels")
		for k := range min(levels.Len(), maxEntries) {
			labels = append(labels, Clean(label(levels, k)))
		}
		w.table.Levels[w.table.cells.rows], first = labels, 1
	case o.Kind == rdata.Logical:
		labels = []string{"FALSE", "TRUE"}
	case o.Inherits("integer64"):
		return func(x float64) float64 {
			if whole := int64(math.Float64bits(x)); whole != math.MinInt64 {
				return w.pool.share(fmt.Append(nil, whole))
			}
			return emptyCell
		}
	case o.Inherits("Date"):
		return func(days float64) float64 {
			if !(math.Abs(days) < 1e6) {
				return emptyCell
			}
			return w.pool.share([]byte(time.Unix(0, 0).UTC().AddDate(0, 0, int(days)).Format(time.DateOnly)))
		}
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
