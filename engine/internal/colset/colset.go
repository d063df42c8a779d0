// Package colset treats ascending slices of columns as sets.
package colset

import (
	"iter"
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
	merged := make([]int, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		least := min(a[0], b[0])
		merged = append(merged, least)
		if a[0] == least {
			a = a[1:]
		}
		if b[0] == least {
			b = b[1:]
		}
	}
	return append(append(merged, a...), b...)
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
