package report

import (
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

func (f Fit) views() viewSet { return usedViews(f.Study, f.Fit) }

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
		pairs:   views.agreements(scores, data.Weights, o.Columns()),
		classes: classify(f.Study.Recipe, o, data.Weights, f.blend().Apply(scores, o.Columns())),
	}
}
