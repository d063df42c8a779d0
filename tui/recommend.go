package tui

import (
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/tui/internal/screen"
)

// recommendation is a model, and the name of the procedure that made it.
type recommendation struct {
	screen.Choice
	of string
}

// recommendJob follows a procedure that chooses: at first, that of gpna fit --suggest.
var recommendJob = &worker.Definition[*recommendation]{
	Activity: "choosing a model", Urgent: true, Resumable: true, Key: worker.InputOnly,
	Do: func(r *worker.Run) (*recommendation, error) {
		folds, err := r.Folds()
		if err != nil {
			return nil, err
		}
		aim, o := r.Input().(screen.Named), validate.RunOptions{Folds: folds, Progress: part(r, 0, searchShare)}
		made, err := aim.Run(r.Context(), r.Design(), o)
		if err != nil {
			return nil, err
		}
		found := &recommendation{screen.ChoiceOf(made), aim.String()}
		if !found.BeyondSliders() { // it is judged as the sliders are, so that they can be compared with it
			o.Progress = part(r, searchShare, 100)
			found.HeldOut, err = found.Judged().Validate(r.Context(), r.Design(), o)
		}
		return found, err
	},
}

// searchShare is about the percentage of recommendJob's time that comes before it validates.
const searchShare = 85

// part reports the progress of a job's stage as the percentages between two of the whole.
func part(r *worker.Run, from, to int) func(validate.Progress) {
	return func(p validate.Progress) {
		r.Progress(validate.Progress{Done: from + (to-from)*p.Done/max(p.Total, 1), Total: 100})
	}
}

// followRecommendation moves the sliders to a recommendation that has arrived, unless the user has changed anything.
func (s *session) followRecommendation() {
	if s.Aim == nil {
		return
	}
	if found := recommendJob.Result(s.Latest); found != nil && found.of == (screen.Named{Procedure: s.Aim}).String() {
		s.Recommended = &found.Choice
	}
	switch err := recommendJob.Status(s.Latest).Err; {
	case !s.Following:
	case s.Recommended != nil:
		s.Choice, s.Following = *s.Recommended, false
	case err != nil && s.Latest.ID == s.submitted:
		s.Following, s.notice = false, screen.Tell("This is a first guess, as nothing could be recommended: %v", err)
	}
}

// recommend searches by another procedure, as one step to undo.
func (s *session) recommend(aim validate.Procedure) {
	s.remember()
	s.take(step{choice: s.Choice, aim: &aim, following: true})
	s.followRecommendation()
}

// useRecommendation goes back to the recommendation, as one step to undo.
func (s *session) useRecommendation() {
	switch err := recommendJob.Status(s.Latest).Err; {
	case s.Recommended != nil:
		s.choose(*s.Recommended, nil)
	case s.Aim == nil:
		s.notice = screen.Tell("There is no recommendation for the paper's solver.")
	case err != nil:
		s.notice = screen.Tell("There is no recommendation: %v", err)
	case !s.Following:
		s.recommend(*s.Aim)
	}
}
