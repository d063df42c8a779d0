package table

import (
	"context"
	"errors"
	"math"
	"strings"
	"sync"

	"gonum.org/v1/gonum/floats"
)

// Fault is the first cell of a feature that is not a number.
type Fault struct {
	Cell Cell
	Err  error
	// AllText is set if none of the feature's cells is a number.
	AllText bool
}

// Take returns features as columns of numbers, with NaN for missing values.
// Samples lie along the given axis; samples and features index their axes, and
// may be in any order. faults is keyed by position in features.
//
// The result reuses the table's memory, so afterwards only Place may be called.
func (t *Table) Take(ctx context.Context, along Axis, samples, features []int) (columns [][]float64, faults map[int]Fault, err error) {
	columns, small, faults, err := t.TakeCompact(ctx, along, samples, features)
	if err == nil {
		err = t.Widen(columns, small)
	}
	return columns, faults, err
}

// TakeCompact is Take, but leaves features that the table holds at one byte a
// value in that form, which is engine.NewByteMatrix's. Each feature is in either
// columns or small, and is nil in the other.
func (t *Table) TakeCompact(ctx context.Context, along Axis, samples, features []int) (columns [][]float64, small [][]int8, faults map[int]Fault, err error) {
	// What a study and its folds keep of each feature outweighs the values of a few samples.
	const featureBytes = 200
	if err := t.cells.budget.Take(featureBytes * int64(len(features))); err != nil {
		return nil, nil, nil, err
	}
	job := &taking{table: t, along: along, samples: samples, features: features,
		columns: make([][]float64, len(features)), small: make([][]int8, len(features)), faults: map[int]Fault{}}
	if g := t.cells; g.holdsBytes() {
		err = (&mover[int8]{taking: job, from: &g.bytes, to: job.small, finish: job.resolveBytes}).move(ctx)
	} else {
		err = (&mover[float64]{taking: job, from: &g.floats, to: job.columns, finish: job.resolve}).move(ctx)
	}
	if t.cells.others = nil; err != nil {
		return nil, nil, nil, err
	}
	return job.columns, job.small, job.faults, nil
}

// Widen moves the features that TakeCompact left in small to columns, if there is memory for that.
func (t *Table) Widen(columns [][]float64, small [][]int8) error {
	for k, bytes := range small {
		if bytes == nil {
			continue
		}
		if err := t.cells.budget.Take(int64(len(bytes)) * (bytesInCell - 1)); err != nil {
			return err
		}
		columns[k], small[k] = make([]float64, len(bytes)), nil
		for i, b := range bytes {
			columns[k][i] = t.cells.fromByte(b, 0, 0) // none is otherByte
		}
	}
	return nil
}

// taking is the state of one Take.
type taking struct {
	table             *Table
	along             Axis
	samples, features []int
	columns           [][]float64
	small             [][]int8

	mu     sync.Mutex
	faults map[int]Fault
	err    error
}

var errMixedPercent = errors.New("it is a percentage, and other values of its feature seem to be fractions; write them all in one way")

// resolve turns the text cells of column k into numbers.
func (job *taking) resolve(k int) {
	column := job.columns[k]
	if !math.IsNaN(floats.Sum(column)) { // the quickest way to learn that there are none
		return
	}
	var fault Fault
	unread, percent := 0, -1
	largestPlain := -1.0 // found at the first percentage, while the others are still NaN
	for i, cell := range column {
		if !math.IsNaN(cell) {
			continue
		}
		value, err := job.table.number(cell)
		if err != nil && fault.Err == nil {
			fault = Fault{Cell: job.along.At(job.samples[i], job.features[k]), Err: err}
		}
		if _, word := err.(wordError); word || err == nil && math.IsNaN(value) {
			unread++
		}
		if text, _ := job.table.textOf(cell); strings.HasSuffix(text, "%") {
			if largestPlain < 0 {
				largestPlain = largestNumber(column)
			}
			if math.Abs(value) > 1 {
				percent = i
			}
		}
		column[i] = value
	}
	if percent >= 0 && largestPlain > 0 && largestPlain <= 1 && fault.Err == nil {
		fault = Fault{Cell: job.along.At(job.samples[percent], job.features[k]), Err: errMixedPercent}
	}
	if fault.Err != nil {
		fault.AllText = unread == len(column)
		job.mu.Lock()
		defer job.mu.Unlock()
		job.faults[k] = fault
	}
}

// largestNumber returns the largest magnitude among the cells that are not NaN.
func largestNumber(cells []float64) (largest float64) {
	for _, cell := range cells {
		if math.Abs(cell) > largest {
			largest = math.Abs(cell)
		}
	}
	return largest
}

// resolveBytes looks up the other cells of feature k. If a byte cannot hold one, the feature moves to columns.
func (job *taking) resolveBytes(k int) {
	t, bytes := job.table, job.small[k]
	cell := func(i int) float64 {
		c := job.along.At(job.samples[i], job.features[k])
		return t.cells.fromByte(bytes[i], c[t.major], c[t.major.Other()])
	}
	if !holdsOther(bytes) {
		return
	}
	for i, b := range bytes {
		if b != otherByte {
			continue
		}
		if value, err := t.number(cell(i)); err == nil {
			bytes[i] = toByte(value)
		}
	}
	if !holdsOther(bytes) {
		return
	}
	if err := t.cells.budget.Take(int64(len(bytes)) * bytesInCell); err != nil {
		job.mu.Lock()
		defer job.mu.Unlock()
		job.err = err
		return
	}
	job.columns[k], job.small[k] = make([]float64, len(bytes)), nil
	for i := range bytes {
		job.columns[k][i] = cell(i)
	}
	job.resolve(k)
}
