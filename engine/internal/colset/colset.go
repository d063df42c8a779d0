// Package colset treats ascending slices of columns as sets.
package colset

import (
	"iter"
	"math/bits"
	"slices"
)

// Sequence returns 0 to n − 1.
func Sequence(n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return indices
}

// Of returns the set of some columns, which may be in any order and may repeat.
func Of(columns []int) []int { return slices.Compact(slices.Sorted(slices.Values(columns))) }

// Contains reports whether a column is in the set.
func Contains(set []int, column int) bool {
	_, found := slices.BinarySearch(set, column)
	return found
}

// Union returns the columns that are in a or b.
func Union(a, b []int) []int {
	merged := make([]int, len(a)+len(b))
	count, i, k := 0, 0, 0
	for ; i < len(a) && k < len(b); count++ {
		x, y := a[i], b[k]
		// The sign of their difference moves on, where a branch could not be foreseen.
		merged[count], i, k = min(x, y), i+1+(y-x)>>(bits.UintSize-1), k+1+(x-y)>>(bits.UintSize-1)
	}
	return append(append(merged[:count], a[i:]...), b[k:]...)
}

// Difference returns the columns of a that are not in b.
func Difference(a, b []int) []int {
	rest := make([]int, 0, len(a))
	for _, j := range a {
		for len(b) > 0 && b[0] < j {
			b = b[1:]
		}
		if len(b) == 0 || b[0] != j {
			rest = append(rest, j)
		}
	}
	return rest
}

// Shared yields the places in a and in b of each column that is in both.
func Shared(a, b []int) iter.Seq2[int, int] {
	return func(yield func(inA, inB int) bool) {
		k := 0
		for i, j := range a {
			for k < len(b) && b[k] < j {
				k++
			}
			if k == len(b) || b[k] == j && !yield(i, k) {
				return
			}
		}
	}
}
