package report

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
)

// Fit is a fit of a study, ready to present. Only Study and Fit are required.
type Fit struct {
	Study *study.Study
	Fit   *engine.Fit
	// Blend is one that tuning learned. Nil means the fit's own.
	Blend     *engine.Blend
	Stability *validate.Stability
	Times     Times
	// Notes are further warnings, beside the study's and the fit's.
	Notes []string
}

// Times is how long a job took. First and Fit both start once the files are read and joined.
type Times struct{ Load, First, Fit time.Duration }

// Warnings lists the study's warnings, the fit's and the Notes.
func (f Fit) Warnings() []string {
	return append([]string{}, slices.Concat(f.Study.Warnings, f.Fit.Warnings, f.Notes)...)
}

func (f Fit) blend() engine.Blend {
	if f.Blend != nil {
		return *f.Blend
	}
	return f.Fit.Blend()
}

// training is how well a fit does on the samples that it saw.
type training struct {
	scores    scoresJSON
	paper     metrics.Values
	agreement float64
}

func (f Fit) training() (t training) {
	data := f.Study.Data
	scores := f.Fit.Scores(data)
	views, combined := metrics.ScoreViews(data.Outcome, data.Weights, scores, f.blend())
	t.scores = scoresJSON{views[engine.X], views[engine.Z], combined}
	t.paper, t.agreement = metrics.Paper(data.Outcome, scores), metrics.Agreement(scores, data.Weights)
	return t
}

// term is a selected feature or a covariate, with all that is shown about it.
type term struct {
	engine.Coefficient
	name              string
	pinned, covariate bool
	stability         float64 // NaN if unknown
}

func (t term) perSD() float64 { return t.Value * t.SD }

func (t term) role() string {
	switch {
	case t.covariate:
		return "covariate"
	case t.pinned:
		return "pinned"
	}
	return "selected"
}

// selected returns a view's features in file order.
func (f Fit) selected(v engine.View) []term {
	terms := make([]term, len(f.Fit.Views[v].Selected))
	for k, c := range f.Fit.Views[v].Selected {
		terms[k] = term{c, f.Study.Views[v].Features[c.Column], slices.Contains(f.Fit.Settings.Pinned[v], c.Column), false, math.NaN()}
		if f.Stability != nil {
			terms[k].stability = f.Stability.Frequency[v][c.Column]
		}
	}
	return terms
}

// ranked returns a view's features, the largest effect first.
func (f Fit) ranked(v engine.View) []term {
	terms := f.selected(v)
	slices.SortStableFunc(terms, func(a, b term) int { return cmp.Compare(math.Abs(b.perSD()), math.Abs(a.perSD())) })
	return terms
}

func (f Fit) covariates(v engine.View) (terms []term) {
	for _, c := range f.Fit.Views[v].Covariates {
		terms = append(terms, term{c, f.Study.Covariates[c.Column], false, true, math.NaN()})
	}
	return terms
}
