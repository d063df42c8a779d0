package sampler

import (
	"math"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/linsolve"
)

// symmetric is a small matrix, of which only the upper triangle is read. A chain factorises
// some 100,000 of them, with rows so short that linsolve's calls would cost more than the sums.
type symmetric struct {
	size, stride int
	values       []float64 // by rows
	inverse      []float64 // of each pivot, once it is factorised
}

// reset makes the matrix all zeros.
func (s *symmetric) reset(size int) {
	s.size, s.stride = size, (size+kernel.EliminateReach+band-1)/band*band
	s.values, s.inverse = resize(s.values, size*s.stride), resize(s.inverse, size)
	clear(s.values)
}

// row starts at the diagonal.
func (s *symmetric) row(i int) []float64 { return s.values[i*s.stride:][i:s.size] }

// factorise replaces the matrix with U, where it equals UᵀD⁻¹U and D is U's diagonal. It
// returns half the log determinant. That is +Inf if the matrix is not clearly positive definite.
func (s *symmetric) factorise() (halfLogDet float64) {
	product := 1.0
	for j := range s.size {
		pivot := &s.values[j*s.stride+j]
		least := linsolve.Dependent * *pivot
		if kernel.Eliminate(s.values, s.stride, s.size, s.inverse[:j]); !(*pivot > least) {
			return math.Inf(1)
		}
		s.inverse[j] = 1 / *pivot
		if product *= *pivot; product > 1e100 || product < 1e-100 {
			halfLogDet, product = halfLogDet+math.Log(product)/2, 1
		}
	}
	return halfLogDet + math.Log(product)/2
}

// solve replaces b with the solution, once the matrix is factorised.
func (s *symmetric) solve(b []float64) {
	b = b[:s.size]
	const long = 8 // from this length on, the kernels are faster
	for i, inverse := range s.inverse {
		later, row, x := b[i+1:], s.row(i)[1:], b[i]*inverse
		if len(later) >= long {
			kernel.Axpy(later, -x, row)
			continue
		}
		for j, entry := range row[:len(later)] {
			later[j] -= x * entry
		}
	}
	for i := s.size - 1; i >= 0; i-- {
		// Each entry found is taken from all those before it, which do not wait for each other.
		x := b[i] * s.inverse[i]
		b[i] = x
		for k, at := 0, i; k < i; k, at = k+1, at+s.stride {
			b[k] -= x * s.values[at]
		}
	}
}
