package model

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical"
)

// hazard is a clinical.Hazard. Its strata follow the levels of the recipe's.
type hazard struct {
	Centre float64   `json:"centre"`
	Strata []stratum `json:"strata"`
}

type stratum struct {
	Times      []float64 `json:"times,omitempty"`
	Cumulative []float64 `json:"cumulative,omitempty"`
	FollowUp   float64   `json:"follow_up"`
}

// saveHazard estimates the baseline of the blended score, which is the one that predicts.
// It is nil for other families than Cox.
func saveHazard(data *engine.Data, fit *engine.Fit, blend engine.Blend, levels int) *hazard {
	if !fit.Family.IsSurvival() {
		return nil
	}
	h := clinical.NewHazard(data.Outcome, data.Weights, blend.Apply(fit.ViewScores(data), 1))
	saved := &hazard{h.Centre, make([]stratum, max(levels, len(h.Strata)))}
	for k, s := range h.Strata {
		saved.Strata[k] = stratum(s)
	}
	return saved
}

func (h *hazard) restore() *clinical.Hazard {
	if h == nil {
		return nil
	}
	restored := &clinical.Hazard{Centre: h.Centre}
	for _, s := range h.Strata {
		restored.Strata = append(restored.Strata, clinical.Stratum(s))
	}
	return restored
}

func (f *file) checkHazard() error {
	switch want := max(len(f.Study.Strata.Levels), 1); {
	case f.Hazard == nil:
		return nil
	case !f.Study.Family.IsSurvival():
		return fmt.Errorf("it is %s, but has a baseline_hazard", f.Study.Family)
	case len(f.Hazard.Strata) != want:
		return fmt.Errorf("its baseline_hazard has %d strata, not %d", len(f.Hazard.Strata), want)
	}
	for _, s := range f.Hazard.Strata {
		rises := func(values ...[]float64) bool {
			return slices.IsSorted(append([]float64{0}, slices.Concat(values...)...))
		}
		if len(s.Times) != len(s.Cumulative) || !rises(s.Times, []float64{s.FollowUp}) || !rises(s.Cumulative) {
			return errors.New("its baseline_hazard does not rise from 0, with a value for each time")
		}
	}
	return nil
}
