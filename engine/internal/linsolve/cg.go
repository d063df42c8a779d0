package linsolve

import (
	"slices"

	"github.com/gpna/gpna/engine/internal/kernel"
)

// CG is the workspace of the conjugate gradient method, which never forms H.
type CG struct{ residual, direction, product []float64 }

// System is H, as CG needs it.
type System struct {
	// Multiply stores H·x in dst. An error ends the solve.
	Multiply func(dst, x []float64) error
	// Diagonal approximates H's, and is positive. It is the preconditioner.
	Diagonal []float64
}

// Solve overwrites b with an approximate solution. It reports whether
// ‖H·d − b‖ fell to tolerance within limit products.
func (c *CG) Solve(h System, b []float64, tolerance float64, limit int) (bool, error) {
	m := len(b)
	c.residual = append(c.residual[:0], b...)
	c.direction = slices.Grow(c.direction[:0], m)[:m]
	c.product = slices.Grow(c.product[:0], m)[:m]
	clear(b)
	clear(c.direction)
	previous := 1.0
	for range limit {
		size := 0.0
		for i, r := range c.residual {
			size += r * r / h.Diagonal[i]
		}
		kept := size / previous
		for i, r := range c.residual {
			c.direction[i] = r/h.Diagonal[i] + kept*c.direction[i]
		}
		if err := h.Multiply(c.product, c.direction); err != nil {
			return false, err
		}
		curvature := kernel.Dot(c.direction, c.product)
		if !(curvature > 0) {
			return size == 0, nil
		}
		kernel.Axpy(b, size/curvature, c.direction)
		kernel.Axpy(c.residual, -size/curvature, c.product)
		if kernel.Dot(c.residual, c.residual) <= tolerance*tolerance {
			return true, nil
		}
		previous = size
	}
	return false, nil
}
