// Package lesson computes the figures of the lessons, with the real solvers on
// tiny simulated problems. The seeds are fixed, and were chosen so that each
// problem shows its lesson clearly.
package lesson

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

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
