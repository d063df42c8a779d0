package validate

import (
	"context"
	"errors"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/engine/internal/perview"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate/internal/calibrate"
)

// Result is the held-out performance of one setting, or of the whole tuning.
type Result struct {
	Plan
	// Views is each view alone. Baseline is the model with no features: the
	// intercept, and any covariates and offset.
	Views              [2]metrics.Estimate
	Combined, Baseline metrics.Estimate
	OutOfFold          OutOfFold
	// Fits and Blends have an entry for each split.
	Fits     []*engine.Fit
	Blends   []engine.Blend
	Warnings []string

	// More holds the views after the first two.
	//
	// Deprecated: use View, which reaches every view.
	More []metrics.Estimate
	// CombinedFolds and BaselineFolds are the scores that Combined and Baseline judge.
	CombinedFolds, BaselineFolds []metrics.Fold
	Skill                        Skill
	// Procedure is what was validated, and Given its Settings. A Tuning's Score has neither.
	Procedure Procedure
	Given     engine.Settings
	Honesty   Honesty
	Teaching  *Teaching    // nil unless the procedure's goal deploys
	Cautions  caution.List // what Warnings puts into words

	learned *learnedBlend // nil unless the procedure learns its blend
	folds   *Folds
	leaders []*recipe // by split, if the procedure chooses
}

func (r *Result) warn(cautions ...caution.Caution) {
	r.Cautions = append(r.Cautions, cautions...)
	r.Warnings = r.Cautions.Words()
}

// NumViews returns the number of views.
func (r *Result) NumViews() int { return r.Fits[0].NumViews() }

// View returns the performance of one view alone.
func (r *Result) View(v engine.View) metrics.Estimate { return perview.At(r.Views, r.More, v) }

// Without repeats whatever made the result, on the same splits, with some views left out. Where that
// was a search, each training set keeps the ridge and the structure that it found best, and chooses the rest again.
func (r *Result) Without(ctx context.Context, omit []engine.View) (*Result, error) {
	if r.folds == nil {
		return nil, errors.New("only a result of Validate, CrossValidate or Nested can be repeated")
	}
	return r.Procedure.omitting(omit).Validate(ctx, r.folds.design, RunOptions{Folds: r.folds, alongEach: r.leaders})
}

// OutOfFold is each sample's score from fits that never saw it, averaged over
// the splits that held it out. Outcome.Subset(Rows) is the matching outcome.
type OutOfFold struct {
	Rows     []int // the samples that some split held out, ascending
	Views    [2][]float64
	Combined []float64
	// More holds the views after the first two.
	//
	// Deprecated: use View, which reaches every view.
	More [][]float64
	// Added is each view's engine.Fit.AddedScores, by which the views agree.
	Added [][]float64
}

// View returns one view's scores.
func (o OutOfFold) View(v engine.View) []float64 { return perview.At(o.Views, o.More, v) }

// judge scores each split's model on its test rows.
func (f *Folds) judge(fits []*engine.Fit) *Result {
	data := f.design.Data()
	r := &Result{Plan: f.Plan, Fits: fits, BaselineFolds: f.baseline(!fits[0].Settings.NoIntercept)}
	views := make([][]metrics.Fold, data.NumViews())
	for k, split := range f.Splits {
		scores := fits[k].ViewScores(data)
		for v, score := range scores {
			views[v] = append(views[v], split.scored(score))
		}
		r.Blends = append(r.Blends, fits[k].Blend())
		r.CombinedFolds = append(r.CombinedFolds, split.scored(r.Blends[k].Apply(scores, data.Outcome.Columns())))
	}
	heldOut := metrics.NewFoldLoss(data.Outcome, data.Weights, r.BaselineFolds).HeldOut
	estimates, averages := make([]metrics.Estimate, len(views)), make([][]float64, len(views))
	for v, folds := range views {
		estimates[v] = heldOut(folds)
		_, averages[v] = outOfFold(folds, data.Samples())
	}
	r.Views, r.More = perview.Split(estimates)
	r.OutOfFold.Views, r.OutOfFold.More = perview.Split(averages)
	r.OutOfFold.Added = f.added(fits, averages)
	r.OutOfFold.Rows, r.OutOfFold.Combined = outOfFold(r.CombinedFolds, data.Samples())
	r.Combined = heldOut(r.CombinedFolds)
	r.Baseline = heldOut(r.BaselineFolds)
	r.Skill = f.skill(r.Combined, r.Baseline)
	r.warn(append(summarise(fits), r.caveats(data.Outcome.Family)...)...)
	r.warn(f.batchCautions()...)
	return r
}

// added returns the out-of-fold AddedScores, given the views' out-of-fold scores.
func (f *Folds) added(fits []*engine.Fit, scores [][]float64) [][]float64 {
	data := f.design.Data()
	if data.Covariates.Cols() == 0 {
		return scores
	}
	bySplit := perview.Make(len(fits), func(k int) [][]float64 { return fits[k].AddedScores(data) })
	return perview.Make(len(scores), func(v int) []float64 {
		_, added := outOfFold(perview.Make(len(fits), func(k int) metrics.Fold { return f.Splits[k].scored(bySplit[k][v]) }), data.Samples())
		return added
	})
}

func (r *Result) caveats(family engine.Family) (caveats caution.List) {
	for _, words := range metrics.Caveats(family, append(perview.Make(r.NumViews(), r.View), r.Combined)...) {
		caveats = append(caveats, caution.Text(words))
	}
	return caveats
}

func (s Split) scored(score []float64) metrics.Fold {
	return metrics.Fold{Train: s.Train, Test: s.Test, Score: score}
}

func outOfFold(folds []metrics.Fold, n int) (rows []int, score []float64) {
	sums, counts := make([]float64, len(folds[0].Score)), make([]float64, n)
	for _, fold := range folds {
		for _, i := range fold.Test {
			counts[i]++
			for at := i; at < len(sums); at += n {
				sums[at] += fold.Score[at]
			}
		}
	}
	for at := range sums {
		sums[at] /= counts[at%n]
		if at < n && counts[at] > 0 {
			rows = append(rows, at)
		}
	}
	return rows, engine.PickScores(sums, n, rows)
}

// baseline scores every split with no features.
func (f *Folds) baseline(intercept bool) []metrics.Fold {
	data, folds := f.design.Data(), make([]metrics.Fold, len(f.Splits))
	for k, split := range f.Splits {
		folds[k] = split.scored(calibrate.FitBaseline(data, split.Train, intercept).Score(data))
	}
	return folds
}
