// Package linsolve solves the Newton system H·d = b, for a symmetric H that
// is positive semi-definite and may be singular.
package linsolve

import (
	"context"
	"math"

	"github.com/gpna/gpna/engine/internal/kernel"
)

// Dependent is the share of a column's curvature below which what the other
// columns leave unexplained is taken for rounding error.
const Dependent = 1e-11

// Cholesky overwrites b with a solution, and h's lower triangle with its
// factor, in len(b)³/3 flops. h is stored by rows. A column that depends on
// earlier ones gets d = 0, where gonum's factorisation would give up.
// Cancelling the context leaves both half done.
func Cholesky(ctx context.Context, h, b []float64) {
	m := len(b)
	// The diagonal holds the pivots' reciprocals, so 0 switches a column off.
	for i := range m {
		if ctx.Err() != nil {
			return
		}
		row := h[i*m:][:i+1]
		for j := range i {
			earlier := h[j*m:][:j+1]
			row[j] = (row[j] - kernel.Dot(row[:j], earlier)) * earlier[j]
		}
		if pivot := row[i] - kernel.Dot(row[:i], row); pivot > Dependent*row[i] {
			row[i] = 1 / math.Sqrt(pivot)
		} else {
			row[i] = 0
		}
		b[i] = (b[i] - kernel.Dot(row[:i], b)) * row[i]
	}
	for i := m - 1; i >= 0; i-- {
		b[i] *= h[i*m+i]
		kernel.Axpy(b[:i], -b[i], h[i*m:])
	}
}
