// Package vec holds the small vector helpers that the engine's packages share.
package vec

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/kernel"
)

// Ones returns n ones.
func Ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

// SquaredNorm returns Σ x².
func SquaredNorm(x []float64) float64 { return kernel.Dot(x, x) }

// Norm returns the Euclidean length of x.
func Norm(x []float64) float64 { return math.Sqrt(SquaredNorm(x)) }

// Blocks returns count vectors of n zeros.
func Blocks(count, n int) [][]float64 {
	const lanes = 4 // each starts on a whole vector of the kernels, so that no load straddles two lines of the cache
	stride := (n + lanes - 1) / lanes * lanes
	all, blocks := make([]float64, count*stride), make([][]float64, count)
	for k := range blocks {
		blocks[k] = all[k*stride:][:n:n]
	}
	return blocks
}
