package model

import (
	"fmt"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/io/internal/viewname"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/io/words"
)

// Predictions is a model's answer for each sample of a cohort. For several
// classes, every score has a column for each: score[class*n+row].
type Predictions struct {
	Cohort *study.Cohort
	Recipe study.Recipe
	// Views holds η₁ and η₂, with NaN for a sample that lacks the view. A sample
	// lacks it too if all of the view's selected features are missing.
	Views [2][]float64
	More  [][]float64 // the views after Z. Read them all through View
	// Score is the blend of the views that a sample has. It has no offset.
	Score []float64
	// Mean is Score on the outcome's scale, with any offset added.
	Mean []float64
	// Filled counts each sample's missing values that got their training mean.
	Filled   []int
	Warnings []string // the cohort's, and then Cautions in words
	Cautions []Warning
	// Survival is what AddSurvival has added.
	Survival []Survival

	ViewNames []string
	Needed    []engine.View // the views that the model does not leave out

	hazard *clinical.Hazard
}

// PredictOptions says how strictly to treat a cohort.
type PredictOptions struct {
	// FillAbsent gives a selected feature that a file lacks its training mean.
	// Otherwise such a feature is an error.
	FillAbsent bool
}

// Predict scores a cohort that was loaded with the model's CohortOptions.
func (m *Model) Predict(c *study.Cohort, o PredictOptions) (*Predictions, error) {
	p := &Predictions{Cohort: c, Recipe: m.file.Study, Filled: make([]int, len(c.Samples)), Warnings: slices.Clone(c.Warnings), hazard: m.file.Hazard.restore()}
	if c.NumViews() != len(m.file.Views) {
		return nil, fmt.Errorf("the model has %s, and the cohort has %d", words.Count(len(m.file.Views), "view"), c.NumViews())
	}
	for _, saved := range m.file.Views {
		p.ViewNames = append(p.ViewNames, saved.Name)
	}
	blend, scores := m.Blend(), make([][]float64, len(m.file.Views))
	blended := make([][]float64, len(scores))
	for _, v := range engine.EachView(len(scores)) {
		saved := m.file.Views[v]
		if err := p.checkCohort(v, saved, o); err != nil {
			return nil, err
		}
		predictor := saved.predictor(indexNames(termNames(saved.Selected)), indexNames(termNames(saved.Covariates)), m.classOrder(p.Recipe))
		scores[v] = predictor.Score(c.View(v).Values, c.Covariates)
		p.markMissing(v, saved, scores[v])
		if m.leavesOut(v) {
			// Its constant must not stand in for the views that a sample lacks.
			blended[v] = slices.Repeat([]float64{math.NaN()}, len(scores[v]))
		} else {
			blended[v], p.Needed = scores[v], append(p.Needed, v)
		}
	}
	p.More = append(p.More, scores[copy(p.Views[:], scores):]...)
	p.Score = blend.Apply(blended, m.file.columns())
	p.Mean = metrics.Predictions(p.outcome(), p.Score)
	p.warnOfLackingViews()
	return p, nil
}

// leavesOut reports whether the model makes no use of a view.
func (m *Model) leavesOut(v engine.View) bool {
	return m.Blend().Of(v) == 0 && len(m.file.Views[v].Selected) == 0
}

// outcome has all that turning a score into a prediction needs.
func (p *Predictions) outcome() engine.Outcome {
	return engine.Outcome{Family: p.Recipe.Family, Classes: len(p.Recipe.ClassNames), Offset: p.Cohort.Offset}
}

// NumViews returns the number of the model's views.
func (p *Predictions) NumViews() int { return p.Recipe.NumViews() }

// View returns one view's score.
func (p *Predictions) View(v engine.View) []float64 {
	if v <= engine.Z {
		return p.Views[v]
	}
	return p.More[v-2]
}

// Used lists the views that a sample's prediction rests on.
func (p *Predictions) Used(row int) []engine.View {
	views := slices.Clone(p.Needed)
	if p.ViewNames == nil { // built by hand
		views = engine.EachView(p.NumViews())
	}
	return slices.DeleteFunc(views, func(v engine.View) bool { return math.IsNaN(p.View(v)[row]) })
}

// warnOfLackingViews gives one warning for each set of views that some samples had to make do with.
func (p *Predictions) warnOfLackingViews() {
	var groups []Warning
	var unpredicted []string
	for i, sample := range p.Cohort.Samples {
		switch used := p.Used(i); {
		case math.IsNaN(p.Score[i]):
			unpredicted = append(unpredicted, sample)
		case len(used) < len(p.Needed):
			k := slices.IndexFunc(groups, func(w Warning) bool { return slices.Equal(w.Views, used) })
			if k < 0 {
				k, groups = len(groups), append(groups, Warning{Views: used})
			}
			groups[k].Names = append(groups[k].Names, sample)
		}
	}
	slices.SortFunc(groups, func(a, b Warning) int { return slices.Compare(a.Views, b.Views) })
	for _, group := range groups {
		p.warn(WarnFewerViews, group.Names, group.Views...)
	}
	p.warn(WarnNotPredicted, unpredicted)
}

func (p *Predictions) checkCohort(v engine.View, saved view, o PredictOptions) error {
	c := p.Cohort
	switch absent := c.View(v).Absent; {
	case len(absent) > 0 && len(absent) == len(saved.Selected):
		return fmt.Errorf("%v has none of the model's features (%s); give the %s file as %[1]v", v, listNames(absent), saved.Name)
	case len(absent) > 0 && !o.FillAbsent:
		return fmt.Errorf("%v lacks %d of the model's %d features: %s; add --fill-absent to use their training means",
			viewname.Of(v, p.ViewNames), len(absent), len(saved.Selected), listNames(absent))
	case c.Covariates.Cols() != len(saved.Covariates):
		return damaged(fmt.Errorf("it has %d coefficients for %d covariates", len(saved.Covariates), c.Covariates.Cols()))
	}
	return nil
}

// markMissing blanks the score of each sample that lacks the view, and counts the others' missing values.
func (p *Predictions) markMissing(v engine.View, saved view, score []float64) {
	c, given := p.Cohort, p.Cohort.View(v)
	p.warn(WarnAbsentFeatures, given.Absent, v)
	var incomplete, limited []string
	for i, sample := range c.Samples {
		missing, beyond := 0, false
		for j, t := range saved.Selected {
			if x, low, high := given.Values.Column(j)[i], t.Limits[0], t.Limits[1]; math.IsNaN(x) {
				missing++
			} else if low < high && (x < low || x > high) {
				beyond = true
			}
		}
		if !given.Has[i] || missing > 0 && missing == len(saved.Selected) {
			for k := i; k < len(score); k += len(c.Samples) {
				score[k] = math.NaN()
			}
			continue
		}
		if beyond {
			limited = append(limited, sample)
		}
		if p.Filled[i] += missing; missing > len(given.Absent) {
			incomplete = append(incomplete, sample)
		}
	}
	p.warn(WarnFilledValues, incomplete, v)
	p.warn(WarnLimitedValues, limited, v)
	p.warn(WarnOtherUnits, shifted(saved.Selected, given.Values), v)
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
	known := engine.PickScores(score, len(c.Samples), c.Known)
	for k := range c.Known {
		if !math.IsNaN(known[k]) {
			samples++
		}
	}
	if samples == 0 {
		return nil, 0
	}
	return metrics.Score(c.Outcome, c.Weights, known), samples
}
