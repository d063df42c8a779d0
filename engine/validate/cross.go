package validate

import (
	"context"
	"errors"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate/internal/calibrate"
)

// crossValidate fits a procedure's settings to each split's training rows, and judges them
// on the rest. Each fit is the one that Run makes of those rows, except that beyond two
// million values it takes engine.SearchQuick. A learned blend never comes from the rows that judge it.
func (f *Folds) crossValidate(ctx context.Context, p Procedure, o RunOptions) (*Result, error) {
	fits, err := f.fitEach(ctx, p, o)
	switch {
	case err != nil:
		return nil, err
	case p.LearnBlend:
		return f.judgeCalibrated(ctx, fits)
	case p.Blend != nil:
		for k, fit := range fits {
			fits[k] = fit.WithBlend(*p.Blend)
		}
	}
	return f.judge(fits), nil
}

func (f *Folds) fitEach(ctx context.Context, p Procedure, o RunOptions) ([]*engine.Fit, error) {
	s := p.Settings
	if _, err := s.Resolve(f.design.Data()); err != nil {
		return nil, err
	}
	starts := make([]*engine.Fit, len(f.Splits))
	if o.Earlier != nil {
		if !slices.EqualFunc(o.Earlier.Splits, f.Splits, func(a, b Split) bool { return slices.Equal(a.Train, b.Train) }) {
			return nil, errors.New("the fits to start from belong to other folds, and have seen the held-out samples")
		}
		starts = o.Earlier.solved()
	}
	search := p.Search
	if isLarge(f.design) {
		search = max(search, engine.SearchQuick)
	}
	fits, progress := make([]*engine.Fit, len(f.Splits)), newCounter(len(f.Splits), o.Progress)
	return fits, f.each(ctx, func(k int, train *engine.Design) (err error) {
		if fits[k], err = engine.NewFitter(train).Fit(ctx, s, engine.Options{Start: starts[k], Search: search}); err != nil {
			return err
		}
		if p.LearnBlend {
			fits[k] = calibrate.Steadied(fits[k], train)
		}
		progress.add(1)
		return nil
	})
}
