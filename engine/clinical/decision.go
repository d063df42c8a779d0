package clinical

import (
	"context"
	"math"
	"slices"

	"github.com/gpna/gpna/engine/clinical/internal/measure"
	"github.com/gpna/gpna/engine/metrics"
)

var (
	sensitivity   = metrics.Measure{Key: "sensitivity", Label: "sensitivity", Higher: true}
	specificity   = metrics.Measure{Key: "specificity", Label: "specificity", Higher: true}
	positiveValue = metrics.Measure{Key: "ppv", Label: "PPV", Higher: true}
	negativeValue = metrics.Measure{Key: "npv", Label: "NPV", Higher: true}
	netBenefit    = metrics.Measure{Key: "net_benefit", Label: "net benefit", Higher: true}
)

// Estimates lists the decision's measures.
func (d Decision) Estimates() Estimates {
	return Estimates{d.Sensitivity, d.Specificity, d.PositiveValue, d.NegativeValue, d.NetBenefit}
}

// thresholds are the whole percents and the one that was asked for, ascending.
func (o Options) thresholds() (thresholds []float64) {
	for percent := 1; percent < 100; percent++ {
		thresholds = append(thresholds, float64(percent)/100)
	}
	if k, found := slices.BinarySearch(thresholds, o.Threshold); !found && o.Threshold > 0 {
		thresholds = slices.Insert(thresholds, k, o.Threshold)
	}
	return thresholds
}

func (j *judge) decisions(ctx context.Context) (decisions []Decision) {
	thresholds := j.thresholds()
	draws := j.run(ctx, j.predictions, func(p *measure.Predictions) measure.Statistics { return p.Decisions(thresholds) })
	for t, threshold := range thresholds {
		d := draws[t*measure.PerThreshold:]
		prevalence, flagged := d[measure.Prevalence].Value, d[measure.Flagged].Value
		decisions = append(decisions, Decision{
			Threshold:     threshold,
			Sensitivity:   j.share(sensitivity, d[measure.Sensitivity], prevalence),
			Specificity:   j.share(specificity, d[measure.Specificity], 1-prevalence),
			PositiveValue: j.share(positiveValue, d[measure.PositiveValue], flagged),
			NegativeValue: j.share(negativeValue, d[measure.NegativeValue], 1-flagged),
			NetBenefit:    j.estimate(netBenefit, measure.Unbounded, d[measure.NetBenefit]),
			AllPositive:   prevalence - (1-prevalence)*threshold/(1-threshold),
			Covariates:    math.NaN(),
		})
	}
	return decisions
}
