// Package clinical answers what a reviewer asks of a prediction model: how
// uncertain its measures are, whether its risks are calibrated, whether acting
// on them helps, and what each view adds. It also turns a Cox model's scores
// into chances of survival.
//
// Scores are as in package metrics. Every interval is of 95%, and a figure that
// the samples do not define is NaN. Equal input and seed give equal results at
// any thread count, and results are immutable.
package clinical

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine/metrics"
)

// Options adjust an evaluation. The zero value is the default.
type Options struct {
	// Groups has a label for each sample. Samples that share one are resampled together.
	Groups []string
	Seed   uint64
	// Times are when to judge risks of an event. Nil means the quartiles of the
	// event times, rounded.
	Times []float64
	// Threshold is a risk to judge decisions at, besides each whole percent.
	Threshold float64
	// Curves asks for the calibration curves, which only a plot needs.
	Curves bool
}

// Evaluation is how predictions did on samples that their model never saw.
type Evaluation struct {
	Method Method
	// Samples counts those with an outcome, a prediction and some weight. Groups
	// is 0 without any, and Events is the events or the smallest class.
	Samples, Groups, Events int

	// Performance has the family's metrics.Measures.
	Performance Estimates
	// Calibration has the Slope, the Intercept if the family has a single one, and
	// the Brier score of classes.
	Calibration Estimates
	// Curves has one curve, or one for each of several classes. For survival they are in Horizons.
	Curves   []Curve
	Horizons []Horizon
	// Decisions are of a binary outcome, by ascending threshold.
	Decisions []Decision
	Doubts    []Doubt

	drawn *drawn // nil for a new cohort
}

// Method is how an evaluation's intervals were made.
type Method struct {
	// Jackknife is set for cross-validation. A new cohort has a bootstrap.
	Jackknife  bool
	Replicates int
	// DeLong says that the AUC's interval is DeLong's instead, which holds for
	// a new cohort without groups or unequal weights.
	DeLong bool
}

// Estimate is a measure with its interval. That is NaN where resampling cannot move the measure.
type Estimate struct {
	metrics.Measure
	Value, Low, High float64
}

// Better reports whether a difference's whole interval is on the good side of 0.
func (e Estimate) Better() bool { return e.Higher && e.Low > 0 || !e.Higher && e.High < 0 }

// Worse reports whether it is on the other side.
func (e Estimate) Worse() bool { return e.Higher && e.High < 0 || !e.Higher && e.Low > 0 }

// Estimates are in the order in which to show them.
type Estimates []Estimate

// Of returns the estimate of m, which is all NaN if there is none.
func (es Estimates) Of(m metrics.Measure) Estimate {
	if k := slices.IndexFunc(es, func(e Estimate) bool { return e.Key == m.Key }); k >= 0 {
		return es[k]
	}
	return Estimate{m, math.NaN(), math.NaN(), math.NaN()}
}

// The measures of calibration.
var (
	// Slope is 1 for calibrated scores, and below 1 for scores that are too extreme.
	Slope = metrics.Measure{Key: "slope", Label: "calibration slope"}
	// Intercept is what the scores lack on average, with their slope held at 1.
	Intercept = metrics.Measure{Key: "intercept", Label: "calibration intercept"}
	Brier     = metrics.Measure{Key: "brier", Label: "Brier score"}
)

// Curve is the observed outcome against the predicted one, on the outcome's scale.
type Curve struct {
	// Predicted is a grid, and the others are a smooth curve and its interval
	// there. They are NaN if the predictions separate the outcomes.
	Predicted, Observed, Low, High []float64
	// Bins has the mean prediction (X) and outcome (Y) in equal groups of the predictions.
	Bins metrics.Curve
	// Histogram is the outline of the predictions' distribution, in shares of the samples.
	Histogram metrics.Curve
}

// Horizon judges the risks of an event by one time, with weights for censoring.
type Horizon struct {
	Time       float64
	Brier, AUC Estimate
	// Observed is the Kaplan–Meier risk, and Predicted the mean of the predicted ones.
	Observed, Predicted Estimate
	Curve               *Curve
}

// Decision is the result of calling a sample positive if its risk is above a threshold.
type Decision struct {
	Threshold                    float64
	Sensitivity, Specificity     Estimate
	PositiveValue, NegativeValue Estimate // the predictive values
	// NetBenefit is the true positives less the false ones, which are weighed by
	// the threshold's odds, for each sample. Calling nobody positive has 0.
	NetBenefit Estimate
	// AllPositive is the net benefit of calling everybody positive.
	AllPositive float64
	// Covariates is the net benefit of the model without features. It is NaN
	// except in the cross-validation of a study with covariates.
	Covariates float64
}

// DecisionAt returns the decision whose threshold is nearest, if there are any.
func (e *Evaluation) DecisionAt(threshold float64) (nearest Decision, found bool) {
	for _, d := range e.Decisions {
		if !found || math.Abs(d.Threshold-threshold) < math.Abs(nearest.Threshold-threshold) {
			nearest, found = d, true
		}
	}
	return nearest, found
}
