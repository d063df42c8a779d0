// Package tableau searches for the best subset of a quadratic's variables.
//
// It holds the minimiser of q(θ) = gᵀθ + θᵀHθ/2 over the variables that sit in
// its m slots, out of a pool of N. From that, the exact change in q of any
// swap costs a few flops, and making one costs O(m·N) and one row of H.
package tableau

import (
	"math"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/linsolve"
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

	inverse  [][]float64 // m × m: the inverse of H on the slots
	loadings [][]float64 // m × N: inverse · H, each variable regressed on the slots
	cells    []float64   // of the loadings
	// By variable: ∇q at the minimiser, and the curvature that the slots leave unexplained.
	gradient, unexplained []float64
	// open is unexplained, but +Inf for a variable that may not enter, so that a scan passes over it.
	open []float64

	// These are scratch space.
	factor            factor
	leaving, entering elimination
	pulls             []float64 // by slot
}

// independent is false for a variable in a slot, and for one that the slots already span.
func (t *Tableau) independent(j int) bool { return t.unexplained[j] > dependent*t.q.Diagonal[j] }

// Promise is how far q would fall if a variable could enter with none leaving.
func (t *Tableau) Promise(j int) float64 {
	if !t.independent(j) {
		return 0
	}
	return t.gradient[j] * t.gradient[j] / (2 * t.unexplained[j])
}

// swap is one move, and the change in q that it makes.
type swap struct {
	slot, variable int
	change         float64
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
	inverse, loading := t.inverse[r], t.loadings[r]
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
