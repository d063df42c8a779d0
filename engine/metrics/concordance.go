package metrics

import (
	"cmp"
	"slices"

	"github.com/gpna/gpna/engine/internal/survival"
)

// concordance tallies the pairs in which one sample's event came first, and those in which it also had the
// higher score. Strata have different baseline hazards, so their scores do not compare.
func concordance(s samples) (t tally) {
	eta, level := s.eta(), make([]int, len(s.Y))
	for _, rows := range s.byBaseline() {
		ordered, pairs := survival.Sort(s.Outcome, rows).Concordance(level, survival.Levels(level, eta, rows), s.weights)
		t = t.plus(tally{ordered, pairs})
	}
	return t
}

// casesFirst is concordance for a binary outcome: cases are events, and the controls outlast them all.
func casesFirst(s samples) tally {
	s.Event = make([]bool, len(s.Y))
	for i, y := range s.Y {
		s.Event[i] = y == 1
	}
	s.Y = make([]float64, len(s.Y))
	return concordance(s)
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
