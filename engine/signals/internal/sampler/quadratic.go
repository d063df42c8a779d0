package sampler

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// quadratic is the loss to second order around one score, with the fixed
// columns solved for. For the features' score s it is s·P·s/2 − response·s.
// One goroutine uses it at a time.
type quadratic struct {
	curvature func(dst, x []float64)
	// P is H − Σ f·fᵀ over these columns f.
	fixed    [][]float64
	response [][]float64 // one for each column of the score
	// For a linear outcome: the sum of squares that the fixed columns leave, and its degrees of freedom.
	squares, freedom float64
	sizes            []float64 // by feature; 0 until asked for
	grams            *gramSpace
}

func newQuadratic(p *Problem, weights, score []float64) *quadratic {
	l, gradient := newLikelihood(p, weights), make([]float64, len(score))
	l.gradient(gradient, score)
	q := &quadratic{curvature: l.curvature(), sizes: make([]float64, len(p.Features)), grams: newGramSpace(p.n)}
	q.response = vec.Blocks(p.dims(), p.n)
	for c, response := range q.response {
		q.curvature(response, p.column(score, c))
		kernel.Axpy(response, -1, gradient[c*p.n:])
	}
	if p.quadratic() {
		q.squares = kernel.Dot(q.response[0], p.outcome.Y)
		q.freedom = max(1, sum(weights)*(1-float64(len(p.fixed))/float64(p.n)))
	}
	for _, column := range p.fixed {
		curved := make([]float64, p.n)
		q.apply(curved, column)
		size := kernel.Dot(column, curved)
		if size < fixedPrecision {
			continue // as for a covariate that is constant within each stratum
		}
		for _, response := range q.response {
			product := kernel.Dot(column, response)
			kernel.Axpy(response, -product/size, curved)
			q.squares -= product * product / size
		}
		floats.Scale(1/math.Sqrt(size), curved)
		q.fixed = append(q.fixed, curved)
	}
	return q
}

// apply stores P·x in dst.
func (q *quadratic) apply(dst, x []float64) {
	q.curvature(dst, x)
	for _, f := range q.fixed {
		kernel.Axpy(dst, -kernel.Dot(f, x), f)
	}
}

// size returns x·P·x for a feature with the values x.
func (q *quadratic) size(feature int, x []float64) float64 {
	if q.sizes[feature] == 0 {
		q.apply(q.grams.curved[0], x)
		q.sizes[feature] = max(0, kernel.Dot(x, q.grams.curved[0]))
	}
	return q.sizes[feature]
}
