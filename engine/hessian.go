package engine

import (
	"slices"

	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/parallel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// Everything here is ∇²f at the point that was last differentiated.

// gramSpeedup is how much faster a blocked product multiplies than a lone dot product does.
const gramSpeedup = 4

// typicalCurvature returns H's diagonal for a feature of unit size, in each view. The caller must not change it.
func (p *problem) typicalCurvature() []float64 {
	if p.curvature != nil {
		return p.curvature
	}
	// Signs that follow no pattern give the trace of a Hessian that is not diagonal.
	if len(p.signs) != p.n*p.width {
		p.signs = make([]float64, p.n*p.width)
		for i := range p.signs {
			p.signs[i] = 1 - 2*float64(uint32(i)*2654435761>>31)
		}
	}
	curvature := make([]float64, len(p.views))
	p.eachViewAtOnce(len(p.views)*len(p.signs)*curveCost, func(v int) {
		view, b := &p.views[v], p.rowBuffer(v)
		p.coupling.curve(b.images[0], b.ofJoint[0], v, p.signs)
		floor := 1e-12 * view.Weight.Value // a saturated loss has no curvature at all
		curvature[v] = max(kernel.Dot(b.images[0], p.signs)/float64(p.width), floor) + p.settings.Ridge.Value
	})
	p.curvature = curvature
	return curvature
}

// eachViewCurving runs a job that calls coupling.curve on every view, side by side if that is safe and pays.
func (p *problem) eachViewCurving(cost int, job func(v int)) {
	p.work += cost
	p.eachViewAtOnce(cost, job)
}

// curveCost is about the work of coupling.curve for one sample.
const curveCost = 8

// eachViewAtOnce is eachViewCurving, for work that is not counted.
func (p *problem) eachViewAtOnce(cost int, job func(v int)) {
	if p.coupling.isJoint() {
		cost = 0
	}
	parallel.Each(len(p.views), cost/len(p.views), job)
}

// termCurvatures returns H on each term alone, as width entries for every coefficient. With a width of 1, that is its diagonal.
func (p *problem) termCurvatures(s support) []float64 {
	w := p.width
	blocks := make([]float64, s.size()*w)
	p.eachViewCurving(len(p.views)*p.n*w*(s.size()/len(p.views)+2*s.size()), func(v int) {
		b, part := p.rowBuffer(v), blocks[s.offset(v)*w:]
		for k := 0; k < len(s.terms[v])*w && p.ctx.Err() == nil; k++ {
			t := s.termOf(v, k)
			p.coupling.curve(b.images[0], b.ofJoint[0], v, b.change(0, t, k%w))
			for c := range w {
				part[k*w+c] = kernel.Dot(t.values, b.images[0][c*p.n:])
			}
			part[k*w+k%w] += p.settings.Ridge.Value * t.penalty
		}
	})
	return blocks
}

// hessianLower returns H on a support, by rows. Only its lower triangle is
// valid, and only until the next call.
func (p *problem) hessianLower(s support) []float64 {
	m := s.size()
	p.hessian = slices.Grow(p.hessian[:0], m*m)[:m*m]
	p.hessianRows(p.hessian, s, colset.Sequence(m), true)
	return p.hessian
}

// hessianRows stores the listed rows of H, ascending, one after another in
// dst. With lower set, it may skip what lies right of the diagonal.
func (p *problem) hessianRows(dst []float64, s support, rows []int, lower bool) {
	m, cost := s.size(), p.rowsCost(s, len(rows))
	if lower {
		cost /= 2
	}
	p.eachViewCurving(cost, func(v int) {
		from, _ := slices.BinarySearch(rows, s.offset(v))
		to, _ := slices.BinarySearch(rows, s.offset(v+1))
		for at := from; at < to && (to-from <= rowBlock || !parallel.Stopped(p.ctx)); at += rowBlock {
			p.hessianBlock(dst[at*m:], s, v, rows[at:min(at+rowBlock, to)], lower)
		}
	})
}

// rowsCost is the work of forming count whole rows of H.
func (p *problem) rowsCost(s support, count int) int {
	return p.n * count * (s.size()/gramSpeedup + 8*p.width)
}

// rowBlock is how many rows of H are formed in one sweep over the columns.
const rowBlock = 12

// rowBuffer is one view's scratch space for a block of rows. Each vector is as long as η.
type rowBuffer struct {
	changes, images, ofJoint [][]float64
	columns                  [][]float64 // the images, cut into their columns
	products                 []float64
}

func (p *problem) rowBuffer(v int) *rowBuffer {
	if p.coupling.isJoint() { // the views then take turns
		v = 0
	}
	b, length := &p.rowBuffers[v], p.n*p.width
	if b.images == nil {
		b.images, b.ofJoint = vec.Blocks(rowBlock, length), make([][]float64, rowBlock)
		for _, image := range b.images {
			b.columns = slices.AppendSeq(b.columns, slices.Chunk(image, p.n))
		}
		if p.width > 1 {
			b.changes = vec.Blocks(rowBlock, length)
		}
	}
	if b.ofJoint[0] == nil && p.coupling.isJoint() {
		b.ofJoint = vec.Blocks(rowBlock, length)
	}
	return b
}

// change returns the change in η from a term's coefficient in one column. It may use the kth of the buffer's vectors.
func (b *rowBuffer) change(k int, t *term, column int) []float64 {
	if b.changes == nil {
		return t.values
	}
	clear(b.changes[k])
	copy(b.changes[k][column*len(t.values):], t.values)
	return b.changes[k]
}

// hessianBlock stores at most rowBlock rows of H, all of view v.
func (p *problem) hessianBlock(dst []float64, s support, v int, rows []int, lower bool) {
	m, b, offset := s.size(), p.rowBuffer(v), s.offset(v)
	var changes [rowBlock][]float64 // in η, from each row's coefficient
	for k, row := range rows {
		changes[k] = b.change(k, s.termOf(v, row-offset), (row-offset)%p.width)
		p.coupling.curve(b.images[k], b.ofJoint[k], v, changes[k])
	}
	own := s.values[v]
	if lower {
		own = own[:(rows[len(rows)-1]-offset)/p.width+1]
	}
	b.multiply(dst[offset:], m, len(rows), p.width, own)
	for k, row := range rows {
		dst[k*m+row] += p.settings.Ridge.Value * s.termOf(v, row-offset).penalty
	}
	for l := range p.views {
		if l == v || lower && l > v {
			continue
		}
		for k := range rows {
			if p.coupling.separable() {
				clear(s.part(dst[k*m:], l))
			} else {
				p.coupling.crossCurve(b.images[k], b.ofJoint[k], v, l, changes[k])
			}
		}
		if !p.coupling.separable() {
			b.multiply(dst[s.offset(l):], m, len(rows), p.width, s.values[l])
		}
	}
}

// multiply stores the products of the first count images with some terms, in rows of the given stride.
func (b *rowBuffer) multiply(dst []float64, stride, count, width int, terms [][]float64) {
	if width == 1 {
		sharedGram(dst, stride, b.columns[:count], terms)
		return
	}
	b.products = slices.Grow(b.products[:0], count*width*len(terms))[:count*width*len(terms)]
	sharedGram(b.products, len(terms), b.columns[:count*width], terms)
	for k := range count * width {
		row := dst[k/width*stride+k%width:]
		for j, product := range b.products[k*len(terms):][:len(terms)] {
			row[j*width] = product
		}
	}
}

// sharedGram is kernel.Gram, with the terms divided between any idle cores.
func sharedGram(dst []float64, stride int, images, terms [][]float64) {
	const group = 12 // a whole number of the kernel's tiles
	cost := group * len(images[0]) * max(1, len(images)/gramSpeedup)
	parallel.Each((len(terms)+group-1)/group, cost, func(k int) {
		kernel.Gram(dst[k*group:], stride, images, terms[k*group:min((k+1)*group, len(terms))])
	})
}
