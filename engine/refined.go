package engine

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/vec"
)

// refinedTol is Refined's stopping tolerance, as a share of a typical gradient.
const refinedTol = 1e-7

// solveRefined is GPNA with safeguards, then exchanges.
func (r *run) solveRefined() Stop {
	if !r.warm {
		r.grow()
	}
	if !r.warm || !r.inheritWatch(r.options.Start) {
		r.survey(r.sizes)
	}
	stop := r.descend()
	r.markFirst()
	if stop == IterationLimit {
		return stop
	}
	return r.exchange(stop)
}

// grow passes through sizes that double up to s. Each takes in only the
// features that the smaller fit left unexplained, so a group of correlated
// features cannot fill the support at once.
func (r *run) grow() {
	const smallest = 2
	halvings := 0
	for slices.Max(r.sizes)>>(halvings+1) >= smallest {
		halvings++
	}
	for ; halvings > 0 && !r.spent(); halvings-- {
		size := make([]int, len(r.views))
		for v, view := range r.views {
			pinned := len(view.Pinned)
			size[v] = pinned + (view.Size-pinned+1<<halvings-1)>>halvings
		}
		r.survey(size)
		for overdue := false; !r.spent(); overdue = true {
			step, u := r.searchLine(size, false)
			if r.complete(step, u, overdue).Tried {
				break
			}
		}
	}
}

// descend iterates until the gradient on the support vanishes and the
// projection leaves the support alone. In between it looks only at the watched
// features, but it stops only on a survey of them all.
func (r *run) descend() Stop {
	overdue, idle := false, 0
	for !r.cancelled() {
		solved := vec.Norm(r.differentiate(r.at).gradient) <= r.tolerance || idle >= 2
		step, u := r.searchLine(r.sizes, solved)
		switch {
		case solved && u == r.at && r.surveyedAt != r.at:
			r.survey(r.sizes)
		case solved && u == r.at:
			if r.withinTolerance() {
				return Converged
			}
			return Stalled
		case r.spent():
			return IterationLimit
		default:
			before := r.at.objective
			overdue = !r.complete(step, u, overdue).Tried
			idle++
			if before-r.at.objective > rounding*math.Abs(before) {
				idle = 0
			}
		}
	}
	return IterationLimit
}

// searchLine is Algorithm 1's gradient projection, with α measured in units of
// each view's curvature. It returns the current point if no step lowers f. From
// a solved support, it looks only for steps that change the support.
func (r *run) searchLine(size []int, solved bool) (Step, *point) {
	step := Step{Size: firstTwo(r.problem, size)}
	r.differentiate(r.at)
	curvature := r.typicalCurvature()
	noise := rounding * math.Abs(r.at.objective)
	watched := r.damped[:len(r.views)]
	promise := 0.0 // what a step of α = 1 would gain, were f linear
	for v, c := range r.watchAt(r.at) {
		r.work += r.n * len(c.gradient)
		c.gradient = append(watched[v].gradient[:0], c.gradient...)
		c.zeroNegligible(r.tolerance, r.width)
		watched[v] = c
		promise += (vec.SquaredNorm(watched[v].gradient) + vec.SquaredNorm(r.at.part(r.at.gradient, v))) / curvature[v]
	}
	for alpha := alpha0; alpha*promise > noise && len(step.Trials) < maxHalvings && !r.cancelled(); alpha *= gamma {
		projected := r.project(r.at, watched, stepLength(alpha, curvature), size)
		if solved && r.at.hasColumns(projected.columns) {
			break
		}
		u, trial := r.try(r.at, projected, alpha, curvature)
		trial.Required = min(trial.Required, r.at.objective-noise)
		trial.Accepted = u.objective <= trial.Required
		step.Trials = append(step.Trials, trial)
		if trial.Accepted {
			return step, u
		}
	}
	return step, r.at
}

// zeroNegligible zeroes the gradient of outsiders where it is only rounding error.
func (c candidates) zeroNegligible(negligible float64, width int) {
	for at := 0; at < len(c.gradient); at += width {
		if math.Abs(c.gradient[at]) > negligible { // as for nearly every outsider
			continue
		}
		if slope := c.gradient[at:][:width]; scalarOf(c.theta[at:][:width]) == 0 && math.Abs(scalarOf(slope)) <= negligible {
			clear(slope)
		}
	}
}

// complete ends an iteration whose line search reached u, with a damped Newton step if one is due.
func (r *run) complete(step Step, u *point, overdue bool) NewtonTrial {
	overdue = overdue || u == r.at
	before, gradient := r.watched, slices.Repeat([]float64{math.Inf(1)}, len(r.views))
	if !overdue && !u.hasColumns(r.at.columns) || r.options.Explain != nil {
		for v, watched := range r.watchAt(u) {
			gradient[v] = vec.Norm(watched.gradient)
		}
	}
	test, on := r.switchTest(r.at, u, gradient, epsilon*r.gradientUnit())
	step.Switch, step.Switch.Overdue = test, overdue
	next := u
	if on || overdue {
		next, step.Newton = r.dampedNewton(u, r.newtonAccuracy(u, u.hasColumns(r.at.columns)))
	}
	r.advance(step, before, u, next)
	return step.Newton
}

// newtonAccuracy keeps convergence quadratic on a settled support, and finite
// for a quadratic loss, without solving exactly on one that may yet change.
func (r *run) newtonAccuracy(u *point, settled bool) float64 {
	gradient := vec.Norm(r.differentiate(u).gradient)
	share := roughAccuracy
	if settled && r.family.quadratic {
		share = 0
	} else if settled {
		share = min(share, gradient/r.gradientUnit())
	}
	return max(share*gradient, min(r.tolerance, gradient)/2)
}
