package report

import (
	"context"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
)

// Goal is what tuning aimed for, or would aim for to get another model of this size.
//
// Deprecated: read the Goal of the model's [validate.Procedure].
func (f Fit) Goal() validate.Goal {
	if p := f.model().Procedure; p.Choose {
		return p.Goal
	}
	return validate.Goal{MaxFeatures: f.Fit.Settings.TotalSize()}
}

// CrossValidate repeats on each fold what made the model. nested is true if that chooses the settings afresh.
//
// Deprecated: use [validate.Procedure.Validate].
func (f Fit) CrossValidate(ctx context.Context, folds *validate.Folds, progress func(validate.Progress)) (r *validate.Result, nested bool, err error) {
	p := f.model().Procedure
	r, err = p.Validate(ctx, nil, validate.RunOptions{Folds: folds, Progress: progress})
	return r, err == nil && p.Choose, err
}

// ErrDense is why MeasureStability has nothing to say of most averages.
//
// Deprecated: use [validate.ErrDense].
var ErrDense = validate.ErrDense

// MeasureStability refits the model's settings to halves of the samples.
//
// Deprecated: use [validate.Model.Stability].
func (f Fit) MeasureStability(ctx context.Context, design *engine.Design, o validate.StabilityOptions) (*validate.Stability, error) {
	m := f.model()
	m.Procedure.Scheme = validate.Scheme{Seed: o.Seed, Groups: o.Groups}
	return m.Stability(ctx, design, o)
}

// HasClasses reports whether a family's outcomes are classes.
//
// Deprecated: use [engine.Family.HasClasses].
func HasClasses(family engine.Family) bool { return family.HasClasses() }
