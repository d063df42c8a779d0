package validate

import (
	"context"
	"errors"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate/internal/average"
)

// Procedure is the one record of how a model is made. Run follows it on some rows, and
// Validate follows it inside each training set. The zero value is a plain fit of the default settings.
//
// A step that is learned from training rows before any fit, such as scaling, belongs
// to the engine.Design, which Validate makes afresh for each training set.
type Procedure struct {
	// Settings are those to fit. With Choose, those set by hand are held and the rest are searched.
	Settings engine.Settings

	// Choose asks for the model of a Goal, by a Rule, as Tune finds it. That always
	// learns the blend and makes no exchanges, so LearnBlend, Blend and Search then do not apply.
	Choose bool
	Goal   Goal
	Rule   Rule
	// Amended has the pins and exclusions that Amend works into the chosen model, or is nil.
	Amended *engine.Settings

	// LearnBlend calibrates the fit on out-of-fold scores. Otherwise the views
	// combine by Blend, or by their weights a and b if that is nil.
	LearnBlend bool
	Blend      *engine.Blend
	Search     engine.Search

	// Scheme divides the samples, for choosing, learning the blend and validating.
	Scheme Scheme
	// InnerFolds and InnerRepeats divide each training set when Validate repeats the choosing. 0 is as for Tune.
	InnerFolds, InnerRepeats int

	// Informed marks Settings that were picked with this study's outcomes in sight, by
	// a search or by eye. Validate cannot repeat that, so its result is Optimistic.
	Informed bool
}

// Honesty says whether a held-out figure allows for everything that made the model.
type Honesty int

// The kinds of held-out figure.
const (
	Honest     Honesty = iota // no choice saw the held-out samples
	Optimistic                // some choice did
)

// String returns "honest" or "optimistic".
func (h Honesty) String() string { return [...]string{"honest", "optimistic"}[h] }

// Model is what a Procedure makes.
type Model struct {
	// Fit has its blend with it: see engine.Fit.Blend.
	Fit       *engine.Fit
	Procedure Procedure
	// Tuning is the search that chose the model, and HeldOut the cross-validation that
	// learned its blend. Each is nil if there was none, or if the model was read from a file.
	Tuning  *Tuning
	HeldOut *Result
}

// RunOptions let a caller watch Run or Validate, or save them time. The zero value does neither.
type RunOptions struct {
	// Folds are the design's rows, already divided. They take the place of the Scheme's.
	Folds *Folds
	// Start is a fit for Run to begin from, and Earlier a result of the same Folds for each
	// training set to begin from. Both can end on another local minimum, and choosing ignores them.
	Start   *engine.Fit
	Earlier *Result

	Progress  func(Progress)
	Iteration func(*engine.Fit) // after each iteration of Run's plain fit
	Round     func(*Tuning)     // after each round of Run's search

	// along narrows Run's search, and alongEach that of each training set. See Result.Without.
	along     *recipe
	alongEach []*recipe
}

func (p Procedure) divide(ctx context.Context, design *engine.Design, o RunOptions) (*Folds, error) {
	if o.Folds != nil {
		return o.Folds, nil
	}
	return NewFolds(ctx, design, p.Scheme)
}

// Run makes a model from a design's rows.
func (p Procedure) Run(ctx context.Context, design *engine.Design, o RunOptions) (*Model, error) {
	if p.Choose {
		return p.choose(ctx, design, o)
	}
	fit, err := engine.NewFitter(design).Fit(ctx, p.Settings, engine.Options{Start: o.Start, Search: p.Search, Observe: o.Iteration})
	if err != nil {
		return nil, err
	}
	m := &Model{Fit: fit, Procedure: p}
	switch {
	case p.LearnBlend:
		if m.HeldOut, err = p.Validate(ctx, design, o); err != nil {
			return nil, err
		}
		m.Fit, _ = m.HeldOut.Calibrated(fit)
	case p.Blend != nil:
		m.Fit = fit.WithBlend(*p.Blend)
	}
	return m, nil
}

