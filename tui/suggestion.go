package tui

import (
	"math"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
)

// suggestion is the model of gpna fit --suggest.
type suggestion struct {
	choice
	reason  string
	dropped []engine.View
}

// givenSettings is what the user gave at the start, unresolved.
type givenSettings struct {
	settings engine.Settings
	joint    bool // t was given
}

var suggestJob = worker.Define(worker.Definition[*suggestion]{
	Activity: "choosing a model", Urgent: true, Resumable: true,
	Key: func(worker.Request) string { return "" }, // the input, which is what the user gave, says it all
	Do: func(r *worker.Run) (*suggestion, error) {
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
		found := &suggestion{tuned(tuning), tuning.Reason(), tuning.Dropped}
		if found.fit, err = withWholeTrace(r, found.fit); err != nil {
			return nil, err
		}
		// It is judged as the sliders are, so that they can be compared with it.
		found.heldOut, err = folds.CrossValidate(r.Context(), found.settings, validate.Options{LearnBlend: true})
		return found, err
	},
})

// withWholeTrace gives a fit the iterations of a cold start that ends on it. Those of a search's own fit are only its last steps.
func withWholeTrace(r *worker.Run, fit *engine.Fit) (*engine.Fit, error) {
	const rounding = 1e-7
	cold, err := engine.NewFitter(r.Design()).Fit(r.Context(), fit.Settings, engine.Options{})
	if err != nil || math.Abs(cold.Objective-fit.Objective) > rounding*math.Abs(fit.Objective) {
		return fit, err
	}
	traced := *fit
	traced.Initial, traced.Trace, traced.Warm, traced.First, traced.Elapsed = cold.Initial, cold.Trace, false, cold.First, cold.Elapsed
	return &traced, nil
}

// tuned is the choice of a finished search's model.
func tuned(t *validate.Tuning) choice {
	c := choice{settings: t.Fit.Settings, fit: t.Fit, blend: &t.Chosen.Blend, optimistic: true}
	if t.Averaged > 0 {
		c.heldOut = t.Score
	}
	return c
}

// suggestion returns the suggested model, or nil if there is none yet.
func (s state) suggestion() *suggestion { return suggestJob.Result(s.latest) }

// followSuggestion moves the sliders to a suggestion that has arrived, unless the user has changed anything.
func (s *session) followSuggestion() {
	if !s.following || !s.latest.Status(suggestJob.Job).Finished {
		return
	}
	s.following = false
	if found := s.suggestion(); found != nil {
		s.choice = found.choice
	}
}

// useSuggestion goes back to the suggestion, as one step to undo.
func (s *session) useSuggestion() {
	switch found, err := s.suggestion(), s.latest.Status(suggestJob.Job).Err; {
	case found != nil:
		s.choose(found.choice, gesture{})
	case err != nil:
		s.notice = tell("There is no suggestion: %s", oneLine(err.Error()))
	case s.given == nil:
		s.notice = tell("There is no suggestion for the paper's solver.")
	default:
		s.notice, s.paused = tell("The suggestion is not ready yet."), false
	}
}
