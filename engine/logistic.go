package engine

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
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
	signs []float64 // 1 − 2y

	at lastScore
	// There: the score of the class that a sample is not in, the part of that above 0, and e^−|t|.
	wrong, excess, odds []float64
}

func newLogisticLoss(o Outcome, weights []float64) Loss {
	v := vec.Blocks(4, len(o.Y))
	for i, y := range o.Y {
		v[0][i] = 1 - 2*y
	}
	return &logisticLoss{separableLoss: newSeparableLoss(o, weights), signs: v[0], wrong: v[1], excess: v[2], odds: v[3]}
}

func (l *logisticLoss) visit(eta []float64) {
	n := len(l.y)
	if !l.at.movesTo(eta[:n]) {
		return
	}
	wrong, excess, odds, eta, offset := l.wrong[:n], l.excess[:n], l.odds[:n], eta[:n], l.offset[:n]
	for i, sign := range l.signs[:n] {
		t := sign * (eta[i] + offset[i])
		bits := math.Float64bits(t) // which spare a branch that is hard to foresee
		wrong[i], excess[i], odds[i] = t, math.Float64frombits(bits&^uint64(int64(bits)>>63)), math.Float64frombits(bits|1<<63)
	}
	kernel.Decay(odds)
}

func (l *logisticLoss) Value(eta []float64) float64 {
	l.visit(eta)
	return kernel.Dot(l.weights, l.excess) + kernel.SumLog1p(l.weights, l.odds)
}

func (l *logisticLoss) Gradient(dst, eta []float64) {
	l.visit(eta)
	dst = dst[:len(l.y)]
	kernel.Logistic(dst, l.curvature, l.wrong, l.odds, l.weights)
	kernel.Multiply(dst, dst, l.signs)
}
