package lab

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
)

// Hard keeps the s entries of greatest magnitude, as the solvers do: a tie goes to the lower index.
func Hard(v []float64, s int) []float64 {
	kept := make([]float64, len(v))
	for _, j := range engine.Largest(v, s) {
		kept[j] = v[j]
	}
	return kept
}

// Rival returns another vector of s entries that is as near to v as Hard's, or nil if there is none.
func Rival(v []float64, s int) []float64 {
	mirror := slices.Clone(v)
	slices.Reverse(mirror)
	other := Hard(mirror, s)
	slices.Reverse(other)
	if slices.Equal(other, Hard(v, s)) {
		return nil
	}
	return other
}

// Cut returns the least magnitude that hard thresholding keeps, which is +Inf if s is 0.
func Cut(v []float64, s int) float64 {
	least := math.Inf(1)
	for _, j := range engine.Largest(v, s) {
		least = min(least, math.Abs(v[j]))
	}
	return least
}

// Soft moves every entry towards 0 by λ, and no further: sign(v)·max(|v| − λ, 0).
func Soft(v []float64, lambda float64) []float64 {
	shrunk := make([]float64, len(v))
	for j, value := range v {
		if size := math.Abs(value) - lambda; size > 0 {
			shrunk[j] = math.Copysign(size, value)
		}
	}
	return shrunk
}

// ontoBall returns the nearest point with ‖θ‖₁ ≤ radius. That is Soft, at the
// greatest of (the sum of the k largest magnitudes − radius)/k over k, or at 0.
func ontoBall(v []float64, radius float64) []float64 {
	lambda, sum := 0.0, 0.0
	for k := 1; k <= len(v); k++ {
		sum += Cut(v, k)
		lambda = max(lambda, (sum-radius)/float64(k))
	}
	return Soft(v, lambda)
}

// Vector returns up to nine whole numbers of one digit and either sign, whose magnitudes all differ.
func Vector(seed uint64, entries int) []float64 {
	random, v := newRandom(seed), make([]float64, entries)
	for j, size := range random.Perm(9)[:entries] {
		v[j] = random.sign() * float64(size+1)
	}
	return v
}
