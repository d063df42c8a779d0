package rclass

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"sort"
	"strconv"

	"github.com/gpna/gpna/io/table/internal/rdata"
)

// Block is a vector or a matrix that gives a Frame some of its columns.
type Block struct {
	Cols int
	// Values holds the columns one after another, unless Sparse is set.
	Values *rdata.Object
	Sparse *Sparse

	prefix   string
	colNames *rdata.Object
	// runEnds, for an Rle, counts the rows up to the end of each value's run.
	runEnds []int
}

// Name returns the name of column j, as write.csv would give it.
func (b Block) Name(j int) string {
	switch own := b.colNames.Text(j); {
	case b.prefix == "":
		return own
	case b.Cols > 1:
		return b.prefix + "." + cmp.Or(own, strconv.Itoa(j+1))
	}
	return b.prefix
}

// HasNumbers tells whether the block holds numbers or logicals.
func (b Block) HasNumbers() bool {
	return b.Sparse != nil || b.Values.IsNumeric() && !b.Values.Inherits("factor")
}

// Index returns the place in Values of a cell, counted down the columns.
func (b Block) Index(cell int) int {
	if b.runEnds == nil {
		return cell
	}
	return sort.SearchInts(b.runEnds, cell+1)
}

// blockOf lays out a vector or a matrix of any class.
func blockOf(o *rdata.Object) (b Block, rows int, rowNames *rdata.Object, err error) {
	switch {
	case isDelayed(o):
		return delayedBlock(o)
	case isMatrixClass(o):
		return matrixBlock(o)
	case isRle(o):
		b, rows, err = rleBlock(o)
		return b, rows, nil, err
	case !o.IsVector():
		return b, 0, nil, fmt.Errorf("it is of class %q, which only R can read; save it again after as.matrix()", o.Class())
	}
	dim, names := o.Attribute("dim"), o.Attribute("dimnames")
	b, rows = Block{Values: o, Cols: 1, colNames: names.Item(1)}, o.Len()
	if dim.Len() >= 2 {
		if rows, b.Cols, err = shape(dim); err == nil && rows*b.Cols != o.Len() {
			err = errSize
		}
	}
	return b, rows, cmp.Or(names.Item(0), o.Attribute("names")), err
}

var errSize = errors.New("a matrix's size does not match its length; save it again")

func shape(dim *rdata.Object) (rows, cols int, err error) {
	if dim.Len() > 2 {
		return 0, 0, fmt.Errorf("it is an array of %d dimensions; save one slice of it as a matrix", dim.Len())
	}
	rows, okRows := wholeAt(dim, 0, math.MaxInt32)
	cols, okCols := wholeAt(dim, 1, math.MaxInt32)
	if !okRows || !okCols {
		return 0, 0, errSize
	}
	return rows, cols, nil
}

// wholeAt returns element k of a vector, if it is from 0 to most.
func wholeAt(o *rdata.Object, k, most int) (int, bool) {
	if !o.IsNumeric() || k >= o.Len() {
		return 0, false
	}
	x := o.Number(k)
	if !(x >= 0 && x <= float64(most)) {
		return 0, false
	}
	return int(x), true
}

// mostRuns keeps a false length from taking memory. No table has more rows.
const mostRuns = 10_000_000

func rleBlock(o *rdata.Object) (b Block, rows int, err error) {
	errRuns := errors.New("a column's runs are damaged, or past the limit on rows; save it again")
	b = Block{Values: o.Attribute("values"), Cols: 1}
	lengths := o.Attribute("lengths")
	if lengths.Len() != b.Values.Len() {
		return b, 0, errRuns
	}
	for k := range lengths.Len() {
		length, ok := wholeAt(lengths, k, mostRuns)
		if rows += length; !ok || length == 0 || rows > mostRuns {
			return b, 0, errRuns
		}
		b.runEnds = append(b.runEnds, rows)
	}
	return b, rows, nil
}
