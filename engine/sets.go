package engine

import "slices"

// A set of columns is an ascending slice.

func sortedSet(columns []int) []int { return slices.Compact(slices.Sorted(slices.Values(columns))) }

func contains(set []int, column int) bool {
	_, found := slices.BinarySearch(set, column)
	return found
}

func union(a, b []int) []int {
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

// difference returns the columns of a that are not in b.
func difference(a, b []int) []int {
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
