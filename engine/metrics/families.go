package metrics

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
)

// table is all that this package knows of a family.
type table struct {
	measures       []*definition
	loss, headline *definition
	plot           Plot
	// paper is the paper's measure of one view's error, if it has one.
	paper *definition
}

var tables = map[engine.Family]*table{
	engine.Linear:   {[]*definition{&rmse, &rSquared}, &rmse, &rSquared, ObservedPlot, &paperMSE},
	engine.Logistic: {[]*definition{&logLoss, &auc, &errorRate}, &logLoss, &auc, ROCPlot, &paperCER},
	engine.Poisson:  {[]*definition{&deviance}, &deviance, &deviance, ObservedPlot, nil},
	engine.Cox:      {[]*definition{&harrellC, &partialLikelihood}, &partialLikelihood, &harrellC, SurvivalPlot, nil},
}

// tableOf falls back on the linear family, as the engine's accessors do.
func tableOf(family engine.Family) *table {
	if t, ok := tables[family]; ok {
		return t
	}
	return tables[engine.Linear]
}

func (t *table) score(s samples) Values {
	values := make(Values, len(t.measures))
	for k, m := range t.measures {
		values[k] = Value{m.Measure, m.value(m.tally(s))}
	}
	return values
}

// definition computes a measure as a function of a ratio of two sums, so that
// folds can be pooled by adding their sums.
type definition struct {
	Measure
	tally  func(samples) tally
	finish func(ratio float64) float64 // nil leaves the ratio as it is
	// coupled is set where a sample's loss depends on the other samples.
	coupled bool
}

type tally struct{ sum, count float64 }

func (t tally) plus(u tally) tally { return tally{t.sum + u.sum, t.count + u.count} }

func (d *definition) value(t tally) float64 {
	switch {
	case !(t.count > 0):
		return math.NaN()
	case d.finish == nil:
		return t.sum / t.count
	}
	return d.finish(t.sum / t.count)
}

// samples is an outcome with a weight and a score for each sample.
type samples struct {
	engine.Outcome
	weights, score []float64
	centre         float64 // the mean outcome that R² compares with
}

func newSamples(o engine.Outcome, weights, score []float64) samples {
	if weights == nil {
		weights = slices.Repeat([]float64{1}, len(o.Y))
	}
	return samples{Outcome: o, weights: weights, score: score}
}

func (s samples) subset(rows []int) samples {
	return samples{s.Subset(rows), engine.Pick(s.weights, rows), engine.Pick(s.score, rows), s.centre}
}

// eta returns the scores with the offset added.
func (s samples) eta() []float64 { return withOffset(s.Outcome, s.score) }

func meanOutcome(sets []samples) float64 {
	var t tally
	for _, s := range sets {
		for i, w := range s.weights {
			t = t.plus(tally{w * s.Y[i], w})
		}
	}
	return t.sum / t.count
}

// meanLoss tallies the engine's own loss, for each unit of weight.
func meanLoss(s samples) tally {
	return tally{engine.NewLoss(s.Outcome, s.weights).Value(s.score), total(s.weights)}
}

// total adds in order. floats.Sum would round differently from one run to the next.
func total(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += value
	}
	return sum
}

var (
	rmse = definition{
		Measure: Measure{Key: "rmse", Label: "RMSE"},
		tally:   meanLoss,
		finish:  func(halfSquare float64) float64 { return math.Sqrt(2 * halfSquare) },
	}
	rSquared = definition{
		Measure: Measure{Key: "r2", Label: "R²", Higher: true},
		tally: func(s samples) tally {
			t := tally{sum: 2 * meanLoss(s).sum}
			for i, w := range s.weights {
				t.count += w * (s.Y[i] - s.centre) * (s.Y[i] - s.centre)
			}
			return t
		},
		finish: func(unexplained float64) float64 { return 1 - unexplained },
	}
	logLoss = definition{Measure: Measure{Key: "log_loss", Label: "log loss"}, tally: meanLoss}
	auc     = definition{
		Measure: Measure{Key: "auc", Label: "AUC", Higher: true},
		tally: func(s samples) tally {
			// Cases are events, and controls outlast them all.
			time, event := slices.Clone(s.Y), make([]bool, len(s.Y))
			floats.Scale(-1, time)
			for i, y := range s.Y {
				event[i] = y == 1
			}
			return concordance(time, event, s.weights, s.eta())
		},
	}
	errorRate = definition{
		Measure: Measure{Key: "error", Label: "error rate"},
		tally: func(s samples) (t tally) {
			for i, eta := range s.eta() {
				t.count += s.weights[i]
				if (eta > 0) != (s.Y[i] == 1) {
					t.sum += s.weights[i]
				}
			}
			return t
		},
	}
	deviance = definition{
		Measure: Measure{Key: "deviance", Label: "deviance"},
		tally:   meanLoss,
		finish:  func(half float64) float64 { return 2 * half },
	}
	harrellC = definition{
		Measure: Measure{Key: "c_index", Label: "Harrell's C", Higher: true},
		tally:   func(s samples) tally { return concordance(s.Y, s.Event, s.weights, s.eta()) },
	}
	// partialLikelihood is the negative log partial likelihood for each sample.
	partialLikelihood = definition{
		Measure: Measure{Key: "partial_likelihood", Label: "−log PL"},
		tally:   meanLoss,
		coupled: true,
	}
)
