// Package calibrate rescales fits by their out-of-fold scores, so that they predict on the outcome's own scale.
//
// With η₀ the no-feature model's score and ηⱼ view j's, the calibrated score is
//
//	η = η₀ + shift + Σⱼ slopeⱼ·(ηⱼ − η₀),  slopeⱼ ≥ 0,
//
// where the shift and slopes minimise the held-out loss, plus, for log ratios,
// Σⱼ slopeⱼ²·mean((ηⱼ − η₀)²) / (2·PriorSpread²).
package calibrate

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/perview"
	"github.com/gpna/gpna/engine/validate/internal/constants"
)

// Calibration turns scores ηⱼ into baseline + shift + Σ slopeⱼ·(ηⱼ − baseline).
// So it undoes a ridge's shrinkage of the features, and leaves the covariates alone.
type Calibration struct {
	Slopes []float64 // never negative
	shift  []float64 // for each column of the score
	// Misfit is the negative log likelihood of the held-out samples, each counted once.
	Misfit     float64
	incomplete bool // some samples lack a view
}

// Apply returns a fit with the blend that gives its calibrated score. The
// calibration has a slope for each view, and base is the baseline of the fit's own rows.
//
// Usually the blend can do it all. But it would scale the covariates too, and
// would not scale a sample that has only one view. In those studies each view's own
// score is calibrated instead, and the blend is their mean.
func (c Calibration) Apply(fit *engine.Fit, base Baseline) *engine.Fit {
	total, intercepts := floats.Sum(c.Slopes), slices.Clone(c.shift)
	for column, b := range base {
		intercepts[column] += (1 - total) * b.Intercept
	}
	if !c.Rescales(base) {
		return fit.WithBlend(engine.NewBlend(intercepts, c.Slopes))
	}
	adjusted, predictors := *fit, fit.Predictors()
	for v, predictor := range predictors {
		columns := slices.Clone(predictor.ByColumn())
		total, intercepts := total, intercepts
		if fit.Settings.View(engine.View(v)).Omitted { // a sample that has no other view gets the no-feature model's score
			total, intercepts = 0, base.intercepts()
		}
		for k, own := range columns {
			columns[k].Intercept = total*own.Intercept + intercepts[k]
			columns[k].Selected, columns[k].Covariates = scaledBy(own.Selected, total), scaledBy(own.Covariates, total)
			for j, b := range base[k].Covariates {
				sum := &columns[k].Covariates[j]
				sum.Value += (1 - total) * b.Value
				sum.Scaled = sum.Value * sum.SD
			}
		}
		predictors[v] = engine.JoinColumns(columns)
		predictors[v].Next = predictor.Next
	}
	adjusted.SetPredictors(predictors)
	if total == 0 {
		return adjusted.WithBlend(fit.Blend())
	}
	return adjusted.WithBlend(engine.NewBlend(nil, floats.ScaleTo(make([]float64, len(c.Slopes)), 1/total, c.Slopes)))
}

// Rescales reports whether Apply changes the views' own scores, and not only their blend.
func (c Calibration) Rescales(base Baseline) bool { return len(base[0].Covariates) > 0 || c.incomplete }

// Model calibrates a fit to all the rows. Its objective is that of the coefficients
// which it ends with, since a saved model knows its own data by that.
func (c Calibration) Model(fit *engine.Fit, design *engine.Design, base Baseline) *engine.Fit {
	const rounding = 1e-11
	fit = c.Apply(Steadied(fit, design), base)
	objective, err := engine.NewFitter(design).Objective(context.Background(), fit.Settings, fit.Predictors()) // too quick to need cancelling
	if err == nil && math.Abs(objective-fit.Objective) > rounding*fit.Objective {
		fit.Objective = objective
	}
	return fit
}

func scaledBy(coefficients []engine.Coefficient, factor float64) []engine.Coefficient {
	scaled := slices.Clone(coefficients)
	for k := range scaled {
		scaled[k].Value *= factor
		scaled[k].Scaled *= factor
	}
	return scaled
}

// Within returns a copy of the calibration that gives weight to just the views that some settings use.
func (c Calibration) Within(s engine.Settings) Calibration {
	total := floats.Sum(c.Slopes)
	c.Slopes = perview.Make(len(c.Slopes), func(v engine.View) float64 {
		if s.View(v).Omitted {
			return 0
		}
		return max(c.Slopes[v], constants.FaintWeight)
	})
	if s.Joint == 1 && total > 0 { // the mean is now over fewer views
		floats.Scale(total/floats.Sum(c.Slopes), c.Slopes)
	}
	return c
}

// Spread is the size of the features' part in a fit's calibrated score.
func (c Calibration) Spread(fit *engine.Fit) float64 {
	squares := 0.0
	for v, slope := range c.Slopes {
		for _, selected := range fit.View(engine.View(v)).Selected {
			squares += math.Pow(slope*selected.Value*selected.SD, 2)
		}
	}
	return math.Sqrt(squares)
}
