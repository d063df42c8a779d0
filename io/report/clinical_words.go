package report

import (
	"fmt"
	"strings"

	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/io/words"
)

// unit is what was resampled.
func (c *Clinical) unit() string {
	if c.Groups > 0 {
		return "group"
	}
	return "sample"
}

// describeIntervals says how the intervals were made, and what they cover.
func (c *Clinical) describeIntervals() string {
	if c.Method.Jackknife {
		return fmt.Sprintf("The 95%% intervals are from a jackknife of the held-out %ss, widened where the splits' fits disagree. They cover the mean performance, on new samples, of the models that the splits fitted.", c.unit())
	}
	text := fmt.Sprintf("The 95%% intervals are from %s of the %ss", words.Count(c.Method.Replicates, "bootstrap draw"), c.unit())
	if c.Method.DeLong {
		text += ", but the AUC's is DeLong's"
	}
	return text + "."
}

// describeEvents counts what limits the precision.
func (c *Clinical) describeEvents() string {
	if c.recipe.Family.IsSurvival() {
		return words.Count(c.Events, "event")
	}
	return words.Count(c.Events, "sample") + " in the smallest class"
}

// whyExtreme blames overfitting only where nothing else is known to be amiss.
func (c *Clinical) whyExtreme() string {
	switch {
	case len(c.Separating) > 0:
		return "as that separation makes them"
	case c.Shifted:
		return "as the features' shift since training can make them"
	}
	return "as overfitting makes them"
}

// DescribeDoubts has a sentence for each reason for doubt.
func (c *Clinical) DescribeDoubts() (sentences []string) {
	slope, intercept := withInterval(c.Calibration.Of(clinical.Slope)), withInterval(c.Calibration.Of(clinical.Intercept))
	if len(c.Separating) > 0 {
		sentences = append(sentences, fmt.Sprintf("The outcome is separated by %s in some training sets, so that effect has no finite estimate, "+
			"and can spoil the held-out loss: merge the covariate's rare levels, or take it out of --adjust.", words.Some(c.Separating)))
	}
	baseline := "no features"
	if hasCovariates(c.recipe) {
		baseline = "only the covariates"
	}
	for _, doubt := range c.Doubts {
		sentences = append(sentences, [...]string{
			clinical.NoClearGain:    fmt.Sprintf("By %s, the model is not clearly better than one with %s.", c.Headline().Label, baseline),
			clinical.FewEvents:      fmt.Sprintf("With only %s, these figures are imprecise: a validation usually asks for 100.", c.describeEvents()),
			clinical.FewSamples:     fmt.Sprintf("With only %s, these figures are imprecise.", words.Count(c.Samples, "sample")),
			clinical.FewGroups:      fmt.Sprintf("With only %s, the intervals themselves are rough.", words.Count(c.Groups, "group")),
			clinical.TooExtreme:     fmt.Sprintf("The predictions are too extreme, %s: the calibration slope is %s, where 1 is ideal.", c.whyExtreme(), slope),
			clinical.TooModest:      fmt.Sprintf("The predictions stay too near the average: the calibration slope is %s, where 1 is ideal.", slope),
			clinical.TooHigh:        fmt.Sprintf("The predictions are too high on average: the calibration intercept is %s, where 0 is ideal.", intercept),
			clinical.TooLow:         fmt.Sprintf("The predictions are too low on average: the calibration intercept is %s, where 0 is ideal.", intercept),
			clinical.CurveStrays:    "The predictions are clearly too high or too low over part of their range: see the calibration curve.",
			clinical.NoSlope:        "There is no calibration slope: the scores are constant, or they separate the outcomes perfectly.",
			clinical.BeyondFollowUp: "A chosen time is at or past the end of the follow-up, so its risks cannot be judged.",
		}[doubt])
	}
	return sentences
}

// meanings explain the headline measures to a reader who is no statistician.
var meanings = map[string]string{
	"auc":            "The AUC is the chance of ranking a case above a control, and guessing gives 0.5.",
	"c_index":        "C is the chance of giving the higher risk to the one of two samples whose event comes first, and guessing gives 0.5.",
	"r2":             "R² is the share of the outcome's variance that the predictions explain.",
	"deviance":       "The deviance measures how far the counts are from their predictions, so lower is better.",
	"balanced_error": "The balanced error is the mean of the classes' error rates, so lower is better.",
}

