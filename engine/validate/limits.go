package validate

import (
	"slices"

	"github.com/gpna/gpna/engine"
)

// limitSDs is how far from its mean a feature counts at face value, if no training
// sample lay further out. One wild value in a new sample could ruin its prediction.
const limitSDs = 4

// limited returns a copy of a fit to a design, with limits on its features' values.
// They hold every training value, so they change no training score.
func limited(fit *engine.Fit, design *engine.Design) *engine.Fit {
	copied, predictors := *fit, fit.Predictors()
	for v := range predictors {
		view := &predictors[v]
		view.Selected, view.Classes = slices.Clone(view.Selected), slices.Clone(view.Classes)
		for class := range view.Classes {
			view.Classes[class].Selected = slices.Clone(view.Classes[class].Selected)
		}
		for k, c := range view.Selected {
			low, high := c.Mean-limitSDs*c.SD, c.Mean+limitSDs*c.SD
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
		}
	}
	copied.SetPredictors(predictors)
	return &copied
}
