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

const (
	expSteps   = 64 // table entries to a unit
	negligible = 40 // e⁻⁴⁰ is below the rounding error of 1
)

var expTable = func() (table [negligible * expSteps]float64) {
	for k := range table {
		table[k] = math.Exp(-float64(k) / expSteps)
	}
	return table
}()

// expMinus returns exp(−x) for x ≥ 0, to one part in a million, or 0 where that is negligible.
// It is several times faster than math.Exp, which would take most of a linear chain's time.
func expMinus(x float64) float64 {
	if !(x < negligible) {
		return 0
	}
	k := int(x * expSteps)
	rest := x - float64(k)/expSteps
	return expTable[k] * (1 - rest*(1-rest/2))
}
