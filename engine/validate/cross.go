package validate

import (
	"context"
	"errors"
	"slices"

	"github.com/gpna/gpna/engine"
)

// Options adjust CrossValidate. The zero value is a cold fit of each fold.
type Options struct {
	// Start is an earlier result of the same folds. Each fold starts from its own
	// fit there, which is faster but can end on another local minimum.
	Start *Result
	// Blend combines the views. Nil means each fit's own, by a and b.
	Blend    *engine.Blend
	Progress func(Progress)
	// LearnBlend, in place of Blend, learns one from out-of-fold scores. Each split
	// is judged with a blend that none of its held-out samples helped to learn.
	// [Result.Calibrated] applies the one from all the splits.
	LearnBlend bool
	// Search is that of each fit. Give the Search of the fit that is being judged.
	Search engine.Search
}

// CrossValidate fits one setting to each split's training rows, and judges it
// on the rest. Each fit is the one that engine.Solve makes of those rows, except
// that beyond two million values it takes engine.SearchQuick.
func (f *Folds) CrossValidate(ctx context.Context, s engine.Settings, o Options) (*Result, error) {
	fits, err := f.fitEach(ctx, s, o)
	if err != nil {
		return nil, err
	}
	var r *Result
	if o.LearnBlend {
		if r, err = f.judgeCalibrated(ctx, fits); err != nil {
			return nil, err
		}
	} else {
		blends := make([]engine.Blend, len(fits))
		for k, fit := range fits {
			if blends[k] = fit.Blend(); o.Blend != nil {
				blends[k] = *o.Blend
			}
		}
		r = f.judge(fits, blends)
	}
	r.Given = s
	r.again = func(ctx context.Context, omit []engine.View) (*Result, error) {
		// A blend that was given suits only the views that it was learned with.
		return f.CrossValidate(ctx, omitting(s, omit), Options{LearnBlend: o.LearnBlend || o.Blend != nil, Search: o.Search})
	}
	return r, nil
}

func (f *Folds) fitEach(ctx context.Context, s engine.Settings, o Options) ([]*engine.Fit, error) {
	if _, err := s.Resolve(f.design.Data()); err != nil {
		return nil, err
	}
	starts := make([]*engine.Fit, len(f.Splits))
	if o.Start != nil {
		if !slices.EqualFunc(o.Start.Splits, f.Splits, func(a, b Split) bool { return slices.Equal(a.Train, b.Train) }) {
			return nil, errors.New("the fits to start from belong to other folds, and have seen the held-out samples")
		}
		starts = o.Start.solved()
	}
	search := o.Search
	if isLarge(f.design) {
		search = max(search, engine.SearchQuick)
	}
	fits, progress := make([]*engine.Fit, len(f.Splits)), newCounter(len(f.Splits), o.Progress)
	return fits, f.each(ctx, func(k int, train *engine.Design) (err error) {
		if fits[k], err = engine.NewFitter(train).Fit(ctx, s, engine.Options{Start: starts[k], Search: search}); err != nil {
			return err
		}
		if o.LearnBlend {
			fits[k] = steadied(fits[k], train)
		}
		progress.add(1)
		return nil
	})
}