func (p Procedure) choose(ctx context.Context, design *engine.Design, o RunOptions) (*Model, error) {
	folds, err := p.divide(ctx, design, o)
	if err != nil {
		return nil, err
	}
	tuning, err := folds.Tune(ctx, p.Settings, TuneOptions{Rule: p.Rule, Goal: p.Goal, along: o.along, Observe: func(t *Tuning) {
		if o.Round != nil {
			o.Round(t)
		}
		if o.Progress != nil {
			o.Progress(t.Progress)
		}
	}})
	if err != nil {
		return nil, err
	}
	m := &Model{Fit: tuning.Fit, Procedure: p, Tuning: tuning}
	if p.Amended == nil {
		return m, nil
	}
	return m.Amend(ctx, design, *p.Amended)
}

// Validate follows the procedure on each training set of its Scheme, and judges the
// models on the rest. The result's Honesty says whether that repeats all that made the model.
func (p Procedure) Validate(ctx context.Context, design *engine.Design, o RunOptions) (r *Result, err error) {
	folds, err := p.divide(ctx, design, o)
	if err != nil {
		return nil, err
	}
	if p.Choose {
		r, err = folds.nested(ctx, p, o)
	} else {
		r, err = folds.crossValidate(ctx, p, o)
	}
	if err != nil {
		return nil, err
	}
	if p.Informed {
		r.Honesty = Optimistic
	}
	r.Given, r.Procedure, r.folds = p.Settings, p, folds
	return r, nil
}

// omitting returns the procedure with some views left out.
func (p Procedure) omitting(views []engine.View) Procedure {
	without := func(s engine.Settings) engine.Settings {
		for _, v := range views {
			s = s.WithView(v, engine.ViewSettings{Omitted: true})
		}
		return s
	}
	if p.Settings = without(p.Settings); p.Amended != nil {
		p.Amended = new(without(*p.Amended))
	}
	for _, v := range views {
		p.Goal.Deploy[v] = false
	}
	// A blend that was given suits only the views that it was learned with.
	p.LearnBlend, p.Blend = p.LearnBlend || p.Blend != nil, nil
	return p
}

// Holding returns the procedure that fits some settings as they are, and is otherwise like this
// one. It is for settings that start from a model's own, so after any choosing it is Informed.
func (p Procedure) Holding(s engine.Settings) Procedure {
	held := Procedure{Settings: s, LearnBlend: p.LearnBlend || p.Blend != nil, Search: p.Search, Scheme: p.Scheme, Informed: p.Informed}
	if p.Choose {
		held.LearnBlend, held.Search, held.Informed = true, engine.SearchNone, true
	}
	return held
}

// Amend returns the model with the pins and exclusions of some settings worked in, as
// the function Amend does it. The design is the one that the model was made from.
func (m *Model) Amend(ctx context.Context, design *engine.Design, s engine.Settings) (*Model, error) {
	fit, err := average.Amend(ctx, design, m.Fit, s)
	if err != nil {
		return nil, err
	}
	amended := *m
	if amended.Fit, amended.HeldOut = fit, nil; m.Procedure.Choose {
		amended.Procedure.Amended = &s
	} else {
		amended.Procedure = m.Procedure.Holding(fit.Settings)
	}
	return &amended, nil
}

// ErrDense is why Model.Stability has nothing to say of most averages.
var ErrDense = errors.New("the average keeps more features than there are samples, so nearly all would look stable")

// ErrTaught is why it has nothing to say of a taught panel.
var ErrTaught = errors.New("a half-sample has no teacher, so it would not choose as the deployed panel did")

// Stability fits the model's settings to halves of the design's rows. The seed, the
// groups and the search are those of its procedure, in place of the options' own.
func (m *Model) Stability(ctx context.Context, design *engine.Design, o StabilityOptions) (*Stability, error) {
	if isDense(m.Fit, len(design.Rows())) {
		return nil, ErrDense
	}
	if m.Procedure.Choose && m.Procedure.Goal.Deploys() {
		return nil, ErrTaught
	}
	p := m.Procedure.Holding(m.Fit.Settings)
	if err := p.Scheme.check(design.Data().Samples()); err != nil {
		return nil, err
	}
	o.Seed, o.Groups, o.Search = p.Scheme.Seed, p.Scheme.Groups, p.Search
	return MeasureStability(ctx, design, p.Settings, o)
}

func isDense(fit *engine.Fit, samples int) bool {
	return fit.Stop == engine.Averaged && fit.Settings.TotalSize() > samples
}
