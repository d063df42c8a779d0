package simulate

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/vec"
)

// outcomeModel is how a family's outcome follows from the views' scores.
type outcomeModel struct {
	// spread, unless 0, rescales the standard normal θ so that ‖θ‖/K equals it,
	// for each class. That is about the standard deviation of the mean score, whose
	// exponential would otherwise run away as s grows.
	spread float64
	// add appends one sample, given its scores by class and then by view.
	add func(o *engine.Outcome, random *rand.Rand, scores [][]float64)
}

const (
	baseCount     = 3   // the mean count at a score of 0
	censoringRate = 0.3 // beside a hazard of 1 at a score of 0; it censors about 30%
)

var outcomes = map[engine.Family]outcomeModel{
	// Example 5.3, which has no noise.
	engine.Linear: {add: func(o *engine.Outcome, _ *rand.Rand, scores [][]float64) {
		o.Y = append(o.Y, mean(scores[0]))
	}},
	// Example 5.1 prints this as the chance of class 0. θ is symmetric about 0,
	// so this is the same distribution, and θ has the signs that a fit finds.
	engine.Logistic: {add: func(o *engine.Outcome, random *rand.Rand, scores [][]float64) {
		for v, score := range scores[0] {
			scores[0][v] = engine.Logistic.Mean(score)
		}
		o.Y = append(o.Y, distuv.Bernoulli{P: mean(scores[0]), Src: random}.Rand())
	}},
	engine.Poisson: {spread: 1, add: func(o *engine.Outcome, random *rand.Rand, scores [][]float64) {
		o.Y = append(o.Y, distuv.Poisson{Lambda: baseCount * math.Exp(mean(scores[0])), Src: random}.Rand())
	}},
	engine.Cox: {spread: 1.5, add: func(o *engine.Outcome, random *rand.Rand, scores [][]float64) {
		event, censoring := random.ExpFloat64()/math.Exp(mean(scores[0])), random.ExpFloat64()/censoringRate
		o.Y, o.Event = append(o.Y, min(event, censoring)), append(o.Event, event <= censoring)
	}},
	engine.Multinomial: {spread: 2, add: func(o *engine.Outcome, random *rand.Rand, scores [][]float64) {
		means := make([]float64, len(scores))
		for class := range means {
			means[class] = mean(scores[class])
		}
		o.Y = append(o.Y, distuv.NewCategorical(engine.Softmax(means, len(means)), random).Rand())
	}},
}

// mean sums in order, so that it does not depend on the values' place in memory.
func mean(values []float64) (sum float64) {
	for _, value := range values {
		sum += value
	}
	return sum / float64(len(values))
}

// drawOutcome takes each view's score.
func (o Options) drawOutcome(random *rand.Rand, scores [][]float64) engine.Outcome {
	outcome := o.emptyOutcome()
	sample := vec.Blocks(outcome.Columns(), len(scores))
	for i := range o.Samples {
		for class := range sample {
			for v, score := range scores {
				sample[class][v] = score[class*o.Samples+i]
			}
		}
		outcomes[o.Family].add(&outcome, random, sample)
	}
	return outcome
}
