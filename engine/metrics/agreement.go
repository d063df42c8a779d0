package metrics

import (
	"math"

	"github.com/gpna/gpna/engine"
)

// Correlation is r between two scores with the given number of columns, over
// the samples that have both. Several columns are each centred, and then taken
// together. It is NaN if either score is constant.
func Correlation(first, second, weights []float64, columns int) float64 {
	var cross float64
	var squares [2]float64
	n := len(first) / columns
	for column := range columns {
		var weight float64
		var mean [2]float64
		for i := range n {
			x, z, w := first[column*n+i], second[column*n+i], 1.0
			if weights != nil {
				w = weights[i]
			}
			if w == 0 || math.IsNaN(x) || math.IsNaN(z) {
				continue
			}
			// Welford's updates leave a constant score with a spread of exactly 0.
			share := w / (weight + w)
			gaps := [2]float64{x - mean[0], z - mean[1]}
			for k, gap := range gaps {
				mean[k] += share * gap
				squares[k] += weight * share * gap * gap
			}
			cross += weight * share * gaps[0] * gaps[1]
			weight += w
		}
	}
	return max(-1, min(1, cross/(math.Sqrt(squares[0])*math.Sqrt(squares[1]))))
}

// Pair is the agreement of two views.
type Pair struct {
	First, Second engine.View
	R             float64
}

// Agreements gives the Correlation of every pair of views, in order: (1, 2), (1, 3), (2, 3).
func Agreements(scores [][]float64, weights []float64, columns int) (pairs []Pair) {
	for first := range scores {
		for second := first + 1; second < len(scores); second++ {
			r := Correlation(scores[first], scores[second], weights, columns)
			pairs = append(pairs, Pair{engine.View(first), engine.View(second), r})
		}
	}
	return pairs
}

// MeanAgreement is the mean r of the pairs that have one, or NaN if none does.
func MeanAgreement(pairs []Pair) float64 {
	var t tally
	for _, pair := range pairs {
		if !math.IsNaN(pair.R) {
			t = t.plus(tally{pair.R, 1})
		}
	}
	return t.sum / t.count
}
