package regress

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// Residuals returns the outcome, as the residuals of a model with no features (for survival,
// the martingale residuals). Over the given rows they are uncorrelated, with mean 0 and
// variance 1. They are by sample, with NaN for one that is not among the rows or has no outcome.
func Residuals(data *engine.Data, rows []int) (columns [][]float64) {
	rows = slices.DeleteFunc(slices.Clone(rows), func(i int) bool { return !data.Outcome.Known(i) })
	if len(rows) == 0 {
		return nil
	}
	outcome, n := data.Outcome.Subset(rows), len(rows)
	null := Regression{Loss: engine.NewLoss(outcome, nil)}
	if outcome.Family.HasIntercept() {
		null.Terms = ByClass(vec.Ones(n), outcome.Columns())
	}
	beta, eta, gradient := make([]float64, len(null.Terms)), make([]float64, n*outcome.Columns()), make([]float64, n*outcome.Columns())
	null.Solve(beta)
	null.Score(eta, beta)
	null.Loss.Gradient(gradient, eta)

	basis := [][]float64{slices.Repeat([]float64{1 / math.Sqrt(float64(n))}, n)}
	for column := range slices.Chunk(gradient, n) {
		before := vec.Norm(column)
		for _, earlier := range basis {
			kernel.Axpy(column, -kernel.Dot(column, earlier), earlier)
		}
		const dependent = 1e-8 // the last class's column follows from the others
		if norm := vec.Norm(column); norm > dependent*before {
			floats.Scale(1/norm, column)
			basis = append(basis, column)
			bySample := slices.Repeat([]float64{math.NaN()}, data.Samples())
			for k, i := range rows {
				bySample[i] = -column[k] * math.Sqrt(float64(n))
			}
			columns = append(columns, bySample)
		}
	}
	return columns
}
