package validate

import (
	"context"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate/internal/average"
)

// Options adjust CrossValidate. The zero value is a cold fit of each fold.
type Options struct {
	Start      *Result // as RunOptions.Earlier
	Blend      *engine.Blend
	Progress   func(Progress)
	LearnBlend bool
	Search     engine.Search
}

// CrossValidate is [Procedure.Validate] for one setting, on these folds.
func (f *Folds) CrossValidate(ctx context.Context, s engine.Settings, o Options) (*Result, error) {
	p := Procedure{Settings: s, LearnBlend: o.LearnBlend, Blend: o.Blend, Search: o.Search, Scheme: f.scheme}
	return p.Validate(ctx, f.design, RunOptions{Folds: f, Earlier: o.Start, Progress: o.Progress})
}

// NestedOptions adjust Nested. The zero value is the default.
type NestedOptions struct {
	Rule Rule
	// Folds and Repeats divide each training set for tuning, as in Scheme.
	Folds, Repeats int
	Progress       func(Progress)
	Goal           Goal
}

// Nested is [Procedure.Validate] for a procedure that chooses, on these folds.
func (f *Folds) Nested(ctx context.Context, base engine.Settings, o NestedOptions) (*Result, error) {
	p := Procedure{Settings: base, Choose: true, Goal: o.Goal, Rule: o.Rule, Scheme: f.scheme, InnerFolds: o.Folds, InnerRepeats: o.Repeats}
	return p.Validate(ctx, f.design, RunOptions{Folds: f, Progress: o.Progress})
}

// Amend returns a tuned model with the pins and exclusions of some settings, and
// otherwise as it was. The remaining features stand in for those that are excluded. A
// newly pinned feature gets the effect that the model leaves for it, with a ridge of one unit.
// [Model.Amend] also records that in the model's procedure.
func Amend(ctx context.Context, design *engine.Design, fit *engine.Fit, blend engine.Blend, s engine.Settings) (*engine.Fit, engine.Blend, error) {
	amended, err := average.Amend(ctx, design, fit.WithBlend(blend), s)
	if err != nil {
		return nil, blend, err
	}
	return amended, amended.Blend(), nil
}
