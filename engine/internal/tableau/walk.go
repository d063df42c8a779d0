package tableau

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/parallel"
)

// Subset is a filling of the slots, with q's minimiser on it.
type Subset struct {
	Variables []int // by slot, or Empty
	Theta     []float64
	Value     float64
}

// current returns the subset in the slots.
func (t *Tableau) current() Subset {
	variables := make([]int, len(t.slots))
	for r, slot := range t.slots {
		variables[r] = slot.Variable
	}
	return Subset{Variables: variables, Theta: slices.Clone(t.theta), Value: t.value}
}

// Neighbours returns the count best subsets that are one swap away, best
// first, with at most perSlot of them from any one slot.
func (t *Tableau) Neighbours(count, perSlot int) []Subset {
	var swaps []swap
	t.openUnless(func(int) bool { return false })
	for r := range t.slots {
		from := len(swaps)
		for range perSlot {
			s := t.bestFor(r, math.Inf(1))
			if math.IsInf(s.change, 1) {
				break
			}
			swaps, t.open[s.variable] = append(swaps, s), math.Inf(1)
		}
		for _, s := range swaps[from:] {
			t.open[s.variable] = t.unexplained[s.variable]
		}
	}
	swaps = lowest(swaps, count, func(s swap) float64 { return t.value + s.change })
	subsets := make([]Subset, len(swaps))
	for k, s := range swaps {
		subsets[k] = t.after(s)
	}
	return subsets
}

// Best returns the count subsets with the lowest values, lowest first. It reorders the slice.
func Best(subsets []Subset, count int) []Subset {
	return lowest(subsets, count, func(s Subset) float64 { return s.Value })
}

// lowest keeps values that differ only by rounding error in their order.
func lowest[T any](items []T, count int, value func(T) float64) []T {
	grain := math.SmallestNonzeroFloat64
	for _, item := range items {
		grain = max(grain, tie*math.Abs(value(item)))
	}
	slices.SortStableFunc(items, func(a, b T) int {
		return cmp.Compare(math.Round(value(a)/grain), math.Round(value(b)/grain))
	})
	return items[:min(count, len(items))]
}

// after returns the subset that a swap would give, in O(m), without making it.
func (t *Tableau) after(s swap) Subset {
	subset := t.current()
	inverse, loading := t.inverse[s.slot], t.loadings[s.slot]
	var spread float64
	if t.slots[s.slot].Variable != Empty {
		spread = 1 / inverse[s.slot]
	}
	u, pull := loading[s.variable], t.theta[s.slot]*spread
	theta := -(t.gradient[s.variable] - pull*u) / (t.unexplained[s.variable] + spread*u*u)
	for k := range t.slots {
		subset.Theta[k] -= inverse[k]*pull + (t.loadings[k][s.variable]-inverse[k]*spread*u)*theta
	}
	subset.Variables[s.slot], subset.Theta[s.slot] = s.variable, theta
	subset.Value = t.value + s.change
	return subset
}

// Limits end a walk.
type Limits struct {
	Swaps int
	// Patience is how many swaps in a row may fail to beat the best subset.
	// With 0, the walk stops at the first local minimum.
	Patience int
	// Noise is the least fall in q that counts.
	Noise float64
}

// Walk is a tabu search. It keeps making the best swap, uphill if need be, and
// for a while bars any swap from being undone. It returns every subset that it
// passed, in order, and ends early if the context is cancelled.
func (t *Tableau) Walk(ctx context.Context, limits Limits) []Subset {
	var path []Subset
	leaves, enters := make([]int, len(t.slots)), make([]int, len(t.gradient)) // the step at which each bar lifts
	record, recordStep := t.value, 0
	for step := 1; step <= limits.Swaps && !parallel.Stopped(ctx); step++ {
		t.openUnless(func(j int) bool { return step < enters[j] })
		best := swap{change: math.Inf(1)}
		for r := range t.slots {
			s := t.bestFor(r, best.change)
			if s.change < best.change-limits.Noise && (step >= leaves[r] || t.value+s.change < record-limits.Noise) {
				best = s
			}
		}
		if t.value+best.change < record-limits.Noise {
			record, recordStep = t.value+best.change, step
		} else if step-recordStep > limits.Patience {
			break
		}
		if math.IsInf(best.change, 1) {
			continue // everything is barred for now
		}
		// Tenures vary with the step, which breaks cycles without a random number.
		if out := t.slots[best.slot].Variable; out != Empty {
			enters[out] = step + 3 + step%7
		}
		leaves[best.slot] = step + 2 + step%3
		t.apply(best)
		path = append(path, t.current())
	}
	return path
}
