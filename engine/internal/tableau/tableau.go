// Package tableau searches for the best subset of a quadratic's variables.
//
// It holds the minimiser of q(θ) = gᵀθ + θᵀHθ/2 over the variables that sit in
// its m slots, out of a pool of N. From that, the exact change in q of any
// swap costs a few flops, and making one costs O(m·N) and one row of H.
package tableau

import (
	"context"
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/linsolve"
	"github.com/gpna/gpna/engine/internal/parallel"
)

// Empty marks a slot that holds no variable.
const Empty = -1

// dependent is looser than a fresh factorisation's, as updates gather rounding error.
const dependent = 1e3 * linsolve.Dependent

// Quadratic is q on a pool of variables.
type Quadratic struct {
	Gradient []float64 // at θ = 0
	Diagonal []float64 // of H
	// Row returns one row of H. The tableau does not keep or change it.
	Row func(variable int) []float64
}

// Slot is a place for one variable.
type Slot struct {
	Variable int // the first one, or Empty
	// From and To bound the variables that may replace it. They are equal if none may.
	From, To int
}

// Tableau is reusable: its zero value is ready for Reset.
type Tableau struct {
	q     Quadratic
	slots []Slot
	value float64   // q at the minimiser
	theta []float64 // by slot

	inverse []float64 // m × m: the inverse of H on the slots
	loading []float64 // m × N: inverse · H, each variable regressed on the slots
	// By variable: ∇q at the minimiser, and the curvature that the slots leave unexplained.
	gradient, unexplained []float64
	// open is unexplained, but +Inf for a variable that may not enter, so that a scan passes over it.
	open []float64
}

// Reset solves q on the given slots, in 2m²N flops. A variable that depends
// on earlier ones leaves its slot empty. Cancelling the context leaves it half done.
func (t *Tableau) Reset(ctx context.Context, q Quadratic, slots []Slot) {
	m, n := len(slots), len(q.Gradient)
	t.q, t.value = q, 0
	t.slots = append(t.slots[:0], slots...)
	t.theta, t.inverse, t.loading = zeroed(t.theta, m), zeroed(t.inverse, m*m), zeroed(t.loading, m*n)
	t.gradient = append(t.gradient[:0], q.Gradient...)
	t.unexplained = append(t.unexplained[:0], q.Diagonal...)
	for r := range t.slots {
		t.slots[r].Variable = Empty
	}
	for r, slot := range slots {
		if slot.Variable != Empty && t.independent(slot.Variable) && !parallel.Stopped(ctx) {
			t.add(r, slot.Variable)
		}
	}
}

func zeroed(buffer []float64, n int) []float64 {
	buffer = slices.Grow(buffer[:0], n)[:n]
	clear(buffer)
	return buffer
}

// independent is false for a variable in a slot, and for one that the slots already span.
func (t *Tableau) independent(j int) bool { return t.unexplained[j] > dependent*t.q.Diagonal[j] }

func (t *Tableau) rows(slot int) (inverse, loading []float64) {
	m, n := len(t.slots), len(t.gradient)
	return t.inverse[slot*m:][:m], t.loading[slot*n:][:n]
}

// drop empties slot r and solves again.
func (t *Tableau) drop(r int) {
	inverse, loading := t.rows(r)
	pivot, theta := inverse[r], t.theta[r]
	for k := range t.slots {
		if k != r && t.slots[k].Variable != Empty {
			otherInverse, otherLoading := t.rows(k)
			share := otherInverse[r] / pivot
			kernel.Axpy(otherInverse, -share, inverse)
			kernel.Axpy(otherLoading, -share, loading)
			t.theta[k] -= share * theta
		}
	}
	kernel.Axpy(t.gradient, -theta/pivot, loading)
	for j, u := range loading {
		t.unexplained[j] += u * u / pivot
	}
	t.value += theta * theta / (2 * pivot)
	t.slots[r].Variable, t.theta[r] = Empty, 0
	clear(inverse)
	clear(loading)
}

// add puts variable j into the empty slot r and solves again.
func (t *Tableau) add(r, j int) {
	inverse, loading := t.rows(r)
	row, pivot := t.q.Row(j), t.unexplained[j]
	copy(loading, row)
	for k, slot := range t.slots {
		if slot.Variable != Empty {
			_, otherLoading := t.rows(k)
			kernel.Axpy(loading, -row[slot.Variable], otherLoading)
			inverse[k] = -otherLoading[j] / pivot
		}
	}
	inverse[r] = 1 / pivot
	theta := -t.gradient[j] / pivot
	kernel.Axpy(t.gradient, theta, loading)
	for i, u := range loading {
		loading[i] = u * inverse[r]
		t.unexplained[i] -= u * loading[i]
	}
	for k, slot := range t.slots {
		if slot.Variable != Empty {
			otherInverse, otherLoading := t.rows(k)
			share := otherLoading[j]
			kernel.Axpy(otherInverse, -share, inverse)
			kernel.Axpy(otherLoading, -share, loading)
			t.theta[k] -= share * theta
		}
	}
	t.value -= theta * theta * pivot / 2
	t.slots[r].Variable, t.theta[r], t.unexplained[j] = j, theta, 0
}

// swap is one move, and the change in q that it makes.
type swap struct {
	slot, variable int
	change         float64
}

func (t *Tableau) apply(s swap) {
	if t.slots[s.slot].Variable != Empty {
		t.drop(s.slot)
	}
	t.add(s.slot, s.variable)
}

// openUnless lets the independent variables enter, except those that are barred.
func (t *Tableau) openUnless(barred func(j int) bool) {
	t.open = append(t.open[:0], t.unexplained...)
	for j := range t.open {
		if barred(j) || !t.independent(j) {
			t.open[j] = math.Inf(1)
		}
	}
}

// bestFor returns the best swap into slot r among the open variables. Its
// change is +Inf if there is none below the ceiling.
func (t *Tableau) bestFor(r int, ceiling float64) swap {
	slot := t.slots[r]
	inverse, loading := t.rows(r)
	// Dropping the slot's variable moves each gradient by −Pull·loading, and
	// each unexplained curvature by Spread·loading². Adding gains half their ratio.
	gains := kernel.Ratios{Top: t.gradient, Bottom: t.open, Load: loading[:slot.To]}
	if slot.Variable != Empty {
		gains.Spread = 1 / inverse[r]
		gains.Pull = t.theta[r] * gains.Spread
	}
	loss := gains.Pull * t.theta[r]
	best, bar := swap{change: math.Inf(1)}, max(loss-2*ceiling, 0)
	for j := gains.Skip(slot.From, bar); j < slot.To; j = gains.Skip(j+1, bar) {
		g, u := t.gradient[j]-gains.Pull*loading[j], loading[j]
		gain := g * g / (t.open[j] + gains.Spread*u*u)
		// The margin sends ties, even rounded ones, to the lower variable.
		best, bar = swap{r, j, (loss - gain) / 2}, gain*(1+tie)
	}
	return best
}

const tie = 1e-9
