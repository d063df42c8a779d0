package calibrate

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/parallel"
	"github.com/gpna/gpna/engine/internal/perview"
	"github.com/gpna/gpna/engine/internal/vec"
	"github.com/gpna/gpna/engine/validate/internal/constants"
)

// Limited returns a copy of a fit to a design, with limits on its features' values.
// They hold every training value, so they change no training score.
func Limited(fit *engine.Fit, design *engine.Design) *engine.Fit {
	copied, predictors := *fit, fit.Predictors()
	for v := range predictors {
		view := &predictors[v]
		view.Selected, view.Classes = slices.Clone(view.Selected), slices.Clone(view.Classes)
		for class := range view.Classes {
			view.Classes[class].Selected = slices.Clone(view.Classes[class].Selected)
		}
		parallel.Each(len(view.Selected), 4*len(design.Rows()), func(k int) {
			c := view.Selected[k]
			low, high := c.Mean-constants.LimitSDs*c.SD, c.Mean+constants.LimitSDs*c.SD
			column := design.Data().View(engine.View(v)).Column(c.Column)
			for _, i := range design.Rows() {
				if x := column[i]; x < low {
					low = x
				} else if x > high {
					high = x
				}
			}
			view.Selected[k].Low, view.Selected[k].High = low, high
			for _, class := range view.Classes {
				class.Selected[k].Low, class.Selected[k].High = low, high
			}
		})
	}
	copied.SetPredictors(predictors)
	return &copied
}

// Steadied returns a fit to a design as it is to be calibrated: with limits,
// at a finite scale, and with one set of free terms.
func Steadied(fit *engine.Fit, design *engine.Design) *engine.Fit {
	fit = Limited(fit, design)
	tame(fit, design)
	if design.Data().Absent == nil || fit.Settings.Joint < 1 {
		return fit
	}
	// In one regression, the views' own intercepts and covariate effects are told apart only
	// by the few samples that lack a view. Calibration would magnify that noise, so they get their mean.
	blend, views := fit.Blend(), perview.Make(fit.NumViews(), func(v engine.View) []engine.ViewFit { return slices.Clone(fit.View(v).ByColumn()) })
	for c := range views[0] {
		level, covariates := 0.0, scaledBy(views[0][c].Covariates, 0)
		for v, columns := range views {
			weight := blend.Of(engine.View(v))
			level += weight * (columns[c].Intercept + atMeans(columns[c].Selected))
			for j, own := range columns[c].Covariates {
				covariates[j].Value += weight * own.Value
				covariates[j].Scaled += weight * own.Scaled
			}
		}
		for _, columns := range views {
			columns[c].Intercept, columns[c].Covariates = level-atMeans(columns[c].Selected), covariates
		}
	}
	fit.SetPredictors(perview.Make(len(views), func(v int) engine.ViewFit { return engine.JoinColumns(views[v]) }))
	return fit
}

// tame scales down, in place, a fit whose classes have separated. Its size is then
// arbitrary, and no one slope would suit both it and fits to other rows.
func tame(fit *engine.Fit, design *engine.Design) {
	bound, data, blend := 0.0, design.Data(), fit.Blend()
	for v, view := range fit.Predictors() {
		for _, c := range view.Selected {
			bound += blend.Of(engine.View(v)) * math.Abs(c.Value) * c.SD
		}
	}
	if !fit.Family.HasLogScale() || bound <= constants.WidestScore {
		return
	}
	score := engine.PickScores(blend.Apply(fit.ViewScores(data), data.Outcome.Columns()), data.Samples(), design.Rows())
	factor := constants.WidestScore / math.Sqrt(vec.MeanSquare(vec.Centred(score, vec.Mean(score, nil)), nil))
	if !(factor < 1) {
		return
	}
	fit.SetPredictors(perview.Make(fit.NumViews(), func(v engine.View) engine.ViewFit {
		columns := slices.Clone(fit.View(v).ByColumn())
		for c, own := range columns {
			columns[c].Intercept, columns[c].Selected, columns[c].Covariates = factor*own.Intercept, scaledBy(own.Selected, factor), scaledBy(own.Covariates, factor)
		}
		return engine.JoinColumns(columns)
	}))
}

// atMeans is some coefficients' part in the score of an average sample.
func atMeans(coefficients []engine.Coefficient) (sum float64) {
	for _, c := range coefficients {
		sum += c.Value * c.Mean
	}
	return sum
}
