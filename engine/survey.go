package engine

import (
	"math"
	"slices"
)

// candidates is the features of one view that a projection could keep: the
// support and the steepest outsiders, by ascending column.
type candidates struct {
	columns         []int
	theta, gradient []float64
}

// candidatesAt returns θ and ∇f on a point's support and on some other columns.
func (p *problem) candidatesAt(pt *point, v View, others []int) candidates {
	p.differentiate(pt)
	c := candidates{columns: union(pt.columns[v], others)}
	c.theta, c.gradient = make([]float64, len(c.columns)), make([]float64, len(c.columns))
	outside := difference(others, pt.columns[v])
	slopes := p.views[v].dots(p.ctx, outside, p.design.scatter(pt.residual[v]))
	theta, gradient := pt.part(pt.theta, v), pt.part(pt.gradient, v)
	inside := 0
	for k, j := range c.columns {
		if inside < len(pt.columns[v]) && pt.columns[v][inside] == j {
			c.theta[k], c.gradient[k] = theta[inside], gradient[inside]
			inside++
		} else {
			c.gradient[k] = slopes[k-inside]
		}
	}
	return c
}

// steepest returns the count columns off a point's support where ∇f is largest,
// ascending. It considers every feature that may be selected, and is exact.
// The view gives the coordinates in which ∇f is taken.
func (p *problem) steepest(pt *point, v View, view *Scaled, count int) []int {
	p.differentiate(pt)
	p.slopes = slices.Grow(p.slopes[:0], view.Cols())[:view.Cols()]
	slopes, sketch := p.slopes, p.design.sketches[v]
	p.work += p.n * view.Cols() / 4
	if sketch == nil || 8*count > view.Cols() {
		_ = view.MulTrans(p.ctx, slopes, pt.residual[v]) // the solver checks the context
		return p.largestOutside(pt, v, slopes, count)
	}

	r := p.design.scatter(pt.residual[v])
	if sketch.bound(p.ctx, slopes, view, r) != nil {
		return nil
	}
	p.clearBarred(pt, v, slopes)
	// The columns with the highest bounds set a bar, which others can reach only if their bounds do.
	leaders := slices.DeleteFunc(Largest(slopes, count), func(j int) bool { return slopes[j] == 0 })
	bar := math.Inf(1)
	for k, slope := range view.dots(p.ctx, leaders, r) {
		bar = min(bar, math.Abs(slope))
		slopes[leaders[k]] = -math.Abs(slope) // the sign marks it as exact
	}
	var survivors, bounded []int
	for j, slope := range slopes {
		if slope < 0 || slope > 0 && slope >= bar {
			survivors = append(survivors, j)
			if slope > 0 {
				bounded = append(bounded, j)
			}
		}
	}
	for k, slope := range view.dots(p.ctx, bounded, r) {
		slopes[bounded[k]] = slope
	}
	return Pick(survivors, p.largestNonzero(Pick(slopes, survivors), count))
}

// largestOutside is steepest, given the whole gradient. It overwrites that.
func (p *problem) largestOutside(pt *point, v View, slopes []float64, count int) []int {
	p.clearBarred(pt, v, slopes)
	return p.largestNonzero(slopes, count)
}

func (p *problem) clearBarred(pt *point, v View, slopes []float64) {
	for _, j := range slices.Concat(pt.columns[v], p.settings.Excluded[v]) {
		slopes[j] = 0
	}
}

// largestNonzero is Largest without the zeros, and for Refined with near ties
// counted as ties. It may overwrite the values.
func (p *problem) largestNonzero(values []float64, count int) []int {
	if p.settings.Solver == Refined {
		for k, value := range values {
			values[k] = coarse(value)
		}
	}
	return slices.DeleteFunc(Largest(values, count), func(k int) bool { return values[k] == 0 })
}

// outsiders returns the count steepest candidates that are not on a support, ascending.
func (p *problem) outsiders(c candidates, inside []int, count int) []int {
	slopes := slices.Clone(c.gradient)
	for k, j := range c.columns {
		if contains(inside, j) {
			slopes[k] = 0
		}
	}
	return Pick(c.columns, p.largestNonzero(slopes, count))
}

// fullGradient returns the candidates at a point from an exact pass over every
// feature, and the norm of each view's whole gradient.
func (p *problem) fullGradient(pt *point) (c [2]candidates, norms [2]float64) {
	p.differentiate(pt)
	for _, v := range Views() {
		view := p.views[v]
		p.slopes = slices.Grow(p.slopes[:0], view.Cols())[:view.Cols()]
		_ = view.MulTrans(p.ctx, p.slopes, pt.residual[v]) // the solver checks the context
		p.clearBarred(pt, v, p.slopes)
		norms[v] = math.Hypot(norm(p.slopes), norm(pt.part(pt.gradient, v)))
		c[v] = p.candidatesAt(pt, v, p.largestNonzero(p.slopes, watchSize(p.settings.Size[v])))
	}
	return c, norms
}
