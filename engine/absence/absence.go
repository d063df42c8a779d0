// Package absence finds views whose absence from a sample says something of its outcome.
// Any model can then seem to predict, by telling who has the view, so the
// pattern belongs among the covariates, where the no-feature model has it too.
package absence

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/regress"
	"github.com/gpna/gpna/engine/internal/vec"
)

// level is the p value below which absence counts. Above it, absence gives a skill of at most about 5/n.
const level = 0.01

// Finding is a view whose absence goes with the outcome.
type Finding struct {
	View    engine.View
	Lacking int     // the samples that lack it
	P       float64 // from a score test, beside the covariates and any earlier findings
}

// Informative returns the findings, the strongest first.
func Informative(data *engine.Data) (found []Finding) {
	if data.Absent == nil {
		return nil
	}
	var adjusted [][]float64
	for j := range data.Covariates.Cols() {
		adjusted = append(adjusted, data.Covariates.Column(j))
	}
	for open := engine.EachView(data.NumViews()); ; {
		residuals, strongest := residualsGiven(data, adjusted), Finding{P: level}
		for _, v := range open {
			marks := marksOf(data, v)
			if p := pValue(data.Outcome, residuals, marks); p < strongest.P {
				strongest = Finding{v, int(floats.Sum(marks)), p}
			}
		}
		if strongest.Lacking == 0 {
			return found
		}
		found, adjusted = append(found, strongest), append(adjusted, marksOf(data, strongest.View))
		open = slices.DeleteFunc(open, func(v engine.View) bool { return v == strongest.View })
	}
}

func marksOf(data *engine.Data, v engine.View) []float64 {
	marks := make([]float64, data.Samples())
	for i := range marks {
		if !data.Has(v, i) {
			marks[i] = 1
		}
	}
	return marks
}

// residualsGiven returns the loss's gradient at the regression of the outcome on some columns.
func residualsGiven(data *engine.Data, adjusted [][]float64) []float64 {
	n, columns := data.Samples(), data.Outcome.Columns()
	r := regress.Regression{Loss: engine.NewLoss(data.Outcome, data.Weights)}
	if data.Outcome.Family.HasIntercept() {
		r.Terms = regress.ByClass(vec.Ones(n), columns)
	}
	for _, column := range adjusted {
		r.Terms = append(r.Terms, regress.ByClass(vec.Centred(column, vec.Mean(column, data.Weights)), columns)...)
	}
	beta, score, residuals := make([]float64, len(r.Terms)), make([]float64, n*columns), make([]float64, n*columns)
	r.Solve(beta)
	for k, term := range r.Terms {
		floats.AddScaled(score, beta[k], term.Column)
	}
	r.Loss.Gradient(residuals, score)
	return residuals
}

// pValue takes √n times the correlation of the marks and the residuals' ranks for normal, which holds however
// skewed the outcome is. Of several classes it takes the strongest, and allows for their number. It is NaN if none lacks the view.
func pValue(o engine.Outcome, residuals, marks []float64) float64 {
	known := slices.DeleteFunc(colset.Sequence(len(marks)), func(i int) bool { return !o.Known(i) })
	strongest := 0.0
	for column := range slices.Chunk(residuals, len(marks)) {
		strongest = max(strongest, math.Abs(stat.Correlation(ranks(engine.Pick(column, known)), engine.Pick(marks, known), nil)))
	}
	return float64(o.Columns()) * math.Erfc(strongest*math.Sqrt(float64(len(known))/2))
}

// ranks gives tied values their mean rank.
func ranks(values []float64) []float64 {
	sorted, ranked := slices.Sorted(slices.Values(values)), make([]float64, len(values))
	for i, x := range values {
		below, _ := slices.BinarySearch(sorted, x)
		upTo, _ := slices.BinarySearch(sorted, math.Nextafter(x, math.Inf(1)))
		ranked[i] = float64(below+upTo) / 2
	}
	return ranked
}
