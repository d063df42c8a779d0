package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
)

// ClinicalOptions adjust the clinical evaluation of a cross-validation.
type ClinicalOptions struct {
	clinical.Options
	NoAddedValue bool
}

// evaluateHeldOut returns whatever could be measured, and a note on anything that could not.
func evaluateHeldOut(ctx context.Context, st *study.Study, r *validate.Result, o ClinicalOptions, progress func(stage string, done, total int)) (*Clinical, []string) {
	v := clinical.Validation{Data: st.Data, Result: r}
	evaluation, err := v.Evaluate(ctx, o.Options)
	if err != nil {
		return nil, []string{fmt.Sprintf("no intervals or calibration: %v", err)}
	}
	c := NewClinical(st, evaluation, nil, o.Threshold)
	if o.NoAddedValue {
		return c, nil
	}
	c.Added, err = v.AddedValue(ctx, o.Options, func(done, total int) {
		if progress != nil {
			progress("Measuring added value", done, total)
		}
	})
	if err != nil {
		return c, []string{fmt.Sprintf("no added value: %v", err)}
	}
	return c, nil
}

// Evaluate fills in Clinical. It returns notes on any part that failed, and an error only if cancelled. Progress may be nil.
func (v *Validation) Evaluate(ctx context.Context, o ClinicalOptions, progress func(stage string, done, total int)) (notes []string, err error) {
	v.Clinical, notes = evaluateHeldOut(ctx, v.Study, v.Result, o, progress)
	return notes, ctx.Err()
}

// Evaluate fills in Clinical, if any sample has both an outcome and a prediction.
func (p *Predictions) Evaluate(ctx context.Context, o clinical.Options) error {
	evaluation, err := p.Predictions.Evaluate(ctx, o)
	if errors.Is(err, clinical.ErrNoSamples) {
		return nil
	}
	if err == nil {
		p.Clinical = &Clinical{Evaluation: evaluation, recipe: p.Recipe, threshold: cmp.Or(o.Threshold, DefaultThreshold)}
	}
	return err
}

// aboveThreshold returns binary scores that are shifted so that 0 is the threshold.
func (p Predictions) aboveThreshold() []float64 {
	threshold, score := cmp.Or(p.Threshold, DefaultThreshold), slices.Clone(p.Score)
	floats.AddConst(-math.Log(threshold/(1-threshold)), score)
	return score
}
