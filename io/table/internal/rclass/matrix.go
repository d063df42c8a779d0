package rclass

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/gpna/gpna/io/table/internal/rdata"
)

// isMatrixClass tells the classes of the Matrix package, and those that extend them.
func isMatrixClass(o *rdata.Object) bool {
	return o.IsS4() && o.Attribute("Dim").Len() == 2 && o.Attribute("Dimnames") != nil
}

// Sparse is a matrix that stores only some of its cells. The rest are 0.
type Sparse struct {
	// Logical is set if an entry that is given twice is still 1. Numbers add up.
	Logical bool

	object     *rdata.Object
	rows, cols int
	// values is nil in a pattern matrix, whose entries are all 1.
	values *rdata.Object
	// A symmetric or a triangular matrix stores one triangle. A triangular or a
	// diagonal one may leave out a diagonal of ones.
	symmetric, upper, unitDiagonal bool
}

func matrixBlock(o *rdata.Object) (b Block, rows int, rowNames *rdata.Object, err error) {
	if rows, b.Cols, err = shape(o.Attribute("Dim")); err != nil {
		return b, 0, nil, err
	}
	values, triangle, diagonal := o.Attribute("x"), o.Attribute("uplo"), o.Attribute("diag")
	rowNames, b.colNames = o.Attribute("Dimnames").Item(0), o.Attribute("Dimnames").Item(1)
	indexed := o.Attribute("i") != nil || o.Attribute("j") != nil
	switch {
	case values != nil && !values.IsNumeric(), values == nil && !indexed && o.Attribute("perm") == nil,
		values != nil && o.Attribute("perm") != nil: // a factorisation
		return b, 0, nil, fmt.Errorf("it is of class %q, which holds no plain numbers; save it again after as.matrix()", o.Class())
	case (triangle != nil || diagonal != nil) && rows != b.Cols:
		return b, 0, nil, errSize
	case values != nil && !indexed && triangle == nil && diagonal == nil:
		if b.Values = values; values.Len() != rows*b.Cols {
			err = errSize
		}
		return b, rows, rowNames, err
	}
	b.Sparse = &Sparse{
		Logical: values == nil || values.Kind == rdata.Logical, object: o, rows: rows, cols: b.Cols, values: values,
		symmetric: triangle != nil && diagonal == nil, upper: triangle.Text(0) == "U", unitDiagonal: diagonal.Text(0) == "U",
	}
	if b.Sparse.symmetric {
		b.colNames = cmp.Or(b.colNames, rowNames)
		rowNames = b.colNames
	}
	return b, rows, rowNames, nil
}

var errEntries = errors.New("a sparse matrix's entries do not fit its size; save it again")

// Each calls add for every entry, in no set order.
func (s *Sparse) Each(add func(row, col int, x float64)) error {
	// entry passes on stored value k.
	entry := func(row, col, k int) {
		x := 1.0
		if s.values != nil {
			x = s.values.Number(k)
		}
		if row != col || !s.unitDiagonal {
			add(row, col, x)
		}
		if row != col && s.symmetric {
			add(col, row, x)
		}
	}
	if s.unitDiagonal {
		for k := range s.rows {
			add(k, k, 1)
		}
	}
	o := s.object
	i, j, starts := o.Attribute("i"), o.Attribute("j"), o.Attribute("p")
	var ok bool
	switch {
	case i != nil && j != nil:
		ok = s.triplets(i, j, entry)
	case i != nil:
		ok = s.compressed(starts, i, s.cols, s.rows, func(col, row, k int) { entry(row, col, k) })
	case j != nil:
		ok = s.compressed(starts, j, s.rows, s.cols, entry)
	case o.Attribute("perm") != nil:
		ok = s.indicators(entry)
	case o.Attribute("uplo") != nil:
		ok = s.triangle(entry)
	default: // diagonal
		ok = s.unitDiagonal || s.holds(s.rows)
		for k := 0; ok && k < s.rows && !s.unitDiagonal; k++ {
			entry(k, k, k)
		}
	}
	if !ok {
		return errEntries
	}
	return nil
}

