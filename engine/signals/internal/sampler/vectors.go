package sampler

import (
	"math"
	"slices"
)

// split cuts values into vectors of one length, without copying.
func split(values []float64, length int) [][]float64 {
	return slices.Collect(slices.Chunk(values, length))
}

// resize returns a slice of the given length and arbitrary values, reusing s if it has the room.
func resize[T any](s []T, length int) []T { return slices.Grow(s[:0], length)[:length] }

// sum adds in order: the last digits of floats.Sum depend on where the values lie in memory.
func sum(values []float64) (total float64) {
	for _, x := range values {
		total += x
	}
	return total
}

// largest returns the greatest size of any value, or NaN if there is one.
func largest(values []float64) float64 {
	var most uint64 // sizes rank as their bits do, with NaN above them all
	for _, x := range values {
		most = max(most, math.Float64bits(math.Abs(x)))
	}
	return math.Float64frombits(most)
}

const negligible = 40 // e⁻⁴⁰ is below the rounding error of 1
