// Package review gathers what a report says of a model: its held-out figures,
// their intervals, what each view adds, its stability, and the study's samples and signals.
// Every figure follows the model's own Procedure.
package review

import (
	"context"
	"fmt"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/engine/samples"
	"github.com/gpna/gpna/engine/signals"
	"github.com/gpna/gpna/engine/validate"
)

// Review is the measurements of one model. A part is nil until it has been measured.
type Review struct {
	HeldOut *validate.Result
	// Evaluation and Added are of HeldOut.
	Evaluation *clinical.Evaluation
	Added      *clinical.AddedValue
	// Separating lists the covariates that separate the outcome in some training set of HeldOut.
	Separating []int
	Stability  *validate.Stability
	Posterior  *signals.Posterior
	Samples    *Samples
	// Cautions say which parts could not be measured, and why.
	Cautions caution.List
}

// Options adjust a review. The zero value is the default.
type Options struct {
	Clinical     clinical.Options
	NoAddedValue bool
	Subsamples   int // for stability
	// Columns are what else is known of each sample, to look for confounders among.
	Columns  []samples.Variable
	Progress func(stage string, done, total int)
}

func (o Options) report(stage string, done, total int) {
	if o.Progress != nil {
		o.Progress(stage, done, total)
	}
}

func (o Options) follow(stage string) func(validate.Progress) {
	return func(at validate.Progress) { o.report(stage, at.Done, at.Total) }
}

// Complete measures whichever parts are nil, for a model that was made from a design.
// The groups and the seed are those of its procedure. A part that the study is too
// small for gets a caution instead, so the only error is the context's.
func (r *Review) Complete(ctx context.Context, design *engine.Design, m *validate.Model, o Options) (err error) {
	scheme := m.Procedure.Scheme
	if r.HeldOut == nil {
		r.HeldOut, err = HeldOut(ctx, design, m, o.follow("Cross-validating"))
		r.note("held-out figures", err)
	}
	if r.HeldOut != nil {
		o.Clinical.Groups, o.Clinical.Seed, o.Clinical.Curves = scheme.Groups, scheme.Seed, true
		if err := r.Evaluate(ctx, design.Data(), o); err != nil {
			return err
		}
	}
	if r.Samples == nil {
		r.Samples, err = describeSamples(ctx, design, r.HeldOut, o)
		r.note("map of the samples", err)
	}
	if r.Stability == nil {
		r.Stability, err = m.Stability(ctx, design, validate.StabilityOptions{Subsamples: o.Subsamples, Progress: o.follow("Measuring stability")})
		r.note("stability figures", err)
	}
	if r.Posterior == nil {
		r.Posterior, err = sample(ctx, design, m, o)
		r.note("signals", err)
	}
	return ctx.Err()
}

// HeldOut validates a model's procedure, unless making the model has already done so. Progress may be nil.
func HeldOut(ctx context.Context, design *engine.Design, m *validate.Model, progress func(validate.Progress)) (*validate.Result, error) {
	if m.HeldOut != nil {
		return m.HeldOut, nil
	}
	return m.Procedure.Validate(ctx, design, validate.RunOptions{Progress: progress})
}

// Evaluate is the part of Complete that needs only HeldOut: it fills in Evaluation, Added and Separating.
func (r *Review) Evaluate(ctx context.Context, data *engine.Data, o Options) (err error) {
	v := clinical.Validation{Data: data, Result: r.HeldOut}
	r.Separating = r.HeldOut.Separating(data)
	if r.Evaluation == nil {
		r.Evaluation, err = v.Evaluate(ctx, o.Clinical)
		r.note("intervals or calibration", err)
	}
	if r.Evaluation != nil && r.Added == nil && !o.NoAddedValue && r.HeldOut.Teaching == nil { // teaching has its own comparison
		r.Added, err = v.AddedValueAfter(ctx, r.Evaluation, o.Clinical, func(done, total int) { o.report("Measuring added value", done, total) })
		r.note("added value", err)
	}
	return ctx.Err()
}

// sample leaves out what the model excludes. Pins bind only the fit, so pinned features are tested with the rest.
func sample(ctx context.Context, design *engine.Design, m *validate.Model, o Options) (*signals.Posterior, error) {
	scheme := m.Procedure.Scheme
	options := signals.Options{Groups: scheme.Groups, Seed: scheme.Seed}
	for _, v := range engine.EachView(m.Fit.NumViews()) {
		options.Settings = options.Settings.WithView(v, engine.ViewSettings{Excluded: m.Fit.Settings.View(v).Excluded})
	}
	options.Progress = func(at signals.Progress) { o.report("Finding signals", at.Done, at.Total) }
	return signals.Sample(ctx, design, options)
}

// unmeasured is a part that a review lacks.
type unmeasured struct {
	part  string
	cause error
}

func (u unmeasured) String() string { return fmt.Sprintf("no %s: %v", u.part, u.cause) }

func (r *Review) note(part string, err error) {
	if err != nil {
		r.Cautions = append(r.Cautions, unmeasured{part, err})
	}
}
