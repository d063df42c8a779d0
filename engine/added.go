package engine

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// AddedScores returns what each view's features add to the covariates: its score, less that
// score's least-squares fit on them. Views agree by these, since the covariates are
// in every view. With no covariates they are the ViewScores.
func (f *Fit) AddedScores(data *Data) [][]float64 {
	scores, n := f.ViewScores(data), data.Samples()
	for v := 0; v < len(scores) && data.Covariates.Cols() > 0; v++ {
		weights := vec.Ones(n)
		copy(weights, data.Weights)
		for i := range weights {
			if math.IsNaN(scores[v][i]) {
				weights[i] = 0
			}
		}
		var basis [][]float64 // orthonormal under the weights
		for j := range data.Covariates.Cols() {
			column := data.Covariates.Column(j)
			if rest, size := remainder(column, basis, weights); size > 0 {
				basis = append(basis, scaledCopy(rest, 1/size))
			}
		}
		for column := range slices.Chunk(scores[v], n) {
			rest, _ := remainder(column, basis, weights)
			for i, eta := range column {
				if !math.IsNaN(eta) {
					column[i] = rest[i]
				}
			}
		}
	}
	return scores
}

// remainder centres a column, takes out its parts along a basis, and gives the norm of the rest. Mere rounding becomes 0.
func remainder(column []float64, basis [][]float64, weights []float64) (rest []float64, size float64) {
	const rounding = 1e-10
	rest = vec.Centred(column, vec.Mean(column, weights))
	weighted := make([]float64, len(rest))
	dot := func(other []float64) float64 {
		kernel.AddProduct(weighted, 0, 1, weights, rest)
		return kernel.Dot(weighted, other)
	}
	whole := math.Sqrt(dot(rest))
	for _, direction := range basis {
		kernel.Axpy(rest, -dot(direction), direction)
	}
	if size = math.Sqrt(dot(rest)); size <= rounding*whole {
		return make([]float64, len(rest)), 0
	}
	return rest, size
}

func scaledCopy(x []float64, factor float64) []float64 {
	scaled := make([]float64, len(x))
	kernel.Axpy(scaled, factor, x)
	return scaled
}
