package metrics

import (
	"math"
	"slices"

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

// PaperMeasures returns the measures that the paper reports, which are not what
// their names suggest: first its error, if it has one for the family, and last CCV.
// They are defined for two views, and nil for any other number.
//
//	CER = the error rate of η₁ plus that of η₂, from 0 to 2
//	MSE = (‖y − η₁‖ + ‖y − η₂‖)/n
//	CCV = ‖η₁ − η₂‖/n
//
// A sample of weight 0 is left out, and all others count alike.
func PaperMeasures(o engine.Outcome, weights []float64, scores [][]float64) (values Values) {
	if len(scores) != 2 {
		return nil
	}
	counted := slices.DeleteFunc(allRows(len(o.Y)), func(i int) bool { return weights != nil && weights[i] == 0 })
	if m := tableOf(o.Family).paper; m != nil {
		sum := 0.0
		for _, score := range scores {
			sum += m.of(newSamples(o, nil, score).subset(counted))
		}
		values = append(values, Value{m.Measure, sum})
	}
	var squares tally
	for _, i := range counted {
		if math.IsNaN(scores[0][i]) || math.IsNaN(scores[1][i]) {
			continue
		}
		squares.count++
		for column := range o.Columns() {
			gap := scores[0][column*len(o.Y)+i] - scores[1][column*len(o.Y)+i]
			squares.sum += gap * gap
		}
	}
	return append(values, Value{paperCCV, math.Sqrt(squares.sum) / squares.count})
}
