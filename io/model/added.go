package model

import (
	"context"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical"
)

// AddedValue compares the combined score with CovariatesOnly, on the samples whose outcomes
// are known. It is nil if there is no such score. Any groups are as for Evaluate.
func (p *Predictions) AddedValue(ctx context.Context, o clinical.Options) (*clinical.AddedValue, error) {
	c := p.Cohort
	if p.CovariatesOnly == nil {
		return nil, nil
	}
	known := func(score []float64) []float64 { return engine.PickScores(score, len(c.Samples), c.Known) }
	o.Groups = engine.Pick(o.Groups, c.Known)
	return clinical.Cohort{Outcome: c.Outcome, Weights: c.Weights, Score: known(p.Score)}.Against(ctx, known(p.CovariatesOnly), o)
}
