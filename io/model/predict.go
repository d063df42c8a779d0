package model

import (
	"fmt"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/io/study"
)

// Predictions is a model's answer for each sample of a cohort.
type Predictions struct {
	Cohort *study.Cohort
	Recipe study.Recipe
	// Views holds η₁ and η₂, with NaN for a sample that lacks the view. A sample
	// lacks it too if all of the view's selected features are missing.
	Views [2][]float64
	// Score is the blend, or the score of a sample's only view. It has no offset.
	Score []float64
	// Mean is Score on the outcome's scale, with any offset added.
	Mean []float64
	// Filled counts each sample's missing values that got their training mean.
	Filled   []int
	Warnings []string
}

// PredictOptions says how strictly to treat a cohort.
type PredictOptions struct {
	// FillAbsent gives a selected feature that a file lacks its training mean.
	// Otherwise such a feature is an error.
	FillAbsent bool
}

// Predict scores a cohort that was loaded with the model's Recipe and Features.
func (m *Model) Predict(c *study.Cohort, o PredictOptions) (*Predictions, error) {
	p := &Predictions{Cohort: c, Recipe: m.file.Study, Filled: make([]int, len(c.Samples)), Warnings: slices.Clone(c.Warnings)}
	for _, v := range engine.Views() {
		if err := p.scoreView(v, m.file.Views[v], o); err != nil {
			return nil, err
		}
	}
	p.Score = m.Blend().Combine(p.Views)
	var alone [2][]string
	var neither []string
	for i, sample := range c.Samples {
		switch has := p.Has(i); {
		case has == [2]bool{}:
			neither = append(neither, sample)
		case !has[engine.Z]:
			p.Score[i], alone[engine.X] = p.Views[engine.X][i], append(alone[engine.X], sample)
		case !has[engine.X]:
			p.Score[i], alone[engine.Z] = p.Views[engine.Z][i], append(alone[engine.Z], sample)
		}
	}
	for _, v := range engine.Views() {
		p.warnOf(alone[v], "predicted from %v alone", v)
	}
	p.warnOf(neither, "not predicted, since every selected feature is missing")
	p.Mean = metrics.Predictions(engine.Outcome{Family: p.Recipe.Family, Offset: c.Offset}, p.Score)
	return p, nil
}

// Has tells which views a sample's prediction rests on.
func (p *Predictions) Has(row int) [2]bool {
	return [2]bool{!math.IsNaN(p.Views[engine.X][row]), !math.IsNaN(p.Views[engine.Z][row])}
}

func (p *Predictions) warnOf(names []string, format string, args ...any) {
	if len(names) > 0 {
		p.Warnings = append(p.Warnings, fmt.Sprintf(format, args...)+": "+listNames(names))
	}
}

func (p *Predictions) scoreView(v engine.View, saved view, o PredictOptions) error {
	c := p.Cohort
	switch absent := c.Absent[v]; {
	case len(absent) > 0 && len(absent) == len(saved.Selected):
		return fmt.Errorf("%v has none of the model's features (%s); give the %s file as %[1]v", v, listNames(absent), saved.Name)
	case len(absent) > 0 && !o.FillAbsent:
		return fmt.Errorf("%v lacks %d of the model's %d features: %s; add --fill-absent to use their training means", v, len(absent), len(saved.Selected), listNames(absent))
	case c.Covariates.Cols() != len(saved.Covariates):
		return damaged(fmt.Errorf("it has %d coefficients for %d covariates", len(saved.Covariates), c.Covariates.Cols()))
	}
	p.warnOf(c.Absent[v], "absent from %v, and filled with the training mean", v)

	fit := engine.ViewFit{Intercept: saved.Intercept, Selected: inOrder(saved.Selected), Covariates: inOrder(saved.Covariates)}
	p.Views[v] = fit.Score(c.Views[v], c.Covariates)
	var incomplete []string
	for i, sample := range c.Samples {
		missing := 0
		for j := range saved.Selected {
			if math.IsNaN(c.Views[v].Column(j)[i]) {
				missing++
			}
		}
		if !c.Has[v][i] || missing > 0 && missing == len(saved.Selected) {
			p.Views[v][i] = math.NaN()
			continue
		}
		if p.Filled[i] += missing; missing > len(c.Absent[v]) {
			incomplete = append(incomplete, sample)
		}
	}
	p.warnOf(incomplete, "missing values in %v were filled with the training mean for", v)
	p.warnOf(shifted(saved.Selected, c.Views[v]), "check %v's units and normalisation; most values are over %d training SDs from the training mean in", v, farSDs)
	return nil
}

func inOrder(terms []term) []engine.Coefficient {
	coefficients := make([]engine.Coefficient, len(terms))
	for j, t := range terms {
		coefficients[j] = t.at(j)
	}
	return coefficients
}

const farSDs = 10

// shifted names the features that seem to be on another scale than in training.
func shifted(terms []term, values *engine.Matrix) (names []string) {
	for j, t := range terms {
		far, near := 0, 0
		for _, x := range values.Column(j) {
			if distance := math.Abs(x - t.Mean); distance > farSDs*t.SD {
				far++
			} else if !math.IsNaN(distance) {
				near++
			}
		}
		if far > near {
			names = append(names, t.Name)
		}
	}
	return names
}

// Judge measures one of the scores against the outcomes that the cohort knows.
// It returns how many samples had both, and no values if none did.
func (p *Predictions) Judge(score []float64) (values metrics.Values, samples int) {
	c := p.Cohort
	var known, rows []int
	for k, i := range c.Known {
		if !math.IsNaN(score[i]) {
			known, rows = append(known, k), append(rows, i)
		}
	}
	if len(rows) == 0 {
		return nil, 0
	}
	return metrics.Score(c.Outcome.Subset(known), engine.Pick(c.Weights, known), engine.Pick(score, rows)), len(rows)
}
