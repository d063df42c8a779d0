package engine

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

var logisticRules = familyRules{
	family:         Logistic,
	ridge:          0.01,
	ratio:          "odds ratio",
	logRatios:      true,
	curvatureBound: 0.25,
	unbounded:      "the classes are separable",
	mean:           sigmoid,
	stratum:        func(o Outcome, row int) int { return int(o.Y[row]) },
	check: func(o Outcome) error {
		for i, y := range o.Y {
			if y != 0 && y != 1 {
				return &SampleError{i, fmt.Sprintf("a logistic outcome is 0 or 1, not %g", y)}
			}
		}
		if !slices.Contains(o.Y, 0) || !slices.Contains(o.Y, 1) {
			return errors.New("every sample is in the same class")
		}
		return nil
	},
	start: func(o Outcome, weights []float64) (score []float64, unit float64) {
		share := min(max(stat.Mean(o.Y, weights), 1e-9), 1-1e-9)
		return []float64{math.Log(share / (1 - share))}, 1
	},
	newLoss: func(o Outcome, weights []float64) Loss { return &logisticLoss{newSeparableLoss(o, weights)} },
}

func sigmoid(t float64) float64 {
	e := math.Exp(-math.Abs(t))
	if t >= 0 {
		return 1 / (1 + e)
	}
	return e / (1 + e)
}

// logisticLoss is Σ w(log(1 + eᵗ) − yt). Only e^−|t| is ever formed, so
// nothing overflows, and a well-classified sample keeps its tiny loss.
type logisticLoss struct{ separableLoss }

func (l *logisticLoss) Value(eta []float64) float64 {
	sum, logs := 0.0, logSum{}
	for i, w := range l.weights {
		wrong := (1 - 2*l.y[i]) * (eta[i] + l.offset[i])
		sum += w * max(wrong, 0)
		logs = logs.plus(w, math.Exp(-math.Abs(wrong)))
	}
	return sum + logs.total()
}

// logSum is Σ w·log(1 + x), with one logarithm for each run of equal weights.
type logSum struct {
	closed float64
	// excess is the run's Π(1 + x) − 1, which keeps the digits of tiny terms.
	weight, excess float64
}

func (s logSum) plus(weight, x float64) logSum {
	if weight != s.weight || s.excess > 1e100 {
		return logSum{s.total(), weight, x}
	}
	return logSum{s.closed, weight, s.excess*(1+x) + x}
}

func (s logSum) total() float64 { return s.closed + s.weight*math.Log1p(s.excess) }

func (l *logisticLoss) Gradient(dst, eta []float64) {
	for i, w := range l.weights {
		sign := 1 - 2*l.y[i]
		miss := sigmoid(sign * (eta[i] + l.offset[i]))
		dst[i] = w * sign * miss
		l.curvature[i] = w * miss * (1 - miss)
	}
}
