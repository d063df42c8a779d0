// Package regress fits a handful of dense columns under any of the engine's
// losses: blends, calibration slopes and the model with no features.
package regress

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/linsolve"
)

// Term is one column of a regression, laid out as a score.
type Term struct {
	Column      []float64
	Penalty     float64 // the coefficient β costs Penalty·β²/2
	NonNegative bool
}

// ByClass returns the terms that give a column of samples its own effect on each
// column of a score. Of several classes the first is the reference, and has none.
func ByClass(column []float64, columns int) (terms []Term) {
	for class := min(1, columns-1); class < columns; class++ {
		spread := make([]float64, len(column)*columns)
		copy(spread[class*len(column):], column)
		terms = append(terms, Term{Column: spread})
	}
	return terms
}

// Centred turns the coefficients of ByClass's terms into one for each column, which for several classes sum to 0.
func Centred(beta []float64, columns int) []float64 {
	if columns == 1 {
		return beta[:1:1]
	}
	all := append([]float64{0}, beta[:columns-1]...)
	floats.AddConst(-floats.Sum(all)/float64(columns), all)
	return all
}

// Regression minimises a loss over its terms, by Newton steps on an active set.
type Regression struct {
	Loss   engine.Loss
	Terms  []Term
	Offset []float64 // added to the score; nil means 0
	// Tolerance ends the search at a fall this small, relative to the loss. 0 means 10⁻¹⁰.
	Tolerance float64
	eta       []float64
}

const maxNewtonSteps = 100

// Solve improves beta in place, from any feasible start. It returns the loss there, with the penalties.
func (r *Regression) Solve(beta []float64) float64 {
	if len(r.Terms) == 0 {
		return math.NaN()
	}
	r.eta = make([]float64, len(r.Terms[0].Column))
	trial := make([]float64, len(beta))
	atZero, value := r.value(trial), r.value(beta)
	if !(value < atZero) {
		clear(beta)
		value = r.value(beta)
	}
	for range maxNewtonSteps {
		step, decrement := r.newtonStep(beta)
		negligible := cmp.Or(r.Tolerance, 1e-10) * math.Abs(value)
		if !(decrement > negligible) {
			return value
		}
		// The whole step ends at the first bound: bent along it, it could lead uphill.
		length, blocked := 1.0, -1
		for j, t := range r.Terms {
			if t.NonNegative && length*step[j] > beta[j] {
				length, blocked = beta[j]/step[j], j
			}
		}
		for ; ; length, blocked = length/2, -1 {
			for j, t := range r.Terms {
				trial[j] = beta[j] - length*step[j]
				if t.NonNegative {
					trial[j] = max(trial[j], 0) // against rounding
				}
			}
			required := value
			if blocked >= 0 {
				// A bound is worth reaching even if it is too near to gain anything.
				trial[blocked], required = 0, value+negligible
			} else if length == 0 || slices.Equal(trial, beta) {
				return value
			}
			if lower := r.value(trial); lower < required {
				value = lower
				break
			}
		}
		copy(beta, trial)
	}
	return value
}

// Step returns what one Newton step would take from beta. After Solve it is
// near 0, unless the minimum is at infinity.
func (r *Regression) Step(beta []float64) []float64 {
	r.eta = make([]float64, len(r.Terms[0].Column))
	r.Score(r.eta, beta)
	step, _ := r.newtonStep(beta)
	return step
}

// Score stores the scores of beta in dst.
func (r *Regression) Score(dst, beta []float64) {
	clear(dst)
	copy(dst, r.Offset)
	for j, t := range r.Terms {
		kernel.Axpy(dst, beta[j], t.Column)
	}
}

// value leaves the scores of beta in r.eta.
func (r *Regression) value(beta []float64) (sum float64) {
	r.Score(r.eta, beta)
	for j, t := range r.Terms {
		sum += t.Penalty * beta[j] * beta[j] / 2
	}
	return sum + r.Loss.Value(r.eta)
}

// newtonStep returns H⁻¹g and gᵀH⁻¹g at the scores in r.eta, over the terms
// that their bounds do not hold still.
func (r *Regression) newtonStep(beta []float64) (step []float64, decrement float64) {
	m := len(r.Terms)
	work, gradient, hessian := make([]float64, len(r.eta)), make([]float64, m), make([]float64, m*m)
	r.Loss.Gradient(work, r.eta)
	for j, t := range r.Terms {
		gradient[j] = kernel.Dot(work, t.Column) + t.Penalty*beta[j]
	}
	for j, t := range r.Terms {
		r.Loss.Hessian(work, t.Column)
		for k, earlier := range r.Terms[:j+1] {
			hessian[j*m+k] = kernel.Dot(work, earlier.Column)
		}
		hessian[j*m+j] += t.Penalty
	}
	// hold empties the rows of the terms that a move against direction would take
	// out of bounds at once, which switches them off. It reports whether there were any.
	hold := func(direction []float64) (found bool) {
		for j, t := range r.Terms {
			if t.NonNegative && beta[j] <= 0 && direction[j] > 0 {
				clear(hessian[j*m:][:m])
				found = true
			}
		}
		return found
	}
	hold(gradient)
	for step == nil || hold(step) {
		step = slices.Clone(gradient)
		linsolve.Cholesky(context.Background(), slices.Clone(hessian), step) // too small to need cancelling
	}
	return step, kernel.Dot(step, gradient)
}
