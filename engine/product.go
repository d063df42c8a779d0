package engine

import (
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/parallel"
)

// termMatrix is the terms of a support, as a matrix for each view.
type termMatrix interface {
	// combine stores one view's Σ coefficient·term in dst.
	combine(dst, vector []float64, v int)
	// dots is its transpose. It fills in the view's part of dst.
	dots(dst, byEta []float64, v int)
}

// hessianTimes returns a function that stores H·x in dst, in O(n·m) and without
// forming H. It is good to the given share of its size, or to rounding error.
func (p *problem) hessianTimes(s support, accuracy float64) func(dst, x []float64) error {
	if p.change == nil {
		p.change, p.image = p.coupling.newScores(), p.coupling.newScores()
	}
	change, image, terms := p.change, p.image, termMatrix(s)
	if values := p.n * s.size() / p.width; accuracy >= singleAccuracy && values >= singleValues && values <= mostSingles {
		terms = p.inSingles(s)
	}
	return func(dst, x []float64) error {
		p.eachView(s, 4, func(v int) { terms.combine(change[v], x, v) })
		p.coupling.prepare(Loss.Hessian, change)
		p.eachView(s, 4, func(v int) {
			p.coupling.derive(Loss.Hessian, image[v], v, change)
			terms.dots(dst, image[v], v)
			p.addRidge(s, v, dst, x)
		})
		if p.cancelled() {
			return p.ctx.Err()
		}
		return nil
	}
}

const (
	// singleAccuracy is well within the reach of single precision.
	singleAccuracy = 1e-4
	// With fewer values than singleValues, the terms stay in the cores' own caches as they are.
	// Beyond mostSingles, a second copy costs too much memory.
	singleValues, mostSingles = 1 << 17, 1 << 21
)

// singleTerms is a support's terms in single precision. A Newton direction is
// only a proposal, so f and its gradient never use them.
type singleTerms struct {
	support
	singles [][]kernel.Single
	scratch []kernel.Single // by view
}

func (p *problem) inSingles(s support) singleTerms {
	for _, t := range p.basis.free { // the views share these
		t.inSingle()
	}
	singles := make([][]kernel.Single, len(s.terms))
	parallel.Each(len(singles), p.n*s.size()/len(singles), func(v int) {
		if p.singleScratch[v] == nil {
			p.singleScratch[v] = kernel.NewSingle(p.n)
		}
		singles[v] = make([]kernel.Single, len(s.terms[v]))
		for k, t := range s.terms[v] {
			singles[v][k] = t.inSingle()
		}
	})
	return singleTerms{s, singles, p.singleScratch[:]}
}

func (t *term) inSingle() kernel.Single {
	if t.single == nil {
		t.single = kernel.SingleOf(t.values)
	}
	return t.single
}

func (s singleTerms) combine(dst, vector []float64, v int) {
	clear(dst)
	part, n := s.part(vector, v), len(dst)/s.width
	for c := 0; c < s.width && len(part) > 0; c++ {
		s.scratch[v].Combine(dst[c*n:][:n], s.singles[v], part[c:], s.width)
	}
}

func (s singleTerms) dots(dst, byEta []float64, v int) {
	part, n := s.part(dst, v), len(byEta)/s.width
	for c := 0; c < s.width && len(part) > 0; c++ {
		s.scratch[v].Dots(part[c:], s.width, s.singles[v], byEta[c*n:][:n])
	}
}
