package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/io/study"
	"gonum.org/v1/gonum/floats"
)

// Clinical is a clinical evaluation, ready to present.
type Clinical struct {
	*clinical.Evaluation
	// Added is nil where it was not asked for. For a new cohort it has no Views.
	Added *clinical.AddedValue
	// Shifted says that a new cohort's features have moved since training.
	Shifted bool
	// Separating names the covariates of validate.Plan.Separating.
	Separating []string

	recipe    study.Recipe
	views     []string // their names
	threshold float64
}

// DefaultThreshold is the risk above which a sample is called positive, unless another is chosen.
const DefaultThreshold = 0.5

// NewClinical presents a study's cross-validation. Added may be nil, and a threshold of 0 is the default.
func NewClinical(st *study.Study, e *clinical.Evaluation, added *clinical.AddedValue, threshold float64) *Clinical {
	return &Clinical{Evaluation: e, Added: added, recipe: st.Recipe, views: st.ViewNames(), threshold: cmp.Or(threshold, DefaultThreshold)}
}

// Headline is the measure by which views are compared.
func (c *Clinical) Headline() metrics.Measure { return metrics.Headline(c.recipe.Family) }

// baselineName is what to call the model with no views.
func (c *Clinical) baselineName() string {
	if len(c.recipe.Covariates)+len(c.recipe.Lacks) > 0 {
		return "the covariates"
	}
	return "no features"
}

// covariatesOnly is the headline measure of the model with no views, or NaN.
func (c *Clinical) covariatesOnly() float64 {
	if c.Added == nil {
		return math.NaN()
	}
	return c.Added.Covariates.Of(c.Headline()).Value
}

// Contrast is two models by the headline measure, and their paired difference.
type Contrast struct {
	// Added names what the larger model has more, and To the smaller model.
	Added, To                 string
	Without, With, Difference clinical.Estimate
	// View is set where the contrast is the one that its verdict rests on.
	View *clinical.ViewValue
}

// Contrasts lists each view against the rest, then each and all against the covariates.
func (c *Clinical) Contrasts() (list []Contrast) {
	if c.Added == nil {
		return nil
	}
	a, m := c.Added, c.Headline()
	rest := "the rest"
	if len(a.Views) == 1 {
		rest = c.baselineName()
	}
	for k, v := range a.Views {
		list = append(list, Contrast{c.views[v.View], rest, v.Without.Of(m), a.All.Of(m), v.OverRest.Of(m), &a.Views[k]})
	}
	if len(a.Views) == 1 {
		return list
	}
	for _, v := range a.Views {
		list = append(list, Contrast{c.views[v.View], c.baselineName(), a.Covariates.Of(m), v.Alone.Of(m), v.OverCovariates.Of(m), nil})
	}
	return append(list, Contrast{"all views", c.baselineName(), a.Covariates.Of(m), a.All.Of(m), a.Gain.Of(m), nil})
}

// Verdict is a word or two on what a view adds, or "".
func (c Contrast) Verdict() string {
	if c.View == nil {
		return ""
	}
	return [...]string{clinical.Unclear: "unclear", clinical.Adds: "adds", clinical.Harms: "harms", clinical.Tempers: "only shrinks"}[c.View.Verdict]
}

// EstimateDigits writes an estimate and its interval's ends alike: to three decimals,
// unless they are too large or too small for that.
func EstimateDigits(e clinical.Estimate) (value, low, high string) {
	size := math.Abs(e.Value)
	if finite(e.Low) && finite(e.High) {
		size = max(math.Abs(e.Low), math.Abs(e.High))
	}
	format := decimals
	if size >= 100 || size > 0 && size < 0.002 {
		format = func(x float64) string { return Digits(x, 3) }
	}
	if format(e.Low) == format(e.High) && e.Low < e.High { // rounding must not leave an interval with no width
		digits := 2 + int(math.Ceil(math.Log10(size/(e.High-e.Low))))
		format = func(x float64) string { return Digits(x, digits) }
	}
	return format(e.Value), format(e.Low), format(e.High)
}

func estimateValue(e clinical.Estimate) string {
	value, _, _ := EstimateDigits(e)
	return value
}

func interval(e clinical.Estimate) string {
	if !finite(e.Low) || !finite(e.High) || e.Low == e.High {
		return absent
	}
	_, low, high := EstimateDigits(e)
	return low + " to " + high
}

// withInterval is an estimate, and its interval if it has one.
func withInterval(e clinical.Estimate) string {
	if interval(e) == absent {
		return estimateValue(e)
	}
	return fmt.Sprintf("%s (%s)", estimateValue(e), interval(e))
}

func signedWithInterval(e clinical.Estimate) string {
	if e.Value > 0 {
		return "+" + withInterval(e)
	}
	return withInterval(e)
}

// exact writes a time or a threshold as a user would type it.
func exact(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

// briefly is withInterval to two decimals, for a wide table.
func briefly(e clinical.Estimate) string {
	if interval(e) == absent {
		return estimateValue(e)
	}
	if e.High-e.Low < 0.01 {
		return withInterval(e)
	}
	return fmt.Sprintf("%.2f (%.2f to %.2f)", e.Value, e.Low, e.High)
}

// inPercent is withInterval for a share.
func inPercent(e clinical.Estimate) string {
	if interval(e) == absent {
		return percent(e.Value)
	}
	places := max(int(math.Ceil(-math.Log10(100*(e.High-e.Low)))), 0)
	return fmt.Sprintf("%s (%.*f to %.*f)", percent(e.Value), places, 100*e.Low, places, 100*e.High)
}

// aboveThreshold returns binary scores that are shifted so that 0 is the threshold.
func (p Predictions) aboveThreshold() []float64 {
	threshold, score := cmp.Or(p.Threshold, DefaultThreshold), slices.Clone(p.Score)
	floats.AddConst(-math.Log(threshold/(1-threshold)), score)
	return score
}
