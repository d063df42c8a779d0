package metrics

import (
	"cmp"
	"fmt"
	"math"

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
	engine.Linear:      {measures: []*definition{&rmse, &rSquared}, loss: &rmse, headline: &rSquared, plot: ObservedPlot, paper: &paperMSE},
	engine.Logistic:    {measures: []*definition{&logLoss, &auc, &errorRate}, loss: &logLoss, headline: &auc, plot: ROCPlot, paper: &paperCER},
	engine.Poisson:     {measures: []*definition{&deviance}, loss: &deviance, headline: &deviance, plot: ObservedPlot},
	engine.Cox:         {measures: []*definition{&harrellC, &partialLikelihood}, loss: &partialLikelihood, headline: &harrellC, plot: SurvivalPlot},
	engine.Multinomial: {measures: []*definition{&logLoss, &errorRate, &balancedError}, loss: &logLoss, headline: &balancedError, plot: ClassesPlot},
	engine.Matched:     {measures: []*definition{&matchedAUC, &conditionalLikelihood}, loss: &conditionalLikelihood, headline: &matchedAUC, plot: ROCPlot},
}

// undefined stands for the loss of a family that has no table.
var undefined = definition{tally: func(samples) tally { return tally{} }}

// tableOf has no measures for a family that Check refuses. The zero Family is linear.
func tableOf(family engine.Family) *table {
	if t, ok := tables[cmp.Or(family, engine.Linear)]; ok {
		return t
	}
	return &table{loss: &undefined, headline: &undefined}
}

// Check reports a family that this package has no measures for. Every result for such a family is empty or NaN.
func Check(family engine.Family) error {
	if tableOf(family).measures == nil {
		return fmt.Errorf("there are no measures for the family %q", family)
	}
	return nil
}

func (t *table) score(s samples) Values {
	values := make(Values, len(t.measures))
	for k, m := range t.measures {
		values[k] = Value{m.Measure, m.of(s)}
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
	// poolsSamples is set where the folds' tallies do not add up, so their samples are judged together.
	poolsSamples bool
}

type tally struct{ sum, count float64 }

func (t tally) plus(u tally) tally { return tally{t.sum + u.sum, t.count + u.count} }

func (d *definition) of(s samples) float64 { return d.value(d.tally(s)) }

func (d *definition) value(t tally) float64 {
	switch {
	case !(t.count > 0):
		return math.NaN()
	case d.finish == nil:
		return t.sum / t.count
	}
	return d.finish(t.sum / t.count)
}

// meanLoss tallies the engine's own loss, for each unit of weight.
func meanLoss(s samples) tally {
	if len(s.Y) == 0 {
		return tally{}
	}
	return tally{engine.NewLoss(s.Outcome, s.weights).Value(s.score), total(s.weights)}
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
	logLoss  = definition{Measure: Measure{Key: "log_loss", Label: "log loss"}, tally: meanLoss}
	auc      = definition{Measure: Measure{Key: "auc", Label: "AUC", Higher: true}, tally: casesFirst}
	deviance = definition{
		Measure: Measure{Key: "deviance", Label: "deviance"},
		tally:   meanLoss,
		finish:  func(half float64) float64 { return 2 * half },
	}
	harrellC = definition{Measure: Measure{Key: "c_index", Label: "Harrell's C", Higher: true}, tally: concordance}
	// partialLikelihood is the negative log partial likelihood for each sample.
	partialLikelihood = definition{
		Measure: Measure{Key: "partial_likelihood", Label: "−log PL"},
		tally:   meanLoss,
		coupled: true,
	}
	// matchedAUC compares each case with the controls of its own set.
	matchedAUC = definition{Measure: Measure{Key: "matched_auc", Label: "matched AUC", Higher: true}, tally: casesFirst}
	// conditionalLikelihood is the negative log conditional likelihood for each sample. Folds keep the sets whole.
	conditionalLikelihood = definition{Measure: Measure{Key: "conditional_likelihood", Label: "−log CL"}, tally: meanLoss}
)
