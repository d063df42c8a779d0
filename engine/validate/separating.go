package validate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/regress"
	"github.com/gpna/gpna/engine/internal/vec"
)

// Separating lists the covariates that separate the outcome in some training set, as a
// level with no events does. Their effects are then infinite, whatever the features do.
func (p Plan) Separating(data *engine.Data) (columns []int) {
	for _, split := range p.Splits {
		columns = append(columns, separating(data, split.Train)...)
	}
	slices.Sort(columns)
	return slices.Compact(columns)
}

// separating fits the covariates alone. Where the minimum is at infinity, the
// gradient vanishes while Newton's step stays about 1 on the scale of the score.
func separating(data *engine.Data, rows []int) (columns []int) {
	const longStep = 0.25
	o, weights := data.Outcome, engine.Pick(data.Weights, rows)
	if data.Covariates.Cols() == 0 || !o.Family.HasLogScale() {
		return nil
	}
	r := regress.Regression{Loss: engine.NewLoss(o.Subset(rows), weights)}
	for j := range data.Covariates.Cols() {
		column := engine.Pick(data.Covariates.Column(j), rows)
		r.Terms = append(r.Terms, regress.ByClass(vec.Centred(column, vec.Mean(column, weights)), o.Columns())...)
	}
	terms := len(r.Terms)
	if o.Family.HasIntercept() {
		r.Terms = append(r.Terms, regress.ByClass(vec.Ones(len(rows)), o.Columns())...)
	}
	beta := make([]float64, len(r.Terms))
	r.Solve(beta)
	for k, step := range r.Step(beta)[:terms] {
		if column := r.Terms[k].Column; math.Abs(step)*(floats.Max(column)-floats.Min(column)) > longStep {
			columns = append(columns, k*data.Covariates.Cols()/terms)
		}
	}
	return slices.Compact(columns)
}