// describePerformance says how well the model predicts.
func (c *Clinical) describePerformance(baseline float64) string {
	var text prose
	e := c.Performance.Of(c.Headline())
	sentence := fmt.Sprintf("On %s, the model's %s was %s", c.judged(), e.Label, strings.Replace(withInterval(e), "(", "(95% interval ", 1))
	if finite(baseline) {
		sentence += fmt.Sprintf(", against %s with %s", Digits(baseline, 3), BaselineName(c.recipe))
	}
	text.add("%s.", sentence)
	if meaning, known := meanings[e.Key]; known {
		text.add("%s", meaning)
	}
	if slope := c.Calibration.Of(clinical.Slope); slope.Low <= 1 && 1 <= slope.High {
		reading := "which is consistent with the ideal of 1"
		if slope.High-slope.Low > 1 {
			reading = "which is too uncertain to say whether it is near the ideal of 1"
		}
		text.add("The calibration slope was %s, %s.", withInterval(slope), reading)
	}
	return strings.Join(text, " ")
}

// describeAdded has a sentence for each view.
func (c *Clinical) describeAdded() string {
	var text prose
	for _, row := range c.Contrasts() {
		if row.View == nil {
			continue
		}
		change := fmt.Sprintf("%s %s", row.Difference.Label, signedWithInterval(row.Difference))
		if row.View.Verdict == clinical.Unclear && row.View.OverCovariates.Of(c.Headline()).Better() {
			change += ", though it does predict when it is the only view"
		}
		if len(text) == 0 && len(c.Added.Views) > 1 {
			given := "the other views"
			if len(c.recipe.Covariates) > 0 {
				given = "the covariates and " + given
			}
			text.add("Each view was tested for what it adds to %s.", given)
		}
		text.add([...]string{
			clinical.Adds:    "“%s” improved the predictions: %s.",
			clinical.Unclear: "“%s” made no clear difference: %s.",
			clinical.Harms:   "“%s” made the predictions worse: %s.",
			clinical.Tempers: "“%s” helped, with %s, but showed no information of its own: it may only shrink an overfitted score.",
		}[row.View.Verdict], row.Added, change)
	}
	return strings.Join(text, " ")
}

// judged names the samples that the figures are of.
func (c *Clinical) judged() string {
	if c.Method.Jackknife {
		return "held-out samples"
	}
	return "the new samples"
}

func (c *Clinical) describeSamples() string {
	counted := words.Count(c.Samples, "sample")
	if c.Groups > 0 {
		counted += " from " + words.Count(c.Groups, "group") + ", which were never divided"
	}
	if c.Events > 0 {
		counted += ", with " + c.describeEvents()
	}
	return counted
}

// describeMethods continues a manuscript's methods with the analysis items of TRIPOD.
func (c *Clinical) describeMethods(text *prose) {
	text.add("This internal validation rests on %s.", c.describeSamples())
	text.add("Confidence intervals (95%%) take their variance from the held-out %ss, by a jackknife with %d replicates, and cover the mean performance of the "+
		"splits' models on new samples (LeDell, Petersen and van der Laan, 2015; Bayle, Bayle, Janson and Mackey, 2020).", c.unit(), c.Method.Replicates)
	text.add("That variance was raised, at most twofold, in step with the disagreement between the splits' fits.")
	c.describeCalibration(text)
	if c.Added != nil {
		text.add("Each view's added value is the paired difference in held-out %s between models built on the same splits, with and without it, "+
			"with no adjustment for multiplicity.", c.Headline().Label)
	}
}

func (c *Clinical) describeCalibration(text *prose) {
	var measures []string
	for _, e := range c.Calibration {
		measures = append(measures, "the "+e.Label)
	}
	if len(c.CalibrationCurves()) > 0 {
		measures = append(measures, "a curve smoothed with a restricted cubic spline")
	}
	text.add("Calibration was assessed on %s by %s. The model was not recalibrated afterwards.", c.judged(), listInWords(measures))
	if len(c.Horizons) > 0 {
		var times []string
		for _, h := range c.Horizons {
			times = append(times, exact(h.Time))
		}
		text.add("Absolute risks came from the training samples' baseline hazard, and were judged at %s = %s by the Brier score and the cumulative/dynamic AUC, "+
			"with inverse Kaplan–Meier weights for censoring. Proportional hazards were assumed.", c.recipe.Time, strings.Join(times, ", "))
	}
	if c.Decisions != nil {
		text.add("Clinical usefulness was assessed by a decision curve (Vickers and Elkin, 2006), and by sensitivity, specificity and predictive values at a risk of %s, "+
			"which was not optimised. The classes were not resampled to balance them.", exact(c.threshold))
	}
}
