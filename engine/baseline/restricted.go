package baseline

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/linsolve"
	"github.com/gpna/gpna/engine/internal/parallel"
)

// restricted is f on a block of columns that ends with the free ones. Its
// points have no support.
type restricted struct {
	m         *merged
	block     [][]float64
	penalised int // how many columns come before the free ones
}

func (m *merged) on(block [][]float64) restricted {
	return restricted{m, block, len(block) - len(m.free)}
}

// minimise returns the minimiser of f among the vectors that are zero outside
// support. With more features than samples, it is the one of least norm.
func (m *merged) minimise(ctx context.Context, support []int) (*point, error) {
	r := m.on(m.gather(support))
	solve := r.newton
	if r.penalised > m.rows() {
		solve = r.newtonInRowSpace
	}
	values, err := solve(ctx)
	if err != nil {
		return nil, err
	}
	return m.at(support, values), nil
}

func (r restricted) at(values []float64) *point {
	w := &point{values: values, eta: combine(r.m.rows(), r.block, values)}
	w.loss = r.m.loss.Value(w.eta)
	w.f = w.loss + r.m.ridge/2*kernel.Dot(values[:r.penalised], values)
	return w
}

// gradient also makes w the point at which direction takes the Hessian.
func (r restricted) gradient(w *point) []float64 {
	slope, g := make([]float64, r.m.rows()), make([]float64, len(r.block))
	r.m.loss.Gradient(slope, w.eta)
	for k, column := range r.block {
		g[k] = kernel.Dot(column, slope)
	}
	kernel.Axpy(g[:r.penalised], r.m.ridge, w.values)
	return g
}

// direction returns H⁻¹g. A column that repeats earlier ones does not move.
func (r restricted) direction(ctx context.Context, g []float64) ([]float64, error) {
	curved := matrix(len(r.block), r.m.rows())
	for k, column := range r.block {
		r.m.loss.Hessian(curved[k], column)
	}
	h, err := lowerGram(ctx, curved, r.block)
	if err != nil {
		return nil, err
	}
	for k := range r.penalised {
		h[k*len(g)+k] += r.m.ridge
	}
	d := slices.Clone(g)
	linsolve.Cholesky(ctx, h, d)
	return d, ctx.Err()
}

// moved returns w − t·d.
func (r restricted) moved(w *point, t float64, d []float64) *point {
	values := slices.Clone(w.values)
	kernel.Axpy(values, -t, d)
	u := r.at(values)
	u.support = w.support
	return u
}

// newton is Newton's method with Armijo's rule, from the null model. Least
// squares takes one step. Separable classes stop at the tolerance.
func (r restricted) newton(ctx context.Context) ([]float64, error) {
	const tolerance, maxSteps = 1e-6, 50
	w := r.at(slices.Concat(make([]float64, r.penalised), r.m.null.values))
	for range maxSteps {
		g := r.gradient(w)
		if floats.Norm(g, math.Inf(1)) <= tolerance*r.m.unit {
			break
		}
		d, err := r.direction(ctx, g)
		if err != nil {
			return nil, err
		}
		u := r.armijo(w, kernel.Dot(g, d), d)
		if u == nil {
			break
		}
		w = u
	}
	return w.values, ctx.Err()
}

// armijo searches along −d, on which f falls at the given rate. It returns nil if no step helps.
func (r restricted) armijo(w *point, rate float64, d []float64) *point {
	for halvings := range maxHalvings {
		t := math.Ldexp(1, -halvings)
		if u := r.moved(w, t, d); u.f < w.f-sufficient*t*rate {
			return u
		}
	}
	return nil
}

// newtonInRowSpace is newton for a block B of more features than samples. With
// BBᵀ = LLᵀ, the n columns of L reach the same scores at the same cost in
// norm, so it solves for them and maps the answer back through Bᵀ(BBᵀ)⁻¹.
func (r restricted) newtonInRowSpace(ctx context.Context) ([]float64, error) {
	n, features := r.m.rows(), r.block[:r.penalised]
	samples := matrix(n, len(features))
	for k, column := range features {
		for i, x := range column {
			samples[i][k] = x
		}
	}
	products, err := lowerGram(ctx, samples, samples)
	if err != nil {
		return nil, err
	}
	factor := choleskyColumns(ctx, slices.Clone(products), n)
	values, err := r.m.on(slices.Concat(factor, r.block[r.penalised:])).newton(ctx)
	if err != nil {
		return nil, err
	}
	dual := combine(n, factor, values)
	linsolve.Cholesky(ctx, products, dual)
	return slices.Concat(combine(len(features), samples, dual), values[n:]), ctx.Err()
}

// choleskyColumns returns the columns of h's factor, and destroys h.
func choleskyColumns(ctx context.Context, h []float64, n int) [][]float64 {
	linsolve.Cholesky(ctx, h, make([]float64, n))
	factor := matrix(n, n)
	for j, column := range factor {
		if reciprocal := h[j*n+j]; reciprocal != 0 {
			column[j] = 1 / reciprocal
		}
		for i := j + 1; i < n; i++ {
			column[i] = h[i*n+j]
		}
	}
	return factor
}

// lowerGram returns, by rows, a square matrix whose lower triangle is a[i]·b[j].
func lowerGram(ctx context.Context, a, b [][]float64) ([]float64, error) {
	const band = 48 // rows at a time: whole tiles, and enough to reuse b from the cache
	m := len(a)
	if m == 0 {
		return nil, ctx.Err()
	}
	gram := make([]float64, m*m)
	err := parallel.For(ctx, (m+band-1)/band, band*m*len(a[0])/2, func(lo, hi int) {
		lo, hi = lo*band, min(hi*band, m)
		kernel.Gram(gram[lo*m:], m, a[lo:hi], b[:hi])
	})
	return gram, err
}

// matrix returns count vectors of zeros.
func matrix(count, length int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, count*length), length))
}
