package engine

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

var poissonRules = familyRules{
	family:    Poisson,
	ridge:     0.01,
	ratio:     "rate ratio",
	logRatios: true,
	counts:    true,
	unbounded: "the zero counts are separable from the others",
	mean:      math.Exp,
	check: func(o Outcome) error {
		for i, y := range o.Y {
			if y < 0 {
				return &SampleError{i, fmt.Sprintf("count %g is negative", y)}
			}
			if y != math.Trunc(y) {
				return &SampleError{i, fmt.Sprintf("count %g is not a whole number", y)}
			}
		}
		for i, offset := range o.Offset {
			if math.Abs(offset) > 200 {
				return &SampleError{i, fmt.Sprintf("offset %g is too large: give the log of the exposure, not the exposure", offset)}
			}
		}
		if len(o.Y) > 0 && slices.Max(o.Y) == 0 {
			return errors.New("every count is zero")
		}
		return nil
	},
	start: func(o Outcome, weights []float64) (score []float64, unit float64) {
		var count, exposure, total float64
		for i, w := range weights {
			count += w * o.Y[i]
			exposure += w * math.Exp(o.Offset[i])
			total += w
		}
		count = max(count, 1e-9*total)
		return []float64{math.Log(count / exposure)}, count / total
	},
	newLoss: func(o Outcome, weights []float64) Loss {
		l := &poissonLoss{separableLoss: newSeparableLoss(o, weights), logY: make([]float64, len(o.Y))}
		for i, y := range o.Y {
			l.logY[i] = math.Log(max(y, 1))
		}
		return l
	},
}

// poissonLoss is half the deviance, Σ w(eᵗ − y − y(t − log y)). It differs
// from the negative log likelihood by a constant, and is never negative.
type poissonLoss struct {
	separableLoss
	logY []float64
}

func (l *poissonLoss) Value(eta []float64) float64 {
	sum := 0.0
	for i, w := range l.weights {
		if w == 0 {
			continue
		}
		t := eta[i] + l.offset[i]
		if y := l.y[i]; y > 0 {
			// This form does not cancel when a large count is fitted well.
			d := t - l.logY[i]
			sum += w * y * (math.Expm1(d) - d)
		} else {
			sum += w * math.Exp(t)
		}
	}
	return sum
}

func (l *poissonLoss) Gradient(dst, eta []float64) {
	for i, w := range l.weights {
		dst[i], l.curvature[i] = 0, 0
		if w > 0 {
			mean := math.Exp(eta[i] + l.offset[i])
			dst[i], l.curvature[i] = w*(mean-l.y[i]), w*mean
		}
	}
}
