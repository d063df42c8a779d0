package report

import (
	"slices"
	"time"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
)

// Fit is a fit of a study, ready to present. Only Study and Fit are required.
type Fit struct {
	Study *study.Study
	Fit   *engine.Fit
	// Blend takes the place of the fit's own.
	//
	// Deprecated: a fit carries its learned blend. See [engine.Fit.WithBlend].
	Blend     *engine.Blend
	Stability *validate.Stability
	Times     Times
	// Notes are further warnings, beside the study's and the fit's.
	Notes []string

	// Procedure is how the fit was made. Without one, [validate.Assume] stands in.
	Procedure *validate.Procedure
	// Cautions are further warnings that are still typed.
	Cautions caution.List
}

// Times is how long a job took. First and Fit both start once the files are read and joined.
type Times struct{ Load, First, Fit time.Duration }

// Warnings lists the study's warnings, the fit's, the Notes and the Cautions.
func (f Fit) Warnings() []string {
	return append([]string{}, slices.Concat(f.Study.Warnings, f.Fit.Warnings, f.Notes, f.Cautions.Words())...)
}

// predicting returns the fit with the blend that predicts.
func (f Fit) predicting() *engine.Fit {
	if f.Blend != nil {
		return f.Fit.WithBlend(*f.Blend)
	}
	return f.Fit
}

func (f Fit) blend() engine.Blend { return f.predicting().Blend() }

func (f Fit) learned() bool { return f.predicting().HasLearnedBlend() }

// averaged is true of a model that no single setting gives.
func (f Fit) averaged() bool { return f.Fit.Stop == engine.Averaged }

func (f Fit) model() *validate.Model {
	if f.Procedure == nil {
		m, _ := validate.Assume(f.predicting(), len(f.Study.Samples))
		return m
	}
	return &validate.Model{Fit: f.predicting(), Procedure: *f.Procedure}
}

func (f Fit) views() viewSet { return usedViews(f.Study, f.Fit) }

// beyondCovariates qualifies the views' agreement, which is of what their features add.
func (f Fit) beyondCovariates() string {
	if len(f.Study.Covariates) > 0 {
		return ", beyond the covariates"
	}
	return ""
}

// training is how well a fit does on the samples that it saw.
type training struct {
	scores  scoresJSON
	paper   metrics.Values
	pairs   []metrics.Pair
	classes *Classification
}

func (f Fit) training() training {
	data, views := f.Study.Data, f.views()
	o, scores := data.Outcome, f.Fit.ViewScores(data)
	return training{
		scores:  newScoresJSON(metrics.ScoreEach(o, data.Weights, scores, f.blend())),
		paper:   metrics.PaperMeasures(o, data.Weights, scores),
		pairs:   views.agreements(f.Fit.AddedScores(data), data.Weights, o.Columns()),
		classes: classify(f.Study.Recipe, o, data.Weights, f.blend().Apply(scores, o.Columns())),
	}
}
