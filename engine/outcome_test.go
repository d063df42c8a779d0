package engine

import "testing"

func TestUnitsJoinMatchedSetsAndGroups(t *testing.T) {
	o := Outcome{Family: Matched, Y: make([]float64, 6), Baseline: []int{0, 0, 1, 1, 2, 2}}
	// Person b is in the first set and the last.
	units, want := o.Units([]string{"a", "b", "c", "d", "e", "b"}), []int{0, 0, 1, 1, 0, 0}
	for i := range want {
		for j := range want {
			if (units[i] == units[j]) != (want[i] == want[j]) {
				t.Fatalf("the units are %q, want them as %v", units, want)
			}
		}
	}
}
