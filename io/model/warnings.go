package model

import (
	"fmt"
	"math"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/shift"
	"github.com/gpna/gpna/io/internal/viewname"
)

// WarningKind is a reason to doubt some predictions.
type WarningKind int

// The kinds of warning, with what their Names are.
const (
	WarnAbsentFeatures  WarningKind = iota // features that the view's file lacks
	WarnFilledValues                       // samples with missing values in the view
	WarnOtherUnits                         // features whose values are far from those of training; none if the whole view's are
	WarnFewerViews                         // samples that were predicted from only these views
	WarnNotPredicted                       // samples with no view at all
	WarnLimitedValues                      // samples whose score in the view owes much to the model's limits
	WarnPastFollowUp                       // times at which some chances of survival are unknown
	WarnShifted                            // none: the view has moved since training
	WarnCovariateUnits                     // a covariate that seems to have other units
	WarnAligned                            // none: each prediction depends on the other samples
	WarnViewsNotAligned                    // none: too few samples have these views
	WarnNoBatches                          // none: the model corrects batches, and the samples' are not given
	WarnNewBatches                         // batches that were not trained on
)

// Warning is something that a user should know before trusting the predictions.
type Warning struct {
	Kind  WarningKind
	Views []engine.View
	Names []string

	viewNames []string // all the model's
	column    string   // of the batches
	moved     shift.ViewReport
	units     shift.Units
	transform string // what the model does to the view's values, if anything
	mended    bool   // by aligning
}

// String puts the warning into words.
func (w Warning) String() string {
	labels := make([]string, len(w.Views))
	for k, v := range w.Views {
		labels[k] = viewname.Of(v, w.viewNames)
	}
	views, names := strings.Join(labels, " and "), listNames(w.Names)
	switch w.Kind {
	case WarnAbsentFeatures:
		return fmt.Sprintf("absent from %s, and filled with the training mean: %s", views, names)
	case WarnFilledValues:
		return fmt.Sprintf("missing values in %s were filled with the training mean for: %s", views, names)
	case WarnOtherUnits:
		return w.otherUnits(views, names)
	case WarnLimitedValues:
		return fmt.Sprintf("values in %s far outside the training range counted as the model's limits for: %s", views, names)
	case WarnFewerViews:
		if len(labels) == 0 {
			return "predicted without features, for lack of the views that the model uses: " + names
		}
		return fmt.Sprintf("predicted from %s alone: %s", views, names)
	case WarnPastFollowUp:
		return "past the follow-up of the training samples, so the chances of survival are left empty at: " + names
	case WarnNotPredicted:
		return "not predicted, since every selected feature is missing: " + names
	case WarnShifted:
		return w.shifted(views)
	case WarnCovariateUnits:
		return fmt.Sprintf("the covariate %s seems to be in other units: its values %s; convert them, since --align leaves covariates as they are", names, describeUnits(w.units))
	case WarnAligned:
		return "aligned to the training samples, so each prediction depends on the other samples given with it"
	case WarnViewsNotAligned:
		return fmt.Sprintf("not aligned, since fewer than %d samples have it: %s", shift.MinSamples, views)
	case WarnNoBatches:
		return fmt.Sprintf("the model was trained with --batch %s, and these samples are not corrected; "+
			"give a table with that column after the views, or add --align if they are a new batch", w.column)
	case WarnNewBatches:
		return fmt.Sprintf("%s %s was not in training, so its samples are not corrected; add --align", w.column, names)
	}
	return fmt.Sprintf("warning of unknown kind %d", w.Kind)
}

func (w Warning) shifted(view string) string {
	m := w.moved
	what := fmt.Sprintf("%s has shifted since training: beyond case mix its features' means moved by %.2f SDs, their spread is %.2f times as wide, and its score moved by %+.2f SDs",
		view, m.Features, m.Spread, m.Score)
	switch {
	case w.mended:
		return what + "; --align has corrected for that"
	case m.Samples < shift.MinSamples:
		return what + "; check how it was measured and normalised"
	}
	return what + "; add --align, or check how it was measured and normalised"
}

func (w Warning) otherUnits(view, names string) string {
	if w.units.Kind == shift.SameUnits {
		return fmt.Sprintf("check %s's units and normalisation; most values are over %d training SDs from the training mean in: %s", view, shift.FarSDs, names)
	}
	subject, remedy := view, "convert them, or add --align"
	if len(w.Names) > 0 {
		subject = names + " in " + view
	}
	switch logs := w.units.Kind == shift.Logged; {
	case w.mended:
		remedy = "--align has rescaled them, but converting them is better"
	case logs && w.transform != "":
		remedy = fmt.Sprintf("the model applies %s itself, so logs were taken twice; give the values untransformed", w.transform)
	case logs || w.units.Kind == shift.Unlogged:
		remedy = "convert them"
	}
	return fmt.Sprintf("%s seems to be in other units: its values %s; %s", subject, describeUnits(w.units), remedy)
}

// familiarFactors are new values over training's, with what they usually mean.
var familiarFactors = []struct {
	factor       float64
	unit, larger string
}{
	{100, "percentages", "fractions"}, {365.25, "days", "years"}, {12, "months", "years"}, {30.44, "days", "months"},
	{1 / math.Ln2, "log2", "natural logs"}, {math.Ln10, "natural logs", "log10"}, {math.Ln10 / math.Ln2, "log2", "log10"},
}

func describeUnits(u shift.Units) string {
	switch u.Kind {
	case shift.ZScores:
		return "look like z-scores or other centred values, and training's were not"
	case shift.Logged:
		return "look like the logs of training's"
	case shift.Unlogged:
		return "look unlogged, where training's were logs"
	case shift.Multiplied:
		size, words := u.Factor, "are about %s times training's"
		if size < 1 {
			size, words = 1/size, "are about 1/%s of training's"
		}
		words = fmt.Sprintf(words, threeDigits(size))
		for _, f := range familiarFactors {
			// Means differ between cohorts, so the larger the factor, the more slack it can be given.
			if math.Abs(math.Log(size/f.factor)) < 0.05*math.Log(f.factor) {
				if u.Factor < 1 {
					f.unit, f.larger = f.larger, f.unit
				}
				return fmt.Sprintf("%s, like %s in place of %s", words, f.unit, f.larger)
			}
		}
		return words
	}
	return fmt.Sprintf("lie over %d training SDs from training's", shift.FarSDs)
}

func threeDigits(x float64) string {
	if x >= 100 && x < 1e9 {
		return fmt.Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%.3g", x)
}

// warn does nothing if there are no names.
func (p *Predictions) warn(kind WarningKind, names []string, views ...engine.View) {
	if len(names) > 0 {
		p.raise(Warning{Kind: kind, Views: views, Names: names})
	}
}

func (p *Predictions) raise(w Warning) {
	w.viewNames = p.ViewNames
	p.Cautions, p.Warnings = append(p.Cautions, w), append(p.Warnings, w.String())
}
