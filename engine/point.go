package engine

import (
	"slices"

	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// support is the terms of every view. A vector on it, such as θ, has each view's
// features and then its free terms, view after view. Each term has a row of
// width coefficients.
type support struct {
	columns [][]int       // the features, ascending
	terms   [][]*term     // those, then the free terms
	values  [][][]float64 // of the terms
	width   int
}

func (s support) size() int { return s.offset(len(s.terms)) }

// offset is where a view starts in a vector.
func (s support) offset(v int) (at int) {
	for _, terms := range s.terms[:v] {
		at += len(terms)
	}
	return at * s.width
}

// part returns one view's share of a vector.
func (s support) part(vector []float64, v int) []float64 {
	return vector[s.offset(v):][:len(s.terms[v])*s.width]
}

// split returns the features' and the free terms' shares of one view's part.
func (s support) split(vector []float64, v int) (features, free []float64) {
	part, at := s.part(vector, v), len(s.columns[v])*s.width
	return part[:at], part[at:]
}

// termOf returns the term of the k-th entry in a view's part.
func (s support) termOf(v, k int) *term {
	if s.width > 1 {
		k /= s.width
	}
	return s.terms[v][k]
}

// hasColumns reports whether these are the support's features, in every view.
func (s support) hasColumns(columns [][]int) bool {
	return slices.EqualFunc(s.columns, columns, slices.Equal)
}

// carry moves a vector to another support. Features that are new there get 0.
func (s support) carry(vector []float64, to support) []float64 {
	carried := make([]float64, to.size())
	for v, columns := range s.columns {
		src, srcFree := s.split(vector, v)
		dst, dstFree := to.split(carried, v)
		for k, at := range colset.Shared(columns, to.columns[v]) {
			copy(dst[at*s.width:], src[k*s.width:][:s.width])
		}
		copy(dstFree, srcFree)
	}
	return carried
}

// combine stores one view's Σ coefficient·term in dst.
func (s support) combine(dst, vector []float64, v int) {
	clear(dst)
	part, n := s.part(vector, v), len(dst)/s.width
	for c := 0; c < s.width && len(part) > 0; c++ {
		kernel.AddColumns(dst[c*n:][:n], s.values[v], part[c:], s.width)
	}
}

// dots stores each term's products with byEta in one view's part of dst. It alternates
// with combine and runs the other way, so each starts on columns that are still in the cache.
func (s support) dots(dst, byEta []float64, v int) {
	part, n := s.part(dst, v), len(byEta)/s.width
	var products [dotBatch]float64
	for lo := (len(s.values[v]) - 1) / dotBatch * dotBatch; lo >= 0; lo -= dotBatch {
		values := s.values[v][lo:min(lo+dotBatch, len(s.values[v]))]
		for c := range s.width {
			kernel.Dots(products[:], values, byEta[c*n:][:n])
			for j, product := range products[:len(values)] {
				part[(lo+j)*s.width+c] = product
			}
		}
	}
}

// point is a value of θ. Only its support is ever stored or touched.
type point struct {
	support
	theta     []float64
	eta       [][]float64
	objective float64

	// problem.differentiate fills in the rest.
	residual [][]float64 // ∂f/∂η
	gradient []float64   // ∂f/∂θ on the support
}

// coefficient returns θ of a feature, which is 0 off the support.
func (pt *point) coefficient(v, column int) float64 {
	if k, found := slices.BinarySearch(pt.columns[v], column); found {
		return scalarOf(pt.part(pt.theta, v)[k*pt.width:][:pt.width])
	}
	return 0
}

// scalarOf stands for a row by one number: its only entry, or else its norm.
func scalarOf(row []float64) float64 {
	if len(row) == 1 {
		return row[0]
	}
	return vec.Norm(row)
}

// squaredDistance returns ‖θ − θ′‖², with each view's share weighted by a metric.
func (pt *point) squaredDistance(other *point, metric []float64) (sum float64) {
	for v, weight := range metric {
		a, b, own := pt.columns[v], other.columns[v], 0.0
		x, xFree := pt.split(pt.theta, v)
		y, yFree := other.split(other.theta, v)
		for i, k := 0, 0; i < len(a) || k < len(b); {
			inA, inB := k == len(b) || i < len(a) && a[i] <= b[k], i == len(a) || k < len(b) && b[k] <= a[i]
			for c := range pt.width {
				gap := 0.0
				if inA {
					gap = x[i*pt.width+c]
				}
				if inB {
					gap -= y[k*pt.width+c]
				}
				own += gap * gap
			}
			i, k = i+oneIf(inA), k+oneIf(inB)
		}
		for k, value := range xFree {
			own += (value - yFree[k]) * (value - yFree[k])
		}
		sum += weight * own
	}
	return sum
}
