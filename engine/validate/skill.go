package validate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
)

// Skill is the share of the no-feature model's held-out error that a model removes:
// 0 is no better than no features, and 1 is perfect. The error is the squared
// error, the log loss or the deviance, and for survival 1 − C.
type Skill struct {
	Value float64
	// SE is a rough standard error, from the paired differences between splits.
	SE float64
}

// errorOf returns the error that Skill compares.
func errorOf(family engine.Family, values metrics.Values) float64 {
	switch {
	case family.IsSurvival(): // most of a partial likelihood is the same for any model
		return 1 - values.Of(metrics.Headline(family))
	case family.HasLogScale():
		return values.Of(metrics.Loss(family))
	}
	return math.Pow(values.Of(metrics.Loss(family)), 2)
}

func (f *Folds) skill(model, baseline metrics.Estimate) Skill {
	return f.gain(model, baseline, baseline)
}

// gain is the skill of a model less that of a rival.
func (f *Folds) gain(model, rival, baseline metrics.Estimate) Skill {
	family := f.design.Data().Outcome.Family
	null := errorOf(family, baseline.Pooled)
	skill := Skill{Value: errorOf(family, rival.Pooled)/null - errorOf(family, model.Pooled)/null, SE: math.NaN()}
	var gains []float64
	for k := range model.Folds {
		if gain := errorOf(family, rival.Folds[k]) - errorOf(family, model.Folds[k]); !math.IsNaN(gain) {
			gains = append(gains, gain/null)
		}
	}
	if len(gains) > 1 {
		skill.SE = stat.StdDev(gains, nil) * f.errorShare()
	} else if len(model.Folds) == 1 { // the spread is then a standard error itself
		shifted := slices.Clone(model.Pooled)
		for k, spread := range model.Spread {
			shifted[k].Value += spread.Value
		}
		skill.SE = math.Abs(errorOf(family, shifted)-errorOf(family, model.Pooled)) / null
	}
	return skill
}

// errorShare turns the spread between splits into a standard error. It is 1/√K
// for K folds, however often they are repeated: repeats add no new samples.
func (p Plan) errorShare() float64 {
	tested := 0
	for _, split := range p.Splits {
		tested += len(split.Test)
	}
	return math.Sqrt(float64(tested) / float64(len(p.Splits)*p.Splits[0].samples()))
}
