package model

import (
	"fmt"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/shift"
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
	// lacks it too if all its values are missing, or in formats 1 and 2 all the selected ones.
	Views [2][]float64
	// More holds the views after the first two.
	//
	// Deprecated: use View, which reaches every view.
	More [][]float64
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

	// Shift says how the samples, before any alignment, differ from those of training.
	// It is nil for a model of format 1 or 2.
	Shift   *shift.Report
	Aligned bool
	// CovariatesOnly is the score of the model with no features, as the training samples
	// gave it. It is nil without covariates, and for a model of format 1 or 2.
	CovariatesOnly []float64

	hazard         *clinical.Hazard
	covariateNames []string
}

// PredictOptions says how strictly to treat a cohort.
type PredictOptions struct {
	// FillAbsent gives a selected feature that a file lacks its training mean.
	// Otherwise such a feature is an error.
	FillAbsent bool
	// Align removes each view's technical shift, and keeps a change in case mix. See package shift.
	// Each prediction then depends on the other samples.
	Align bool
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
	predictors := make([]engine.ViewFit, len(m.file.Views))
	for v, saved := range m.file.Views {
		if err := p.checkCohort(engine.View(v), saved, o); err != nil {
			return nil, err
		}
		predictors[v] = m.predictorOf(saved)
	}
	values, err := p.prepare(m, predictors, o.Align)
	if err != nil {
		return nil, err
	}
	scores, blended := make([][]float64, len(predictors)), make([][]float64, len(predictors))
	for _, v := range engine.EachView(len(scores)) {
		scores[v] = predictors[v].Score(values[v], c.Covariates)
		p.markMissing(m, v, scores[v])
		p.warnOfFarValues(v, m.file.Views[v].Selected, values[v])
		switch {
		case !m.leavesOut(v):
			blended[v], p.Needed = scores[v], append(p.Needed, v)
		case m.scoresAsValidation() && p.Recipe.KeepIncomplete:
			blended[v] = scores[v] // with no weight, it counts only for a sample that has no other view
		default:
			// Its constant must not stand in for the views that a sample lacks.
			blended[v] = slices.Repeat([]float64{math.NaN()}, len(scores[v]))
		}
	}
	if t := m.file.Training; t != nil && t.CovariatesOnly != nil {
		p.CovariatesOnly = m.predictorOf(*t.CovariatesOnly).Score(values[0], c.Covariates)
	}
	p.More = append(p.More, scores[copy(p.Views[:], scores):]...)
	p.Score = m.Blend().Apply(blended, m.file.columns())
	p.Mean = metrics.Predictions(p.outcome(), p.Score)
	p.warnOfLackingViews()
	return p, nil
}

// predictorOf reads a cohort's columns, which are in the order of the view's terms.
func (m *Model) predictorOf(v view) engine.ViewFit {
	return v.predictor(indexNames(termNames(v.Selected)), indexNames(termNames(v.Covariates)), m.classOrder(m.file.Study))
}

// scoresAsValidation reports whether a sample that lacks values is scored as
// cross-validation scored it. Models of formats 1 and 2 predict as they always have.
func (m *Model) scoresAsValidation() bool { return m.file.Version >= 3 }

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
func (p *Predictions) markMissing(m *Model, v engine.View, score []float64) {
	c, given, selected := p.Cohort, p.Cohort.View(v), len(m.file.Views[v].Selected)
	p.warn(WarnAbsentFeatures, given.Absent, v)
	var incomplete []string
	for i, sample := range c.Samples {
		missing := countMissing(given.Values, i, selected)
		lacks := !given.Has[i] || missing > 0 && missing == selected
		if m.scoresAsValidation() { // only if no other feature has a value either
			lacks = lacks && countMissing(given.Values, i, given.Values.Cols()) == given.Values.Cols()
		}
		if lacks {
			for k := i; k < len(score); k += len(c.Samples) {
				score[k] = math.NaN()
			}
		} else if p.Filled[i] += missing; missing > len(given.Absent) {
			incomplete = append(incomplete, sample)
		}
	}
	p.warn(WarnFilledValues, incomplete, v)
}

// countMissing looks at a row's first columns.
func countMissing(values *engine.Matrix, row, columns int) (missing int) {
	for j := range columns {
		if math.IsNaN(values.At(row, j)) {
			missing++
		}
	}
	return missing
}

// warnOfFarValues names the features and samples that lie far from training's, unless the view's shift has explained them.
func (p *Predictions) warnOfFarValues(v engine.View, terms []term, values *engine.Matrix) {
	explained := func(kinds ...WarningKind) bool {
		return slices.ContainsFunc(p.Cautions, func(w Warning) bool { return slices.Contains(kinds, w.Kind) && w.Views[0] == v && !w.mended })
	}
	if !explained(WarnOtherUnits, WarnShifted) {
		p.warn(WarnLimitedValues, engine.Pick(p.Cohort.Samples, limitedRows(terms, values)), v)
	}
	if !explained(WarnOtherUnits) {
		p.warn(WarnOtherUnits, farFeatures(terms, values), v)
	}
}

// limitedRows lists the samples with a value whose limit moves their score by over three times
// what all the terms together usually do: √Σ(coefficient·SD)². A limit that trims less is routine.
func limitedRows(terms []term, values *engine.Matrix) (rows []int) {
	const times = 3
	usual := 0.0
	for _, t := range terms {
		usual = math.Hypot(usual, t.Coefficient*t.SD)
	}
	for i := range values.Rows() {
		for j, t := range terms {
			x, low, high := values.At(i, j), t.Limits[0], t.Limits[1]
			if trimmed := max(low-x, x-high); low < high && trimmed*math.Abs(t.Coefficient) > times*usual {
				rows = append(rows, i)
				break
			}
		}
	}
	return rows
}

// farFeatures names the features with most of their values over FarSDs from the training mean.
func farFeatures(terms []term, values *engine.Matrix) (names []string) {
	for j, t := range terms {
		far, near := 0, 0
		for _, x := range values.Column(j) {
			if distance := math.Abs(x - t.Mean); distance > shift.FarSDs*t.SD {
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
