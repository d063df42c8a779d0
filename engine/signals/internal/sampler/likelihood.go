package sampler

import (
	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// likelihood is the family's loss as a function of a score with dims columns
// of n values. It holds scratch space, so one goroutine uses it at a time.
type likelihood struct {
	loss      engine.Loss
	n         int
	contrasts [][]float64
	// The rest serves several classes, whose Hessian is one small matrix for each sample.
	in, out  []float64   // with a column for each class
	blocks   [][]float64 // blocks[c] is column c of every sample's matrix
	diagonal []float64   // the mean of each sample's diagonal
}

func newLikelihood(p *Problem, weights []float64) *likelihood {
	l := &likelihood{loss: engine.NewLoss(p.outcome, weights), n: p.n, contrasts: p.contrasts}
	if l.contrasts != nil {
		l.in, l.out = make([]float64, p.n*p.outcome.Classes), make([]float64, p.n*p.outcome.Classes)
		l.blocks, l.diagonal = vec.Blocks(p.dims(), p.n*p.dims()), make([]float64, p.n)
	}
	return l
}

func (l *likelihood) value(score []float64) float64 { return l.loss.Value(l.expand(score)) }

// gradient stores the loss's gradient in dst, and makes score the point of every later curvature.
func (l *likelihood) gradient(dst, score []float64) {
	if l.contrasts == nil {
		l.loss.Gradient(dst, score)
		return
	}
	l.loss.Gradient(l.out, l.expand(score))
	l.contract(dst)
	clear(l.diagonal)
	for c, contrast := range l.contrasts {
		for class, x := range contrast {
			for i := range l.n {
				l.in[class*l.n+i] = x
			}
		}
		l.loss.Hessian(l.out, l.in)
		l.contract(l.blocks[c])
		kernel.Axpy(l.diagonal, 1/float64(len(l.contrasts)), l.blocks[c][c*l.n:])
	}
}

// curvature stores H·x in dst, for the part of the Hessian between the score's columns c and e.
func (l *likelihood) curvature(dst, x []float64, c, e int) {
	if l.contrasts == nil {
		l.loss.Hessian(dst, x)
		return
	}
	floats.MulTo(dst, l.blocks[c][e*l.n:][:l.n], x)
}

// meanCurvature is curvature averaged over the score's columns.
func (l *likelihood) meanCurvature(dst, x []float64) {
	if l.contrasts == nil {
		l.loss.Hessian(dst, x)
		return
	}
	floats.MulTo(dst, l.diagonal, x)
}

func (l *likelihood) expand(score []float64) []float64 {
	if l.contrasts == nil {
		return score
	}
	clear(l.in)
	for c, contrast := range l.contrasts {
		for class, x := range contrast {
			kernel.Axpy(l.in[class*l.n:][:l.n], x, score[c*l.n:])
		}
	}
	return l.in
}

func (l *likelihood) contract(dst []float64) {
	clear(dst)
	for c, contrast := range l.contrasts {
		for class, x := range contrast {
			kernel.Axpy(dst[c*l.n:][:l.n], x, l.out[class*l.n:])
		}
	}
}
