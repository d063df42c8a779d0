package report

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/engine/review"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
)

// This file only passes requests on to the engine, and keeps its answers for presenting.

// ClinicalOptions adjust the clinical evaluation of a cross-validation.
type ClinicalOptions struct {
	clinical.Options
	NoAddedValue bool
}

// MeasureOptions adjust Page.Measure. The zero value is the default.
type MeasureOptions struct {
	Scheme     validate.Scheme // for a page without a Procedure; its Seed is the page's
	Subsamples int
	Clinical   ClinicalOptions // its Groups and Seed are the scheme's
	Progress   func(stage string, done, total int)
}

// Measure fills in HeldOut, Clinical, Stability, Posterior and Samples, where they are nil, by [review.Review.Complete].
// A study too small for one still gets its page, with a note in place of that part.
func (p *Page) Measure(ctx context.Context, design *engine.Design, o MeasureOptions) error {
	m := p.model()
	if p.Procedure == nil {
		m.Procedure.Scheme, m.Procedure.Scheme.Seed = o.Scheme, p.Seed
	}
	r := review.Review{HeldOut: p.HeldOut, Stability: p.Stability, Posterior: p.Posterior, Samples: p.Samples}
	if p.Clinical != nil {
		r.Evaluation, r.Added = p.Clinical.Evaluation, p.Clinical.Added
	}
	err := r.Complete(ctx, design, m, review.Options{
		Clinical: o.Clinical.Options, NoAddedValue: o.Clinical.NoAddedValue, Subsamples: o.Subsamples, Columns: p.Study.Variables(), Progress: o.Progress,
	})
	if p.Clinical != nil {
		o.Clinical.Threshold = p.Clinical.threshold
	}
	p.Clinical = reviewed(p.Study, r, o.Clinical.Threshold)
	p.HeldOut, p.Stability, p.Posterior, p.Samples = r.HeldOut, r.Stability, r.Posterior, r.Samples
	p.Nested, p.Cautions = p.nested(), slices.Concat(p.Cautions, r.Cautions)
	return err
}

// Evaluate fills in Clinical. It returns notes on any part that failed, and an error only if cancelled. Progress may be nil.
func (v *Validation) Evaluate(ctx context.Context, o ClinicalOptions, progress func(stage string, done, total int)) (notes []string, err error) {
	r := review.Review{HeldOut: v.Result}
	err = r.Evaluate(ctx, v.Study.Data, review.Options{Clinical: o.Options, NoAddedValue: o.NoAddedValue, Progress: progress})
	v.Clinical = reviewed(v.Study, r, o.Threshold)
	return r.Cautions.Words(), err
}

// reviewed is nil for a review with no evaluation.
func reviewed(st *study.Study, r review.Review, threshold float64) *Clinical {
	if r.Evaluation == nil {
		return nil
	}
	c := NewClinical(st, r.Evaluation, r.Added, threshold)
	c.Separating = engine.Pick(st.Covariates, r.Separating)
	return c
}

// Evaluate fills in Clinical, if any sample has both an outcome and a prediction.
func (p *Predictions) Evaluate(ctx context.Context, o clinical.Options) error {
	evaluation, err := p.Predictions.Evaluate(ctx, o)
	if errors.Is(err, clinical.ErrNoSamples) {
		return nil
	}
	if err != nil {
		return err
	}
	p.Clinical = &Clinical{Evaluation: evaluation, recipe: p.Recipe, threshold: cmp.Or(o.Threshold, DefaultThreshold)}
	p.Clinical.Added, err = p.AddedValue(ctx, o)
	return err
}
