package engine

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// MaxClasses is the most classes that a Multinomial outcome can have.
const MaxClasses = 64

var multinomialRules = familyRules{
	family:         Multinomial,
	ridge:          0.01,
	logRatios:      true,
	columnPerClass: true,
	curvatureBound: 0.5,
	unbounded:      "the classes are separable",
	mean:           func(float64) float64 { return math.NaN() },
	stratum:        func(o Outcome, row int) int { return int(o.Y[row]) },
	check:          checkClasses,
	start:          logShares,
	newLoss:        newSoftmaxLoss,
}

func checkClasses(o Outcome) error {
	if o.Classes < 2 || o.Classes > MaxClasses {
		return fmt.Errorf("a multinomial outcome has from 2 to %d classes, not %d", MaxClasses, o.Classes)
	}
	if o.Offset != nil {
		return errors.New("a multinomial outcome takes no offset, as it would be the same for every class")
	}
	seen := make([]bool, o.Classes)
	for i, y := range o.Y {
		if y < 0 || y >= float64(o.Classes) || y != math.Trunc(y) {
			return &SampleError{i, fmt.Sprintf("a class is a whole number from 0 to %d, not %g", o.Classes-1, y)}
		}
		seen[int(y)] = true
	}
	if class := slices.Index(seen, false); class >= 0 {
		return fmt.Errorf("class %d of %d has no sample", class+1, o.Classes)
	}
	return nil
}

// logShares returns the log of each class's share, centred.
func logShares(o Outcome, weights []float64) (score []float64, unit float64) {
	score = make([]float64, o.Classes)
	for i, w := range weights {
		score[int(o.Y[i])] += w
	}
	mean := 0.0
	for class, weight := range score {
		score[class] = math.Log(max(weight, 1e-9))
		mean += score[class] / float64(o.Classes)
	}
	for class := range score {
		score[class] -= mean
	}
	return score, 1
}

// Softmax turns a score with a column for each class into their chances, laid out alike.
func Softmax(score []float64, classes int) []float64 {
	chances := slices.Clone(score)
	kernel.SubtractPeaks(chances, len(score)/classes)
	kernel.Decay(chances)
	kernel.Normalise(chances, make([]float64, len(score)/classes))
	return chances
}

// softmaxLoss is Σ w(log Σ eᵗ − t of the sample's own class). Only a score less the
// sample's greatest is exponentiated, so nothing overflows, and tiny odds keep their digits.
type softmaxLoss struct {
	offset, weights  []float64
	classes          int
	observed         []float64 // each sample's weight, in the column of its own class
	ignored          []int     // the samples of no weight
	chance, weighted []float64 // at the last Gradient; the second is times the weights
	scratch          []float64 // by sample

	at       lastScore
	chanceAt []float64
	valueAt  float64
}

func newSoftmaxLoss(o Outcome, weights []float64) Loss {
	n, v := len(o.Y), vec.Blocks(4, len(o.Y)*o.Classes)
	l := &softmaxLoss{offset: o.Offset, weights: weights, classes: o.Classes,
		observed: v[0], chance: v[1], weighted: v[2], chanceAt: v[3], scratch: make([]float64, n)}
	for i, w := range weights {
		if w > 0 {
			l.observed[int(o.Y[i])*n+i] = w
		} else {
			l.ignored = append(l.ignored, i)
		}
	}
	return l
}

// visit works out the value and the chances at a score.
func (l *softmaxLoss) visit(eta []float64) {
	n, scores := len(l.weights), l.chanceAt
	if !l.at.movesTo(eta[:len(scores)]) {
		return
	}
	copy(scores, eta)
	kernel.Axpy(scores, 1, l.offset)
	for _, i := range l.ignored { // its scores may be anything
		for class := range l.classes {
			scores[class*n+i] = 0
		}
	}
	kernel.SubtractPeaks(scores, n)
	shortfall := -kernel.Dot(l.observed, scores)
	if math.IsNaN(shortfall) { // it may be only 0·∞, from another class that has no chance
		shortfall = 0
		for at, w := range l.observed {
			if w > 0 {
				shortfall -= w * scores[at]
			}
		}
	}
	kernel.Decay(scores)
	kernel.Normalise(scores, l.scratch)
	l.valueAt = shortfall + kernel.SumLog1p(l.weights, l.scratch)
}

func (l *softmaxLoss) Value(eta []float64) float64 {
	l.visit(eta)
	return l.valueAt
}

func (l *softmaxLoss) Gradient(dst, eta []float64) {
	n := len(l.weights)
	l.visit(eta)
	copy(l.chance, l.chanceAt)
	for class := range l.classes {
		kernel.Multiply(l.weighted[class*n:][:n], l.weights, l.chance[class*n:])
	}
	kernel.Axpy(dst[:copy(dst, l.weighted)], -1, l.observed)
}

func (l *softmaxLoss) Hessian(dst, column []float64) {
	n, mean := len(l.weights), l.scratch
	clear(mean)
	for class := range l.classes {
		kernel.AddProduct(mean, 1, 1, l.chance[class*n:], column[class*n:])
	}
	for class := range l.classes {
		image, weighted := dst[class*n:][:n], l.weighted[class*n:]
		kernel.Multiply(image, weighted, column[class*n:])
		kernel.AddProduct(image, 1, -1, weighted, mean)
	}
}
