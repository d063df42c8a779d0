package model

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/gpna/gpna/engine"
)

// Breslow's baseline makes the expected events equal the observed ones, but only for the score that it was fitted to.
func TestTheSavedHazardMatchesTheBlend(t *testing.T) {
	st := simulated(engine.Cox, 1)
	fit, _ := fitted(st, engine.Settings{})
	var text bytes.Buffer
	if err := New(st, fit, Options{Blend: new(engine.NewBlend(nil, []float64{1.4, 0.3}))}).Write(&text); err != nil {
		t.Fatal(err)
	}
	m, o := must(read(&text)), st.Data.Outcome
	p := must(m.Predict(cohortOf(st, m), PredictOptions{}))
	if err := p.AddSurvival(append(slices.Clone(o.Y), 0, slices.Max(o.Y)+1)...); err != nil {
		t.Fatal(err)
	}
	excess, n := 0.0, len(o.Y)
	for i, event := range o.Event {
		if excess += math.Log(p.Survival[i].Chances[i]); event {
			excess++
		}
	}
	if math.Abs(excess) > 1e-8 || m.file.Version != 2 {
		t.Errorf("format %d, with %g more events than expected", m.file.Version, excess)
	}
	if start, late := p.Survival[n].Chances[0], p.Survival[n+1].Chances[0]; start != 1 || !math.IsNaN(late) || p.Cautions[len(p.Cautions)-1].Kind != WarnPastFollowUp {
		t.Errorf("got %g at first and %g past the follow-up, with %v", start, late, p.Warnings)
	}

	slices.Reverse(m.file.Hazard.Strata[0].Cumulative)
	wantError(t, m.file.check(), "does not rise")
	m.file.Hazard = nil
	wantError(t, m.CheckSurvival(), "must be refitted")
	_, linear := fitted(simulated(engine.Linear, 1), engine.Settings{})
	wantError(t, linear.CheckSurvival(), "only a cox model")
}
