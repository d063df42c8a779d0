package sampler

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/linsolve"
	"github.com/gpna/gpna/engine/internal/vec"
)

const (
	// fixedPrecision is so weak that it matters only where a covariate separates the classes.
	fixedPrecision = 1e-3
	// Newton stops once the gain that it predicts, in log likelihood, is below closeEnough.
	closeEnough = 0.01
	maxNewton   = 50
	// A step that moves no score by more than safeStep lowers any of the losses, so it needs no check.
	safeStep = 1
)

// mode is a model's most probable coefficients.
type mode struct {
	coefficients []float64 // dims for each term: the fixed columns, then the features
	score        []float64
	// evidence is the log likelihood with the coefficients integrated out, up to a constant.
	evidence float64
}

// laplace finds modes, and from them the evidence by Laplace's approximation.
type laplace struct {
	*Problem
	likelihood *likelihood
	terms      [][]float64
	precision  float64

	curved                              [][]float64
	residual, change, trial             []float64 // shaped as a score
	gradient, step, hessian, gram, next []float64
}

func newLaplace(p *Problem, weights []float64) *laplace {
	scores := vec.Blocks(3, p.n*p.dims())
	return &laplace{Problem: p, likelihood: newLikelihood(p, weights), residual: scores[0], change: scores[1], trial: scores[2]}
}

// solve improves m, by Newton's method from its coefficients, for the given features and precision of their effects.
func (l *laplace) solve(m *mode, features [][]float64, precision float64) {
	l.terms, l.precision = append(append(l.terms[:0], l.fixed...), features...), precision
	size := len(m.coefficients)
	l.gradient, l.step, l.hessian = resize(l.gradient, size), resize(l.step, size), resize(l.hessian, size*size)
	m.score = resize(m.score, l.n*l.dims())
	l.combine(m.score, m.coefficients)
	for range maxNewton {
		l.differentiate(m)
		copy(l.step, l.gradient)
		linsolve.Cholesky(context.Background(), l.hessian, l.step)
		if gain := kernel.Dot(l.gradient, l.step) / 2; gain < closeEnough {
			m.evidence = gain - l.objective(m.coefficients, m.score) + float64(len(features)*l.dims())*math.Log(precision)/2
			for k := range size {
				m.evidence += math.Log(l.hessian[k*size+k]) // the reciprocal of a pivot
			}
			kernel.Axpy(m.coefficients, -1, l.step)
			return
		}
		if !l.descend(m) {
			break
		}
	}
	m.evidence = math.Inf(-1)
}

func (l *laplace) precisionOf(coefficient int) float64 {
	if coefficient < len(l.fixed)*l.dims() {
		return fixedPrecision
	}
	return l.precision
}

func (l *laplace) combine(score, coefficients []float64) {
	clear(score)
	for t, term := range l.terms {
		for c := range l.dims() {
			kernel.Axpy(score[c*l.n:][:l.n], coefficients[t*l.dims()+c], term)
		}
	}
}

func (l *laplace) objective(coefficients, score []float64) float64 {
	value := l.likelihood.value(score)
	for k, x := range coefficients {
		value += l.precisionOf(k) * x * x / 2
	}
	return value
}

// differentiate fills in the objective's gradient and Hessian.
func (l *laplace) differentiate(m *mode) {
	terms, dims, size := len(l.terms), l.dims(), len(m.coefficients)
	for len(l.curved) < terms {
		l.curved = append(l.curved, make([]float64, l.n))
	}
	l.likelihood.gradient(l.residual, m.score)
	l.gram = resize(l.gram, terms*terms)
	for c := range dims {
		for e := range c + 1 {
			for t, term := range l.terms {
				l.likelihood.curvature(l.curved[t], term, c, e)
			}
			// The products are symmetric, so each band of rows stops at the diagonal.
			const band = 4
			for lo := 0; lo < terms; lo += band {
				hi := min(lo+band, terms)
				kernel.Gram(l.gram[lo*terms:], terms, l.terms[lo:hi], l.curved[:hi])
			}
			for t := range terms {
				for u, x := range l.gram[t*terms:][:t+1] {
					l.hessian[(t*dims+c)*size+u*dims+e], l.hessian[(t*dims+e)*size+u*dims+c] = x, x
				}
			}
		}
	}
	for k, x := range m.coefficients {
		l.gradient[k] = kernel.Dot(l.terms[k/dims], l.residual[k%dims*l.n:]) + l.precisionOf(k)*x
		l.hessian[k*size+k] += l.precisionOf(k)
	}
}

// descend takes as much of the Newton step as lowers the objective. It reports false if the numbers overflowed.
func (l *laplace) descend(m *mode) bool {
	l.combine(l.change, l.step)
	length, share := floats.Norm(l.change, math.Inf(1)), 1.0
	if math.IsNaN(length) || math.IsInf(length, 0) {
		return false
	}
	if length > safeStep {
		before := l.objective(m.coefficients, m.score)
		for ; share*length > safeStep; share /= 2 {
			l.next = append(l.next[:0], m.coefficients...)
			kernel.Axpy(l.next, -share, l.step)
			copy(l.trial, m.score)
			kernel.Axpy(l.trial, -share, l.change)
			if l.objective(l.next, l.trial) < before {
				break
			}
		}
	}
	kernel.Axpy(m.coefficients, -share, l.step)
	kernel.Axpy(m.score, -share, l.change)
	return !slices.ContainsFunc(m.coefficients, math.IsNaN)
}
