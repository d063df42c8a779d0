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
	for i, inverse := range s.inverse {
		later, x := b[i+1:], b[i]*inverse
		for j, entry := range s.row(i)[1:][:len(later)] {
			later[j] -= x * entry
		}
	}
	for i := s.size - 1; i >= 0; i-- {
		// The entry just found comes last, so the rest of the sum need not wait for it.
		later, rest := b[i+1:], b[i]
		row := s.row(i)[1:][:len(later)]
		for j := len(later) - 1; j >= 0; j-- {
			rest -= later[j] * row[j]
		}
		b[i] = rest * s.inverse[i]
	}
}
