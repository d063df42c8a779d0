package tui

import (
	"math"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/themes"
)

// choice is what the user has set.
type choice struct {
	settings engine.Settings // resolved
	// fit, if it is not nil, is a tuned or saved model to show as it stands. Its blend
	// is nil if it is the fit's own, and heldOut is its performance, if that is known.
	fit     *engine.Fit
	blend   *engine.Blend
	heldOut *validate.Result
	// search is the one that made the fit, if any.
	search *validate.Tuning
	// noExchanges keeps the list steady as the sliders move away from a tuned model, which made none.
	noExchanges bool
	// optimistic is set if the folds that judge the settings also chose them.
	optimistic bool
}

// answers reports whether a request poses this choice's problem.
func (c choice) answers(r worker.Request) bool {
	return c.noExchanges == r.NoExchanges && c.fit == r.Given && c.blend == r.Blend && c.settings.Equal(r.Settings)
}

// state is all that a screen may know: the study, the user's choice, and what the
// worker has found of it. Screens get a copy, and all that it points to is immutable.
type state struct {
	*opened
	choice
	// following is set until the suggestion arrives or the user changes anything.
	following bool
	paused    bool
	request   worker.Request // the latest
	submitted uint64         // its ID

	// latest may be of earlier settings; see now.
	latest *worker.Snapshot
	// shown is the latest fit of any settings, and previous the last one of other settings.
	shown    *worker.Fitted
	previous *engine.Fit
	// staleTicks counts how long shown has been of settings that have since changed.
	staleTicks int

	// tags is what the screens have to say of particular features; see tagger.
	tags map[worker.Feature]tag
}

// now returns the results of the settings on screen, and nothing of any others.
func (s state) now() *worker.Snapshot {
	if s.answers(s.latest.Request) {
		return s.latest
	}
	return &worker.Snapshot{Request: s.request}
}

// stale reports whether the fit on screen is of settings that have since changed.
func (s state) stale() bool { return s.shown != nil && s.now().Fit == nil }

// greyed is stale, once that has lasted long enough not to be a flicker.
func (s state) greyed() bool { return s.stale() && (s.staleTicks >= noticeableTicks || !s.busy()) }

func (s state) busy() bool {
	_, waiting := s.latest.Waiting()
	return waiting || s.latest.ID != s.submitted
}

// settled reports whether the model on screen is final: its settings, its fit and its blend.
func (s state) settled() bool {
	return !s.following && s.now().Status(worker.Fit).Finished && (s.fit != nil || s.now().Status(worker.HeldOut).Finished)
}

// averaged reports whether the choice is an average of fits, which no settings give back.
func (c choice) averaged() bool { return c.fit != nil && c.fit.Stop == engine.Averaged }

// tuning returns the search so far, if it is of the features that are now pinned and left out.
func (s state) tuning() *validate.Tuning {
	if !samePins(s.latest.Request.Settings, s.settings) {
		return nil
	}
	return s.latest.Tuning
}

// result is the fit on screen, with its own settings. It is nil if there is none.
func (s state) result() *report.Fit {
	if s.shown == nil {
		return nil
	}
	return &report.Fit{Study: s.study, Fit: s.shown.Fit, Blend: s.shown.Learned, Stability: s.now().Stability,
		Times: report.Times{First: s.shown.First, Fit: s.shown.Elapsed}}
}

// whyMissing says why a job has no result on screen.
func (s state) whyMissing(theme *themes.Theme, job worker.Job) string {
	if err := s.now().Status(job).Err; err != nil {
		return theme.Bad.Render(oneLine(err.Error()))
	}
	if s.paused {
		return theme.Muted.Render("paused")
	}
	return theme.Faint.Render(job.Activity() + "…")
}

// share is the part of a job that is done, or NaN if that is not known.
func share[T int | int64](done, total T) float64 {
	if total <= 0 {
		return math.NaN()
	}
	return min(float64(done)/float64(total), 1)
}