// holds tells whether there are values for just that many entries.
func (s *Sparse) holds(entries int) bool { return s.values == nil || s.values.Len() == entries }

func (s *Sparse) triplets(i, j *rdata.Object, entry func(row, col, k int)) bool {
	if i.Len() != j.Len() || !s.holds(i.Len()) {
		return false
	}
	for k := range i.Len() {
		row, okRow := wholeAt(i, k, s.rows-1)
		col, okCol := wholeAt(j, k, s.cols-1)
		if !okRow || !okCol {
			return false
		}
		entry(row, col, k)
	}
	return true
}

// compressed reads lines (columns or rows) of a length, whose entries begin at starts.
func (s *Sparse) compressed(starts, places *rdata.Object, lines, length int, entry func(line, place, k int)) bool {
	if first, ok := wholeAt(starts, 0, 0); !ok || first != 0 || starts.Len() != lines+1 || !s.holds(places.Len()) {
		return false
	}
	k := 0
	for line := range lines {
		end, ok := wholeAt(starts, line+1, places.Len())
		if !ok || end < k {
			return false
		}
		for ; k < end; k++ {
			place, ok := wholeAt(places, k, length-1)
			if !ok {
				return false
			}
			entry(line, place, k)
		}
	}
	return k == places.Len()
}

// indicators reads an index matrix, which has one 1 in each row, or in each column.
func (s *Sparse) indicators(entry func(row, col, k int)) bool {
	perm, lines, length := s.object.Attribute("perm"), s.rows, s.cols
	byColumn := s.object.Attribute("margin").Text(0) == "2"
	if byColumn {
		lines, length = length, lines
	}
	for k := range lines {
		switch place, ok := wholeAt(perm, k, length); {
		case !ok || place == 0:
			return false
		case byColumn:
			entry(place-1, k, k)
		default:
			entry(k, place-1, k)
		}
	}
	return perm.Len() == lines
}

// triangle reads a dense triangle, whether it is packed or has room for the other.
func (s *Sparse) triangle(entry func(row, col, k int)) bool {
	n := s.rows
	packed := !s.holds(n * n)
	if packed && !s.holds(n*(n+1)/2) {
		return false
	}
	k := 0
	for col := range n {
		for row := range n {
			stored := row == col || row < col == s.upper
			if stored {
				entry(row, col, k)
			}
			if stored || !packed {
				k++
			}
		}
	}
	return true
}

// isDelayed tells a DelayedArray, whose seed is its data and the steps yet to be taken on them.
func isDelayed(o *rdata.Object) bool { return o.IsS4() && o.Attribute("seed") != nil }

// ErrDelayed is Flatten's error for a DelayedArray that only R could work out.
var ErrDelayed = errors.New("it is a DelayedArray, whose values are in another file or yet to be computed; save it again after as.matrix()")

// delayedBlock reads a DelayedArray whose data are in the file, and at most renamed.
func delayedBlock(o *rdata.Object) (b Block, rows int, rowNames *rdata.Object, err error) {
	seed, names := o.Attribute("seed"), (*rdata.Object)(nil)
	if seed.Inherits("DelayedSetDimnames") || seed.Inherits("DelayedDimnames") {
		seed, names = seed.Attribute("seed"), seed.Attribute("dimnames")
	}
	// Other classes that have a seed, and those of before 2018, keep their steps in slots of their own.
	plain := (o.Inherits("DelayedMatrix") || o.Inherits("DelayedArray")) && o.Attribute("delayed_ops").Len() == 0 && o.Attribute("index") == nil
	if !plain || !seed.IsVector() && !isMatrixClass(seed) {
		return b, 0, nil, ErrDelayed
	}
	b, rows, rowNames, err = blockOf(seed)
	if names != nil { // −1 keeps the seed's names
		if !names.Item(0).IsNumeric() {
			rowNames = names.Item(0)
		}
		if !names.Item(1).IsNumeric() {
			b.colNames = names.Item(1)
		}
	}
	return b, rows, rowNames, err
}
