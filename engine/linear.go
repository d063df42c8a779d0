package engine

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

var linearRules = familyRules{
	family:         Linear,
	quadratic:      true,
	curvatureBound: 1,
	mean:           func(score float64) float64 { return score },
	check: func(o Outcome) error {
		if len(o.Y) > 0 && slices.Min(o.Y) == slices.Max(o.Y) {
			return errors.New("the outcome has the same value for every sample")
		}
		return nil
	},
	start: func(o Outcome, weights []float64) (score []float64, unit float64) {
		mean, variance := stat.PopMeanVariance(lessOffset(o), weights)
		return []float64{mean}, math.Sqrt(variance)
	},
	newLoss: func(o Outcome, weights []float64) Loss {
		l := &linearLoss{newSeparableLoss(o, weights)}
		l.y, l.curvature = lessOffset(o), weights
		return l
	},
}

// lessOffset subtracts once, so that a large offset cannot swamp a small score.
func lessOffset(o Outcome) []float64 {
	y := slices.Clone(o.Y)
	for i, offset := range o.Offset {
		y[i] -= offset
	}
	return y
}

// linearLoss is Σ w(η − y)²/2.
type linearLoss struct{ separableLoss }

func (l *linearLoss) Value(eta []float64) float64 {
	sum := 0.0
	for i, w := range l.weights {
		r := eta[i] - l.y[i]
		sum += w * r * r
	}
	return sum / 2
}

func (l *linearLoss) Gradient(dst, eta []float64) {
	for i, w := range l.weights {
		dst[i] = w * (eta[i] - l.y[i])
	}
}
