package engine

import (
	"slices"
	"testing"
)

// With X = Z = I a fit is the projection of y. Centring leaves rounding error in the gradient, which must not settle a tie.
func TestTiesGoToTheLowerIndexDespiteRounding(t *testing.T) {
	for _, c := range []struct {
		y    []float64
		want []int
	}{
		{[]float64{2, 4, 3, -3, 1}, []int{1, 2}},
		{[]float64{2, 4, -3, 3, 1}, []int{1, 2}},
		{[]float64{-0.7, 0.1, 0.7, 0.3, -0.7, 0.7, 0.2}, []int{0, 2}},
	} {
		columns := make([][]float64, len(c.y))
		for j := range columns {
			columns[j] = make([]float64, len(c.y))
			columns[j][j] = 1
		}
		identity := must(NewMatrix(len(c.y), columns))
		data := NewData([]*Matrix{identity, identity}, Outcome{Family: Linear, Y: c.y})
		for _, solver := range []Solver{Paper, Refined} {
			fit := must(Solve(t.Context(), data, Settings{Size: [2]int{2, 2}, Agreement: Fixed(0), Scale: ScaleNone, NoIntercept: true, Solver: solver}))
			for v, view := range fit.Views {
				if got := view.Support(); !slices.Equal(got, c.want) {
					t.Errorf("%s keeps %v of %v in view %d, want %v", solver, got, c.y, v, c.want)
				}
			}
		}
	}
}
