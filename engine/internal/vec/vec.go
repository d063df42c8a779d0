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

// RowNorms returns the length of each run of width values, in a new slice.
func RowNorms(x []float64, width int) []float64 {
	norms := make([]float64, len(x)/width)
	for k := range norms {
		if width == 1 {
			norms[k] = math.Abs(x[k])
		} else {
			norms[k] = Norm(x[k*width:][:width])
		}
	}
	return norms
}

// Rows gathers the given runs of width values.
func Rows(x []float64, width int, rows []int) []float64 {
	picked := make([]float64, 0, len(rows)*width)
	for _, k := range rows {
		picked = append(picked, x[k*width:][:width]...)
	}
	return picked
}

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
