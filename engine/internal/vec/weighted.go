package vec

import (
	"math"

	"github.com/gpna/gpna/engine/internal/kernel"
)

// Mean is the weighted mean of the values that are not missing, or 0 if all
// are. Nil weights are equal.
func Mean(values, weights []float64) float64 {
	var sum, total float64
	for i, value := range values {
		w := 1.0
		if weights != nil {
			w = weights[i]
		}
		if !math.IsNaN(value) {
			sum, total = sum+w*value, total+w
		}
	}
	if total == 0 {
		return 0
	}
	return sum / total
}

// Centred returns values less centre, with 0 for a missing one.
func Centred(values []float64, centre float64) []float64 {
	column := make([]float64, len(values))
	for i, value := range values {
		if !math.IsNaN(value) {
			column[i] = value - centre
		}
	}
	return column
}

// MeanSquare is the Mean of the squares.
func MeanSquare(values, weights []float64) float64 {
	squares := make([]float64, len(values))
	for i, value := range values {
		squares[i] = value * value
	}
	return Mean(squares, weights)
}

// TotalWeight is the sum of n weights. Nil weights are all 1.
func TotalWeight(weights []float64, n int) float64 {
	if weights == nil {
		return float64(n)
	}
	return kernel.Dot(weights, Ones(n))
}
