package metrics

import (
	"cmp"
	"slices"
)

// concordance tallies the pairs in which one sample's event came first, and
// those of them in which it also had the higher risk, in O(n log n).
//
// It follows R's survival::concordance. A pair weighs the product of its
// weights, equal risks count a half, two events at one time are not compared,
// and a time censored at an event's time is taken to be the later.
func concordance(time []float64, event []bool, weights, risk []float64) (t tally) {
	levels := slices.Compact(slices.Sorted(slices.Values(risk)))
	rank := func(i int) int {
		r, _ := slices.BinarySearch(levels, risk[i])
		return r
	}
	later, laterWeight := make(fenwick, len(levels)+1), 0.0
	admit := func(rows []int, events bool) {
		for _, i := range rows {
			if event[i] == events {
				later.add(rank(i), weights[i])
				laterWeight += weights[i]
			}
		}
	}
	for _, rows := range slices.Backward(tiedRuns(time)) {
		admit(rows, false)
		for _, i := range rows {
			if event[i] {
				r := rank(i)
				t.sum += weights[i] * (later.below(r) + later.below(r+1)) / 2
				t.count += weights[i] * laterWeight
			}
		}
		admit(rows, true)
	}
	return t
}

// tiedRuns groups the indices of equal values, from the lowest value up.
func tiedRuns(values []float64) (runs [][]int) {
	order := allRows(len(values))
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(values[i], values[j]) })
	for len(order) > 0 {
		size := 1
		for size < len(order) && values[order[size]] == values[order[0]] {
			size++
		}
		runs, order = append(runs, order[:size]), order[size:]
	}
	return runs
}

// fenwick is a binary indexed tree of weights by rank.
type fenwick []float64

func (f fenwick) add(rank int, weight float64) {
	for k := rank + 1; k < len(f); k += k & -k {
		f[k] += weight
	}
}

// below returns the weight of all lower ranks.
func (f fenwick) below(rank int) (weight float64) {
	for k := rank; k > 0; k -= k & -k {
		weight += f[k]
	}
	return weight
}
