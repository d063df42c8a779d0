// Package rank ranks numbers.
package rank

import (
	"math"
	"slices"
)

// Of returns each value's rank from 1. Ties share their mean rank, and NaN stays NaN.
func Of(values []float64) []float64 {
	ranks, order := slices.Clone(values), make([]int, 0, len(values))
	for i, x := range values {
		if !math.IsNaN(x) {
			order = append(order, i)
		}
	}
	Sort(order, values)
	for lo, hi := 0, 0; lo < len(order); lo = hi {
		for hi < len(order) && values[order[hi]] == values[order[lo]] {
			hi++
		}
		for _, i := range order[lo:hi] {
			ranks[i] = float64(lo+hi+1) / 2
		}
	}
	return ranks
}
