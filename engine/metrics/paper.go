package metrics

import (
	"math"

	"github.com/gpna/gpna/engine"
)

var (
	paperCER = definition{Measure: Measure{Key: "cer", Label: "CER"}, tally: errorRate.tally}
	paperMSE = definition{
		Measure: Measure{Key: "mse", Label: "MSE"},
		tally:   func(s samples) tally { return tally{math.Sqrt(2 * meanLoss(s).sum), float64(len(s.Y))} },
	}
	paperCCV = Measure{Key: "ccv", Label: "CCV"}
)

// Paper returns the measures that the paper reports, which are not what their
// names suggest: first its error, if it has one for the family, and last CCV.
// They take no weights.
//
//	CER = the error rate of η₁ plus that of η₂, from 0 to 2
//	MSE = (‖y − η₁‖ + ‖y − η₂‖)/n
//	CCV = ‖η₁ − η₂‖/n
func Paper(o engine.Outcome, scores [2][]float64) Values {
	var values Values
	if m := tableOf(o.Family).paper; m != nil {
		sum := 0.0
		for _, score := range scores {
			sum += m.value(m.tally(newSamples(o, nil, score)))
		}
		values = append(values, Value{m.Measure, sum})
	}
	squares := 0.0
	for i, x := range scores[engine.X] {
		gap := x - scores[engine.Z][i]
		squares += gap * gap
	}
	return append(values, Value{paperCCV, math.Sqrt(squares) / float64(len(o.Y))})
}

// Agreement is the correlation r of the two views' scores. It is NaN if either is constant.
func Agreement(scores [2][]float64, weights []float64) float64 {
	var weight, cross float64
	var mean, squares [2]float64
	for i := range scores[engine.X] {
		w := 1.0
		if weights != nil {
			w = weights[i]
		}
		if w == 0 {
			continue
		}
		// Welford's updates leave a constant score with a spread of exactly 0.
		share := w / (weight + w)
		dx, dz := scores[engine.X][i]-mean[engine.X], scores[engine.Z][i]-mean[engine.Z]
		for v, d := range [2]float64{dx, dz} {
			mean[v] += share * d
			squares[v] += weight * share * d * d
		}
		cross += weight * share * dx * dz
		weight += w
	}
	return max(-1, min(1, cross/(math.Sqrt(squares[engine.X])*math.Sqrt(squares[engine.Z]))))
}
