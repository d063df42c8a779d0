package lesson

import (
	"context"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
)

// Projected is the paper's example vector, projected to one size.
type Projected struct {
	Vector []float64
	// Nearest is the solver's projection. Other is one just as near, or nil if there is none.
	Nearest, Other []float64
	Threshold      float64 // the least magnitude kept, or 0 if none is
	Distance       float64 // squared
}

// Projection projects (2, 4, 3, −3, 1) to every size s.
//
// Deprecated: the course no longer shows it.
func Projection(context.Context) (Sweep[Projected], error) {
	vector := []float64{2, 4, 3, -3, 1}
	return sweep(wholeNumbers(0, len(vector)), 2, func(s float64) (Projected, error) {
		p := Projected{Vector: vector, Nearest: keepLargest(vector, int(s))}
		// Ties go to the lower index, so the mirror image settles them the other way.
		if other := reversed(keepLargest(reversed(vector), int(s))); !slices.Equal(other, p.Nearest) {
			p.Other = other
		}
		for j, kept := range p.Nearest {
			p.Distance += (vector[j] - kept) * (vector[j] - kept)
			if kept != 0 && (p.Threshold == 0 || math.Abs(kept) < p.Threshold) {
				p.Threshold = math.Abs(kept)
			}
		}
		return p, nil
	})
}

func keepLargest(vector []float64, s int) []float64 {
	kept := make([]float64, len(vector))
	for _, j := range engine.Largest(vector, s) {
		kept[j] = vector[j]
	}
	return kept
}

func reversed(vector []float64) []float64 {
	mirror := slices.Clone(vector)
	slices.Reverse(mirror)
	return mirror
}
