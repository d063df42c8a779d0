package validate

import (
	"context"
	"slices"

	"github.com/gpna/gpna/engine"
)

// NestedOptions adjust Nested. The zero value is the default.
type NestedOptions struct {
	Rule Rule
	// Folds and Repeats divide each training set for tuning, as in Scheme.
	Folds, Repeats int
	Progress       func(Progress)
	Goal           Goal
}

// Nested tunes on each split's training rows alone, as Tune does, and judges
// the tuned model and its blend on the rest. This is the honest estimate of how
// a tuned model will do. The result's Fits show what each split chose.
func (f *Folds) Nested(ctx context.Context, base engine.Settings, o NestedOptions) (*Result, error) {
	if _, err := base.Resolve(f.design.Data()); err != nil {
		return nil, err
	}
	const share = 100 // of the progress, for each split
	fits, blends := make([]*engine.Fit, len(f.Splits)), make([]engine.Blend, len(f.Splits))
	notes := make([][]string, len(f.Splits))
	progress := newCounter(share*len(f.Splits), o.Progress)
	err := f.each(ctx, func(k int, train *engine.Design) error {
		folds, err := f.inner(ctx, train, o.Folds, o.Repeats)
		if err != nil {
			return err
		}
		notes[k] = folds.Notes
		reported := 0
		tuning, err := folds.Tune(ctx, base, TuneOptions{Rule: o.Rule, Goal: o.Goal, Observe: func(t *Tuning) {
			done := share * t.Done / t.Total
			progress.add(done - reported)
			reported = done
		}})
		if err != nil {
			return err
		}
		fits[k], blends[k] = tuning.Fit, tuning.Chosen.Blend
		return nil
	})
	if err != nil {
		return nil, err
	}
	r := f.judge(fits, blends)
	if notes := slices.Concat(notes...); len(notes) > 0 { // a plan has at most one note, on its number of folds
		r.Warnings = append(r.Warnings, f.inTrainingSets(len(notes), notes[0]))
	}
	r.Given = base
	r.again = func(ctx context.Context, omit []engine.View) (*Result, error) {
		o := o
		o.Progress = nil
		return f.Nested(ctx, omitting(base, omit), o)
	}
	return r, nil
}
