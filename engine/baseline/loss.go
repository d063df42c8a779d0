package baseline

import (
	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// meanLoss is ℓ/n, where n is the total weight. Dividing the weights instead
// would add a constant to Cox's loss.
type meanLoss struct {
	sum    engine.Loss
	factor float64
}

// newMeanLoss also returns each sample's share of the weight. Nil weights are equal.
func newMeanLoss(o engine.Outcome, weights []float64) (loss meanLoss, shares []float64) {
	ones := vec.Ones(len(o.Y))
	if weights == nil {
		weights = ones
	}
	loss = meanLoss{engine.NewLoss(o, weights), 1 / kernel.Dot(weights, ones)}
	return loss, floats.ScaleTo(make([]float64, len(weights)), loss.factor, weights)
}

func (l meanLoss) Value(eta []float64) float64 { return l.factor * l.sum.Value(eta) }

func (l meanLoss) Gradient(dst, eta []float64) {
	l.sum.Gradient(dst, eta)
	floats.Scale(l.factor, dst)
}

func (l meanLoss) Hessian(dst, column []float64) {
	l.sum.Hessian(dst, column)
	floats.Scale(l.factor, dst)
}
