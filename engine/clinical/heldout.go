package clinical

import (
	"context"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical/internal/measure"
	"github.com/gpna/gpna/engine/clinical/internal/resample"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
)

// Validation is a cross-validation of some data.
type Validation struct {
	Data   *engine.Data
	Result *validate.Result
}

// drawn is a result's resampled performance, with every view and with none.
type drawn struct {
	of        *validate.Result
	all, none []resample.Draws
}

func (v Validation) judge(o Options) (*judge, error) {
	folds := v.Result.CombinedFolds
	if err := o.check(v.Data.Outcome, v.Data.Weights, folds[0].Score); err != nil {
		return nil, err
	}
	return newJudge(v.Data.Outcome, v.Data.Weights, folds, o, resample.Jackknife)
}

// Evaluate judges the combined score. Its intervals take their variance from
// the held-out samples, not from the folds, and cover the mean performance on
// new samples of the models that the splits fitted (LeDell, Petersen and van
// der Laan, 2015; Bayle, Bayle, Janson and Mackey, 2020). That method needs
// stable fits, so they widen as the splits' fits disagree, to at most twice
// the variance.
func (v Validation) Evaluate(ctx context.Context, o Options) (*Evaluation, error) {
	j, err := v.judge(o)
	if err != nil {
		return nil, err
	}
	var hazards []*Hazard
	if j.outcome.Family.IsSurvival() {
		for _, fold := range j.folds {
			hazards = append(hazards, hazardOf(j.outcome, j.weights, fold.Score, fold.Train))
		}
	}
	e := j.evaluate(ctx, func(split, stratum int, score, time float64) float64 {
		return hazards[split].carriedOn(stratum, score, time)
	})
	e.Method.Jackknife = true

	baseline := j.predictions.ScoredBy(v.Result.BaselineFolds)
	if e.Decisions != nil && v.Data.Covariates.Cols() > 0 {
		values := baseline.Decisions(j.thresholds())(j.weights)
		for t := range e.Decisions {
			e.Decisions[t].Covariates = values[t*measure.PerThreshold+measure.NetBenefit]
		}
	}
	e.drawn = &drawn{v.Result, j.drawn, j.runPerformance(ctx, baseline)}
	if gains := j.differences(e.drawn.all, e.drawn.none); !gains.Of(metrics.Headline(j.outcome.Family)).Better() {
		e.Doubts = slices.Insert(e.Doubts, 0, NoClearGain)
	}
	return e, ctx.Err()
}

// differences are those of two models' performance, paired by sample.
func (j *judge) differences(with, without []resample.Draws) (estimates Estimates) {
	for k, m := range metrics.Measures(j.outcome.Family) {
		estimates = append(estimates, j.estimate(m, measure.Unbounded, with[k].Minus(without[k])).unlessFlat(with[k].Value))
	}
	return estimates
}
