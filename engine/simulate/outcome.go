package simulate

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/gpna/gpna/engine"
)

// outcomeModel is how a family's outcome follows from Xθ₁ and Zθ₂.
type outcomeModel struct {
	// spread, unless 0, rescales the standard normal θ so that ‖θ‖/2 equals it.
	// That is about the standard deviation of the mean score, whose exponential
	// would otherwise run away as s grows.
	spread float64
	// add appends one sample.
	add func(o *engine.Outcome, random *rand.Rand, x, z float64)
}

const (
	baseCount     = 3   // the mean count at a score of 0
	censoringRate = 0.3 // beside a hazard of 1 at a score of 0; it censors about 30%
)

var outcomes = map[engine.Family]outcomeModel{
	// Example 5.3, which has no noise.
	engine.Linear: {add: func(o *engine.Outcome, _ *rand.Rand, x, z float64) {
		o.Y = append(o.Y, (x+z)/2)
	}},
	// Example 5.1 prints this as the chance of class 0. θ is symmetric about 0,
	// so this is the same distribution, and θ has the signs that a fit finds.
	engine.Logistic: {add: func(o *engine.Outcome, random *rand.Rand, x, z float64) {
		chance := (engine.Logistic.Mean(x) + engine.Logistic.Mean(z)) / 2
		o.Y = append(o.Y, distuv.Bernoulli{P: chance, Src: random}.Rand())
	}},
	engine.Poisson: {spread: 1, add: func(o *engine.Outcome, random *rand.Rand, x, z float64) {
		o.Y = append(o.Y, distuv.Poisson{Lambda: baseCount * math.Exp((x+z)/2), Src: random}.Rand())
	}},
	engine.Cox: {spread: 1.5, add: func(o *engine.Outcome, random *rand.Rand, x, z float64) {
		event, censoring := random.ExpFloat64()/math.Exp((x+z)/2), random.ExpFloat64()/censoringRate
		o.Y, o.Event = append(o.Y, min(event, censoring)), append(o.Event, event <= censoring)
	}},
}
