package simulate

import (
	"math"

	"github.com/gpna/gpna/engine"
)

// removeParts takes a view from some samples and the outcome from others, at
// random. It returns who lacks each view, and the views lose theirs in turn.
func (o Options) removeParts(views [][][]float64, outcome *engine.Outcome) (absent [][]bool) {
	if o.Absent+o.Unknown == 0 {
		return nil
	}
	n := o.Samples
	order := source(o.Seed).part(incompletePart).random().Perm(n)
	count := func(share float64) int { return int(share*float64(n) + 1e-9) } // 0.29·100 is just below 29
	for k, i := range order[:count(o.Absent)] {
		if absent == nil {
			absent = make([][]bool, len(views))
		}
		v := k % len(views)
		if absent[v] == nil {
			absent[v] = make([]bool, n)
		}
		absent[v][i] = true
		for _, column := range views[v] {
			column[i] = math.NaN()
		}
	}
	for _, i := range order[n-count(o.Unknown):] {
		if outcome.Unknown == nil {
			outcome.Unknown = make([]bool, n)
		}
		outcome.Unknown[i], outcome.Y[i] = true, 0
		if outcome.Event != nil {
			outcome.Event[i] = false
		}
	}
	return absent
}
