package engine

import "fmt"

// MaxMagnitude is the largest size of a value in the data. Beyond it, sums of
// squares could overflow.
const MaxMagnitude = 1e100

// Matrix holds one view in its own units, each feature contiguous and stored
// once. NaN marks a missing value, which a fit fills with the mean of its
// training rows. A constant or empty feature is never selected.
type Matrix struct {
	rows    int
	columns [][]float64
}

// NewMatrix wraps columns without copying them. Each must have the given
// number of rows, and must not change afterwards.
func NewMatrix(rows int, columns [][]float64) (*Matrix, error) {
	for j, column := range columns {
		if len(column) != rows {
			return nil, fmt.Errorf("feature %d has %d values, want %d", j+1, len(column), rows)
		}
	}
	return &Matrix{rows: rows, columns: columns}, nil
}

// Rows returns the number of samples.
func (m *Matrix) Rows() int { return m.rows }

// Cols returns the number of features. A nil matrix has none.
func (m *Matrix) Cols() int {
	if m == nil {
		return 0
	}
	return len(m.columns)
}

// Column returns feature j, counted from 0. The caller must not change it.
func (m *Matrix) Column(j int) []float64 { return m.columns[j] }
