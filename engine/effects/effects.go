// Package effects gives each term of a model the one effect that predicts: its
// part in the combined score, with the blend of the views worked in.
//
// For a sample that has every view, each column of the combined score is
//
//	Table.Centre + Σ Term.Effect · (x − Term.Centre) / Term.Step,
//
// where x is the term's value within its limits, or its mean if it is missing.
package effects

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
)

// Unit is the change in a term for which its effect is stated.
type Unit int

// The units.
const (
	PerSD    Unit = iota // one standard deviation of a feature
	PerOne               // one of a covariate's own units, such as a year of age
	Contrast             // of a term with only two values: the higher against the lower
)

// Role is why a term is in the model.
type Role string

// The roles.
const (
	Selected  Role = "selected"
	Pinned    Role = "pinned"
	Covariate Role = "covariate"
)

// Term is a selected feature or a covariate.
type Term struct {
	Role   Role
	View   engine.View // of a feature
	Column int         // in its view, or among the covariates
	// Slope is what one of the term's own units adds to each column of the combined score.
	Slope []float64

	// An effect is stated for the move from Centre to Centre + Step. Centre is the
	// reference of a Contrast, and otherwise the mean.
	Unit         Unit
	Centre, Step float64
	// Mean and SD are of the training rows.
	Mean, SD float64
	// A value beyond Low or High counts as that limit. They are infinite if there is none.
	Low, High float64
}

// Effect is what one Step adds to each column of the combined score.
func (t Term) Effect() []float64 {
	return floats.ScaleTo(make([]float64, len(t.Slope)), t.Step, t.Slope)
}

// Overall is the Slope of a score with one column, and its norm over several classes.
// Times SD, it is the figure by which terms of different units can be compared.
func (t Term) Overall() float64 {
	if len(t.Slope) == 1 {
		return t.Slope[0]
	}
	return floats.Norm(t.Slope, 2)
}

// Ratio is exp of the effect on a score with one column. See [engine.Family.RatioName].
func (t Term) Ratio() float64 { return math.Exp(t.Slope[0] * t.Step) }

// Table is all the terms of a combined score.
type Table struct {
	Views      [][]Term // each view's features, in the order of ViewFit.Selected
	Covariates []Term   // each once, with its parts in all the views summed
	// Intercept is each column of the score where every term is 0, and Centre where each is at its Centre.
	Intercept, Centre []float64
}

// Of returns the effects of a fit to data, under a blend. It reads only the columns that the fit uses.
func Of(data *engine.Data, fit *engine.Fit, blend engine.Blend) Table {
	columns := len(fit.View(engine.X).ByColumn())
	t := Table{Views: make([][]Term, fit.NumViews()), Intercept: make([]float64, columns)}
	for c := range columns {
		t.Intercept[c] = blend.InterceptOf(c)
	}
	for _, v := range engine.EachView(fit.NumViews()) {
		predictor := fit.View(v)
		for _, c := range predictor.Selected {
			term := newTerm(Selected, c, data.View(v), columns)
			term.View = v
			if slices.Contains(fit.Settings.View(v).Pinned, c.Column) {
				term.Role = Pinned
			}
			t.Views[v] = append(t.Views[v], term)
		}
		for _, c := range predictor.Covariates[min(len(t.Covariates), len(predictor.Covariates)):] {
			t.Covariates = append(t.Covariates, newTerm(Covariate, c, data.Covariates, columns))
		}
		for c, own := range predictor.ByColumn() {
			t.Intercept[c] += blend.Of(v) * own.Intercept
			addSlopes(t.Views[v], c, blend.Of(v), own.Selected)
			addSlopes(t.Covariates, c, blend.Of(v), own.Covariates)
		}
	}
	t.Centre = slices.Clone(t.Intercept)
	for _, term := range t.Terms() {
		floats.AddScaled(t.Centre, term.Centre, term.Slope)
	}
	return t
}

// Terms lists each view's features, the largest effect per SD first, and then the covariates.
func (t Table) Terms() (terms []Term) {
	for _, features := range t.Views {
		terms = append(terms, slices.SortedStableFunc(slices.Values(features), func(a, b Term) int {
			return cmp.Compare(math.Abs(b.Overall()*b.SD), math.Abs(a.Overall()*a.SD))
		})...)
	}
	return append(terms, t.Covariates...)
}

func addSlopes(terms []Term, column int, weight float64, own []engine.Coefficient) {
	for k, c := range own {
		terms[k].Slope[column] += weight * c.Value
	}
}

// OfFeature returns the term of a feature that adds perSD to each column of a score for one standard deviation.
func OfFeature(design *engine.Design, v engine.View, column int, perSD []float64) Term {
	c := engine.Coefficient{Column: column}
	c.Mean, c.SD = design.Moments(v, column)
	t := newTerm(Selected, c, design.Data().View(v), len(perSD))
	if t.View = v; c.SD > 0 {
		floats.ScaleTo(t.Slope, 1/c.SD, perSD)
	}
	return t
}

// newTerm leaves the slopes at 0.
func newTerm(role Role, c engine.Coefficient, values *engine.Matrix, columns int) Term {
	t := Term{
		Role: role, Column: c.Column, Slope: make([]float64, columns), Centre: c.Mean, Step: c.SD,
		Mean: c.Mean, SD: c.SD, Low: c.Limit(math.Inf(-1)), High: c.Limit(math.Inf(1)),
	}
	var levels []float64
	values.WithColumn(c.Column, func(column []float64) { levels = fewValues(column) })
	switch {
	case len(levels) == 2 && c.Limit(levels[0]) < c.Limit(levels[1]):
		t.Unit, t.Centre, t.Step = Contrast, c.Limit(levels[0]), c.Limit(levels[1])-c.Limit(levels[0])
	case role == Covariate || c.SD == 0:
		t.Unit, t.Step = PerOne, 1
	}
	return t
}

// fewValues returns a column's distinct values, ascending, or nil if there are more than two.
func fewValues(column []float64) (values []float64) {
	for _, x := range column {
		if math.IsNaN(x) || slices.Contains(values, x) {
			continue
		}
		if len(values) == 2 {
			return nil
		}
		values = append(values, x)
	}
	slices.Sort(values)
	return values
}
