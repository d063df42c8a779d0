package sampler

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
)

const (
	// fixedPrecision is so weak that it matters only where a covariate separates the classes.
	fixedPrecision = 1e-3
	// Newton stops once the gain that it predicts, in log likelihood, is below closeEnough. The
	// evidence includes that gain, but its determinant is then off by about 0.1, or 0.2 near separation.
	closeEnough = 0.1
	maxNewton   = 50
	// determinantSlack is how much the evidence may yet gain from a change in the Hessian.
	determinantSlack = 0.5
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
	terms      columns
	precision  float64

	residual, change, trial []float64 // shaped as a score
	gradient, step, next    []float64 // shaped as the coefficients
	hessian, part           symmetric
	byClass                 byClass
	diagonal, products      []float64
	grams                   *gramSpace
	ones                    []float64
}

func newLaplace(p *Problem, weights []float64) *laplace {
	scores := vec.Blocks(3, p.n*p.dims())
	return &laplace{Problem: p, likelihood: newLikelihood(p, weights), residual: scores[0], change: scores[1], trial: scores[2],
		diagonal: make([]float64, p.n), grams: newGramSpace(p.n)}
}

// solve improves m, by Newton's method from its coefficients, for the given features and precision of their effects.
func (l *laplace) solve(m *mode, features columns, precision float64) {
	l.solveAbove(m, features, precision, math.Inf(-1))
}

// solveAbove is solve, except that it leaves only a rough evidence, below the bar, once that is out of reach.
// What is left to gain is taken to be at most twice what Newton predicts, as in an exponential tail.
func (l *laplace) solveAbove(m *mode, features columns, precision, bar float64) {
	l.terms.reset(features.inSingles)
	l.terms.values = append(append(l.terms.values, l.fixed...), features.values...)
	l.terms.singles = append(append(l.terms.singles, l.fixedSingles...), features.singles...)
	l.precision = precision
	l.gradient, l.step = resize(l.gradient, len(m.coefficients)), resize(l.step, len(m.coefficients))
	m.score = resize(m.score, l.n*l.dims())
	l.combine(m.score, m.coefficients)
	prior := float64(len(features.values)*l.dims()) * math.Log(precision) / 2
	for range maxNewton {
		l.likelihood.gradient(l.residual, m.score)
		l.project(l.gradient, l.residual, m.coefficients)
		halfLogDet := l.newtonStep()
		if math.IsInf(halfLogDet, 1) {
			break
		}
		gain, objective := kernel.Dot(l.gradient, l.step)/2, l.objective(m.coefficients, m.score)
		m.evidence = gain - objective + prior - halfLogDet
		if gain < closeEnough || m.evidence+gain+determinantSlack < bar {
			kernel.Axpy(m.coefficients, -1, l.step)
			return
		}
		if !l.descend(m, objective) {
			break
		}
	}
	m.evidence = math.Inf(-1)
}

func (l *laplace) precisionOf(term int) float64 {
	if term < len(l.fixed) {
		return fixedPrecision
	}
	return l.precision
}

func (l *laplace) combine(score, coefficients []float64) {
	clear(score)
	for c := 0; c < l.dims() && len(l.terms.values) > 0; c++ {
		kernel.AddColumns(l.column(score, c), l.terms.values, coefficients[c:], l.dims())
	}
}

func (l *laplace) objective(coefficients, score []float64) float64 {
	fixed, effects := coefficients[:len(l.fixed)*l.dims()], coefficients[len(l.fixed)*l.dims():]
	return l.likelihood.value(score) + (fixedPrecision*kernel.Dot(fixed, fixed)+l.precision*kernel.Dot(effects, effects))/2
}

// project stores the terms' products with the columns of a score, plus the precisions times some coefficients.
func (l *laplace) project(dst, score, coefficients []float64) {
	dims := l.dims()
	l.products = resize(l.products, len(l.terms.values))
	for c := range dims {
		kernel.Dots(l.products, l.terms.values, l.column(score, c))
		for t, product := range l.products {
			dst[t*dims+c] = product + l.precisionOf(t)*coefficients[t*dims+c]
		}
	}
}

// gram stores the terms' products under a curvature. Each band of rows starts at the diagonal.
func (l *laplace) gram(dst *symmetric, h curvature) {
	dst.reset(len(l.terms.values))
	l.grams.use(h, &l.terms)
	for lo := 0; lo < dst.size; lo += band {
		l.grams.rows(dst.values[lo*dst.stride+lo:], dst.stride, &l.terms, lo, min(lo+band, dst.size), lo)
	}
}

// newtonStep solves for the step, and returns half the log determinant of the objective's Hessian.
func (l *laplace) newtonStep() (halfLogDet float64) {
	dims := l.dims()
	switch {
	case !l.outcome.Family.HasIntercept(): // risk sets tie the samples together
		l.gram(&l.hessian, curvature{apply: l.likelihood.loss.Hessian})
	case l.contrasts == nil:
		if l.ones == nil {
			l.ones = vec.Ones(l.n)
		}
		l.likelihood.loss.Hessian(l.diagonal, l.ones)
		l.gram(&l.hessian, curvature{diagonal: l.diagonal})
	case dims <= l.wholeUpTo:
		l.classHessian()
	default:
		return l.stepByClass()
	}
	for k := range l.hessian.size {
		l.hessian.row(k)[0] += l.precisionOf(k / dims)
	}
	halfLogDet = l.hessian.factorise()
	copy(l.step, l.gradient)
	l.hessian.solve(l.step)
	return halfLogDet
}

// classHessian fills in the loss's Hessian, for each pair of contrasts in turn.
func (l *laplace) classHessian() {
	l.hessian.reset(len(l.step))
	dims, stride := l.dims(), l.hessian.stride
	for c := range dims {
		for e := range c + 1 {
			l.likelihood.between(l.diagonal, c, e)
			l.gram(&l.part, curvature{diagonal: l.diagonal})
			for t := range l.terms.values {
				corner := l.hessian.values[t*dims*(stride+1):]
				first, second := corner[c*stride+e:], corner[e*stride+c:]
				for u, x := range l.part.row(t) {
					first[u*dims], second[u*dims] = x, x
				}
			}
		}
	}
}

// descend takes as much of the Newton step as lowers the objective. It reports false if the numbers overflowed.
func (l *laplace) descend(m *mode, before float64) bool {
	l.combine(l.change, l.step)
	length, share := largest(l.change), 1.0
	if math.IsNaN(length) || math.IsInf(length, 0) {
		return false
	}
	for ; share*length > safeStep; share /= 2 {
		l.next = append(l.next[:0], m.coefficients...)
		kernel.Axpy(l.next, -share, l.step)
		copy(l.trial, m.score)
		kernel.Axpy(l.trial, -share, l.change)
		if l.objective(l.next, l.trial) < before {
			break
		}
	}
	kernel.Axpy(m.coefficients, -share, l.step)
	kernel.Axpy(m.score, -share, l.change)
	return !slices.ContainsFunc(m.coefficients, math.IsNaN)
}
