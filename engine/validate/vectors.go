package validate

import (
	"math"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// mean is the weighted mean of the values that are not missing, or 0 if all
// are. Nil weights are equal.
func mean(values, weights []float64) float64 {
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

// centred returns values less centre, with 0 for a missing one.
func centred(values []float64, centre float64) []float64 {
	column := make([]float64, len(values))
	for i, value := range values {
		if !math.IsNaN(value) {
			column[i] = value - centre
		}
	}
	return column
}

func meanSquare(values, weights []float64) float64 {
	squares := make([]float64, len(values))
	for i, value := range values {
		squares[i] = value * value
	}
	return mean(squares, weights)
}

func totalWeight(weights []float64, n int) float64 {
	if weights == nil {
		return float64(n)
	}
	return kernel.Dot(weights, vec.Ones(n))
}
