package metrics

import (
	"math"

	"github.com/gpna/gpna/engine"
)

// Classify gives each sample's likeliest class, counted from 0, or −1 where its
// score is NaN. A tie goes to the earlier class. It is nil for a family without classes.
func Classify(o engine.Outcome, score []float64) []int {
	if classCount(o) == 0 {
		return nil
	}
	// With no features, equally common classes tie, and rounding must not part them.
	const tied = 1e-9
	eta := withOffset(o, score)
	n := len(eta) / o.Columns()
	classes := make([]int, n)
	for i := range classes {
		switch {
		case math.IsNaN(eta[i]):
			classes[i] = -1
		case o.Columns() == 1 && eta[i] > tied:
			classes[i] = 1
		}
		for class := 1; class < o.Columns() && classes[i] >= 0; class++ {
			if eta[class*n+i] > eta[classes[i]*n+i]+tied {
				classes[i] = class
			}
		}
	}
	return classes
}

// classCount is 0 for a family without classes.
func classCount(o engine.Outcome) int {
	switch o.Family {
	case engine.Logistic:
		return 2
	case engine.Multinomial:
		return o.Classes
	}
	return 0
}

// Confusion is the weight of the samples by observed class, then by predicted class.
type Confusion [][]float64

// NewConfusion tallies the classes that Classify gives. It is nil for a family without classes.
func NewConfusion(o engine.Outcome, weights, score []float64) Confusion {
	return judged(o, weights, score).confusion()
}

func (s samples) confusion() (c Confusion) {
	count := classCount(s.Outcome)
	for range count {
		c = append(c, make([]float64, count))
	}
	for i, predicted := range Classify(s.Outcome, s.score) {
		c[int(s.Y[i])][predicted] += s.weights[i]
	}
	return c
}

// Observed is the weight of the samples of one class.
func (c Confusion) Observed(class int) float64 { return total(c[class]) }

// Recall is the share of a class that is predicted rightly, or NaN if it has no samples.
func (c Confusion) Recall(class int) float64 { return c[class][class] / c.Observed(class) }

// ClassCurve is how well one class's probability tells it from all the others.
type ClassCurve struct {
	ROC Curve   // empty unless the class and some other are present
	AUC float64 // NaN likewise
}

// ClassCurves returns a curve for each class, and none for a family without classes.
func ClassCurves(o engine.Outcome, weights, score []float64) []ClassCurve {
	s := judged(o, weights, score)
	n := len(s.Y)
	curves := make([]ClassCurve, classCount(o))
	for class := range curves {
		member := engine.Outcome{Family: engine.Logistic, Y: make([]float64, n)}
		odds := make([]float64, n)
		for i, y := range s.Y {
			if int(y) == class {
				member.Y[i] = 1
			}
			odds[i] = s.logOdds(class, i)
		}
		curves[class] = ClassCurve{ROC(member, s.weights, odds), auc.of(newSamples(member, s.weights, odds))}
	}
	return curves
}

// logOdds ranks samples as the class's probability does, without the ties that rounding to 1 would make.
func (s samples) logOdds(class, row int) float64 {
	if s.Columns() == 1 {
		eta := s.score[row]
		if s.Offset != nil {
			eta += s.Offset[row]
		}
		return float64(2*class-1) * eta
	}
	n, peak, sum := len(s.Y), math.Inf(-1), 0.0
	for other := range s.Classes {
		if other != class {
			peak = max(peak, s.score[other*n+row])
		}
	}
	for other := range s.Classes {
		if other != class {
			sum += math.Exp(s.score[other*n+row] - peak)
		}
	}
	return s.score[class*n+row] - peak - math.Log(sum)
}

var (
	errorRate = definition{
		Measure: Measure{Key: "error", Label: "error rate"},
		tally: func(s samples) (t tally) {
			for i, predicted := range Classify(s.Outcome, s.score) {
				t.count += s.weights[i]
				if predicted != int(s.Y[i]) {
					t.sum += s.weights[i]
				}
			}
			return t
		},
	}
	// balancedError is the mean of the error rates of the classes that are present.
	balancedError = definition{
		Measure: Measure{Key: "balanced_error", Label: "balanced error"},
		tally: func(s samples) (t tally) {
			c := s.confusion()
			for class := range c {
				if c.Observed(class) > 0 {
					t = t.plus(tally{1 - c.Recall(class), 1})
				}
			}
			return t
		},
		poolsSamples: true,
	}
)
