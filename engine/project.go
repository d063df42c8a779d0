package engine

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/kernel"
)

// projection is the result of hard thresholding, before f is evaluated on it.
type projection struct {
	columns   [2][]int
	theta     []float64
	threshold [2]float64 // the least magnitude kept, pinned features aside
}

// project returns Π(θ − length·∇f): a gradient step, after which each view
// keeps its size largest features. Free terms take the step and always stay.
func (p *problem) project(pt *point, c [2]candidates, length [2]float64, size [2]int) (u projection) {
	for _, v := range Views() {
		stepped := slices.Clone(c[v].theta)
		kernel.Axpy(stepped, -length[v], c[v].gradient)
		features := len(pt.columns[v])
		free := slices.Clone(pt.part(pt.theta, v)[features:])
		kernel.Axpy(free, -length[v], pt.part(pt.gradient, v)[features:])
		p.threshold(&u, v, c[v].columns, stepped, free, size[v])
	}
	return u
}

// truncate keeps the size largest features in each view of θ.
func (p *problem) truncate(s support, theta []float64, size [2]int) *point {
	var u projection
	for _, v := range Views() {
		part, features := s.part(theta, v), len(s.columns[v])
		p.threshold(&u, v, s.columns[v], part[:features], part[features:], size[v])
	}
	return p.realise(u)
}

// threshold appends one view to a projection: its pinned features, the largest others, and its free terms.
func (p *problem) threshold(u *projection, v View, columns []int, theta, free []float64, size int) {
	ranks := slices.Clone(theta)
	for _, j := range p.settings.Pinned[v] {
		if k, found := slices.BinarySearch(columns, j); found {
			ranks[k] = math.Inf(1)
		}
	}
	kept := p.largestNonzero(ranks, size)
	least := math.Inf(1)
	for _, k := range kept {
		if !math.IsInf(ranks[k], 1) {
			least = min(least, math.Abs(theta[k]))
		}
	}
	if !math.IsInf(least, 1) {
		u.threshold[v] = least
	}
	u.columns[v] = Pick(columns, kept)
	u.theta = slices.Concat(u.theta, Pick(theta, kept), free)
}

func (p *problem) realise(u projection) *point { return p.evaluate(p.supportOf(u.columns), u.theta) }

// try evaluates a projection as one trial of a line search, whose test is
// f(u) ≤ f(θ) − (σ/2)‖u − θ‖². The metric weights each view's share of that distance.
func (p *problem) try(from *point, to projection, alpha float64, metric [2]float64) (*point, Trial) {
	u := p.realise(to)
	trial := Trial{Alpha: alpha, Threshold: to.threshold, Objective: u.objective, Required: requiredFall(from, u, metric)}
	trial.Length = stepLength(alpha, metric)
	trial.Accepted = u.objective <= trial.Required
	return u, trial
}

func stepLength(alpha float64, metric [2]float64) [2]float64 {
	return [2]float64{alpha / metric[X], alpha / metric[Z]}
}

// requiredFall returns the most that f may be after a move.
func requiredFall(from, to *point, metric [2]float64) float64 {
	squares := from.squaredDistance(to)
	return from.objective - sigma/2*(metric[X]*squares[X]+metric[Z]*squares[Z])
}
