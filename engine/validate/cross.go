package validate

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
)

// Result is the held-out performance of one setting, or of the whole tuning.
type Result struct {
	Plan
	// Views is X alone and Z alone. Baseline is the model with no features: the
	// intercept, and any covariates and offset.
	Views              [2]metrics.Estimate
	Combined, Baseline metrics.Estimate
	OutOfFold          OutOfFold
	// Fits and Blends have an entry for each split.
	Fits     []*engine.Fit
	Blends   []engine.Blend
	Warnings []string
}

// OutOfFold is each sample's score from fits that never saw it, averaged over
// the splits that held it out. Outcome.Subset(Rows) is the matching outcome.
type OutOfFold struct {
	Rows     []int // the samples that some split held out, ascending
	Views    [2][]float64
	Combined []float64
}

// Options adjust CrossValidate. The zero value is a cold fit of each fold.
type Options struct {
	// Start is an earlier result of the same folds. Each fold starts from its own
	// fit there, which is faster but can end on another local minimum.
	Start *Result
	// Blend combines the views. Nil means each fit's own, by a and b.
	Blend    *engine.Blend
	Progress func(Progress)
}

// CrossValidate fits one setting to each split's training rows, and judges it
// on the rest. Each fit is the one that engine.Solve makes of those rows, except
// that beyond two million values it takes engine.SearchQuick.
func (f *Folds) CrossValidate(ctx context.Context, s engine.Settings, o Options) (*Result, error) {
	if _, err := s.Resolve(f.design.Data()); err != nil {
		return nil, err
	}
	starts := make([]*engine.Fit, len(f.Splits))
	if o.Start != nil {
		if !slices.EqualFunc(o.Start.Splits, f.Splits, func(a, b Split) bool { return slices.Equal(a.Train, b.Train) }) {
			return nil, errors.New("the fits to start from belong to other folds, and have seen the held-out samples")
		}
		starts = o.Start.Fits
	}
	search := engine.SearchThorough
	if isLarge(f.design) {
		search = engine.SearchQuick
	}
	fits, blends := make([]*engine.Fit, len(f.Splits)), make([]engine.Blend, len(f.Splits))
	progress := newCounter(len(f.Splits), o.Progress)
	err := f.each(ctx, func(k int, train *engine.Design) (err error) {
		if fits[k], err = engine.NewFitter(train).Fit(ctx, s, engine.Options{Start: starts[k], Search: search}); err != nil {
			return err
		}
		blends[k] = fits[k].Blend()
		if o.Blend != nil {
			blends[k] = *o.Blend
		}
		progress.add(1)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return f.judge(fits, blends), nil
}

// judge scores each split's model on its test rows.
func (f *Folds) judge(fits []*engine.Fit, blends []engine.Blend) *Result {
	data := f.design.Data()
	r := &Result{Plan: f.Plan, Fits: fits, Blends: blends}
	var warnings []string
	var views [2][]metrics.Fold
	var combined []metrics.Fold
	for k, split := range f.Splits {
		warnings = append(warnings, fits[k].Warnings...)
		scores := fits[k].Scores(data)
		for _, v := range engine.Views() {
			views[v] = append(views[v], split.scored(scores[v]))
		}
		combined = append(combined, split.scored(blends[k].Combine(scores)))
	}
	for _, v := range engine.Views() {
		r.Views[v] = metrics.HeldOut(data.Outcome, data.Weights, views[v])
		_, r.OutOfFold.Views[v] = outOfFold(views[v])
	}
	r.Combined = metrics.HeldOut(data.Outcome, data.Weights, combined)
	r.OutOfFold.Rows, r.OutOfFold.Combined = outOfFold(combined)
	r.Baseline = metrics.HeldOut(data.Outcome, data.Weights, f.baseline(!fits[0].Settings.NoIntercept))
	r.Warnings = append(f.summarise(warnings), r.caveats(data.Outcome.Family)...)
	return r
}

func (r *Result) caveats(family engine.Family) []string {
	return metrics.Caveats(family, r.Views[engine.X], r.Views[engine.Z], r.Combined)
}

func (s Split) scored(score []float64) metrics.Fold {
	return metrics.Fold{Train: s.Train, Test: s.Test, Score: score}
}

func (f *Folds) baseline(intercept bool) []metrics.Fold {
	folds := make([]metrics.Fold, len(f.Splits))
	for k, split := range f.Splits {
		folds[k] = split.scored(baselineScore(f.design.Data(), split.Train, intercept))
	}
	return folds
}

func outOfFold(folds []metrics.Fold) (rows []int, score []float64) {
	sums, counts := make([]float64, len(folds[0].Score)), make([]float64, len(folds[0].Score))
	for _, fold := range folds {
		for _, i := range fold.Test {
			sums[i] += fold.Score[i]
			counts[i]++
		}
	}
	for i, count := range counts {
		if count > 0 {
			rows, score = append(rows, i), append(score, sums[i]/count)
		}
	}
	return rows, score
}

var number = regexp.MustCompile(`[0-9]+`)

// summarise gives the first of each kind of the splits' warnings, and how often
// that kind was raised. Warnings of a kind differ only in their numbers.
func (f *Folds) summarise(warnings []string) (summary []string) {
	kind := func(warning string) string { return number.ReplaceAllString(warning, "") }
	counts := map[string]int{}
	for _, warning := range warnings {
		counts[kind(warning)]++
		if counts[kind(warning)] == 1 {
			summary = append(summary, warning)
		}
	}
	for k, warning := range summary {
		summary[k] = fmt.Sprintf("in %d of %d training sets: %s", counts[kind(warning)], len(f.Splits), warning)
	}
	return summary
}
