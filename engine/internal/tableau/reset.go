package tableau

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/parallel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// Reset solves q on the given slots, in 2m²N flops. A variable that depends
// on earlier ones leaves its slot empty. Cancelling the context leaves it half done.
func (t *Tableau) Reset(ctx context.Context, q Quadratic, slots []Slot) {
	m, n := len(slots), len(q.Gradient)
	t.q, t.slots = q, append(t.slots[:0], slots...)
	t.theta, t.pulls = zeroed(t.theta, m), zeroed(t.pulls, m)
	t.leaving.reset(m, n)
	t.entering.reset(m, n)
	t.cells = slices.Grow(t.cells[:0], m*n)[:m*n]
	t.loadings = slices.AppendSeq(t.loadings[:0], slices.Chunk(t.cells, n))
	t.gradient = append(t.gradient[:0], q.Gradient...)
	t.unexplained = append(t.unexplained[:0], q.Diagonal...)

	f := &t.factor
	f.reset(ctx, q, t.slots)
	var slopes []float64
	for _, r := range f.slots {
		slopes = append(slopes, q.Gradient[t.slots[r].Variable])
	}
	t.inverse = f.inverse()
	theta := floats.ScaleTo(make([]float64, len(slopes)), -1, slopes)
	f.solve(slices.Collect(slices.Chunk(theta, 1)), nil)
	t.value = kernel.Dot(slopes, theta) / 2
	kernel.AddColumns(t.gradient, f.rows, theta, 1)

	_ = parallel.For(ctx, (n+blockSize-1)/blockSize, min(blockSize, n)*m*m, func(lo, hi int) { // the caller checks the context
		for b := lo; b < hi; b++ {
			t.regress(b*blockSize, min((b+1)*blockSize, n))
		}
	})
	for k, r := range f.slots {
		t.theta[r], t.unexplained[t.slots[r].Variable] = theta[k], 0
	}
}

// blockSize is how many variables are regressed together: few enough for their loadings to stay in a core's own cache.
const blockSize = 128

// regress fills in the loadings of a run of variables, and takes from their curvature what the slots explain.
func (t *Tableau) regress(from, to int) {
	loadings := make([][]float64, len(t.slots))
	for r := range loadings {
		loadings[r] = t.loadings[r][from:to]
		clear(loadings[r])
	}
	filled := t.factor.pick(loadings)
	for k, loading := range filled {
		copy(loading, t.factor.rows[k][from:])
	}
	t.factor.solve(filled, t.unexplained[from:to])
}

func zeroed(buffer []float64, n int) []float64 {
	buffer = slices.Grow(buffer[:0], n)[:n]
	clear(buffer)
	return buffer
}

// factor is H = L·D·Lᵀ on the filled slots.
type factor struct {
	slots  []int
	rows   [][]float64 // of H
	pivots []float64   // D
	lower  []float64   // −L below its diagonal, in rows of stride entries
	stride int
}

// reset empties each slot whose variable depends on earlier ones.
func (f *factor) reset(ctx context.Context, q Quadratic, slots []Slot) {
	m := len(slots)
	f.slots, f.rows, f.pivots, f.lower, f.stride = f.slots[:0], nil, f.pivots[:0], zeroed(f.lower, (m+1)*m), m
	rest := make([]float64, m) // of a row, once the earlier ones are taken out
	for r, slot := range slots {
		if slots[r].Variable = Empty; slot.Variable == Empty || ctx.Err() != nil {
			continue
		}
		row, lower := q.Row(slot.Variable), f.lower[len(f.slots)*m:][:len(f.slots)]
		for k, earlier := range f.slots {
			rest[k] = row[slots[earlier].Variable] + kernel.Dot(rest[:k], f.lower[k*m:])
			lower[k] = -rest[k] / f.pivots[k]
		}
		if pivot := q.Diagonal[slot.Variable] + kernel.Dot(lower, rest); pivot > dependent*q.Diagonal[slot.Variable] {
			slots[r], f.slots, f.rows, f.pivots = slot, append(f.slots, r), append(f.rows, row), append(f.pivots, pivot)
		}
	}
}

// pick returns the rows of the filled slots.
func (f *factor) pick(bySlot [][]float64) [][]float64 {
	picked := make([][]float64, len(f.slots))
	for k, r := range f.slots {
		picked[k] = bySlot[r]
	}
	return picked
}

// inverse returns H⁻¹ by slot, with zeros for the empty ones.
func (f *factor) inverse() [][]float64 {
	inverse := vec.Blocks(f.stride, f.stride)
	for _, r := range f.slots {
		inverse[r][r] = 1
	}
	f.solve(f.pick(inverse), nil)
	return inverse
}

// solve replaces a matrix B with H⁻¹·B. If curvature is not nil, it takes bᵀH⁻¹b from it for each column b.
func (f *factor) solve(rows [][]float64, curvature []float64) {
	for k, row := range rows {
		kernel.AddColumns(row, rows[:k], f.lower[k*f.stride:], 1)
		kernel.AddProduct(curvature, 1, -1/f.pivots[k], row, row)
	}
	for k, row := range slices.Backward(rows) {
		floats.Scale(1/f.pivots[k], row)
		kernel.AddColumns(row, rows[k+1:], f.lower[(k+1)*f.stride+k:], f.stride)
	}
}
