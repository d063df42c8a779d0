package fit

import (
	"math"
	"slices"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
)

func TestVerdicts(t *testing.T) {
	for _, c := range []struct {
		skill     validate.Skill
		suggested *validate.Skill
		want      verdict
	}{
		{validate.Skill{Value: -0.1, SE: 0.1}, nil, noSkill},
		{validate.Skill{Value: 0.05, SE: 0.1}, nil, unclearSkill},
		{validate.Skill{Value: 0.3, SE: 0.1}, &validate.Skill{Value: 0.5, SE: 0.1}, belowRecommended},
		{validate.Skill{Value: 0.3, SE: math.NaN()}, &validate.Skill{Value: 0.5, SE: math.NaN()}, belowRecommended},
		{validate.Skill{Value: 0.42, SE: 0.1}, &validate.Skill{Value: 0.5, SE: 0.1}, acceptable},
		{validate.Skill{Value: 0.47, SE: 0.01}, &validate.Skill{Value: 0.5, SE: 0.01}, acceptable},
	} {
		if got := judge(c.skill, c.suggested); got != c.want {
			t.Errorf("%v against %v gives verdict %d, want %d", c.skill, c.suggested, got, c.want)
		}
	}
}

func TestOnlyAnotherObjectiveBreaksTheCurve(t *testing.T) {
	fit := func(size int, c float64) *engine.Fit {
		s := engine.Settings{Size: [2]int{size, 3}, Weight: [2]engine.Param{engine.Fixed(1), engine.Fixed(1)}, Agreement: engine.Fixed(c)}
		return &engine.Fit{Settings: s, Trace: make([]engine.Iteration, 2)}
	}
	h := history{}.with(fit(3, 0.1)).with(fit(4, 0.1)).with(fit(4, 0.1)).with(fit(4, 0.2)).with(fit(4, 0.2))
	ticks, latest := h.ticks, h.latest
	if at := slices.IndexFunc(ticks, func(t tick) bool { return t.broken }); len(ticks) != 10 || at != 6 || latest != 7 {
		t.Errorf("of %d ticks, the break is at %d and the latest fit at %d", len(ticks), at, latest)
	}
}

func TestTheSizeTrackEndsWhereTheSamplesDo(t *testing.T) {
	scale := sizeScale(0, 400_000, 203)
	if top, next := scale.At(1), scale.Step(30, 1, false); top != 203 || next != 35 || scale.Check(5000) != nil || scale.Step(5000, 1, false) != 5000 {
		t.Errorf("the track ends at %v, and goes from 30 to %v", top, next)
	}
}
