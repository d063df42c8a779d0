package engine

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/kernel"
)

// support is the terms of both views. A vector on it, such as θ, has X's
// features, X's free terms, Z's features and Z's free terms, in that order.
type support struct {
	columns [2][]int   // the features, ascending
	terms   [2][]*term // those, then the free terms
}

func (s support) size() int { return len(s.terms[X]) + len(s.terms[Z]) }

// offset is where a view starts in a vector.
func (s support) offset(v View) int { return int(v) * len(s.terms[X]) }

// part returns one view's share of a vector.
func (s support) part(vector []float64, v View) []float64 {
	return vector[s.offset(v):][:len(s.terms[v])]
}

func (s support) sameColumns(t support) [2]bool {
	return [2]bool{slices.Equal(s.columns[X], t.columns[X]), slices.Equal(s.columns[Z], t.columns[Z])}
}

// hasColumns reports whether these are the support's features, in both views.
func (s support) hasColumns(columns [2][]int) bool {
	return s.sameColumns(support{columns: columns}) == [2]bool{true, true}
}

// carry moves a vector to another support. Features that are new there get 0.
func (s support) carry(vector []float64, to support) []float64 {
	carried := make([]float64, to.size())
	for _, v := range Views() {
		src, dst := s.part(vector, v), to.part(carried, v)
		for k, j := range s.columns[v] {
			if at, found := slices.BinarySearch(to.columns[v], j); found {
				dst[at] = src[k]
			}
		}
		copy(dst[len(to.columns[v]):], src[len(s.columns[v]):])
	}
	return carried
}

// combine stores one view's Σ coefficient·term in dst.
func (s support) combine(dst, vector []float64, v View) {
	clear(dst)
	for k, coefficient := range s.part(vector, v) {
		kernel.Axpy(dst, coefficient, s.terms[v][k].values)
	}
}

// point is a value of θ. Only its support is ever stored or touched.
type point struct {
	support
	theta     []float64
	eta       [2][]float64
	objective float64

	// problem.differentiate fills in the rest.
	residual [2][]float64 // ∂f/∂η
	gradient []float64    // ∂f/∂θ on the support
}

// coefficient returns θ of a feature, which is 0 off the support.
func (pt *point) coefficient(v View, column int) float64 {
	if k, found := slices.BinarySearch(pt.columns[v], column); found {
		return pt.part(pt.theta, v)[k]
	}
	return 0
}

// squaredDistance returns ‖θ − θ′‖² in each view.
func (pt *point) squaredDistance(other *point) (squares [2]float64) {
	difference := other.carry(other.theta, pt.support)
	kernel.Axpy(difference, -1, pt.theta)
	for _, v := range Views() {
		squares[v] = squaredNorm(pt.part(difference, v))
		for k, j := range other.columns[v] {
			if theta := other.part(other.theta, v)[k]; !contains(pt.columns[v], j) {
				squares[v] += theta * theta
			}
		}
	}
	return squares
}

func squaredNorm(x []float64) float64 { return kernel.Dot(x, x) }

func norm(x []float64) float64 { return math.Sqrt(squaredNorm(x)) }
