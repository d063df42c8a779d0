package model

import (
	"fmt"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/internal/viewname"
)

// WarningKind is a reason to doubt some predictions.
type WarningKind int

// The kinds of warning, with what their Names are.
const (
	WarnAbsentFeatures WarningKind = iota // features that the view's file lacks
	WarnFilledValues                      // samples with missing values in the view
	WarnOtherUnits                        // features whose values are far from those of training
	WarnFewerViews                        // samples that were predicted from only these views
	WarnNotPredicted                      // samples with no view at all
	WarnLimitedValues                     // samples with values in the view that counted as the model's limits
	WarnPastFollowUp                      // times at which some chances of survival are unknown
)

// Warning is something that a user should know before trusting the predictions.
type Warning struct {
	Kind  WarningKind
	Views []engine.View
	Names []string

	viewNames []string // all the model's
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
		return fmt.Sprintf("check %s's units and normalisation; most values are over %d training SDs from the training mean in: %s", views, farSDs, names)
	case WarnLimitedValues:
		return fmt.Sprintf("values in %s far outside the training range counted as the model's limits for: %s", views, names)
	case WarnFewerViews:
		return fmt.Sprintf("predicted from %s alone: %s", views, names)
	case WarnPastFollowUp:
		return "past the follow-up of the training samples, so the chances of survival are left empty at: " + names
	case WarnNotPredicted:
		return "not predicted, since every selected feature is missing: " + names
	}
	return fmt.Sprintf("warning of unknown kind %d", w.Kind)
}

// warn does nothing if there are no names.
func (p *Predictions) warn(kind WarningKind, names []string, views ...engine.View) {
	if len(names) > 0 {
		w := Warning{kind, views, names, p.ViewNames}
		p.Cautions, p.Warnings = append(p.Cautions, w), append(p.Warnings, w.String())
	}
}
