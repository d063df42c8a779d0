package engine

import (
	"math"
	"slices"
	"time"
)

// snapshot returns the current point as a Fit, without a certificate or warnings.
func (r *run) snapshot(stop Stop) *Fit {
	fit := &Fit{
		Family: r.family.family, Settings: r.settings, Objective: r.at.objective,
		Initial: r.initial, Trace: slices.Clip(r.trace), Tolerance: r.tolerance, Stop: stop,
		Warm: r.warm, Search: r.options.Search, First: r.first, Elapsed: time.Since(r.began),
	}
	for _, v := range Views() {
		fit.Views[v] = r.predictor(v)
	}
	return fit
}

// finish returns the answer, unless the context has been cancelled.
func (r *run) finish(stop Stop) (*Fit, error) {
	if r.settings.Solver == Refined {
		r.survey(r.settings.Size)
	}
	fit := r.snapshot(stop)
	fit.watched = [2][]int{r.watched[X].columns, r.watched[Z].columns}
	fit.Certificate, fit.Warnings = r.certify(fit), r.warnings(fit)
	if err := r.ctx.Err(); err != nil {
		return nil, err
	}
	fit.Elapsed = time.Since(r.began)
	return fit, nil
}

// predictor puts one view of the current point into the data's own units.
func (r *run) predictor(v View) ViewFit {
	view, theta, columns := r.views[v], r.at.part(r.at.theta, v), r.at.columns[v]
	fit := ViewFit{Intercept: r.base, Selected: make([]Coefficient, len(columns)), Next: -1}
	for k, j := range columns {
		c, shift := view.Coefficient(j, theta[k])
		c.Scaled *= view.scaled.divisor[j] / view.divisor[j]
		fit.Selected[k] = c
		fit.Intercept += shift
	}
	for j := range r.covariates.Cols() {
		c, _ := r.covariates.Coefficient(j, 0) // one that is constant has no term
		fit.Covariates = append(fit.Covariates, c)
	}
	for k, t := range r.free {
		shift := theta[len(columns)+k]
		if t.column != interceptColumn {
			fit.Covariates[t.column], shift = r.covariates.Coefficient(t.column, shift)
		}
		fit.Intercept += shift
	}
	if next := r.outsiders(r.watched[v], columns, 1); len(next) > 0 {
		fit.Next = next[0]
	}
	return fit
}

// certify makes the check of Lemma 3.1, on the scaled features where f is defined.
func (r *run) certify(fit *Fit) Certificate {
	r.differentiate(r.at)
	c := Certificate{Alpha: math.Inf(1)}
	for _, v := range Views() {
		view, residual := r.views[v], r.design.scatter(r.at.residual[v])
		c.Gradient += squaredNorm(r.at.part(r.at.gradient, v)[len(r.at.columns[v]):])
		smallest, room := math.Inf(1), r.settings.Size[v]-len(r.settings.Pinned[v])
		for _, selected := range fit.Views[v].Selected {
			slope := view.scaled.dot(selected.Column, residual) + r.settings.Ridge.Value*selected.Scaled
			c.Gradient += slope * slope
			if !contains(r.settings.Pinned[v], selected.Column) {
				smallest, room = min(smallest, math.Abs(selected.Scaled)), room-1
				c.Smallest[v] = smallest
			}
		}

		next := fit.Views[v].Next
		if view.Scaled != view.scaled {
			if steepest := r.steepest(r.at, v, view.scaled, 1); len(steepest) > 0 {
				next = steepest[0]
			}
		}
		if next < 0 {
			continue
		}
		c.Steepest[v] = math.Abs(view.scaled.dot(next, residual))
		if room <= 0 {
			c.Alpha = min(c.Alpha, smallest/c.Steepest[v])
		} else if math.Abs(view.dot(next, residual)) > r.tolerance {
			c.Alpha = 0
		}
	}
	c.Gradient = math.Sqrt(c.Gradient)
	return c
}
