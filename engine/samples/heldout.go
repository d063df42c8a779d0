package samples

import (
	"math"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
)

// HeldOut is how each sample fared with the fits that never saw it.
type HeldOut struct {
	// Score is the combined score, and Views each view's own. Both are laid out as engine's scores are.
	Score []float64
	Views [][]float64
	// Expected is the measurement, probability or count that the score predicts. For several
	// classes it is the probability of the sample's own; for survival and matched sets, the expected events.
	Expected []float64
	// Residual is observed less Expected, which for survival is the martingale residual.
	Residual []float64
	// Loss is the squared error, the log loss, or for counts and events the Poisson deviance.
	Loss []float64
}

// Judge spreads a cross-validation's scores over the samples of its data.
func Judge(data *engine.Data, r *validate.Result) *HeldOut {
	n, rows := data.Samples(), r.OutOfFold.Rows
	h := &HeldOut{Score: scatter(r.OutOfFold.Combined, rows, n), Residual: unknown(n), Loss: unknown(n)}
	for _, v := range engine.EachView(r.NumViews()) {
		h.Views = append(h.Views, scatter(r.OutOfFold.View(v), rows, n))
	}
	o := data.Outcome
	h.Expected = expected(o, data.Weights, h.Score)
	for i, mean := range h.Expected {
		if !o.Known(i) || math.IsNaN(mean) {
			continue
		}
		y := observed(o, i)
		switch h.Residual[i] = y - mean; {
		case o.Family.HasClasses():
			h.Loss[i] = -math.Log(max(1-math.Abs(y-mean), leastChance))
		case !o.Family.HasLogScale():
			h.Loss[i] = (y - mean) * (y - mean)
		case y == 0:
			h.Loss[i] = 2 * mean
		default:
			h.Loss[i] = 2 * (y*math.Log(y/max(mean, leastChance)) - (y - mean))
		}
	}
	return h
}

// leastChance keeps the loss of a confident mistake finite.
const leastChance = 1e-15

// observed is what Expected estimates.
func observed(o engine.Outcome, i int) float64 {
	switch {
	case o.Family.HasColumnPerClass(), o.Family.IsSurvival() && o.Event[i]:
		return 1
	case o.Family.IsSurvival():
		return 0
	}
	return o.Y[i]
}

func expected(o engine.Outcome, weights, score []float64) []float64 {
	n := len(o.Y)
	if o.Family.HasIntercept() {
		means := metrics.Predictions(o, score)
		if !o.Family.HasColumnPerClass() {
			return means
		}
		own := unknown(n)
		for _, i := range rowsWhere(n, o.Known) {
			own[i] = means[int(o.Y[i])*n+i]
		}
		return own
	}
	// With no intercept a sample's mean depends on its risk sets, and the loss's gradient is weight × (mean − observed).
	rows := rowsWhere(n, func(i int) bool { return o.Known(i) && isNumber(score[i]) && weightOf(weights, i) > 0 })
	means := make([]float64, len(rows))
	if rows != nil {
		engine.NewLoss(o.Subset(rows), engine.Pick(weights, rows)).Gradient(means, engine.Pick(score, rows))
	}
	for k, i := range rows {
		means[k] = max(means[k]/weightOf(weights, i)+observed(o, i), 0)
	}
	return scatter(means, rows, n)
}

func weightOf(weights []float64, i int) float64 {
	if weights == nil {
		return 1
	}
	return weights[i]
}
