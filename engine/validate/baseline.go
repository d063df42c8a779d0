package validate

import (
	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
)

// baselineScore fits the model with no features to the training rows: the
// intercept, the covariates and the offset. It scores every sample.
func baselineScore(data *engine.Data, train []int, intercept bool) []float64 {
	weights := metrics.Pick(data.Weights, train)
	var columns [][]float64
	if intercept {
		columns = append(columns, ones(data.Samples()))
	}
	for j := range data.Covariates.Cols() {
		column := data.Covariates.Column(j)
		columns = append(columns, centred(column, mean(metrics.Pick(column, train), weights)))
	}
	r := regression{loss: engine.NewLoss(data.Outcome.Subset(train), weights)}
	for _, column := range columns {
		r.terms = append(r.terms, term{column: metrics.Pick(column, train)})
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
