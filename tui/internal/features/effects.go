package features

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
)

// Effects returns what one standard deviation of a view's k-th selected feature adds to each column of the combined score.
func Effects(fit *engine.Fit, blend engine.Blend, v engine.View, k int) (effects []float64) {
	for _, predictor := range fit.View(v).ByColumn() {
		c := predictor.Selected[k]
		effects = append(effects, blend.Of(v)*c.Value*c.SD)
	}
	return effects
}

// covariateEffects is Effects for a covariate, which has a part in every view.
func covariateEffects(fit *engine.Fit, blend engine.Blend, k int) []float64 {
	effects := make([]float64, len(fit.View(firstInUse(fit.Settings)).ByColumn()))
	for _, v := range engine.EachView(fit.NumViews()) {
		for column, predictor := range fit.View(v).ByColumn() {
			if k < len(predictor.Covariates) {
				effects[column] += blend.Of(v) * predictor.Covariates[k].Value * predictor.Covariates[k].SD
			}
		}
	}
	return effects
}

func firstInUse(s engine.Settings) (v engine.View) {
	for s.View(v).Omitted {
		v++
	}
	return v
}

func largestEffect(content Content) (largest float64) {
	if content.Fit == nil {
		return 0
	}
	for _, v := range engine.EachView(content.Fit.NumViews()) {
		for _, c := range content.Fit.View(v).Selected {
			largest = max(largest, math.Abs(content.Blend.Of(v)*c.Value*c.SD))
		}
	}
	return largest
}

func (r *Row) setEffects(effects []float64) {
	if r.Effect = effects[0]; len(effects) > 1 {
		r.Effect, r.Classes = floats.Norm(effects, 2), effects
	}
}

// favoured is the class that a higher value makes likelier the most, or 0 if there are no classes.
func (r Row) favoured() int {
	if r.Classes == nil {
		return 0
	}
	return floats.MaxIdx(r.Classes)
}
