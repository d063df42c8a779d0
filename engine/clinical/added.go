package clinical

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical/internal/measure"
	"github.com/gpna/gpna/engine/clinical/internal/resample"
	"github.com/gpna/gpna/engine/metrics"
)

// AddedValue compares models with and without each view, on the same splits
// and samples. Every model has the covariates.
type AddedValue struct {
	// Covariates is the performance with no view, and All that with every one.
	Covariates, All Estimates
	// Gain is All less Covariates.
	Gain  Estimates
	Views []ViewValue // of those that the settings do not omit
}

// ViewValue is what one view adds.
type ViewValue struct {
	View engine.View
	// Alone is the performance with this view only, and Without that with all but it.
	Alone, Without Estimates
	// OverCovariates is Alone less AddedValue.Covariates, and OverRest is AddedValue.All less Without.
	OverCovariates, OverRest Estimates
	Verdict                  Verdict
}

// Verdict reads a view's OverRest by the family's headline measure.
type Verdict int

// The verdicts.
const (
	Unclear Verdict = iota // the interval holds 0
	Adds
	Harms
	// Tempers is a gain without evidence that the view holds information of its
	// own. Blending even noise into an overfitted score shrinks it, and so helps.
	Tempers
)

// String returns "unclear", "adds", "harms" or "tempers".
func (v Verdict) String() string { return [...]string{"unclear", "adds", "harms", "tempers"}[v] }

// model is one set of views, cross-validated.
type model struct {
	predictions *measure.Predictions
	draws       []resample.Draws
}

// AddedValue repeats the validation with each view alone, and with all but each.
// That takes no further fits for one view, 2 validations for two, and 2K for K.
// Progress, which may be nil, hears of each.
func (v Validation) AddedValue(ctx context.Context, o Options, progress func(done, total int)) (*AddedValue, error) {
	return v.AddedValueAfter(ctx, nil, o, progress)
}

// AddedValueAfter is AddedValue, without repeating the resampling of what Evaluate returned for the same options.
func (v Validation) AddedValueAfter(ctx context.Context, e *Evaluation, o Options, progress func(done, total int)) (*AddedValue, error) {
	j, err := v.judge(o)
	if err != nil {
		return nil, err
	}
	views := slices.DeleteFunc(engine.EachView(v.Data.NumViews()), func(view engine.View) bool { return v.Result.Given.View(view).Omitted })
	newModel := func(folds []metrics.Fold) model {
		p := j.predictions.ScoredBy(folds)
		return model{p, j.runPerformance(ctx, p)}
	}
	var none, all model
	if e != nil && e.drawn != nil && e.drawn.of == v.Result {
		none, all = model{j.predictions.ScoredBy(v.Result.BaselineFolds), e.drawn.none}, model{j.predictions, e.drawn.all}
	} else {
		none, all = newModel(v.Result.BaselineFolds), newModel(j.folds)
	}
	models := map[string]model{fmt.Sprint(views): none} // by the views that they omit
	var omissions [][]engine.View
	for k := range views {
		omissions = append(omissions, slices.Delete(slices.Clone(views), k, k+1), views[k:k+1])
	}
	for k, omitted := range omissions {
		if progress != nil {
			progress(k, len(omissions))
		}
		switch _, known := models[fmt.Sprint(omitted)]; {
		case known:
		case !slices.ContainsFunc(omitted, v.uses):
			models[fmt.Sprint(omitted)] = all
		default:
			r, err := v.Result.Without(ctx, omitted)
			if err != nil {
				return nil, fmt.Errorf("without %v: %w", omitted, err)
			}
			models[fmt.Sprint(omitted)] = newModel(v.completed(r.CombinedFolds, views, omitted))
		}
	}

	added := &AddedValue{Covariates: j.performance(none.draws), All: j.performance(all.draws), Gain: j.differences(all.draws, none.draws)}
	for k, view := range views {
		alone, without := models[fmt.Sprint(omissions[2*k])], models[fmt.Sprint(omissions[2*k+1])]
		value := ViewValue{
			View: view, Alone: j.performance(alone.draws), Without: j.performance(without.draws),
			OverCovariates: j.differences(alone.draws, none.draws), OverRest: j.differences(all.draws, without.draws),
		}
		headline := metrics.Headline(j.outcome.Family)
		switch gain := value.OverRest.Of(headline); {
		case gain.Worse():
			value.Verdict = Harms
		case gain.Better() && (value.OverCovariates.Of(headline).Better() || j.informs(ctx, alone, without, none)):
			value.Verdict = Adds
		case gain.Better():
			value.Verdict = Tempers
		}
		added.Views = append(added.Views, value)
	}
	return added, ctx.Err()
}

// completed gives the covariates' score to each sample that has none of the views
// that a model keeps, so that every model is judged on the same samples.
func (v Validation) completed(folds []metrics.Fold, views, omitted []engine.View) []metrics.Fold {
	folds = slices.Clone(folds)
	for k := range folds {
		score := slices.Clone(folds[k].Score)
		for i := range score {
			informs := func(view engine.View) bool {
				return !slices.Contains(omitted, view) && v.Data.Has(view, i%v.Data.Samples())
			}
			if !slices.ContainsFunc(views, informs) {
				score[i] = v.Result.BaselineFolds[k].Score[i]
			}
		}
		folds[k].Score = score
	}
	return folds
}

// uses reports whether any split's fit has the view. Tuning can leave one out of them all.
func (v Validation) uses(view engine.View) bool {
	return slices.ContainsFunc(v.Result.Fits, func(fit *engine.Fit) bool { return !fit.Settings.View(view).Omitted })
}

// informs reports whether a view's own held-out score predicts the outcome,
// given those of the other views and of the covariates. Unlike a gain in
// performance, that cannot come from shrinking the others.
func (j *judge) informs(ctx context.Context, alone, without, none model) bool {
	slope := j.estimate(Slope, measure.Unbounded, j.plan.Run(ctx, alone.predictions.Slope(j.weights, none.predictions, without.predictions))[0])
	return slope.Low > 0 || math.IsNaN(slope.Low) // together the scores separate the outcomes
}
