package measure

import "slices"

// The places of one threshold's statistics among those of Decisions.
const (
	Sensitivity = iota
	Specificity
	PositiveValue
	NegativeValue
	NetBenefit
	Flagged    // the share of the samples above the threshold
	Prevalence // the share of the samples that are cases
	PerThreshold
)

// Decisions judges a binary outcome's chances at each of some ascending
// thresholds. A sample is called positive if its chance is above the threshold.
// Net benefit is that of Vickers and Elkin (2006).
func (p *Predictions) Decisions(thresholds []float64) Statistics {
	exceeded := make([]int, len(p.Sample)) // how many thresholds are below each chance
	for k, chance := range p.Chances() {
		exceeded[k], _ = slices.BinarySearch(thresholds, chance)
	}
	return func(weights []float64) []float64 {
		// atLeast[t][class] is the weight that exceeds t thresholds or more.
		atLeast := make([][2]float64, len(thresholds)+1)
		for k, w := range p.weigh(weights) {
			atLeast[exceeded[k]][int(p.Outcome.Y[k])] += w
		}
		for t := len(thresholds) - 1; t >= 0; t-- {
			atLeast[t] = [2]float64{atLeast[t][0] + atLeast[t+1][0], atLeast[t][1] + atLeast[t+1][1]}
		}
		controls, cases := atLeast[0][0], atLeast[0][1]
		all := controls + cases
		values := make([]float64, 0, PerThreshold*len(thresholds))
		for t, threshold := range thresholds {
			falsePositive, truePositive := atLeast[t+1][0], atLeast[t+1][1]
			trueNegative, falseNegative := controls-falsePositive, cases-truePositive
			values = append(values, []float64{
				Sensitivity:   truePositive / cases,
				Specificity:   trueNegative / controls,
				PositiveValue: truePositive / (truePositive + falsePositive),
				NegativeValue: trueNegative / (trueNegative + falseNegative),
				NetBenefit:    (truePositive - falsePositive*threshold/(1-threshold)) / all,
				Flagged:       (truePositive + falsePositive) / all,
				Prevalence:    cases / all,
			}...)
		}
		return values
	}
}
