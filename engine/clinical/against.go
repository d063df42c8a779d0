package clinical

import (
	"context"

	"github.com/gpna/gpna/engine/clinical/internal/resample"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/metrics"
)

// Against compares the cohort's scores with those of the model that has only
// the covariates, paired by sample. The result has no Views.
func (c Cohort) Against(ctx context.Context, covariatesOnly []float64, o Options) (*AddedValue, error) {
	for _, score := range [][]float64{c.Score, covariatesOnly} {
		if err := o.check(c.Outcome, c.Weights, score); err != nil {
			return nil, err
		}
	}
	whole := metrics.Fold{Test: colset.Sequence(len(c.Outcome.Y)), Score: c.Score}
	j, err := newJudge(c.Outcome, c.Weights, []metrics.Fold{whole}, o, resample.Bootstrap)
	if err != nil {
		return nil, err
	}
	all, none := j.runPerformance(ctx, j.predictions), j.runPerformance(ctx, j.predictions.ScoredBy([]metrics.Fold{{Score: covariatesOnly}}))
	return &AddedValue{Covariates: j.performance(none), All: j.performance(all), Gain: j.differences(all, none)}, ctx.Err()
}
