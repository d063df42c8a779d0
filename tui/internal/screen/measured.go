package screen

import (
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
)

// Measured lists the views that are marked as the only ones to be measured in new samples. The mark
// is the goal of the recommendation, so it is undone, kept and given on the command line as that is.
func (s State) Measured() []engine.View {
	goal := s.Procedure.Goal
	if s.Aim != nil {
		goal = s.Aim.Goal
	}
	return slices.DeleteFunc(s.Views(), func(v engine.View) bool { return !goal.Deploy[v] })
}

// Teachers lists the other views of the fit on the sliders. It is empty unless that has a measured view too.
func (s State) Teachers() []engine.View {
	inUse, measured := ViewsInUse(s.Settings), s.Measured()
	teachers := slices.DeleteFunc(slices.Clone(inUse), func(v engine.View) bool { return slices.Contains(measured, v) })
	if len(teachers) == len(inUse) || s.BeyondSliders() {
		return nil
	}
	return teachers
}

// Teaching is how well the measured views predict without the Teachers: as they were fitted, and as they would be at c = 0.
type Teaching struct {
	Taught, Untaught *validate.Result
	teachers         []engine.View
}

var teachingJob = &worker.Definition[Teaching]{Activity: "validating", Urgent: true, Do: func(r *worker.Run) (t Teaching, err error) {
	now, err := r.After(worker.HeldOut)
	if err != nil {
		return t, err
	}
	t.teachers = r.Input().([]engine.View)
	if t.Taught, err = now.HeldOut.Unmeasured(r.Context(), t.teachers); err != nil {
		return t, err
	}
	r.Show(t)
	folds, err := r.Folds()
	if err != nil {
		return t, err
	}
	apart := *r.Request().Procedure
	apart.Settings.Agreement, apart.Settings.Joint = engine.Fixed(0), 0
	untaught, err := apart.Validate(r.Context(), r.Design(), validate.RunOptions{Folds: folds, Progress: r.Progress})
	if err == nil {
		t.Untaught, err = untaught.Unmeasured(r.Context(), t.teachers)
	}
	return t, err
}}

// AskMeasured asks for the Teaching, if there are Teachers.
func (s State) AskMeasured(r *worker.Request) {
	if teachers := s.Teachers(); len(teachers) > 0 {
		teachingJob.Ask(r, teachers)
	}
}

// Teaching is that of the settings on screen, as far as it is known.
func (s State) Teaching() Teaching {
	if found := teachingJob.Result(s.Now()); slices.Equal(found.teachers, s.Teachers()) {
		return found
	}
	return Teaching{}
}

// Followed is the result that the held-out line follows: the measured views', or else the model's. It is nil until it is known.
func (s State) Followed() *validate.Result {
	if len(s.Teachers()) > 0 {
		return s.Teaching().Taught
	}
	return s.Now().HeldOut
}
