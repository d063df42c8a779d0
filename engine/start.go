package engine

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats/scalar"
)

// origin returns θ = 0, with the pinned features in its support.
func (p *problem) origin() *point {
	s := p.supportOf([2][]int{p.selectable(X, p.settings.Pinned[X]), p.selectable(Z, p.settings.Pinned[Z])})
	return p.evaluate(s, make([]float64, s.size()))
}

// selectable returns those of some columns that are neither left out nor constant.
func (p *problem) selectable(v View, columns []int) []int {
	return slices.DeleteFunc(difference(columns, p.settings.Excluded[v]), func(j int) bool { return p.views[v].divisor[j] == 0 })
}

// startFrom sets the first point: another fit made feasible, or else the origin.
func (r *run) startFrom(start *Fit) {
	origin := r.origin()
	r.at, r.nullObjective, r.warm = origin, origin.objective, start != nil
	refined := r.settings.Solver == Refined
	switch {
	case r.warm:
		s, theta := r.coordinatesOf(start.Views)
		r.at = r.truncate(s, theta, r.settings.Size)
		// Features that balanced each other can leave a wild point when one of them goes.
		for halvings := 0; refined && r.at.objective > origin.objective && halvings < maxHalvings; halvings++ {
			r.at = r.along(r.at, -gamma, r.at.theta)
		}
		if math.IsInf(r.at.objective, 1) {
			r.at = origin
		}
	case refined && (r.covariates.Cols() > 0 || len(r.settings.Pinned[X])+len(r.settings.Pinned[Z]) > 0):
		// What is in regardless goes first, so that features are chosen for what they add to it.
		for range 3 {
			r.at, _ = r.roughNewton(r.at)
		}
	}
	r.initial = r.at.objective
}

// coordinatesOf puts predictors into the solver's coordinates. It adds any
// pinned feature that they lack, and drops those that may not be selected.
func (p *problem) coordinatesOf(views [2]ViewFit) (support, []float64) {
	var columns [2][]int
	for _, v := range Views() {
		columns[v] = p.selectable(v, union(views[v].Support(), p.settings.Pinned[v]))
	}
	s := p.supportOf(columns)
	theta := make([]float64, s.size())
	for _, v := range Views() {
		part, intercept := s.part(theta, v), views[v].Intercept-p.base
		// A column that is dropped leaves its mean behind, in the intercept.
		place := func(c Coefficient, from *Scaled, k int, kept bool) {
			if kept {
				part[k] = c.Value * from.divisor[c.Column]
				intercept += c.Value * from.centre[c.Column]
			} else {
				intercept += c.Value * from.mean[c.Column]
			}
		}
		for _, c := range views[v].Selected {
			k, kept := slices.BinarySearch(columns[v], c.Column)
			place(c, p.views[v].Scaled, k, kept)
		}
		for _, c := range views[v].Covariates {
			k := slices.IndexFunc(p.free, func(t *term) bool { return t.column == c.Column })
			place(c, p.covariates, len(columns[v])+k, k >= 0)
		}
		if !p.settings.NoIntercept {
			part[len(part)-1] = intercept
		}
	}
	return s, theta
}

// checkPredictors reports predictors that cannot have come from this data.
func checkPredictors(data *Data, views [2]ViewFit) error {
	for _, v := range Views() {
		if err := checkCoefficients(views[v].Selected, data.Views[v].Cols()); err != nil {
			return fmt.Errorf("the fit does not suit the features of %v: %w", v, err)
		}
		if err := checkCoefficients(views[v].Covariates, data.Covariates.Cols()); err != nil {
			return fmt.Errorf("the fit does not suit the covariates: %w", err)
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
		scalar.EqualWithinAbsOrRel(start.Objective, r.at.objective, rounding*r.nullObjective, 1e-10) &&
		r.withinTolerance()
}
