package tableau

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/parallel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// blockSize is how many variables are updated together: few enough for their loadings to stay in a core's own cache.
const blockSize = 256

// block is a run of variables, with its part of each of the tableau's rows.
type block struct {
	from                  int
	loadings              [][]float64 // by slot
	gradient, unexplained []float64
}

func (t *Tableau) blockOf(from, to int) block {
	b := block{from, make([][]float64, len(t.slots)), t.gradient[from:to], t.unexplained[from:to]}
	for k := range b.loadings {
		b.loadings[k] = t.loadingOf(k)[from:to]
	}
	return b
}

// copyOf returns a copy of one variable's part.
func (t *Tableau) copyOf(j int) block {
	b := block{j, vec.Blocks(len(t.slots), 1), []float64{t.gradient[j]}, []float64{t.unexplained[j]}}
	for k, loading := range b.loadings {
		loading[0] = t.loadingOf(k)[j]
	}
	return b
}

// eachBlock shares the blocks between the cores. Each slot costs about the given number of passes over one.
func (t *Tableau) eachBlock(ctx context.Context, passes int, update func(block)) {
	_ = parallel.For(ctx, len(t.blocks), min(blockSize, len(t.gradient))*len(t.slots)*passes, func(lo, hi int) { // the caller checks the context
		for _, b := range t.blocks[lo:hi] {
			update(b)
		}
	})
}

// eliminate takes its share of row r from each other row.
func eliminate(rows [][]float64, r int, shares []float64) {
	for k, share := range shares {
		if k != r && share != 0 {
			kernel.Axpy(rows[k], -share, rows[r])
		}
	}
}

// drop empties slot r and solves again. It returns what must then be done to each block.
func (t *Tableau) drop(r int) func(block) {
	if t.slots[r].Variable == Empty {
		return func(block) {}
	}
	pivot, theta, shares := t.inverse[r][r], t.theta[r], t.leaving
	for k := range t.slots {
		shares[k] = t.inverse[k][r] / pivot
	}
	eliminate(t.inverse, r, shares)
	kernel.Axpy(t.theta, -theta, shares)
	t.value += theta * theta / (2 * pivot)
	t.slots[r].Variable, t.theta[r] = Empty, 0
	for k := range t.slots {
		t.inverse[r][k], t.inverse[k][r] = 0, 0
	}
	return func(b block) {
		eliminate(b.loadings, r, shares)
		kernel.Axpy(b.gradient, -theta/pivot, b.loadings[r])
		kernel.AddProduct(b.unexplained, 1, 1/pivot, b.loadings[r], b.loadings[r])
		clear(b.loadings[r])
	}
}

// add puts a block of one variable into the empty slot r and solves again. It returns what must then be done to each block.
func (t *Tableau) add(r int, newcomer block) func(block) {
	j, shares := newcomer.from, t.entering
	row, pivot := t.q.Row(j), newcomer.unexplained[0]
	theta := -newcomer.gradient[0] / pivot
	for k, slot := range t.slots {
		if shares[k], t.pulls[k] = newcomer.loadings[k][0], 0; slot.Variable != Empty {
			t.pulls[k] = -row[slot.Variable]
		}
		t.inverse[r][k] = -shares[k] / pivot
	}
	t.inverse[r][r] = 1 / pivot
	eliminate(t.inverse, r, shares)
	kernel.Axpy(t.theta, -theta, shares)
	t.value -= theta * theta * pivot / 2
	t.slots[r].Variable, t.theta[r] = j, theta
	return func(b block) {
		loading := b.loadings[r]
		copy(loading, row[b.from:])
		kernel.AddColumns(loading, b.loadings[:r], t.pulls, 1)
		kernel.AddColumns(loading, b.loadings[r+1:], t.pulls[r+1:], 1)
		kernel.Axpy(b.gradient, theta, loading)
		kernel.AddProduct(b.unexplained, 1, -1/pivot, loading, loading)
		floats.Scale(1/pivot, loading)
		eliminate(b.loadings, r, shares)
	}
}

// apply reads each block from memory once, for both halves of a swap.
func (t *Tableau) apply(s swap) {
	newcomer := t.copyOf(s.variable)
	drop := t.drop(s.slot)
	drop(newcomer)
	add := t.add(s.slot, newcomer)
	t.eachBlock(context.Background(), 3, func(b block) { drop(b); add(b) })
	t.unexplained[s.variable] = 0
}
