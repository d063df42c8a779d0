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
	newLoss: func(o Outcome, weights []float64) Loss {
		n, v := len(o.Y), vec.Blocks(3, len(o.Y)*o.Classes)
		return &softmaxLoss{y: o.Y, offset: o.Offset, weights: weights, classes: o.Classes,
			chance: v[0], weighted: v[1], chanceAt: v[2], mean: make([]float64, n), leaders: make([]leader, n)}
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
	chances := slices.Clone(score)
	softmax(chances, make([]leader, len(score)/classes))
	return chances
}

// leader is one sample's likeliest class.
type leader struct {
	class int
	score float64
	rest  float64 // the odds of all the other classes against it
}

// softmax is Softmax in place, with a leader for each sample. Only a score less
// the leader's is exponentiated, so nothing overflows, and tiny odds keep their digits.
func softmax(scores []float64, leaders []leader) {
	n := len(leaders)
	for i := range leaders {
		top := scores[i]
		for at := i + n; at < len(scores); at += n {
			top = max(top, scores[at])
		}
		best := 0
		for class, at := 0, i; at < len(scores); class, at = class+1, at+n {
			if scores[at] == top {
				best = class
			}
			scores[at] -= top
		}
		leaders[i], scores[best*n+i] = leader{class: best, score: top}, 0
	}
	kernel.Decay(scores)
	for i := range leaders {
		own, rest := leaders[i].class*n+i, 0.0
		scores[own] = 0
		for at := i; at < len(scores); at += n {
			rest += scores[at]
		}
		scores[own], leaders[i].rest = 1, rest
		share := 1 / (1 + rest)
		for at := i; at < len(scores); at += n {
			scores[at] *= share
		}
	}
}

// softmaxLoss is Σ w(log Σ eᵗ − t of the sample's own class).
type softmaxLoss struct {
	y, offset, weights []float64
	classes            int
	chance, weighted   []float64 // at the last Gradient; the second is times the weights
	mean               []float64 // scratch, by sample
	leaders            []leader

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
	copy(l.chanceAt, eta)
	kernel.Axpy(l.chanceAt, 1, l.offset)
	softmax(l.chanceAt, l.leaders)
	sum, logs := 0.0, logSum{}
	for i, w := range l.weights {
		if w > 0 {
			own := int(l.y[i])*n + i
			sum, logs = sum+w*(l.leaders[i].score-(eta[own]+l.offset[own])), logs.plus(w, l.leaders[i].rest)
			continue
		}
		for class := range l.classes { // its scores may be anything
			l.chanceAt[class*n+i] = 0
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
	clear(l.weighted)
	for class := range l.classes {
		kernel.AddProduct(l.weighted[class*n:][:n], 0, 1, l.weights, l.chance[class*n:])
	}
	copy(dst, l.weighted)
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
	clear(dst[:n*l.classes])
	for class := range l.classes {
		image, weighted := dst[class*n:][:n], l.weighted[class*n:]
		kernel.AddProduct(image, 0, 1, weighted, column[class*n:])
		kernel.AddProduct(image, 1, -1, weighted, l.mean)
	}
}
