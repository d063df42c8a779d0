package sampler

import (
	"math"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// likelihood is the family's loss as a function of a score with dims columns
// of n values. It holds scratch space, so one goroutine uses it at a time.
type likelihood struct {
	*Problem
	loss    engine.Loss
	weights []float64
	// The rest serves several classes, whose Hessian is w(diag p − p·pᵀ) for each sample.
	means              []float64 // shaped as a score: the mean of each contrast under p
	in, out, chances   []float64 // with a column for each class
	observed           []float64 // likewise: 1 in a sample's own class
	running, perWeight []float64
}

func newLikelihood(p *Problem, weights []float64) *likelihood {
	l := &likelihood{Problem: p, loss: engine.NewLoss(p.outcome, weights), weights: weights}
	if p.contrasts != nil {
		byClass := vec.Blocks(4, p.n*p.outcome.Classes)
		l.in, l.out, l.chances, l.observed = byClass[0], byClass[1], byClass[2], byClass[3]
		l.means, l.running, l.perWeight = make([]float64, p.n*p.dims()), make([]float64, p.n), make([]float64, p.n)
		for i, y := range p.outcome.Y {
			l.observed[int(y)*p.n+i], l.perWeight[i] = 1, 1/max(weights[i], math.SmallestNonzeroFloat32)
		}
	}
	return l
}

func (l *likelihood) value(score []float64) float64 {
	if l.contrasts == nil {
		return l.loss.Value(score)
	}
	l.contrasts.expand(l.in, score, l.running)
	return l.loss.Value(l.in)
}

// gradient stores the loss's gradient in dst, and makes score the point of every later curvature.
func (l *likelihood) gradient(dst, score []float64) {
	if l.contrasts == nil {
		l.loss.Gradient(dst, score)
		return
	}
	l.contrasts.expand(l.in, score, l.running)
	l.loss.Gradient(l.out, l.in)
	l.contrasts.contract(dst, l.out, l.running)
	// The gradient is w(p − y).
	for class := range l.outcome.Classes {
		kernel.Multiply(l.column(l.chances, class), l.perWeight, l.out[class*l.n:])
	}
	kernel.Axpy(l.chances, 1, l.observed)
	l.contrasts.contract(l.means, l.chances, l.running)
}

// hessian stores H·x in dst. Both are shaped as a score, and may be the same.
func (l *likelihood) hessian(dst, x []float64) {
	l.contrasts.expand(l.in, x, l.running)
	l.loss.Hessian(l.out, l.in)
	l.contrasts.contract(dst, l.out, l.running)
}

// between stores each sample's curvature between two contrasts.
func (l *likelihood) between(dst []float64, c, e int) {
	clear(dst)
	kernel.AddProduct(dst, 0, -1, l.means[c*l.n:], l.means[e*l.n:])
	for class := range l.outcome.Classes {
		if product := l.contrasts[c].of(class) * l.contrasts[e].of(class); product != 0 {
			kernel.Axpy(dst, product, l.chances[class*l.n:])
		}
	}
	kernel.Multiply(dst, dst, l.weights)
}

// curvature returns a function that stores H·x in dst, for one column of a score.
// For several classes, H is the mean of the columns' own parts of the Hessian.
func (l *likelihood) curvature() func(dst, x []float64) {
	if l.contrasts == nil {
		return l.loss.Hessian
	}
	mean := make([]float64, l.n)
	for c := range l.contrasts {
		l.between(l.running, c, c)
		kernel.Axpy(mean, 1/float64(l.dims()), l.running)
	}
	return func(dst, x []float64) { kernel.Multiply(dst, mean, x) }
}
