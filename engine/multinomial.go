package engine

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/kernel"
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
	newLoss: func(o Outcome, weights []float64) Loss {
		n := len(o.Y)
		return &softmaxLoss{y: o.Y, offset: o.Offset, weights: weights, classes: o.Classes,
			chance: make([]float64, n*o.Classes), chanceAt: make([]float64, n*o.Classes), mean: make([]float64, n), row: make([]float64, o.Classes)}
	},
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
	n := len(score) / classes
	chances, row := make([]float64, len(score)), make([]float64, classes)
	for i := range n {
		for class := range row {
			row[class] = score[class*n+i]
		}
		_, rest := exponentiate(row)
		for class, odds := range row {
			chances[class*n+i] = odds / (1 + rest)
		}
	}
	return chances
}

// exponentiate replaces each score with exp(score − peak), so that nothing
// overflows. It returns the peak, and the sum of all but the peak's own 1.
func exponentiate(row []float64) (peak, rest float64) {
	top := 0
	for class, score := range row {
		if score > row[top] || math.IsNaN(score) {
			top = class
		}
	}
	peak = row[top]
	for class, score := range row {
		if row[class] = 1; class != top {
			row[class] = math.Exp(score - peak)
			rest += row[class]
		}
	}
	return peak, rest
}

// softmaxLoss is Σ w(log Σ eᵗ − t of the sample's own class).
type softmaxLoss struct {
	y, offset, weights []float64
	classes            int
	chance             []float64 // at the last Gradient
	mean, row          []float64 // scratch, by sample and by class

	// A gradient is mostly asked for where the value just was, so the last score's results are kept.
	at, chanceAt []float64
	valueAt      float64
}

// visit works out the value and the chances at a score.
func (l *softmaxLoss) visit(eta []float64) {
	n := len(l.y)
	if eta = eta[:n*l.classes]; slices.Equal(eta, l.at) {
		return
	}
	sum, logs, row := 0.0, logSum{}, l.row
	for i, w := range l.weights {
		if w == 0 {
			continue
		}
		for class := range row {
			row[class] = eta[class*n+i] + l.offset[class*n+i]
		}
		own := row[int(l.y[i])]
		peak, rest := exponentiate(row)
		sum, logs = sum+w*(peak-own), logs.plus(w, rest)
		share := 1 / (1 + rest)
		for class, odds := range row {
			l.chanceAt[class*n+i] = odds * share
		}
	}
	l.at, l.valueAt = append(l.at[:0], eta...), sum+logs.total()
}

func (l *softmaxLoss) Value(eta []float64) float64 {
	l.visit(eta)
	return l.valueAt
}

func (l *softmaxLoss) Gradient(dst, eta []float64) {
	n := len(l.y)
	l.visit(eta)
	copy(l.chance, l.chanceAt)
	clear(dst[:n*l.classes])
	for class := range l.classes {
		kernel.AddProduct(dst[class*n:][:n], 0, 1, l.weights, l.chance[class*n:])
	}
	for i, w := range l.weights {
		if w > 0 {
			dst[int(l.y[i])*n+i] -= w
		}
	}
}

func (l *softmaxLoss) Hessian(dst, column []float64) {
	n := len(l.y)
	clear(l.mean)
	for class := range l.classes {
		kernel.AddProduct(l.mean, 1, 1, l.chance[class*n:], column[class*n:])
	}
	for class := range l.classes {
		image, chance, x := dst[class*n:][:n], l.chance[class*n:][:n], column[class*n:][:n]
		mean := l.mean[:n]
		for i, w := range l.weights[:n] {
			image[i] = w * chance[i] * (x[i] - mean[i])
		}
	}
}
