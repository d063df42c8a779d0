package sampler

import (
	"math"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/linsolve"
)

// symmetric is a small matrix, of which only the lower triangle is read. A chain factorises
// some 100,000 of them, with rows so short that linsolve's calls would cost more than the sums.
type symmetric struct {
	size   int
	values []float64 // by rows
}

func (s *symmetric) resize(size int) { s.size, s.values = size, resize(s.values, size*size) }

// row runs up to the diagonal.
func (s *symmetric) row(i int) []float64 { return s.values[i*s.size:][:i+1] }

// factorise replaces the matrix with its Cholesky factor, whose diagonal holds reciprocals, and
// returns half the log determinant. That is +Inf if the matrix is not clearly positive definite.
func (s *symmetric) factorise() (halfLogDet float64) {
	product := 1.0
	for j := range s.size {
		own := s.row(j)
		pivot := own[j] - shortDot(own[:j], own)
		if !(pivot > linsolve.Dependent*own[j]) {
			return math.Inf(1)
		}
		root := math.Sqrt(pivot)
		own[j] = 1 / root
		s.eliminate(j)
		if product *= root; product > 1e100 || product < 1e-100 {
			halfLogDet, product = halfLogDet+math.Log(product), 1
		}
	}
	return halfLogDet + math.Log(product)
}

// eliminate finishes column j below its pivot. Four rows share each load, and do not wait for each other.
func (s *symmetric) eliminate(j int) {
	const long = 32 // from this length on, the kernel is faster
	known, scale, i := s.row(j)[:j], s.row(j)[j], j+1
	for ; i+4 <= s.size && j < long; i += 4 {
		a, b, c, d := s.row(i)[:j+1], s.row(i + 1)[:j+1], s.row(i + 2)[:j+1], s.row(i + 3)[:j+1]
		restA, restB, restC, restD := a[j], b[j], c[j], d[j]
		for k, x := range known {
			restA, restB, restC, restD = restA-x*a[k], restB-x*b[k], restC-x*c[k], restD-x*d[k]
		}
		a[j], b[j], c[j], d[j] = restA*scale, restB*scale, restC*scale, restD*scale
	}
	for ; i < s.size; i++ {
		row := s.row(i)
		row[j] = (row[j] - kernel.Dot(known, row)) * scale
	}
}

// solve replaces b with the solution, once the matrix is factorised.
func (s *symmetric) solve(b []float64) {
	for i := range s.size {
		row := s.row(i)
		b[i] = (b[i] - shortDot(b[:i], row)) * row[i]
	}
	for i := s.size - 1; i >= 0; i-- {
		row := s.row(i)
		x := b[i] * row[i]
		for j, entry := range row[:i] {
			b[j] -= x * entry
		}
		b[i] = x
	}
}

func shortDot(x, y []float64) (total float64) {
	y = y[:len(x)]
	for k, value := range x {
		total += value * y[k]
	}
	return total
}
