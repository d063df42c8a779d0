package engine

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/parallel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// projection is the result of hard thresholding, before f is evaluated on it.
type projection struct {
	columns   [][]int
	theta     []float64
	threshold []float64 // by view, the least magnitude kept, pinned features aside
}

// denseView is one view's coefficients before thresholding.
type denseView struct {
	columns        []int
	features, free []float64
}

// project returns Π(θ − length·∇f): a gradient step, after which each view
// keeps its size largest features. Free terms take the step and always stay.
func (p *problem) project(pt *point, c []candidates, length []float64, size []int) projection {
	stepped := make([]denseView, len(p.views))
	for v := range stepped {
		_, free := pt.split(pt.theta, v)
		_, freeGradient := pt.split(pt.gradient, v)
		stepped[v] = denseView{c[v].columns, slices.Clone(c[v].theta), slices.Clone(free)}
		kernel.Axpy(stepped[v].features, -length[v], c[v].gradient)
		kernel.Axpy(stepped[v].free, -length[v], freeGradient)
	}
	return p.threshold(stepped, size)
}

// truncate keeps the size largest features in each view of θ.
func (p *problem) truncate(s support, theta []float64, size []int) *point {
	views := make([]denseView, len(p.views))
	for v := range views {
		views[v].columns = s.columns[v]
		views[v].features, views[v].free = s.split(theta, v)
	}
	return p.realise(p.threshold(views, size))
}

// threshold keeps each view's pinned features, its largest others by the norm of their rows, and its free terms.
func (p *problem) threshold(views []denseView, size []int) projection {
	u := projection{columns: make([][]int, len(views)), threshold: make([]float64, len(views))}
	ranks, kept := make([][]float64, len(views)), make([][]int, len(views))
	parallel.Each(len(views), listingCost*len(views[0].columns), func(v int) {
		view := views[v]
		ranks[v] = vec.RowNorms(view.features, p.width)
		for _, j := range p.views[v].Pinned {
			if k, found := slices.BinarySearch(view.columns, j); found {
				ranks[v][k] = math.Inf(1)
			}
		}
		kept[v] = p.largestNonzero(ranks[v], size[v])
	})
	if p.budget > 0 {
		p.keepWithinBudget(kept, ranks)
	}
	total := 0
	for v, view := range views {
		total += len(kept[v])*p.width + len(view.free)
	}
	u.theta = make([]float64, 0, total)
	for v, view := range views {
		least := math.Inf(1)
		for _, k := range kept[v] {
			if !math.IsInf(ranks[v][k], 1) {
				least = min(least, math.Abs(scalarOf(view.features[k*p.width:][:p.width])))
			}
		}
		if !math.IsInf(least, 1) {
			u.threshold[v] = least
		}
		u.columns[v] = Pick(view.columns, kept[v])
		u.theta = append(append(u.theta, vec.Rows(view.features, p.width, kept[v])...), view.free...)
	}
	return u
}

// keepWithinBudget cuts what the views keep down to the largest over them all.
func (p *problem) keepWithinBudget(kept [][]int, ranks [][]float64) {
	var all []float64
	for v := range kept {
		all = append(all, Pick(ranks[v], kept[v])...)
	}
	winners, from := Largest(all, p.budget), 0
	for v, own := range kept {
		kept[v] = own[:0]
		for ; len(winners) > 0 && winners[0] < from+len(own); winners = winners[1:] {
			kept[v] = append(kept[v], own[winners[0]-from])
		}
		from += len(own)
	}
}

func (p *problem) realise(u projection) *point { return p.evaluate(p.supportOf(u.columns), u.theta) }

// try evaluates a projection as one trial of a line search, whose test is
// f(u) ≤ f(θ) − (σ/2)‖u − θ‖². The metric weights each view's share of that distance.
func (p *problem) try(from *point, to projection, alpha float64, metric []float64) (*point, Trial) {
	u := p.realise(to)
	trial := Trial{Alpha: alpha, Threshold: firstTwo(p, to.threshold), Objective: u.objective, Required: requiredFall(from, u, metric)}
	trial.Length = firstTwo(p, stepLength(alpha, metric))
	trial.Accepted = u.objective <= trial.Required
	return u, trial
}

func stepLength(alpha float64, metric []float64) []float64 {
	length := make([]float64, len(metric))
	for v, curvature := range metric {
		length[v] = alpha / curvature
	}
	return length
}

// requiredFall returns the most that f may be after a move.
func requiredFall(from, to *point, metric []float64) float64 {
	return from.objective - sigma/2*from.squaredDistance(to, metric)
}
