package sampler

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine/internal/kernel"
)

// fewDims is the most coordinates of an effect for which the whole Hessian is formed.
// Its cost grows as their square and its factor's as their cube, where byClass grows in proportion.
const fewDims = 3

// byClass stands in for the Hessian of many classes, with one block for each.
//
// For K classes of shares s, a block is Xᵀ·diag(w·p(1 − p))·X / (K·s(1 − s)), plus the precisions.
// The blocks span one direction too many, the shift of every class, so the log determinant is the
// sum of theirs less that of their mean. That is exact for two classes, and for any number at the
// model with no effects. It overstates the curvature where some classes are confused only
// with each other, which makes a further feature less likely.
type byClass struct {
	blocks []symmetric
	mean   symmetric
	// Scratch for conjugate gradients.
	residual, guess, direction, image, classes, running []float64
}

// stepByClass finds the Newton step, and returns half the Hessian's log determinant.
func (l *laplace) stepByClass() (halfLogDet float64) {
	b, terms, classes := &l.byClass, len(l.terms.values), float64(len(l.shares))
	b.blocks = resize(b.blocks, len(l.shares))
	b.mean.reset(terms)
	for class, share := range l.shares {
		if share == 0 {
			continue
		}
		block, scale := &b.blocks[class], 1/(classes*share*(1-share))
		for i, p := range l.column(l.likelihood.chances, class) {
			l.diagonal[i] = scale * l.likelihood.weights[i] * p * (1 - p)
		}
		l.gram(block, curvature{diagonal: l.diagonal})
		for t := range terms {
			block.row(t)[0] += l.precisionOf(t)
			kernel.Axpy(b.mean.row(t), 1/float64(l.dims()+1), block.row(t))
		}
		halfLogDet += block.factorise()
	}
	if math.IsInf(halfLogDet, 1) {
		return halfLogDet
	}
	l.conjugateGradients()
	return halfLogDet - b.mean.factorise()
}

// conjugateGradients solves for the Newton step with the true Hessian, guided by the blocks.
func (l *laplace) conjugateGradients() {
	// They stop once what is left to gain is this share of the whole, or far below closeEnough.
	const share, mostSteps = 0.02, 20
	b, size := &l.byClass, len(l.step)
	b.residual, b.guess, b.image = append(b.residual[:0], l.gradient...), resize(b.guess, size), resize(b.image, size)
	l.precondition(b.guess, b.residual)
	left := kernel.Dot(b.guess, b.residual)
	enough := max(share*left, closeEnough/4)
	if left < enough {
		copy(l.step, b.guess)
		return
	}
	clear(l.step)
	b.direction = append(b.direction[:0], b.guess...)
	for k := 0; k < mostSteps && left >= enough; k++ {
		l.combine(l.change, b.direction)
		l.likelihood.hessian(l.change, l.change)
		l.project(b.image, l.change, b.direction)
		length, before := left/kernel.Dot(b.direction, b.image), left
		kernel.Axpy(l.step, length, b.direction)
		kernel.Axpy(b.residual, -length, b.image)
		l.precondition(b.guess, b.residual)
		left = kernel.Dot(b.guess, b.residual)
		floats.AddScaledTo(b.direction, b.guess, left/before, b.direction)
	}
}

// precondition stores in dst what the blocks make of H⁻¹·x.
func (l *laplace) precondition(dst, x []float64) {
	b, terms, dims := &l.byClass, len(l.terms.values), l.dims()
	b.classes, b.running = resize(b.classes, terms*len(l.shares)), resize(b.running, terms)
	transpose(dst, x, dims)
	l.contrasts.expand(b.classes, dst, b.running)
	for class, share := range l.shares {
		own := b.classes[class*terms:][:terms]
		if share > 0 {
			b.blocks[class].solve(own)
		}
		floats.Scale(float64(len(l.shares))*share, own)
	}
	l.contrasts.contract(b.image, b.classes, b.running)
	transpose(dst, b.image, terms)
}

// transpose takes a matrix with rows of the given length.
func transpose(dst, matrix []float64, width int) {
	height := len(matrix) / width
	for i := range height {
		for j, x := range matrix[i*width:][:width] {
			dst[j*height+i] = x
		}
	}
}
