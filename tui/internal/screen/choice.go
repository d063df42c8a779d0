package screen

import (
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
)

// Choice is the model that the user has asked for.
type Choice struct {
	Settings engine.Settings // resolved, as the sliders show them
	// Procedure makes the model. It is what is saved, and what the printed command repeats.
	Procedure validate.Procedure
	// Fit, if it is not nil, is what the Procedure made, to show as it stands. Tuning
	// is the search behind it and HeldOut the result of Judged; either may be nil.
	Fit     *engine.Fit
	Tuning  *validate.Tuning
	HeldOut *validate.Result
}

// ChoiceOf shows a model as it stands.
func ChoiceOf(m *validate.Model) Choice {
	return Choice{Settings: m.Fit.Settings, Procedure: m.Procedure, Fit: m.Fit, Tuning: m.Tuning}
}

// ByEye returns the choice of settings that the user picked with held-out figures in sight.
func (c Choice) ByEye(settings engine.Settings) Choice {
	p := c.Procedure.Holding(settings)
	p.Informed, p.LearnBlend = true, true
	return Choice{Settings: settings, Procedure: p}
}

// Averaged reports whether the model is an average of fits.
func (c Choice) Averaged() bool { return c.Fit != nil && c.Fit.Stop == engine.Averaged }

// Taught reports whether the model is a panel of some views that the others taught.
func (c Choice) Taught() bool { return c.Fit != nil && c.Procedure.Goal.Deploys() }

// BeyondSliders reports whether no settings give the model back, so that only its whole search can.
func (c Choice) BeyondSliders() bool { return c.Averaged() || c.Taught() }

// Judged is the procedure behind the held-out figures. Settings that a search chose are held, so that
// they compare with their neighbours on the sliders, and are optimistic. Any other model is made anew.
func (c Choice) Judged() validate.Procedure {
	if c.Procedure.Choose && !c.BeyondSliders() {
		return c.Procedure.Holding(c.Settings)
	}
	return c.Procedure
}

// Optimistic reports whether the samples that judge the model also helped to choose it.
func (c Choice) Optimistic() bool { return c.Judged().Informed }

// HeldOutLabel names the held-out figures in a word or two.
func (c Choice) HeldOutLabel() string {
	if c.Optimistic() {
		return "optimistic"
	}
	return "held out"
}

// Exchanges reports whether a refit also tries to swap features.
func (c Choice) Exchanges() bool { return c.Procedure.Holding(c.Settings).Search != engine.SearchNone }

// Request asks a worker for the model, its held-out result and its stability.
func (c Choice) Request() worker.Request {
	return worker.Request{Settings: c.Settings, Procedure: new(c.Judged()), Given: c.Fit, Judged: c.HeldOut,
		LearnBlend: c.Procedure.LearnBlend, NoExchanges: !c.Exchanges()}
}

// posedBy reports whether a request is for this choice's model.
func (c Choice) posedBy(r worker.Request) bool {
	return r.Procedure != nil && c.Fit == r.Given && c.Settings.Equal(r.Settings) && c.Exchanges() != r.NoExchanges &&
		c.Optimistic() == r.Procedure.Informed && c.Procedure.LearnBlend == r.LearnBlend
}

// Constraint is what the user demands of a feature.
type Constraint int

// The constraints.
const (
	Free Constraint = iota
	Pinned
	LeftOut
)

// ConstraintOn returns what the settings demand of a feature.
func (c Choice) ConstraintOn(f worker.Feature) Constraint {
	switch view := c.Settings.View(f.View); {
	case slices.Contains(view.Pinned, f.Column):
		return Pinned
	case slices.Contains(view.Excluded, f.Column):
		return LeftOut
	}
	return Free
}

// SamePins reports whether two settings pin and leave out the same features.
func SamePins(a, b engine.Settings) bool {
	return !slices.ContainsFunc(engine.EachView(max(a.NumViews(), b.NumViews())), func(v engine.View) bool {
		return !slices.Equal(a.View(v).Pinned, b.View(v).Pinned) || !slices.Equal(a.View(v).Excluded, b.View(v).Excluded)
	})
}

// Named makes a procedure that chooses the input of a job. Its Scheme is the worker's, and so no part of its name.
type Named struct{ *validate.Procedure }

func (n Named) String() string { return fmt.Sprint(n.Settings, n.Goal, n.Rule, n.Amended) }
