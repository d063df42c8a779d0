package engine

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/parallel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// candidates is the features of one view that a projection could keep: the
// support and the steepest outsiders, by ascending column. Each has a row of θ and of ∇f.
type candidates struct {
	columns         []int
	theta, gradient []float64
}

// residualOf returns each column of ∂f/∂ηᵥ, laid out to meet the features.
func (p *problem) residualOf(pt *point, v int) []scattered {
	p.differentiate(pt)
	residual := make([]scattered, p.width)
	for c := range residual {
		residual[c] = p.design.scatter(pt.residual[v][c*p.n:])
	}
	return residual
}

// gradientRows returns a row of ∇f for each of some columns. It is cut short if the context is cancelled.
func (p *problem) gradientRows(view *Scaled, columns []int, residual []scattered) []float64 {
	rows := make([]float64, len(columns)*p.width)
	_ = parallel.For(p.ctx, len(columns), len(residual[0].values)*p.width, func(lo, hi int) { // the solver checks the context
		for k := lo; k < hi; k++ {
			for c, r := range residual {
				rows[k*p.width+c] = view.dot(columns[k], r)
			}
		}
	})
	return rows
}

// slopesOf returns the norm of ∇f for each of some columns.
func (p *problem) slopesOf(view *Scaled, columns []int, residual []scattered) []float64 {
	return vec.RowNorms(p.gradientRows(view, columns, residual), p.width)
}

// candidatesAt returns θ and ∇f on a point's support and on some other columns.
func (p *problem) candidatesAt(pt *point, v int, others []int) candidates {
	c, w := candidates{columns: colset.Union(pt.columns[v], others)}, p.width
	c.theta, c.gradient = make([]float64, len(c.columns)*w), make([]float64, len(c.columns)*w)
	slopes := p.gradientRows(p.views[v].Scaled, colset.Difference(others, pt.columns[v]), p.residualOf(pt, v))
	theta, gradient := pt.part(pt.theta, v), pt.part(pt.gradient, v)
	inside := 0
	for k, j := range c.columns {
		if inside < len(pt.columns[v]) && pt.columns[v][inside] == j {
			copy(c.theta[k*w:][:w], theta[inside*w:])
			copy(c.gradient[k*w:][:w], gradient[inside*w:])
			inside++
		} else {
			copy(c.gradient[k*w:][:w], slopes[(k-inside)*w:])
		}
	}
	return c
}

// allSlopes returns a magnitude for every feature of a view: the norm of what
// measure gives for each column of the residual. It is valid until the next call.
func (p *problem) allSlopes(view *Scaled, residual []scattered, measure func(dst []float64, r scattered)) []float64 {
	count := view.Cols()
	p.slopes = slices.Grow(p.slopes[:0], min(p.width, 2)*count)
	slopes := p.slopes[:count]
	measure(slopes, residual[0])
	for _, r := range residual[1:] {
		next := p.slopes[count : 2*count]
		measure(next, r)
		for j, slope := range next {
			slopes[j] = math.Sqrt(slopes[j]*slopes[j] + slope*slope)
		}
	}
	return slopes
}

// exactSlopes is allSlopes of ∇f itself.
func (p *problem) exactSlopes(view *Scaled, residual []scattered) []float64 {
	return p.allSlopes(view, residual, func(dst []float64, r scattered) {
		_ = view.mulTrans(p.ctx, dst, r) // the solver checks the context
	})
}

// steepest returns the count columns off a point's support where ∇f is largest,
// ascending. It considers every feature that may be selected, and is exact.
// The view gives the coordinates in which ∇f is taken.
func (p *problem) steepest(pt *point, v int, view *Scaled, count int) []int {
	residual, sketch := p.residualOf(pt, v), p.design.sketches[p.views[v].id]
	p.work += p.n * view.Cols() * p.width / 4
	if sketch == nil || 8*count > view.Cols() {
		return p.largestOutside(pt, v, p.exactSlopes(view, residual), count)
	}

	slopes := p.allSlopes(view, residual, func(dst []float64, r scattered) { _ = sketch.bound(p.ctx, dst, view, r) })
	if p.ctx.Err() != nil {
		return nil
	}
	p.clearBarred(pt, v, slopes)
	// The columns with the highest bounds set a bar, which others can reach only if their bounds do.
	leaders := slices.DeleteFunc(Largest(slopes, count), func(j int) bool { return slopes[j] == 0 })
	bar := math.Inf(1)
	for k, slope := range p.slopesOf(view, leaders, residual) {
		bar = min(bar, slope)
		slopes[leaders[k]] = -slope // the sign marks it as exact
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
	for k, slope := range p.slopesOf(view, bounded, residual) {
		slopes[bounded[k]] = slope
	}
	return Pick(survivors, p.largestNonzero(Pick(slopes, survivors), count))
}

// largestOutside is steepest, given every feature's slope. It overwrites those.
func (p *problem) largestOutside(pt *point, v int, slopes []float64, count int) []int {
	p.clearBarred(pt, v, slopes)
	return p.largestNonzero(slopes, count)
}

func (p *problem) clearBarred(pt *point, v int, slopes []float64) {
	for _, barred := range [][]int{pt.columns[v], p.views[v].Excluded} {
		for _, j := range barred {
			slopes[j] = 0
		}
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
	slopes := vec.RowNorms(c.gradient, p.width)
	for k, j := range c.columns {
		if colset.Contains(inside, j) {
			slopes[k] = 0
		}
	}
	return Pick(c.columns, p.largestNonzero(slopes, count))
}

// fullGradient returns the candidates at a point from an exact pass over every
// feature, and the norm of each view's whole gradient.
func (p *problem) fullGradient(pt *point) (c []candidates, norms []float64) {
	for v, view := range p.views {
		slopes := p.exactSlopes(view.Scaled, p.residualOf(pt, v))
		p.clearBarred(pt, v, slopes)
		norms = append(norms, math.Hypot(vec.Norm(slopes), vec.Norm(pt.part(pt.gradient, v))))
		c = append(c, p.candidatesAt(pt, v, p.largestNonzero(slopes, watchSize(view.Size))))
	}
	return c, norms
}
