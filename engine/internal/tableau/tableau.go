// Package tableau searches for the best subset of a quadratic's variables.
//
// It holds the minimiser of q(θ) = gᵀθ + θᵀHθ/2 over the variables that sit in
// its m slots, out of a pool of N. From that, the exact change in q of any
// swap costs a few flops, and making one costs O(m·N) and one row of H.
package tableau

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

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

	inverse [][]float64 // m × m: the inverse of H on the slots
	loading []float64   // m × N: inverse · H, each variable regressed on the slots
	// By variable: ∇q at the minimiser, and the curvature that the slots leave unexplained.
	gradient, unexplained []float64
	// open is unexplained, but +Inf for a variable that may not enter, so that a scan passes over it.
	open []float64

	factor factor
	// shares and pulls are scratch space, by slot.
	shares, pulls []float64
}

// independent is false for a variable in a slot, and for one that the slots already span.
func (t *Tableau) independent(j int) bool { return t.unexplained[j] > dependent*t.q.Diagonal[j] }

func (t *Tableau) loadingOf(slot int) []float64 {
	n := len(t.gradient)
	return t.loading[slot*n:][:n]
}

// blockSize is how many variables are updated together: few enough for their loadings to stay in a core's own cache.
const blockSize = 256

// eachBlock shares the variables between the cores. Each slot costs about the given number of passes over them.
// The job gets every slot's loadings on the variables from lo to hi.
func (t *Tableau) eachBlock(ctx context.Context, passes int, job func(loadings [][]float64, lo, hi int)) {
	m, n := len(t.slots), len(t.gradient)
	_ = parallel.For(ctx, (n+blockSize-1)/blockSize, blockSize*m*passes, func(first, end int) { // the caller checks the context
		loadings := make([][]float64, m)
		for lo := first * blockSize; lo < min(end*blockSize, n); lo += blockSize {
			hi := min(lo+blockSize, n)
			for k := range loadings {
				loadings[k] = t.loading[k*n+lo : k*n+hi]
			}
			job(loadings, lo, hi)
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

// drop empties slot r and solves again.
func (t *Tableau) drop(r int) {
	pivot, theta := t.inverse[r][r], t.theta[r]
	for k := range t.slots {
		t.shares[k] = t.inverse[k][r] / pivot
	}
	t.eachBlock(context.Background(), 1, func(loadings [][]float64, lo, hi int) {
		eliminate(loadings, r, t.shares)
		kernel.Axpy(t.gradient[lo:hi], -theta/pivot, loadings[r])
		kernel.AddProduct(t.unexplained[lo:hi], 1, 1/pivot, loadings[r], loadings[r])
		clear(loadings[r])
	})
	eliminate(t.inverse, r, t.shares)
	kernel.Axpy(t.theta, -theta, t.shares)
	t.value += theta * theta / (2 * pivot)
	t.slots[r].Variable, t.theta[r] = Empty, 0
	for k := range t.slots {
		t.inverse[r][k], t.inverse[k][r] = 0, 0
	}
}

// add puts variable j into the empty slot r and solves again.
func (t *Tableau) add(r, j int) {
	row, pivot := t.q.Row(j), t.unexplained[j]
	theta := -t.gradient[j] / pivot
	for k, slot := range t.slots {
		if t.shares[k], t.pulls[k] = 0, 0; slot.Variable != Empty {
			t.shares[k], t.pulls[k] = t.loadingOf(k)[j], -row[slot.Variable]
		}
		t.inverse[r][k] = -t.shares[k] / pivot
	}
	t.eachBlock(context.Background(), 2, func(loadings [][]float64, lo, hi int) {
		loading := loadings[r]
		copy(loading, row[lo:])
		kernel.AddColumns(loading, loadings[:r], t.pulls, 1)
		kernel.AddColumns(loading, loadings[r+1:], t.pulls[r+1:], 1)
		kernel.Axpy(t.gradient[lo:hi], theta, loading)
		kernel.AddProduct(t.unexplained[lo:hi], 1, -1/pivot, loading, loading)
		floats.Scale(1/pivot, loading)
		eliminate(loadings, r, t.shares)
	})
	t.inverse[r][r] = 1 / pivot
	eliminate(t.inverse, r, t.shares)
	kernel.Axpy(t.theta, -theta, t.shares)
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
	inverse, loading := t.inverse[r], t.loadingOf(r)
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
