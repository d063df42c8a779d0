package clinical

import (
	"context"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical/internal/resample"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/metrics"
)

// Cohort is one model's scores of samples that it never saw.
type Cohort struct {
	Outcome engine.Outcome
	Weights []float64 // may be nil
	Score   []float64
	// Hazard is the Cox model's own. Without it there are no Horizons.
	Hazard *Hazard
}

// Evaluate judges the scores. Its intervals cover this model's performance in
// the population that the cohort was drawn from.
func (c Cohort) Evaluate(ctx context.Context, o Options) (*Evaluation, error) {
	if err := o.check(c.Outcome, c.Weights, c.Score); err != nil {
		return nil, err
	}
	whole := metrics.Fold{Test: colset.Sequence(len(c.Outcome.Y)), Score: c.Score}
	j, err := newJudge(c.Outcome, c.Weights, []metrics.Fold{whole}, o, resample.Bootstrap)
	if err != nil {
		return nil, err
	}
	var survival survivalFunc
	if c.Hazard != nil {
		survival = func(_, stratum int, score, time float64) float64 { return c.Hazard.Survival(stratum, score, time) }
	}
	e := j.evaluate(ctx, survival)
	weights := engine.Pick(j.weights, j.predictions.Sample)
	if c.Outcome.Family.IsBinary() && e.Groups == 0 && slices.Min(weights) == slices.Max(weights) {
		auc := &e.Performance[slices.IndexFunc(e.Performance, func(m Estimate) bool { return m.Key == aucMeasure.Key })]
		if low, high := j.predictions.DeLong(); high > low { // it has no width where the classes are separated
			auc.Low, auc.High, e.Method.DeLong = low, high, true
		}
	}
	return e, ctx.Err()
}
