package engine

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/parallel"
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

// appendGradient appends a row of ∇f for each of some columns. It is cut short if the context is cancelled.
func (p *problem) appendGradient(dst []float64, view *Scaled, columns []int, residual []scattered) []float64 {
	dst = slices.Grow(dst, len(columns)*p.width)
	rows := dst[len(dst):][:len(columns)*p.width]
	_ = parallel.For(p.ctx, len(columns), len(residual[0].values)*p.width, func(lo, hi int) { // the solver checks the context
		for c, r := range residual {
			view.dots(rows[lo*p.width+c:], p.width, columns[lo:hi], r)
		}
	})
	return dst[:len(dst)+len(rows)]
}

// knownGradient is a view's ∇f at one point, on every column that has been asked for. The support comes first.
type knownGradient struct {
	at      *point
	columns []int
	rows    []float64
	place   []int32 // by column of the view: its place among those, counted from 1, or 0
}

// add notes the columns that are new, whose rows must follow.
func (g *knownGradient) add(columns []int) (added []int) {
	from := len(g.columns)
	for _, j := range columns {
		if g.place[j] == 0 {
			g.columns = append(g.columns, j)
			g.place[j] = int32(len(g.columns))
		}
	}
	return g.columns[from:]
}

// gather appends the rows of some columns.
func (g *knownGradient) gather(dst []float64, columns []int, width int) []float64 {
	for _, j := range columns {
		for at := int(g.place[j]-1) * width; at < int(g.place[j])*width; at++ {
			dst = append(dst, g.rows[at])
		}
	}
	return dst
}

// gradientOn makes ∇f known on some columns. It reads each once, until that view is asked at another point.
func (p *problem) gradientOn(pt *point, v int, columns []int) *knownGradient {
	p.differentiate(pt)
	g, view := &p.gradients[v], p.views[v].Scaled
	if g.at != pt {
		for _, j := range g.columns {
			g.place[j] = 0
		}
		if len(g.place) < view.Cols() {
			g.place = make([]int32, view.Cols())
		}
		own, _ := pt.split(pt.gradient, v)
		g.at, g.columns, g.rows = pt, g.columns[:0], append(g.rows[:0], own...)
		g.add(pt.columns[v])
	}
	if unread := g.add(columns); len(unread) > 0 {
		g.rows = p.appendGradient(g.rows, view, unread, p.residualOf(pt, v))
	}
	return g
}

// gradientOf appends a row of ∇f for each of some columns. Those on the point's support may lack the ridge's part.
// The view gives the coordinates in which ∇f is taken.
func (p *problem) gradientOf(dst []float64, pt *point, v int, view *Scaled, columns []int) []float64 {
	if view == p.views[v].Scaled {
		return p.gradientOn(pt, v, columns).gather(dst, columns, p.width)
	}
	return p.appendGradient(dst, view, columns, p.residualOf(pt, v))
}

// slopeOf returns the norm of one such row.
func (p *problem) slopeOf(pt *point, v int, view *Scaled, column int) float64 {
	return math.Abs(scalarOf(p.gradientOf(nil, pt, v, view, []int{column})))
}
