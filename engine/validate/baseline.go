package validate

import (
	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/kernel"
)

// baselineScore fits the model with no features to the training rows: the
// intercept, the covariates and the offset. It scores every sample.
func baselineScore(data *engine.Data, train []int, intercept bool) []float64 {
	weights := engine.Pick(data.Weights, train)
	var columns [][]float64
	if intercept {
		columns = append(columns, ones(data.Samples()))
	}
	for j := range data.Covariates.Cols() {
		column := data.Covariates.Column(j)
		columns = append(columns, centred(column, mean(engine.Pick(column, train), weights)))
	}
	r := regression{loss: engine.NewLoss(data.Outcome.Subset(train), weights)}
	for _, column := range columns {
		r.terms = append(r.terms, term{column: engine.Pick(column, train)})
	}
	beta := make([]float64, len(columns))
	r.solve(beta)
	score := make([]float64, data.Samples())
	for j, column := range columns {
		for i, x := range column {
			score[i] += beta[j] * x
		}
	}
	return score
}

// curvature is the typical ℓ″ of one sample at the baseline: 1 for a linear
// outcome, p(1 − p) for classes, and about the mean count or the share of
// events. It is the unit in which c and λ mean the same for every outcome.
func curvature(data *engine.Data, rows []int, intercept bool) float64 {
	weights := engine.Pick(data.Weights, rows)
	loss := engine.NewLoss(data.Outcome.Subset(rows), weights)
	signs, image := make([]float64, len(rows)), make([]float64, len(rows))
	loss.Gradient(image, engine.Pick(baselineScore(data, rows, intercept), rows))
	// Random signs give the trace of a Hessian, diagonal or not. Cox's loss is
	// blind to signs that are equal throughout its risk sets, so a draw can miss.
	const draws, flat = 8, 1e-9
	random := Scheme{}.random(probeStream)
	for range draws {
		for i := range signs {
			signs[i] = float64(1 - 2*random.IntN(2))
		}
		loss.Hessian(image, signs)
		if trace := kernel.Dot(image, signs) / totalWeight(weights, len(rows)); trace > flat {
			return trace
		}
	}
	return 1 // the baseline fits perfectly, and a unit of 0 would switch the ridge off
}
