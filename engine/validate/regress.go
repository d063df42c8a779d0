package validate

import (
	"context"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/linsolve"
)

// term is one column of a small dense regression.
type term struct {
	column      []float64
	penalty     float64 // the coefficient β costs penalty·β²/2
	nonNegative bool
}

// regression minimises a loss over a handful of terms, by Newton steps on an
// active set. It fits the blend and the no-feature baseline.
type regression struct {
	loss  engine.Loss
	terms []term
	eta   []float64
}

const (
	maxNewtonSteps = 100
	// newtonTolerance ends the search at a fall this small, relative to the loss.
	newtonTolerance = 1e-10
)

// solve improves beta in place, from any feasible start.
func (r *regression) solve(beta []float64) {
	if len(r.terms) == 0 {
		return
	}
	r.eta = make([]float64, len(r.terms[0].column))
	trial := make([]float64, len(beta))
	atZero, value := r.value(trial), r.value(beta)
	if !(value < atZero) {
		clear(beta)
		value = r.value(beta)
	}
	for range maxNewtonSteps {
		step, decrement := r.newtonStep(beta)
		negligible := newtonTolerance * math.Abs(value)
		if !(decrement > negligible) {
			return
		}
		// The whole step ends at the first bound: bent along it, it could lead uphill.
		length, blocked := 1.0, -1
		for j, t := range r.terms {
			if t.nonNegative && length*step[j] > beta[j] {
				length, blocked = beta[j]/step[j], j
			}
		}
		for ; ; length, blocked = length/2, -1 {
			for j, t := range r.terms {
				trial[j] = beta[j] - length*step[j]
				if t.nonNegative {
					trial[j] = max(trial[j], 0) // against rounding
				}
			}
			required := value
			if blocked >= 0 {
				// A bound is worth reaching even if it is too near to gain anything.
				trial[blocked], required = 0, value+negligible
			} else if length == 0 || slices.Equal(trial, beta) {
				return
			}
			if lower := r.value(trial); lower < required {
				value = lower
				break
			}
		}
		copy(beta, trial)
	}
}

// value leaves the scores of beta in r.eta.
func (r *regression) value(beta []float64) (sum float64) {
	clear(r.eta)
	for j, t := range r.terms {
		kernel.Axpy(r.eta, beta[j], t.column)
		sum += t.penalty * beta[j] * beta[j] / 2
	}
	return sum + r.loss.Value(r.eta)
}

// newtonStep returns H⁻¹g and gᵀH⁻¹g at the scores in r.eta, over the terms
// that their bounds do not hold still.
func (r *regression) newtonStep(beta []float64) (step []float64, decrement float64) {
	m := len(r.terms)
	work, gradient, hessian := make([]float64, len(r.eta)), make([]float64, m), make([]float64, m*m)
	r.loss.Gradient(work, r.eta)
	for j, t := range r.terms {
		gradient[j] = kernel.Dot(work, t.column) + t.penalty*beta[j]
	}
	for j, t := range r.terms {
		r.loss.Hessian(work, t.column)
		for k, earlier := range r.terms[:j+1] {
			hessian[j*m+k] = kernel.Dot(work, earlier.column)
		}
		hessian[j*m+j] += t.penalty
	}
	// hold empties the rows of the terms that a move against direction would take
	// out of bounds at once, which switches them off. It reports whether there were any.
	hold := func(direction []float64) (found bool) {
		for j, t := range r.terms {
			if t.nonNegative && beta[j] <= 0 && direction[j] > 0 {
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
