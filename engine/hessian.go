package engine

import (
	"slices"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/parallel"
)

// Everything here is ∇²f at the point that was last differentiated.

// gramSpeedup is how much faster a blocked product multiplies than a lone dot product does.
const gramSpeedup = 4

// hessianTimes returns a function that stores H·x in dst, in O(n·m) and without forming H.
func (p *problem) hessianTimes(s support) func(dst, x []float64) error {
	change, image := p.newPair(), p.newPair()
	return func(dst, x []float64) error {
		p.eachView(s, 4, func(v View) {
			s.combine(change[v], x, v)
			p.loss[v].Hessian(image[v], change[v])
		})
		p.eachView(s, 4, func(v View) { p.pullBack(s, v, dst, image[v], change, x) })
		if p.cancelled() {
			return p.ctx.Err()
		}
		return nil
	}
}

// curve stores (∂²f/∂ηᵥ²)·column in dst.
func (p *problem) curve(dst []float64, v View, column []float64) {
	weight, agreement := p.settings.Weight[v].Value/float64(p.n), p.settings.Agreement.Value/float64(p.n)
	p.loss[v].Hessian(dst, column)
	kernel.AddProduct(dst, weight, agreement, p.design.weights, column)
}

// typicalCurvature returns H's diagonal for a feature of unit size, in each view.
func (p *problem) typicalCurvature() (curvature [2]float64) {
	// Signs that follow no pattern give the trace of a Hessian that is not diagonal.
	signs, image := make([]float64, p.n), make([]float64, p.n)
	for i := range signs {
		signs[i] = 1 - 2*float64(uint32(i)*2654435761>>31)
	}
	for _, v := range Views() {
		p.curve(image, v, signs)
		floor := 1e-12 * p.settings.Weight[v].Value // a saturated loss has no curvature at all
		curvature[v] = max(kernel.Dot(image, signs), floor) + p.settings.Ridge.Value
	}
	return curvature
}

// hessianDiagonal returns H's diagonal on a support.
func (p *problem) hessianDiagonal(s support) []float64 {
	diagonal, image := make([]float64, s.size()), p.newPair()
	p.eachView(s, 2*s.size(), func(v View) {
		for k, t := range s.terms[v] {
			p.curve(image[v], v, t.values)
			s.part(diagonal, v)[k] = kernel.Dot(image[v], t.values) + p.settings.Ridge.Value*t.penalty
		}
	})
	return diagonal
}

// hessianLower returns H on a support, by rows. Only its lower triangle is
// valid, and only until the next call.
func (p *problem) hessianLower(s support) []float64 {
	m := s.size()
	p.hessian = slices.Grow(p.hessian[:0], m*m)[:m*m]
	p.hessianRows(p.hessian, s, sequence(m), true)
	return p.hessian
}

// hessianRows stores the listed rows of H, ascending, one after another in
// dst. With lower set, it may skip what lies right of the diagonal.
func (p *problem) hessianRows(dst []float64, s support, rows []int, lower bool) {
	m := s.size()
	var values [2][][]float64
	for _, v := range Views() {
		values[v] = make([][]float64, len(s.terms[v]))
		for k, t := range s.terms[v] {
			values[v][k] = t.values
		}
	}
	inX, _ := slices.BinarySearch(rows, s.offset(Z))
	viewRows, viewDst := [2][]int{rows[:inX], rows[inX:]}, [2][]float64{dst, dst[inX*m:]}
	cost := p.n * len(rows) * (m/gramSpeedup + 8)
	if lower {
		cost /= 2
	}
	p.work += cost
	parallel.Each(2, cost/2, func(v int) {
		p.viewHessianRows(viewDst[v], s, values, View(v), viewRows[v], lower)
	})
}

// rowBlock is how many rows of H are formed in one sweep over the columns.
const rowBlock = 12

func (p *problem) viewHessianRows(dst []float64, s support, values [2][][]float64, v View, rows []int, lower bool) {
	m, other := s.size(), v.Other()
	p.images[v] = slices.Grow(p.images[v][:0], rowBlock*p.n)
	var buffer [rowBlock][]float64
	for block := range slices.Chunk(rows, rowBlock) {
		if len(rows) > rowBlock && parallel.Stopped(p.ctx) {
			return
		}
		images, own := buffer[:len(block)], values[v]
		for k, row := range block {
			images[k] = p.images[v][k*p.n : (k+1)*p.n]
			p.curve(images[k], v, own[row-s.offset(v)])
		}
		if lower {
			own = own[:block[len(block)-1]-s.offset(v)+1]
		}
		kernel.Gram(dst[s.offset(v):], m, images, own)
		for k, row := range block {
			dst[k*m+row] += p.settings.Ridge.Value * s.terms[v][row-s.offset(v)].penalty
		}
		if !lower || v == Z {
			for k, row := range block {
				kernel.AddProduct(images[k], 0, -p.settings.Agreement.Value/float64(p.n), p.design.weights, own[row-s.offset(v)])
			}
			kernel.Gram(dst[s.offset(other):], m, images, values[other])
		}
		dst = dst[len(block)*m:]
	}
}
