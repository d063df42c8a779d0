// Package lesson computes the figures of the lessons, with the real solvers on
// tiny simulated problems.
package lesson

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Seed chooses a lesson's data. Seed 1, which the package's functions use, has
// examples that were picked to show each point clearly. Any other is a random draw.
type Seed uint64

// from returns the generator's seed, given that of the picked example. Seeds lie
// far apart, because a lesson may also draw from those that follow its own.
func (s Seed) from(example uint64) uint64 { return example + 1000*(uint64(s)-1) }

// Sweep is a lesson's result at each position of its slider.
type Sweep[T any] struct {
	Values []float64 // ascending
	Start  int       // the position that the lesson opens at
	At     []T
}

func sweep[T any](values []float64, start float64, at func(value float64) (T, error)) (Sweep[T], error) {
	s := Sweep[T]{Values: values, Start: slices.Index(values, start), At: make([]T, len(values))}
	for k, value := range values {
		var err error
		if s.At[k], err = at(value); err != nil {
			return s, fmt.Errorf("at %g: %w", value, err)
		}
	}
	return s, nil
}

// wholeNumbers returns first, first + 1 and so on to last.
func wholeNumbers(first, last int) []float64 {
	values := make([]float64, last-first+1)
	for k := range values {
		values[k] = float64(first + k)
	}
	return values
}

func rmse(y, score []float64) float64 {
	return floats.Distance(y, score, 2) / math.Sqrt(float64(len(y)))
}
