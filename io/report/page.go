package report

import (
	"slices"

	"github.com/gpna/gpna/engine/review"
	"github.com/gpna/gpna/engine/signals"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
)

// Page is the full account of one fit, to be written as HTML and figures.
// Equal pages give equal bytes.
type Page struct {
	Fit
	// HeldOut is the validation of the fit's procedure. Measure can fill it in.
	HeldOut *validate.Result
	// Clinical is the evaluation of HeldOut. Measure can fill it in.
	Clinical *Clinical
	// Nested says that HeldOut repeated the whole tuning in each training set. One from a Procedure says so itself.
	Nested bool
	// Tuning is the search that chose the fit, if there was one.
	Tuning  *validate.Tuning
	Seed    uint64
	Version string // of the program
	// Posterior gives the signals, at the rate FDR or else the default. Measure can fill it in.
	Posterior *signals.Posterior
	FDR       float64

	// Command is the words that wrote this page. If it is nil, the page works them out.
	Command []string
	// FoldArgs are the flags that divided the samples, for the command of a page without a Procedure.
	FoldArgs []string
	// Samples has the maps, the confounders and the check of hazards. Measure can fill it in.
	Samples *review.Samples
	// SetAside is nil unless some samples were.
	SetAside *SetAside
	// BuiltIn is set for a study that was not read from files.
	BuiltIn *BuiltIn
}

// BuiltIn names a built-in study, and reads the files of 'gpna simulate NAME --study NAME'.
type BuiltIn struct {
	Name  string
	Files study.Options
}

// nested reports whether the held-out figures repeated the choice of the settings in each training set.
func (p *Page) nested() bool { return p.Nested || p.HeldOut != nil && p.HeldOut.Procedure.Choose }

// optimistic reports whether some choice saw the samples of the held-out figures, or there are none.
func (p *Page) optimistic() bool {
	if p.HeldOut == nil || p.HeldOut.Honesty == validate.Optimistic {
		return true
	}
	made := p.model().Procedure
	return (made.Choose || made.Informed) && !p.nested()
}

// Warnings adds those of the cross-validation to the fit's.
func (p *Page) Warnings() []string {
	warnings := p.Fit.Warnings()
	if p.HeldOut == nil {
		return warnings
	}
	for _, warning := range slices.Concat(p.HeldOut.Notes, p.HeldOut.Warnings) {
		if !slices.Contains(warnings, warning) {
			warnings = append(warnings, warning)
		}
	}
	return warnings
}

// JSON returns the fit's keys and the held-out figures, for WriteJSON.
func (p *Page) JSON() any {
	out := struct {
		fitJSON
		HeldOut        *scoresJSON         `json:"held_out"`
		HeldOutClasses *classificationJSON `json:"held_out_classification,omitempty"`
		Nested         bool                `json:"nested"`
		Optimistic     bool                `json:"optimistic"`
		Tuning         *searchJSON         `json:"tuning,omitempty"`
		Teaching       *teachingJSON       `json:"teaching,omitempty"`
		clinicalJSON
	}{fitJSON: p.keys(), clinicalJSON: p.Clinical.keys(), Nested: p.nested(), Optimistic: p.optimistic(), Tuning: newSearchJSON(p.Study, p.Tuning)}
	out.Warnings, out.Teaching = p.Warnings(), p.teaching().json()
	if p.HeldOut != nil {
		out.HeldOut = new(heldOutScores(p.HeldOut, pooled))
		out.HeldOutClasses = heldOutClassification(p.Study, p.HeldOut).json()
	}
	return out
}
