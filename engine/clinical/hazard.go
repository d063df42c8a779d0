package clinical

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical/internal/measure"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/survival"
)

// Hazard is a Cox model's baseline hazard, which turns its scores into chances.
type Hazard struct {
	// Centre is the score, offset included, of the sample that Strata describe.
	Centre float64
	Strata []Stratum // as Outcome.Baseline numbers them
}

// Stratum is one cumulative hazard, a step function of time.
type Stratum struct {
	Times      []float64 // of the events, ascending
	Cumulative []float64 // from each of those times on
	// FollowUp is the last time at which anyone was seen.
	FollowUp float64
}

// NewHazard estimates the hazard from a survival outcome and its scores, as R's
// survfit does for a coxph fit with Efron's ties. Weights may be nil. Samples
// without a score or an outcome are left out. With delayed entry the hazard starts at
// the first entry, so its chances are of those who lived until then.
func NewHazard(o engine.Outcome, weights, score []float64) *Hazard {
	weights = orOnes(weights, len(o.Y))
	return hazardOf(o, weights, score, usable(o, weights, score, colset.Sequence(len(o.Y))))
}

func hazardOf(o engine.Outcome, weights, score []float64, rows []int) *Hazard {
	eta := measure.WithOffset(o, score)
	h := &Hazard{Centre: measure.Median(eta, rows), Strata: make([]Stratum, 1)}
	if len(o.Baseline) > 0 {
		h.Strata = make([]Stratum, slices.Max(o.Baseline)+1)
	}
	risk := measure.RelativeRisks(eta, h.Centre)
	for _, rows := range measure.Strata(o, rows) {
		s, times := &h.Strata[measure.Stratum(o, rows[0])], survival.Sort(o, rows)
		for k, cumulative := range times.Hazard(weights, risk) {
			if m := times.Moments[k]; len(times.Events(m)) > 0 {
				s.Times, s.Cumulative = append(s.Times, m.Time), append(s.Cumulative, cumulative)
			}
		}
		s.FollowUp = times.Moments[len(times.Moments)-1].Time
	}
	return h
}

// Survival returns the chance of no event by a time, for a score with any
// offset added. It is NaN past the stratum's follow-up, where the data say nothing.
func (h *Hazard) Survival(stratum int, score, time float64) float64 {
	if stratum < 0 || stratum >= len(h.Strata) || time > h.Strata[stratum].FollowUp {
		return math.NaN()
	}
	return h.carriedOn(stratum, score, time)
}

// carriedOn is Survival, with the last chance kept past the follow-up.
func (h *Hazard) carriedOn(stratum int, score, time float64) float64 {
	s, cumulative := h.Strata[stratum], 0.0
	passed, exact := slices.BinarySearch(s.Times, time)
	if exact {
		passed++
	}
	if passed > 0 {
		cumulative = s.Cumulative[passed-1]
	}
	return math.Exp(-math.Exp(math.Log(cumulative) + score - h.Centre))
}
