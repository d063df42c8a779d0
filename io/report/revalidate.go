package report

import (
	"context"
	"errors"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
)

// averaged is true of a model that no single setting gives.
func (f Fit) averaged() bool { return f.Fit.Stop == engine.Averaged }

// limited is true of a model whose features have limits, as those that validate has calibrated do.
func (f Fit) limited() bool {
	return slices.ContainsFunc(f.Fit.Predictors(), func(view engine.ViewFit) bool {
		return slices.ContainsFunc(view.Selected, func(c engine.Coefficient) bool { return c.Low != c.High })
	})
}

// search is how hard a refit must look for exchanges, to be like this fit. Tuning makes
// none. The fit's own Search cannot tell, as a reopened one was not solved here.
func (f Fit) search() engine.Search {
	exchanged := slices.ContainsFunc(f.Fit.Trace, func(it engine.Iteration) bool { return it.Kind == engine.ExchangeStep })
	if f.averaged() || f.limited() && f.Fit.Search == engine.SearchNone && !exchanged {
		return engine.SearchNone
	}
	return engine.SearchThorough
}

// dense is true of an average that has more features than there are samples.
func (f Fit) dense() bool { return f.averaged() && f.Fit.Settings.TotalSize() > len(f.Study.Samples) }

// Goal is what to tune for, to get another model of this size.
func (f Fit) Goal() validate.Goal {
	if f.dense() {
		return validate.Goal{Average: true}
	}
	return validate.Goal{MaxFeatures: f.Fit.Settings.TotalSize()}
}

// CrossValidate repeats on each fold what made the model. No setting gives an
// average, so one of the same size is tuned afresh in each, and nested is then true.
func (f Fit) CrossValidate(ctx context.Context, folds *validate.Folds, progress func(validate.Progress)) (r *validate.Result, nested bool, err error) {
	s := f.Fit.Settings
	if !f.averaged() {
		o := validate.Options{Blend: f.Blend, Search: f.search(), Progress: progress}
		if f.Blend != nil && f.limited() {
			o.Blend, o.LearnBlend = nil, true
		}
		r, err = folds.CrossValidate(ctx, s, o)
		return r, false, err
	}
	open := engine.Settings{Scale: s.Scale, NoIntercept: s.NoIntercept, Solver: s.Solver, Tol: s.Tol, MaxIter: s.MaxIter}
	for _, v := range engine.EachView(s.NumViews()) {
		view := s.View(v)
		open = open.WithView(v, engine.ViewSettings{Omitted: view.Omitted, Pinned: view.Pinned, Excluded: view.Excluded})
	}
	r, err = folds.Nested(ctx, open, validate.NestedOptions{Goal: f.Goal(), Progress: progress})
	return r, err == nil, err
}

// ErrDense is why MeasureStability has nothing to say of most averages.
var ErrDense = errors.New("the average keeps more features than there are samples, so nearly all would look stable")

// MeasureStability refits the model's settings to halves of the samples.
func (f Fit) MeasureStability(ctx context.Context, design *engine.Design, o validate.StabilityOptions) (*validate.Stability, error) {
	if f.dense() {
		return nil, ErrDense
	}
	o.Search = f.search()
	return validate.MeasureStability(ctx, design, f.Fit.Settings, o)
}
