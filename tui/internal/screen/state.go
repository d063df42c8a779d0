package screen

import (
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/themes"
)

// State is all that a screen may know: the study, the user's choice, and what the
// worker has found of it. Screens get a copy, and all that it points to is immutable.
type State struct {
	*Opened
	Choice
	// Recommended is the one model that the explorer proposes, or nil if there is none yet.
	Recommended *Choice
	// Following is set until the recommendation arrives or the user changes anything.
	Following bool
	Paused    bool

	// Latest may be of earlier settings; see Now. It is never nil, and always of this Study.
	Latest *worker.Snapshot
	// Shown is the latest fit of any settings, and Previous the last one of other settings. Either may be nil.
	Shown    *worker.Fitted
	Previous *engine.Fit
	// Greyed is set once Stale has lasted long enough not to be a flicker.
	Greyed bool

	// Chosen is the feature under the Fit screen's cursor, or nil.
	Chosen *worker.Feature
	// Tags is what the screens have to say of particular features; see Tagger.
	Tags map[worker.Feature]Tag
}

// Analysis says what is analysed: the tables, how they are joined, and which samples stay together.
type Analysis struct {
	Options study.Options
	Group   string // a column of the outcome table, or ""
}

// Opened is a study that is ready for a worker.
type Opened struct {
	Analysis Analysis
	Study    *study.Study
	Design   *engine.Design
	Scheme   validate.Scheme
}

// Choice is what the user has set.
type Choice struct {
	Settings engine.Settings // resolved
	// Fit, if it is not nil, is a tuned or saved model to show as it stands. Its Blend
	// is nil if it is the fit's own, and HeldOut is its performance, if that is known.
	Fit     *engine.Fit
	Blend   *engine.Blend
	HeldOut *validate.Result
	// Search is the one that made the fit, if any.
	Search *validate.Tuning
	// NoExchanges keeps the list steady as the sliders move away from a tuned model, which made none.
	NoExchanges bool
	// Optimistic is set if the folds that judge the settings also chose them.
	Optimistic bool
}

// Now returns the results of the settings on screen, and nothing of any others.
func (s State) Now() *worker.Snapshot {
	if r := s.Latest.Request; s.NoExchanges == r.NoExchanges && s.Fit == r.Given && s.Blend == r.Blend && s.Settings.Equal(r.Settings) {
		return s.Latest
	}
	return &worker.Snapshot{}
}

// Stale reports whether Shown is of settings that have since changed. Whatever draws it must then say StaleLabel.
func (s State) Stale() bool { return s.Shown != nil && s.Now().Fit == nil }

// StaleLabel marks a fit that is on screen only until that of the new settings arrives.
const StaleLabel = "previous settings"

// HeldOutLabel warns when the folds that judge a model also chose it.
func (s State) HeldOutLabel() string {
	if s.Optimistic {
		return "optimistic"
	}
	return "held out"
}

// WhyMissing says, in style, why a job of that status has no result on screen. Activity is what it is doing.
func (s State) WhyMissing(theme *themes.Theme, activity string, status worker.Status) string {
	switch {
	case status.Err != nil:
		return theme.Bad.Render(OneLine(status.Err.Error()))
	case s.Paused:
		return theme.Muted.Render("paused")
	}
	return theme.Faint.Render(activity + "…")
}

// Awaiting is WhyMissing for a built-in job.
func (s State) Awaiting(theme *themes.Theme, job worker.Job) string {
	return s.WhyMissing(theme, job.Activity(), s.Now().Status(job))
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
