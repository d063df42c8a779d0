package engine

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/gpna/gpna/engine/internal/colset"
)

// origin returns θ = 0, with the pinned features in its support.
func (p *problem) origin() *point {
	columns := make([][]int, len(p.views))
	for v, view := range p.views {
		columns[v] = p.selectable(v, view.Pinned)
	}
	s := p.supportOf(columns)
	return p.evaluate(s, make([]float64, s.size()))
}

// selectable returns those of some columns that are neither left out nor constant.
func (p *problem) selectable(v int, columns []int) []int {
	view := &p.views[v]
	return slices.DeleteFunc(colset.Difference(columns, view.Excluded), func(j int) bool { return view.divisor[j] == 0 })
}

// startFrom sets the first point: another fit made feasible, or else the origin.
func (r *run) startFrom(start *Fit) {
	origin := r.origin()
	r.at, r.nullObjective, r.warm = origin, origin.objective, start != nil
	refined := r.settings.Solver == Refined
	hasPins := slices.ContainsFunc(r.views, func(view posedView) bool { return len(view.Pinned) > 0 })
	switch {
	case r.warm:
		s, theta := r.coordinatesOf(start.Predictors())
		r.at = r.truncate(s, theta, r.sizes)
		// Features that balanced each other can leave a wild point when one of them goes.
		for halvings := 0; refined && r.at.objective > origin.objective && halvings < maxHalvings; halvings++ {
			r.at = r.along(r.at, -gamma, r.at.theta)
		}
		if math.IsInf(r.at.objective, 1) {
			r.at = origin
		}
	case refined && (r.basis.covariates.Cols() > 0 || hasPins):
		// What is in regardless goes first, so that features are chosen for what they add to it.
		for range 3 {
			r.at, _ = r.roughNewton(r.at)
		}
	}
	r.initial = r.at.objective
}

// coordinatesOf puts predictors into the solver's coordinates. It adds any
// pinned feature that they lack, and drops those that may not be selected.
func (p *problem) coordinatesOf(predictors []ViewFit) (support, []float64) {
	columns := make([][]int, len(p.views))
	for v, view := range p.views {
		columns[v] = p.selectable(v, colset.Union(predictors[view.id].Support(), view.Pinned))
	}
	s, base := p.supportOf(columns), p.base()
	theta := make([]float64, s.size())
	for v, view := range p.views {
		// The coefficients of each term, with one for each column of the score.
		values := make([]float64, len(s.terms[v])*p.columns)
		for c, predictor := range predictors[view.id].ByColumn() {
			predictor.Intercept -= base[c]
			p.place(predictor, v, columns[v], func(term int, value float64) { values[term*p.columns+c] = value })
		}
		part := s.part(theta, v)
		for k := range s.terms[v] {
			p.toSolver(part[k*p.width:], values[k*p.columns:][:p.columns])
		}
	}
	return s, theta
}

// place calls set with a predictor's coefficient on each of a view's terms.
func (p *problem) place(predictor ViewFit, v int, columns []int, set func(term int, value float64)) {
	intercept := predictor.Intercept
	// A column that is dropped leaves its mean behind, in the intercept.
	put := func(c Coefficient, from *Scaled, term int, kept bool) {
		if kept {
			set(term, c.Value*from.divisor[c.Column])
			intercept += c.Value * from.centre[c.Column]
		} else {
			intercept += c.Value * from.mean[c.Column]
		}
	}
	for _, c := range predictor.Selected {
		k, kept := slices.BinarySearch(columns, c.Column)
		put(c, p.views[v].Scaled, k, kept)
	}
	for _, c := range predictor.Covariates {
		k := slices.IndexFunc(p.basis.free, func(t *term) bool { return t.column == c.Column })
		put(c, p.basis.covariates, len(columns)+k, k >= 0)
	}
	if !p.settings.NoIntercept {
		set(len(columns)+len(p.basis.free)-1, intercept)
	}
}

// checkPredictors reports predictors that cannot have come from this data.
func checkPredictors(data *Data, predictors []ViewFit) error {
	if len(predictors) != data.NumViews() {
		return fmt.Errorf("the fit has %d views, but the data have %d", len(predictors), data.NumViews())
	}
	for v, view := range predictors {
		if got, want := len(view.ByColumn()), data.Outcome.Columns(); got != want {
			return fmt.Errorf("the fit has %d columns of scores, but the outcome needs %d", got, want)
		}
		for _, predictor := range append([]ViewFit{view}, view.Classes...) {
			if err := checkCoefficients(predictor.Selected, data.View(View(v)).Cols()); err != nil {
				return fmt.Errorf("the fit does not suit the features of %v: %w", View(v), err)
			}
			if err := checkCoefficients(predictor.Covariates, data.Covariates.Cols()); err != nil {
				return fmt.Errorf("the fit does not suit the covariates: %w", err)
			}
		}
	}
	return nil
}

func checkCoefficients(coefficients []Coefficient, columns int) error {
	previous := -1
	for _, c := range coefficients {
		switch {
		case c.Column < 0 || c.Column >= columns:
			return fmt.Errorf("it uses column %d of %d", c.Column+1, columns)
		case c.Column <= previous:
			return fmt.Errorf("column %d is repeated or out of order", c.Column+1)
		case math.IsNaN(c.Value) || math.IsInf(c.Value, 0):
			return fmt.Errorf("the coefficient of column %d is %g", c.Column+1, c.Value)
		}
		previous = c.Column
	}
	return nil
}

// alreadySolved reports whether a starting fit is this very problem's answer,
// found with at least the effort now asked for.
func (r *run) alreadySolved(start *Fit) bool {
	return start != nil && start.Stop == Converged && start.Search <= r.options.Search && start.Settings.Equal(r.settings) &&
		start.budget == r.budget &&
		scalar.EqualWithinAbsOrRel(start.Objective, r.at.objective, rounding*r.nullObjective, 1e-10) &&
		r.withinTolerance()
}
