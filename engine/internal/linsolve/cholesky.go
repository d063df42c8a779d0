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
	rows, products := make([][]float64, m+1), make([]float64, m+1)
	for i := range m {
		rows[i] = h[i*m:][:i+1]
	}
	rows[m] = b // as one more row, it is solved for on the way
	// The diagonal holds the pivots' reciprocals, so 0 switches a column off.
	for j, own := range rows[:m] {
		if ctx.Err() != nil {
			return
		}
		kernel.Dots(products[j:], rows[j:], own[:j])
		scale := 0.0
		if pivot := own[j] - products[j]; pivot > Dependent*own[j] {
			scale = 1 / math.Sqrt(pivot)
		}
		own[j] = scale
		for i := j + 1; i <= m; i++ {
			rows[i][j] = (rows[i][j] - products[i]) * scale
		}
	}
	for i := m - 1; i >= 0; i-- {
		b[i] *= h[i*m+i]
		kernel.Axpy(b[:i], -b[i], h[i*m:])
	}
}
