package worker

import (
	"math"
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

func TestADefinitionNeedsNoRegistration(t *testing.T) {
	w := start(t, hard(t, engine.Linear, 30, 10), Options{})
	runs := 0
	double := &Definition[int]{Key: InputOnly, Do: func(r *Run) (int, error) { runs++; return 2 * r.Input().(int), nil }}
	next := &Definition[int]{Do: func(r *Run) (int, error) {
		doubled, err := double.After(r)
		return doubled + 1, err
	}}
	for _, size := range []int{2, 3} {
		r := Request{Settings: setting(t, w, size, 2, 0.1)}
		double.Ask(&r, 4)
		next.Ask(&r, nil)
		if s := until(t, w, r, func(s *Snapshot) bool { return next.Status(s).Finished }); next.Result(s) != 9 || runs != 1 {
			t.Errorf("2 × 4 + 1 is %d, after %d runs", next.Result(s), runs)
		}
	}
	if s := until(t, w, Request{Settings: setting(t, w, 4, 2, 0.1)}, settled); double.Result(s) != 8 || next.Result(s) != 0 {
		t.Errorf("unasked, the results are %d and %d", double.Result(s), next.Result(s))
	}
}

func TestFramesAreRealIterationsWhoseTermsAddUp(t *testing.T) {
	for _, family := range []engine.Family{engine.Linear, engine.Logistic} {
		w := start(t, hard(t, family, 40, 30), Options{})
		r := Request{Settings: setting(t, w, 6, 5, 0.3)}
		r.Settings.Joint, r.Settings.Ridge = 0.25, engine.Fixed(0.05)
		fit := until(t, w, r, settled).Fit
		if len(fit.Frames) == 0 {
			t.Fatal("there are no frames")
		}
		for _, frame := range append(fit.Frames, Frame{fit.Fit, fit.Terms}) {
			want, terms := fit.Trace[len(frame.Fit.Trace)-1].Objective, frame.Terms
			if math.Abs(terms.Total()-want) > 1e-10 || min(terms.Losses[0], terms.Losses[1], terms.Joint, terms.Disagreement, terms.Ridge) <= 0 {
				t.Errorf("%s: f is %v, and its terms are %+v", family, want, terms)
			}
		}
	}
}
