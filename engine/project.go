package engine

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/kernel"
)

// projection is the result of hard thresholding, before f is evaluated on it.
type projection struct {
	columns   [][]int
	theta     []float64
	threshold [MaxViews]float64 // by view, the least magnitude kept, pinned features aside
}

// denseView is one view's coefficients before thresholding.
type denseView struct {
	columns        []int
	features, free []float64
}

// projector is the scratch space of project and threshold.
type projector struct {
	stepped [MaxViews]denseView
	ranks   []float64 // of every view's features, end to end
	kept    []int
}

// project returns Π(θ − length·∇f): a gradient step, after which each view
// keeps its size largest features. Free terms take the step and always stay.
func (p *problem) project(pt *point, c []candidates, length []float64, size []int) projection {
	stepped := p.stepped[:len(p.views)]
	for v, old := range stepped {
		_, free := pt.split(pt.theta, v)
		_, freeGradient := pt.split(pt.gradient, v)
		stepped[v] = denseView{c[v].columns, append(old.features[:0], c[v].theta...), append(old.free[:0], free...)}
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
	return p.realise(p.threshold(views, size), s)
}

// threshold keeps each view's pinned features, its largest others by the norm of their rows, and its free terms.
func (p *problem) threshold(views []denseView, size []int) projection {
	kept := p.choose(views, size)
	u := projection{columns: make([][]int, len(views)), theta: make([]float64, 0, (len(kept)+len(views)*len(p.basis.free))*p.width)}
	columns, from := make([]int, len(kept)), 0
	for v, view := range views {
		count, _ := slices.BinarySearch(kept, from+len(view.columns))
		least := math.Inf(1)
		for at, k := range kept[:count] {
			row := view.features[(k-from)*p.width:][:p.width]
			columns[at], u.theta = view.columns[k-from], append(u.theta, row...)
			if own := math.Abs(scalarOf(row)); own < least && !math.IsInf(p.ranks[k], 1) {
				least = own
			}
		}
		if !math.IsInf(least, 1) {
			u.threshold[v] = least
		}
		u.columns[v], u.theta = columns[:count:count], append(u.theta, view.free...)
		columns, kept, from = columns[count:], kept[count:], from+len(view.columns)
	}
	return u
}

// choose returns the places of the features to keep, counted through all the views. Those that
// differ only by rounding error tie, and zeros are never kept. It is valid until the next call.
func (p *problem) choose(views []denseView, size []int) []int {
	p.ranks, p.kept = p.ranks[:0], p.kept[:0]
	for v, view := range views {
		from := len(p.ranks)
		p.ranks = appendCoarseNorms(p.ranks, view.features, p.width)
		ranks := p.ranks[from:]
		for _, j := range p.views[v].Pinned {
			if k, found := slices.BinarySearch(view.columns, j); found {
				ranks[k] = math.Inf(1)
			}
		}
		if p.budget > 0 && p.budget <= size[v] { // the view's own limit cannot bind
			continue
		}
		first := len(p.kept)
		p.kept = appendLargest(p.kept, ranks, size[v])
		if p.budget > 0 {
			zeroAllBut(ranks, p.kept[first:])
		}
		for k := first; k < len(p.kept); k++ {
			p.kept[k] += from
		}
	}
	if p.budget > 0 {
		p.kept = appendLargest(p.kept[:0], p.ranks, p.budget)
	}
	return slices.DeleteFunc(p.kept, func(k int) bool { return p.ranks[k] == 0 })
}

// zeroAllBut takes ascending places.
func zeroAllBut(values []float64, kept []int) {
	from := 0
	for _, k := range kept {
		clear(values[from:k])
		from = k + 1
	}
	clear(values[from:])
}

// realise evaluates a projection that was made from a support.
func (p *problem) realise(u projection, from support) *point {
	return p.evaluate(p.supportNear(from, u.columns), u.theta)
}

// try evaluates a projection as one trial of a line search, whose test is
// f(u) ≤ f(θ) − (σ/2)‖u − θ‖². The metric weights each view's share of that distance.
func (p *problem) try(from *point, to projection, alpha float64, metric []float64) (*point, Trial) {
	u := p.realise(to, from.support)
	trial := Trial{Alpha: alpha, Threshold: firstTwo(p, to.threshold[:]), Objective: u.objective, Required: requiredFall(from, u, metric)}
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
