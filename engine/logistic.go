package engine

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine/internal/kernel"
)

var logisticRules = familyRules{
	family:         Logistic,
	ridge:          0.01,
	ratio:          "odds ratio",
	logRatios:      true,
	binary:         true,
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
	newLoss: newLogisticLoss,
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
type logisticLoss struct {
	separableLoss
	wrong, odds []float64 // scratch: the score of the class that a sample is not in, and e^−|t|
}

func newLogisticLoss(o Outcome, weights []float64) Loss {
	return &logisticLoss{newSeparableLoss(o, weights), make([]float64, len(o.Y)), make([]float64, len(o.Y))}
}

func (l *logisticLoss) visit(eta []float64) (wrong, odds []float64) {
	n := len(l.y)
	wrong, odds, eta, offset := l.wrong[:n], l.odds[:n], eta[:n], l.offset[:n]
	for i, y := range l.y {
		t := (1 - 2*y) * (eta[i] + offset[i])
		wrong[i], odds[i] = t, -math.Abs(t)
	}
	kernel.Decay(odds)
	return wrong, odds
}

func (l *logisticLoss) Value(eta []float64) float64 {
	wrong, odds := l.visit(eta)
	sum, logs := 0.0, logSum{}
	for i, w := range l.weights {
		sum += w * max(wrong[i], 0)
		logs = logs.plus(w, odds[i])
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
	wrong, odds := l.visit(eta)
	for i, w := range l.weights {
		likelier := 1 / (1 + odds[i])
		// The sign is hard to foresee, so it is an index and not a branch.
		chances := [2]float64{likelier, odds[i] * likelier}
		dst[i] = w * (1 - 2*l.y[i]) * chances[math.Float64bits(wrong[i])>>63]
		l.curvature[i] = w * chances[0] * chances[1]
	}
}
