package screen

import (
	"context"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/features"
	"github.com/gpna/gpna/tui/internal/slider"
)

// State is all that a screen may know: the study, the user's choice, and what the
// worker has found of it. Screens get a copy, and all that it points to is immutable.
type State struct {
	*Opened
	Choice
	// Recommended is the one model that the explorer proposes, or nil if there is none yet.
	Recommended *Choice
	// Aim is the procedure that makes it, or nil if there is to be none.
	Aim *validate.Procedure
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
	Kept []Kept
	// Looks counts the models that have been scored on samples set aside.
	Looks int
	// Command returns the words that open the explorer on this analysis and model.
	Command func() []string
}

// Analysis says what is analysed: the tables, how they are joined, and how the samples are divided.
type Analysis struct {
	Options study.Options
	// Folds is not bound: it names its columns, and has none of their labels.
	Folds validate.Scheme
	// Spare is the views that were read, but are no part of it.
	Spare []study.ViewSource
	Aside Aside
}

// Aside is samples that nothing on screen uses, until the model is scored on them. The zero value is none.
type Aside struct {
	Name string `json:"name"`
	// Subset is the condition, among the analysis's own, that keeps them out.
	Subset string `json:"subset,omitempty"`
	// Outcome and Views, which go by name, are the files of another cohort instead. It may lack a view.
	Outcome string            `json:"outcome,omitempty"`
	Views   map[string]string `json:"views,omitempty"`
}

// Opened is a study that is ready for a worker.
type Opened struct {
	Analysis Analysis
	Study    *study.Study
	Design   *engine.Design
	Scheme   validate.Scheme
	// Indexes find each view's features by name.
	Indexes []*features.Index
	// Unit is the size of c or λ that weighs about as much as the loss.
	Unit float64
	// Candidates are the columns that could be the outcome.
	Candidates []study.Candidate
	// Join makes another study of the same tables, for a job.
	Join func(context.Context, study.Options) (*study.Study, error)
	// BuiltIn is set for a study that was not read from the user's files.
	BuiltIn bool
}

// Kept is a model that the user has kept, to compare with others.
type Kept struct {
	Name     string   `json:"name"`
	Says     string   `json:"says"`     // what it analyses, and how well it predicts
	Features []string `json:"features"` // the largest effect first
	Command  []string `json:"command"`
	Aside    Aside    `json:"aside,omitzero"`

	// The rest does not outlast the program, and is then zero.
	Analysis Analysis            `json:"-"`
	Choice   Choice              `json:"-"`
	Aim      *validate.Procedure `json:"-"`
	// Outcome names what is predicted. Scores is the held-out score of each of the Samples.
	Outcome string    `json:"-"`
	Samples []string  `json:"-"`
	Scores  []float64 `json:"-"`
}

// Now returns the results of the settings on screen, and nothing of any others.
func (s State) Now() *worker.Snapshot {
	if s.posedBy(s.Latest.Request) {
		return s.Latest
	}
	return &worker.Snapshot{}
}

// OnRecommendation reports whether the model on screen is the recommended one.
func (s State) OnRecommendation() bool { return s.Recommended != nil && s.Fit == s.Recommended.Fit }

// Settled reports whether the model on screen is final: its settings, its fit and its blend.
func (s State) Settled() bool {
	now := s.Now()
	return !s.Following && now.Status(worker.Fit).Finished && (s.Fit != nil || now.Status(worker.HeldOut).Finished)
}

// Faded is a style for part of the fit on screen, or grey if the settings have moved on.
func (s State) Faded(theme *themes.Theme, style themes.Style) themes.Style {
	if s.Greyed {
		return theme.Faint
	}
	return style
}

// Stale reports whether Shown is of settings that have since changed. Whatever draws it must then say StaleLabel.
func (s State) Stale() bool { return s.Shown != nil && s.Now().Fit == nil }

// StaleLabel marks a fit that is on screen only until that of the new settings arrives.
const StaleLabel = "previous settings"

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

// AgreementScale covers the values of c that matter on this study: from too small to notice, to views that all but coincide.
func (o *Opened) AgreementScale() slider.Ladder { return slider.Penalty(o.Unit/50, 20*o.Unit) }
