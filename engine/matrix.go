package engine

import (
	"fmt"
	"sync"

	"github.com/gpna/gpna/engine/internal/kernel"
)

// MaxMagnitude is the largest size of a value in the data. Beyond it, sums of
// squares could overflow.
const MaxMagnitude = 1e100

// Matrix holds one view in its own units, each feature contiguous and stored
// once. NaN marks a missing value, which a fit fills with the mean of its
// training rows. A constant or empty feature is never selected.
type Matrix struct {
	rows    int
	columns [][]float64
	// bytes takes the place of columns in a matrix from NewByteMatrix, and scratch holds columns to decode into.
	bytes   [][]int8
	scratch *sync.Pool
	// corrected takes the place of both in the Data of a Design with batches.
	corrected *correctedMatrix
}

// NewMatrix wraps columns without copying them. Each must have the given
// number of rows, and must not change afterwards.
func NewMatrix(rows int, columns [][]float64) (*Matrix, error) {
	if err := checkLengths(rows, columns); err != nil {
		return nil, err
	}
	return &Matrix{rows: rows, columns: columns}, nil
}

func checkLengths[T any](rows int, columns [][]T) error {
	for j, column := range columns {
		if len(column) != rows {
			return fmt.Errorf("feature %d has %d values, want %d", j+1, len(column), rows)
		}
	}
	return nil
}

// Rows returns the number of samples.
func (m *Matrix) Rows() int { return m.rows }

// Cols returns the number of features. A nil matrix has none.
func (m *Matrix) Cols() int {
	if m == nil {
		return 0
	}
	m = m.uncorrected()
	return len(m.columns) + len(m.bytes)
}

// Column returns feature j, counted from 0. The caller must not change it.
// A matrix of bytes, or one corrected for batches, makes a new copy each time; see WithColumn and At.
func (m *Matrix) Column(j int) []float64 {
	if m.scratch == nil {
		return m.columns[j]
	}
	column := make([]float64, m.rows)
	m.decode(column, j)
	return column
}

// decode stores feature j of a matrix that does not hold its columns as they are read.
func (m *Matrix) decode(dst []float64, j int) {
	if m.corrected != nil {
		m.correct(dst, j)
	} else {
		kernel.Widen(dst, m.bytes[j])
	}
}
