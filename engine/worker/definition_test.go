package worker

import (
	"testing"

	"github.com/gpna/gpna/engine"
)

var scaledObjective = Define(Definition[float64]{Activity: "scaling", Do: func(r *Run) (float64, error) {
	now, err := r.After(Fit)
	if err != nil {
		return 0, err
	}
	return r.Input().(float64) * now.Fit.Objective, nil
}})

func TestDefinedJobFollowsItsInputAndTheSettings(t *testing.T) {
	w := start(t, hard(t, engine.Linear, 30, 10), Options{})
	finished := func(s *Snapshot) bool { return s.Status(scaledObjective.Job).Finished }
	r := Request{Settings: setting(t, w, 2, 2, 0.1)}
	for _, factor := range []float64{2, 3} {
		scaledObjective.Ask(&r, factor)
		if s := until(t, w, r, finished); scaledObjective.Result(s) != factor*s.Fit.Objective {
			t.Errorf("%v times %v is %v", factor, s.Fit.Objective, scaledObjective.Result(s))
		}
	}
	if r.Also = nil; scaledObjective.Result(until(t, w, r, settled)) == 0 {
		t.Error("the result went as soon as it was not asked for")
	}
	if r.Settings = setting(t, w, 3, 2, 0.1); scaledObjective.Result(until(t, w, r, settled)) != 0 {
		t.Error("the result outlived its settings")
	}
}
