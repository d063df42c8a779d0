package clinical

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical/internal/measure"
	"github.com/gpna/gpna/engine/clinical/internal/resample"
	"github.com/gpna/gpna/engine/internal/vec"
	"github.com/gpna/gpna/engine/metrics"
)

// ErrNoSamples says that there is nothing to evaluate.
var ErrNoSamples = errors.New("no sample has both an outcome and a prediction")

func (o Options) check(outcome engine.Outcome, weights, score []float64) error {
	n := len(outcome.Y)
	switch {
	case !outcome.Family.IsKnown():
		return fmt.Errorf("unknown family %q", outcome.Family)
	case len(score) != n*outcome.Columns():
		return fmt.Errorf("%d scores for %d samples", len(score), n)
	case outcome.Family.IsMatched() && len(outcome.Baseline) != n:
		return fmt.Errorf("%d matched sets for %d samples", len(outcome.Baseline), n)
	case weights != nil && len(weights) != n:
		return fmt.Errorf("%d weights for %d samples", len(weights), n)
	case o.Groups != nil && len(o.Groups) != n:
		return fmt.Errorf("%d group labels for %d samples", len(o.Groups), n)
	case !(o.Threshold >= 0 && o.Threshold < 1):
		return fmt.Errorf("the threshold is %g, but must be a risk between 0 and 1", o.Threshold)
	case slices.ContainsFunc(o.Times, func(time float64) bool { return !(time >= 0) }):
		return errors.New("a time to judge risks at cannot be negative")
	}
	return nil
}

// judge holds one model's held-out predictions, and the resampling behind their intervals.
type judge struct {
	Options
	outcome     engine.Outcome
	weights     []float64 // never nil
	folds       []metrics.Fold
	predictions *measure.Predictions
	plan        *resample.Plan
	drawn       []resample.Draws // the performance, once evaluate has run
	samples     []int            // those that are measured, ascending
}

type planner func(weights []float64, rows []int, groups []string, seed uint64) *resample.Plan

func newJudge(outcome engine.Outcome, weights []float64, folds []metrics.Fold, o Options, plan planner) (*judge, error) {
	j := &judge{Options: o, outcome: outcome, weights: orOnes(weights, len(outcome.Y))}
	for _, fold := range folds {
		fold.Train, fold.Test = usable(outcome, j.weights, fold.Score, fold.Train), usable(outcome, j.weights, fold.Score, fold.Test)
		j.folds = append(j.folds, fold)
	}
	j.predictions = measure.Stack(outcome, j.folds)
	if j.samples = slices.Compact(slices.Sorted(slices.Values(j.predictions.Sample))); len(j.samples) == 0 {
		return nil, ErrNoSamples
	}
	j.plan = plan(j.weights, j.samples, outcome.Units(o.Groups), o.Seed)
	j.plan.AllowFor(j.folds)
	return j, nil
}

// run resamples some statistics of one model's predictions.
func (j *judge) run(ctx context.Context, p *measure.Predictions, prepare func(*measure.Predictions) measure.Statistics) []resample.Draws {
	draws := j.plan.Run(ctx, prepare(p))
	if len(j.folds) > 1 {
		for k, swapped := range j.plan.Run(ctx, prepare(p.Swapped())) {
			draws[k].Swapped = swapped.Replicates
		}
	}
	return draws
}

func (j *judge) runPerformance(ctx context.Context, p *measure.Predictions) []resample.Draws {
	return j.run(ctx, p, (*measure.Predictions).Performance)
}

func orOnes(weights []float64, n int) []float64 {
	if weights == nil {
		return vec.Ones(n)
	}
	return weights
}

// usable keeps the rows that have an outcome, a score and some weight.
func usable(o engine.Outcome, weights, score []float64, rows []int) []int {
	return slices.DeleteFunc(slices.Clone(rows), func(i int) bool { return !o.Known(i) || weights[i] == 0 || math.IsNaN(score[i]) })
}

// evaluate has no Horizons if survival is nil.
func (j *judge) evaluate(ctx context.Context, survival survivalFunc) *Evaluation {
	e := &Evaluation{Method: Method{Replicates: j.plan.Replicates}, Samples: len(j.samples), Events: j.events()}
	if j.plan.Units < e.Samples {
		e.Groups = j.plan.Units
	}
	j.drawn = j.runPerformance(ctx, j.predictions)
	e.Performance, e.Calibration = j.performance(j.drawn), j.calibration(ctx)
	switch {
	case j.outcome.Family.IsSurvival() && survival != nil:
		e.Horizons = j.horizons(ctx, survival)
	case j.outcome.Family.HasIntercept() && j.Curves: // without one, scores predict nothing by themselves
		for column := range j.outcome.Columns() {
			e.Curves = append(e.Curves, j.curve(ctx, j.predictions.Target(column)))
		}
	}
	if j.outcome.Family.IsBinary() {
		e.Decisions = j.decisions(ctx)
	}
	e.Doubts = j.doubts(e)
	return e
}

// events counts the events, the matched cases, or the smallest class. It is 0 for other outcomes.
func (j *judge) events() int {
	family, counts := j.outcome.Family, make([]int, max(j.outcome.Columns(), 2))
	for _, i := range j.samples {
		switch {
		case family.HasClasses() || family.IsMatched():
			counts[int(j.outcome.Y[i])]++
		case family.IsSurvival() && j.outcome.Event[i]:
			counts[1]++
		}
	}
	if family.HasClasses() {
		return slices.Min(counts)
	}
	return counts[1]
}

func (j *judge) performance(draws []resample.Draws) (estimates Estimates) {
	for k, m := range metrics.Measures(j.outcome.Family) {
		estimates = append(estimates, j.estimate(m, measure.RangeOf(m), draws[k]))
	}
	return estimates
}

// estimate gives a statistic an interval that stays within its range.
func (j *judge) estimate(m metrics.Measure, within measure.Range, d resample.Draws) Estimate {
	e := Estimate{Measure: m, Value: d.Value}
	if math.IsNaN(d.Value) {
		return Estimates(nil).Of(m)
	}
	switch within {
	case measure.Unbounded:
		e.Low, e.High = j.plan.Interval(d)
	case measure.Positive:
		e.Low, e.High = j.plan.PositiveInterval(d)
	case measure.AtMostOne:
		e.Low, e.High = j.plan.AtMostOneInterval(d)
	case measure.Share:
		return j.share(m, d, 1)
	case measure.ShareOfPairs: // each event is at least one trial
		return j.share(m, d, float64(j.events())/float64(len(j.samples)))
	}
	return e.unlessFlat(e.Value)
}

// brier keeps a Brier score's interval within what is possible: 1, or 2 for several classes.
func (j *judge) brier(d resample.Draws) Estimate {
	e := j.estimate(Brier, measure.Positive, d)
	e.High = min(e.High, float64(min(j.outcome.Columns(), 2)))
	return e
}

// unlessFlat drops an interval whose width is only rounding, for figures of the given size.
// Samples that all agree on a figure do not show how much it varies.
func (e Estimate) unlessFlat(size float64) Estimate {
	const rounding = 1e-12
	if e.High-e.Low <= rounding*math.Abs(size) {
		e.Low, e.High = math.NaN(), math.NaN()
	}
	return e
}

// share estimates a proportion whose denominator is the given part of the samples.
func (j *judge) share(m metrics.Measure, d resample.Draws, part float64) Estimate {
	low, high := j.plan.ShareInterval(d, part*float64(j.plan.Units))
	return Estimate{m, d.Value, low, high}.unlessFlat(d.Value)
}
