package engine

import (
	"slices"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// Loss is ℓ(η; y): a convex function of the samples' scores, summed with their
// weights. It adds the outcome's offset to η itself. Every method costs O(n).
// A Loss holds scratch space, so one goroutine uses it at a time.
type Loss interface {
	// Value returns ℓ(η), or +Inf where that is too large to hold.
	Value(eta []float64) float64
	// Gradient stores ∂ℓ/∂η in dst, and makes η the point that Hessian uses.
	Gradient(dst, eta []float64)
	// Hessian stores (∂²ℓ/∂η²)·column in dst. Applied to each column of a
	// block, it gives the Hessian on that block without an n × n matrix.
	Hessian(dst, column []float64)
}

// NewLoss returns the loss of an outcome whose values its family can take.
// Nil weights are all 1, and a sample of weight 0 or with no outcome has no effect.
func NewLoss(o Outcome, weights []float64) Loss {
	if weights == nil {
		weights = vec.Ones(len(o.Y))
	}
	if o.Offset == nil {
		o.Offset = make([]float64, len(o.Y)*o.Columns())
	}
	return o.Family.mustRules().newLoss(o, o.knownWeights(weights))
}

// knownWeights returns weights that are 0 for the samples with no outcome.
func (o Outcome) knownWeights(weights []float64) []float64 {
	if o.Unknown == nil {
		return weights
	}
	weights = slices.Clone(weights)
	for i, unknown := range o.Unknown {
		if unknown {
			weights[i] = 0
		}
	}
	return weights
}

// separableLoss is the state of a loss that is a sum over samples, and so has
// a diagonal Hessian.
type separableLoss struct {
	y, offset, weights, curvature []float64
}

func newSeparableLoss(o Outcome, weights []float64) separableLoss {
	return separableLoss{o.Y, o.Offset, weights, make([]float64, len(o.Y))}
}

func (l *separableLoss) Hessian(dst, column []float64) {
	kernel.Multiply(dst[:len(l.curvature)], l.curvature, column)
}

// lastScore lets a loss share its work between the value and the gradient, which are mostly asked for at one score.
type lastScore []float64

// movesTo remembers η, and reports whether it differs from the last.
func (s *lastScore) movesTo(eta []float64) bool {
	if kernel.Same(*s, eta) {
		return false
	}
	*s = append((*s)[:0], eta...)
	return true
}
