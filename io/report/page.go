package report

import (
	"context"
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/signals"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
)

// Page is the full account of one fit, to be written as HTML and figures.
// Equal pages give equal bytes.
type Page struct {
	Fit
	// HeldOut is the cross-validation of the fit's settings. Measure can fill it in.
	HeldOut *validate.Result
	// Clinical is the evaluation of HeldOut. Measure can fill it in.
	Clinical *Clinical
	// Nested says that HeldOut repeated the whole tuning in each training set instead.
	Nested bool
	// Tuning is the search that chose the fit, if there was one.
	Tuning  *validate.Tuning
	Seed    uint64
	Version string // of the program
	// Posterior gives the signals, at the rate FDR or else the default. Measure can fill it in.
	Posterior *signals.Posterior
	FDR       float64

	// Command is the words that wrote this page. If it is nil, the page works them out.
	Command []string
	// FoldArgs are the flags that divided the samples, for a command that the page works out.
	FoldArgs []string
	// BuiltIn is set for a study that was not read from files.
	BuiltIn *BuiltIn
}

// BuiltIn names a built-in study, and reads the files of 'gpna simulate NAME --study NAME'.
type BuiltIn struct {
	Name  string
	Files study.Options
}

// MeasureOptions adjust Page.Measure. The zero value is the default.
type MeasureOptions struct {
	Scheme     validate.Scheme // its Seed is the page's
	Subsamples int
	Clinical   ClinicalOptions // its Groups and Seed are the scheme's
	Progress   func(stage string, done, total int)
}

// Measure fills in HeldOut, Clinical, Stability and Posterior, where they are nil. A study too small
// for one still gets its page, with a note in place of that part.
func (p *Page) Measure(ctx context.Context, design *engine.Design, o MeasureOptions) error {
	o.Scheme.Seed = p.Seed
	progress := func(stage string) func(validate.Progress) {
		return func(at validate.Progress) {
			if o.Progress != nil {
				o.Progress(stage, at.Done, at.Total)
			}
		}
	}
	if p.HeldOut == nil {
		folds, err := validate.NewFolds(ctx, design, o.Scheme)
		if err == nil {
			p.HeldOut, p.Nested, err = p.CrossValidate(ctx, folds, progress("Cross-validating"))
		}
		p.noteFailure("no held-out figures", err)
	}
	p.evaluate(ctx, o)
	if p.Stability == nil {
		var err error
		p.Stability, err = p.MeasureStability(ctx, design, validate.StabilityOptions{
			Subsamples: o.Subsamples, Seed: p.Seed, Groups: o.Scheme.Groups, Progress: progress("Measuring stability"),
		})
		p.noteFailure("no stability figures", err)
	}
	p.samplePosterior(ctx, design, o)
	return ctx.Err()
}

func (p *Page) noteFailure(consequence string, err error) {
	if err != nil {
		p.Notes = append(slices.Clip(p.Notes), fmt.Sprintf("%s: %v", consequence, err))
	}
}

// Warnings adds those of the cross-validation to the fit's.
func (p *Page) Warnings() []string {
	warnings := p.Fit.Warnings()
	if p.HeldOut == nil {
		return warnings
	}
	for _, warning := range slices.Concat(p.HeldOut.Notes, p.HeldOut.Warnings) {
		if !slices.Contains(warnings, warning) {
			warnings = append(warnings, warning)
		}
	}
	return warnings
}

// JSON returns the fit's keys and the held-out figures, for WriteJSON.
func (p *Page) JSON() any {
	out := struct {
		fitJSON
		HeldOut        *scoresJSON         `json:"held_out"`
		HeldOutClasses *classificationJSON `json:"held_out_classification,omitempty"`
		Nested         bool                `json:"nested"`
		Tuning         *searchJSON         `json:"tuning,omitempty"`
		clinicalJSON
	}{fitJSON: p.keys(), clinicalJSON: p.Clinical.keys(), Nested: p.Nested, Tuning: newSearchJSON(p.Study, p.Tuning)}
	out.Warnings = p.Warnings()
	if p.HeldOut != nil {
		out.HeldOut = new(heldOutScores(p.HeldOut, pooled))
		out.HeldOutClasses = heldOutClassification(p.Study, p.HeldOut).json()
	}
	return out
}
