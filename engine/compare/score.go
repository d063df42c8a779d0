package compare

import (
	"math"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
)

// Errors scores the fit on the given rows of data, which need not be the data
// that it was fitted to. Nil rows are all of them.
func (f *Fit) Errors(data *engine.Data, rows []int) Errors {
	errors, _ := f.score(data).judge(rows)
	return errors
}

// scored is a fit's scores for every sample of some data.
type scored struct {
	data   *engine.Data
	halves [2][]float64
	whole  []float64
}

func (f *Fit) score(data *engine.Data) scored {
	halves, whole := f.scores(data)
	return scored{data, halves, whole}
}

func (s scored) judge(rows []int) (Errors, metrics.Values) {
	o, weights, halves, whole := s.data.Outcome, s.data.Weights, s.halves, s.whole
	if rows != nil {
		o, weights, whole = o.Subset(rows), engine.Pick(weights, rows), engine.Pick(whole, rows)
		for v, half := range halves {
			halves[v] = engine.Pick(half, rows)
		}
	}
	values := metrics.Score(o, weights, whole)
	errors := Errors{Whole: values.Of(metrics.Loss(o.Family))}
	errors.Paper, errors.CCV = paperErrors(o, weights, halves[:]...)
	errors.PaperWhole, _ = paperErrors(o, weights, whole, whole)
	return errors, values
}

func paperErrors(o engine.Outcome, weights []float64, halves ...[]float64) (paper, ccv float64) {
	values := metrics.PaperMeasures(o, weights, halves)
	if len(values) == 1 {
		return math.NaN(), values[0].Value
	}
	return values[0].Value, values[1].Value
}

// PaperMeasure names Errors.Paper: "CER", "MSE", or "" for a family that the paper leaves out.
func PaperMeasure(family engine.Family) string {
	if values := metrics.PaperMeasures(engine.Outcome{Family: family}, nil, make([][]float64, 2)); len(values) > 1 {
		return values[0].Label
	}
	return ""
}

// Mean averages each measure.
func Mean(all []Errors) (mean Errors) {
	for _, e := range all {
		mean = Errors{mean.Whole + e.Whole, mean.Paper + e.Paper, mean.PaperWhole + e.PaperWhole, mean.CCV + e.CCV}
	}
	n := float64(len(all))
	return Errors{mean.Whole / n, mean.Paper / n, mean.PaperWhole / n, mean.CCV / n}
}
