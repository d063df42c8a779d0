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

// aloneJob judges each view as if it were the only one measured. That rescales its score,
// which a firm ridge shrinks so far that R² or a loss would otherwise say little of the view.
var aloneJob = &worker.Definition[[]*validate.Result]{Activity: "validating", Urgent: true, Do: func(r *worker.Run) ([]*validate.Result, error) {
	now, err := r.After(worker.HeldOut)
	if err != nil {
		return nil, err
	}
	settings := r.Request().Settings
	views, alone := ViewsInUse(settings), make([]*validate.Result, settings.NumViews())
	for k, v := range views {
		if alone[v], err = now.HeldOut.Unmeasured(r.Context(), slices.Delete(slices.Clone(views), k, k+1)); err != nil {
			return nil, err
		}
		r.Progress(validate.Progress{Done: k + 1, Total: len(views)})
	}
	return alone, nil
}}

// ViewsStandAlone reports whether the model has several views, each of which was fitted to predict by itself.
func (s State) ViewsStandAlone() bool {
	return len(ViewsInUse(s.Settings)) > 1 && s.Settings.Joint == 0 && !s.BeyondSliders()
}

// Alone is the held-out result of one view, as its Combined score. It is nil until it is known, or unless ViewsStandAlone.
func (s State) Alone(v engine.View) *validate.Result {
	if alone := aloneJob.Result(s.Now()); alone != nil {
		return alone[v]
	}
	return nil
}

// AskMeasured asks for the Teaching and for each view Alone, where the model has them.
func (s State) AskMeasured(r *worker.Request) {
	if teachers := s.Teachers(); len(teachers) > 0 {
		teachingJob.Ask(r, teachers)
	}
	if s.ViewsStandAlone() {
		aloneJob.Ask(r, nil)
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
