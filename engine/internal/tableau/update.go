package tableau

import (
	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/parallel"
)

// elimination is half of a swap: each other slot loses its share of the swapped slot's rows.
type elimination struct {
	shares           []float64 // by slot
	inverse, loading []float64
}

func (e *elimination) reset(slots, variables int) {
	e.shares, e.inverse, e.loading = zeroed(e.shares, slots), zeroed(e.inverse, slots), zeroed(e.loading, variables)
}

// apply makes a swap. Both of its eliminations are made in one pass over the other slots' rows.
func (t *Tableau) apply(s swap) {
	t.vacate(s.slot)
	t.fill(s.slot, s.variable)
	out, in := &t.leaving, &t.entering
	parallel.Each(len(t.slots), (len(t.slots)+len(t.gradient))/4, func(k int) {
		if k == s.slot {
			copy(t.inverse[k], in.inverse)
			copy(t.loadings[k], in.loading)
			return
		}
		kernel.AddPair(t.inverse[k], -out.shares[k], out.inverse, -in.shares[k], in.inverse)
		kernel.AddPair(t.loadings[k], -out.shares[k], out.loading, -in.shares[k], in.loading)
		t.inverse[k][s.slot] = in.inverse[k] // the same, but for rounding error
	})
}

// vacate empties slot r and solves again, but leaves the rows to t.leaving.
func (t *Tableau) vacate(r int) {
	out := &t.leaving
	if t.slots[r].Variable == Empty {
		out.reset(len(t.slots), len(t.gradient))
		return
	}
	copy(out.inverse, t.inverse[r])
	copy(out.loading, t.loadings[r])
	pivot, theta := out.inverse[r], t.theta[r]
	for k := range t.slots {
		out.shares[k] = t.inverse[k][r] / pivot
	}
	kernel.Axpy(t.theta, -theta, out.shares)
	kernel.Axpy(t.gradient, -theta/pivot, out.loading)
	kernel.AddProduct(t.unexplained, 1, 1/pivot, out.loading, out.loading)
	t.value += theta * theta / (2 * pivot)
	t.slots[r].Variable, t.theta[r] = Empty, 0
}

// fill puts variable j into the slot r that was just vacated and solves again, but leaves the rows to t.entering.
func (t *Tableau) fill(r, j int) {
	out, in := &t.leaving, &t.entering
	row, pivot := t.q.Row(j), t.unexplained[j]
	theta := -t.gradient[j] / pivot
	for k, slot := range t.slots {
		if in.shares[k], t.pulls[k] = 0, 0; slot.Variable != Empty {
			in.shares[k], t.pulls[k] = t.loadings[k][j]-out.shares[k]*out.loading[j], -row[slot.Variable]
		}
		in.inverse[k] = -in.shares[k] / pivot
	}
	in.inverse[r] = 1 / pivot
	t.pulls[r] = -kernel.Dot(t.pulls, out.shares) // the others' rows have yet to lose their shares of this one
	copy(in.loading, row)
	kernel.AddColumns(in.loading, t.loadings, t.pulls, 1)

	kernel.Axpy(t.theta, -theta, in.shares)
	kernel.Axpy(t.gradient, theta, in.loading)
	kernel.AddProduct(t.unexplained, 1, -1/pivot, in.loading, in.loading)
	floats.Scale(1/pivot, in.loading)
	t.value -= theta * theta * pivot / 2
	t.slots[r].Variable, t.theta[r], t.unexplained[j] = j, theta, 0
}
