package lesson

import (
	"slices"
	"testing"

	"github.com/gpna/gpna/engine/signals"
)

func TestLookalikesFoolTheFitButNotTheSignals(t *testing.T) {
	sweep, err := Signals(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for k, at := range sweep.At {
		if len(at.Signals) != 3 || at.HeldOut > 1.15*at.Ideal {
			t.Errorf("at ρ = %g: %d signals, and an error of %.2f against %.2f", sweep.Values[k], len(at.Signals), at.HeldOut, at.Ideal)
		}
		for _, signal := range at.Signals {
			if !slices.ContainsFunc(signal.Members, func(m signals.Member) bool { return m.Column%at.GroupSize == 0 }) {
				t.Errorf("at ρ = %g, %v holds no true feature", sweep.Values[k], signal)
			}
		}
	}
	for j, value := range sweep.At[len(sweep.At)-1].Coefficients {
		if value != 0 && j%sweep.At[0].GroupSize == 0 {
			t.Errorf("the true feature %d is still selected at the last ρ", j)
		}
	}
	first, last := sweep.At[0], sweep.At[len(sweep.At)-1]
	if first.FalseShare > 0.02 || last.FalseShare < 0.5 || len(first.Signals[0].Members) != 1 || len(last.Signals[0].Members) != last.GroupSize {
		t.Errorf("the sweep goes from %+v to %+v", first, last)
	}
}
