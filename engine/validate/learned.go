package validate

import (
	"context"
	"errors"
	"fmt"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/parallel"
	"github.com/gpna/gpna/engine/validate/internal/calibrate"
)

// learnedBlend is what Options.LearnBlend leaves in a Result.
type learnedBlend struct {
	calibrate.Calibration                    // from every split
	base                  calibrate.Baseline // of all the design's rows
	design                *engine.Design
	fits                  []*engine.Fit // of each split, as they were solved
}

// Calibrated takes the fit of the same settings to all the rows, and returns the
// model that predicts: with the blend that Options.LearnBlend learned, or else the
// fit's own. With a learned blend the features get limits, as in a tuned model. Where
// there are covariates or incomplete samples, the coefficients are rescaled in place of the weights.
func (r *Result) Calibrated(fit *engine.Fit) (*engine.Fit, engine.Blend) {
	if r.learned == nil {
		return fit, fit.Blend()
	}
	fit = r.learned.Model(fit, r.learned.design, r.learned.base)
	return fit, fit.Blend()
}

func (r *Result) solved() []*engine.Fit {
	if r.learned == nil {
		return r.Fits
	}
	return r.learned.fits
}

// judgeCalibrated judges each split's fit with a blend from the other splits' held-out rows.
// The unused views have no part in that blend.
func (f *Folds) judgeCalibrated(ctx context.Context, solved []*engine.Fit, unused ...engine.View) (*Result, error) {
	fits := notUsing(solved, unused)
	data, intercept := f.design.Data(), !fits[0].Settings.NoIntercept
	scores, base := viewScores(data, fits), f.baseline(intercept)
	learned := &learnedBlend{design: f.design, fits: fits, base: calibrate.FitBaseline(data, f.design.Rows(), intercept)}
	learned.Calibration = calibrate.NewStack(data, base, intercept, nil).Calibrator().Blend(fits[0], scores)

	adjusted := make([]*engine.Fit, len(fits))
	err := f.each(ctx, func(k int, train *engine.Design) error {
		others, scores := calibrate.NewStack(data, base, intercept, f.Splits[k].Test), scores
		if 4*others.Samples < len(train.Rows()) { // too few are held out elsewhere, so divide its own training rows
			inner, err := f.inner(ctx, train, 0, 1)
			if err != nil {
				return err
			}
			innerFits, err := inner.fitEach(ctx, Procedure{Settings: solved[k].Settings, LearnBlend: true, Search: solved[k].Search}, RunOptions{})
			if err != nil {
				return err
			}
			others, scores = calibrate.NewStack(data, inner.baseline(intercept), intercept, nil), viewScores(data, innerFits)
		}
		adjusted[k] = others.Calibrator().Blend(fits[k], scores).Apply(fits[k], calibrate.FitBaseline(data, f.Splits[k].Train, intercept))
		return nil
	})
	if err != nil {
		return nil, err
	}
	r := f.judge(adjusted)
	r.learned = learned
	return r, nil
}

// Unmeasured judges the result's fits as they would predict where some views are not measured. Unlike
// in Without, those views took part in fitting, and so taught the rest through the agreement term.
func (r *Result) Unmeasured(ctx context.Context, views []engine.View) (*Result, error) {
	if r.folds == nil || r.Procedure.Choose {
		return nil, errors.New("only a validation of given settings can be judged without some views")
	}
	rest, err := r.folds.judgeCalibrated(ctx, r.solved(), views...)
	if err == nil {
		rest.Honesty = r.Honesty
	}
	return rest, err
}

// notUsing returns copies of the fits whose blends leave some views out.
func notUsing(fits []*engine.Fit, views []engine.View) []*engine.Fit {
	copies := make([]*engine.Fit, len(fits))
	for k, fit := range fits {
		copies[k] = new(*fit)
		for _, v := range views {
			copies[k].Settings = copies[k].Settings.WithSize(v, 0)
		}
	}
	return copies
}

// inner divides one split's training rows again.
func (f *Folds) inner(ctx context.Context, train *engine.Design, folds, repeats int) (*Folds, error) {
	inner, err := NewFolds(ctx, train, Scheme{Folds: folds, Repeats: repeats, Seed: f.scheme.Seed, Groups: f.scheme.Groups})
	if err != nil {
		return nil, fmt.Errorf("its training samples are too few to tune on, so hold out fewer or give the settings by hand: %w", err)
	}
	return inner, nil
}

// viewScores returns the scores of each split's fit, by split and then by view.
func viewScores(data *engine.Data, fits []*engine.Fit) [][][]float64 {
	scores := make([][][]float64, len(fits))
	parallel.Each(len(fits), data.Samples()*data.NumViews(), func(k int) { scores[k] = fits[k].ViewScores(data) })
	return scores
}
