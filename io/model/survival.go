package model

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical"
)

// Survival is each sample's chance of no event by one time. It is NaN for a
// sample with no score, and past the follow-up of the training samples.
type Survival struct {
	Time    float64
	Chances []float64
}

// CheckSurvival says why the model cannot give chances of survival, or returns nil.
func (m *Model) CheckSurvival() error {
	return checkSurvival(m.file.Study.Family, m.file.Hazard != nil)
}

func checkSurvival(family engine.Family, hasHazard bool) error {
	switch {
	case !family.IsSurvival():
		return fmt.Errorf("only a cox model gives chances of survival, and this one is %s", family)
	case !hasHazard:
		return errors.New("this model holds no baseline hazard, as none of format 1 does, so it must be refitted to give chances of survival")
	}
	return nil
}

// AddSurvival adds to Survival for each of the given times.
func (p *Predictions) AddSurvival(times ...float64) error {
	if err := checkSurvival(p.Recipe.Family, p.hazard != nil); err != nil {
		return err
	}
	c := p.Cohort
	if strata := p.Recipe.Strata.Name; strata != "" && c.Baseline == nil {
		return fmt.Errorf("a chance of survival needs each sample's %s; give a table with that column after the views", strata)
	}
	var late []string
	for _, time := range times {
		s, past := Survival{time, make([]float64, len(p.Score))}, false
		for i, score := range p.Score {
			stratum := 0
			if c.Baseline != nil {
				stratum = c.Baseline[i]
			}
			if c.Offset != nil {
				score += c.Offset[i]
			}
			s.Chances[i] = p.hazard.Survival(stratum, score, time)
			past = past || math.IsNaN(s.Chances[i]) && !math.IsNaN(score) && !p.isNewStratum(stratum)
		}
		if p.Survival = append(p.Survival, s); past {
			late = append(late, strconv.FormatFloat(time, 'f', -1, 64))
		}
	}
	p.warn(WarnPastFollowUp, late)
	return nil
}

// isNewStratum reports whether training gave a stratum no baseline hazard.
func (p *Predictions) isNewStratum(stratum int) bool {
	return stratum > 0 && stratum >= len(p.Recipe.Strata.Levels)
}

// Evaluate judges the combined score against the outcomes that the cohort knows.
// Any groups are those of all its samples. With no outcomes, the error is clinical.ErrNoSamples.
func (p *Predictions) Evaluate(ctx context.Context, o clinical.Options) (*clinical.Evaluation, error) {
	c := p.Cohort
	if len(c.Known) == 0 {
		return nil, clinical.ErrNoSamples
	}
	known := clinical.Cohort{Outcome: c.Outcome, Weights: c.Weights, Score: engine.PickScores(p.Score, len(c.Samples), c.Known)}
	if p.Recipe.Strata.Name == "" || c.Outcome.Baseline != nil && !slices.ContainsFunc(c.Outcome.Baseline, p.isNewStratum) {
		known.Hazard = p.hazard
	}
	o.Groups = engine.Pick(o.Groups, c.Known)
	return known.Evaluate(ctx, o)
}
