package tui

import (
	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
)

// givenSettings is what the user gave at the start, unresolved.
type givenSettings struct {
	settings engine.Settings
	joint    bool // t was given
}

// suggestJob finds the model of gpna fit --suggest.
var suggestJob = worker.Define(worker.Definition[*choice]{
	Activity: "choosing a model", Urgent: true, Resumable: true,
	Key: func(worker.Request) string { return "" }, // the input, which is what the user gave, says it all
	Do: func(r *worker.Run) (*choice, error) {
		folds, err := r.Folds()
		if err != nil {
			return nil, err
		}
		given := r.Input().(givenSettings)
		tuning, err := folds.Tune(r.Context(), given.settings, validate.TuneOptions{
			Goal: validate.Goal{Suggest: true, HoldJoint: given.joint}, Observe: func(t *validate.Tuning) { r.Progress(t.Progress) }})
		if err != nil {
			return nil, err
		}
		found := new(tuned(tuning))
		// It is judged as the sliders are, so that they can be compared with it.
		found.heldOut, err = folds.CrossValidate(r.Context(), found.settings, validate.Options{LearnBlend: true, Search: engine.SearchNone})
		return found, err
	},
})

// tuned is the choice of a finished search's model.
func tuned(t *validate.Tuning) choice {
	c := choice{settings: t.Fit.Settings, fit: t.Fit, blend: &t.Chosen.Blend, search: t, noExchanges: true, optimistic: true}
	if t.Averaged > 0 {
		c.heldOut = t.Score
	}
	return c
}

// suggestion returns the suggested model, or nil if there is none yet.
func (s state) suggestion() *choice { return suggestJob.Result(s.latest) }

// followSuggestion moves the sliders to a suggestion that has arrived, unless the user has changed anything.
func (s *session) followSuggestion() {
	if !s.following || !s.latest.Status(suggestJob.Job).Finished {
		return
	}
	s.following = false
	if found := s.suggestion(); found != nil {
		s.choice = *found
	}
}

// useSuggestion goes back to the suggestion, as one step to undo.
func (s *session) useSuggestion() {
	switch found, err := s.suggestion(), s.latest.Status(suggestJob.Job).Err; {
	case found != nil:
		s.choose(*found, gesture{})
	case err != nil:
		s.notice = tell("There is no suggestion: %s", oneLine(err.Error()))
	case s.given == nil:
		s.notice = tell("There is no suggestion for the paper's solver.")
	default:
		s.notice, s.paused = tell("The suggestion is not ready yet."), false
	}
}
