package engine

import (
	"slices"

	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/parallel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// eachViewAt runs a job that asks for gradients at a point on every view, side by side if the whole cost pays for that.
func (p *problem) eachViewAt(pt *point, cost int, job func(v int)) {
	p.differentiate(pt) // after this, a job changes nothing that the views share
	parallel.Each(len(p.views), cost/len(p.views), job)
}

// laidOut is a view's ∂f/∂η at one point, by sample.
type laidOut struct {
	at      *point
	columns []scattered
	buffers [][]float64
}

// residualOf returns each column of ∂f/∂ηᵥ, laid out to meet the features. It is valid until that view is asked at another point.
func (p *problem) residualOf(pt *point, v int) []scattered {
	p.differentiate(pt)
	r := &p.residuals[v]
	if r.at == pt {
		return r.columns
	}
	if r.columns == nil {
		r.columns, r.buffers = make([]scattered, p.width), make([][]float64, p.width)
	}
	for c := range r.columns {
		r.columns[c] = p.design.scatterInto(&r.buffers[c], pt.residual[v][c*p.n:])
	}
	r.at = pt
	return r.columns
}

// gradientRows returns a row of ∇f for each of some columns. It is cut short if the context is cancelled.
func (p *problem) gradientRows(view *Scaled, columns []int, residual []scattered) []float64 {
	rows := make([]float64, len(columns)*p.width)
	_ = parallel.For(p.ctx, len(columns), len(residual[0].values)*p.width, func(lo, hi int) { // the solver checks the context
		for c, r := range residual {
			view.dots(rows[lo*p.width+c:], p.width, hi-lo, func(k int) int { return columns[lo+k] }, r)
		}
	})
	return rows
}

// columnRows is a row of values for each of some ascending columns.
type columnRows struct {
	columns []int
	rows    []float64
}

// copyTo copies the rows of the columns that both have.
func (from columnRows) copyTo(to columnRows, width int) {
	for k, at := range colset.Shared(from.columns, to.columns) {
		for c := range width {
			to.rows[at*width+c] = from.rows[k*width+c]
		}
	}
}

// gradientAt returns a row of ∇f for each of some ascending columns. A point reads each column once.
func (p *problem) gradientAt(pt *point, v int, columns []int) []float64 {
	p.differentiate(pt)
	if pt.known[v] == nil {
		pt.known[v] = []columnRows{{pt.columns[v], pt.part(pt.gradient, v)}}
	}
	gradient := columnRows{columns, make([]float64, len(columns)*p.width)}
	var few [256]bool // on the stack
	read, left := slices.Grow(few[:0], len(columns))[:len(columns)], len(columns)
	for _, known := range pt.known[v] {
		for k, at := range colset.Shared(known.columns, columns) {
			read[at], left = true, left-1
			for c := range p.width {
				gradient.rows[at*p.width+c] = known.rows[k*p.width+c]
			}
		}
	}
	if left == 0 {
		return gradient.rows
	}
	unread := columnRows{columns: make([]int, 0, left)}
	for at, j := range columns {
		if !read[at] {
			unread.columns = append(unread.columns, j)
		}
	}
	unread.rows = p.gradientRows(p.views[v].Scaled, unread.columns, p.residualOf(pt, v))
	pt.known[v] = append(pt.known[v], unread)
	unread.copyTo(gradient, p.width)
	return gradient.rows
}

// slopesOf returns the norm of ∇f for each of some ascending columns off a point's support.
// The view gives the coordinates in which ∇f is taken.
func (p *problem) slopesOf(pt *point, v int, view *Scaled, columns []int) []float64 {
	if view == p.views[v].Scaled {
		return vec.RowNorms(p.gradientAt(pt, v, columns), p.width)
	}
	return vec.RowNorms(p.gradientRows(view, columns, p.residualOf(pt, v)), p.width)
}
