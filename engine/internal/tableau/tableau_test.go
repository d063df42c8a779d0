package tableau

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"
)

const pool, slots = 12, 3

// regression returns a least-squares problem on correlated columns.
func regression(seed uint64) Quadratic {
	random := rand.New(rand.NewPCG(seed, 1))
	columns := mat.NewDense(pool+1, 20, nil)
	columns.Apply(func(_, i int, _ float64) float64 { return random.NormFloat64() + float64(i%3) }, columns)
	var h mat.Dense
	h.Mul(columns, columns.T())
	q := Quadratic{Gradient: h.RawRowView(pool)[:pool], Row: func(j int) []float64 { return h.RawRowView(j)[:pool] }}
	for j := range pool {
		q.Diagonal = append(q.Diagonal, h.At(j, j))
	}
	return q
}

// solve minimises q on some variables from scratch.
func solve(t *testing.T, q Quadratic, variables []int) (theta []float64, value float64) {
	h, g := mat.NewDense(slots, slots, nil), mat.NewVecDense(slots, nil)
	for a, i := range variables {
		g.SetVec(a, -q.Gradient[i])
		for b, j := range variables {
			h.Set(a, b, q.Row(i)[j])
		}
	}
	var solution mat.VecDense
	if err := solution.SolveVec(h, g); err != nil {
		t.Fatal(err)
	}
	return solution.RawVector().Data, -mat.Dot(g, &solution) / 2
}

func TestUpdatesAreExactAndTheWalkFindsTheOptimum(t *testing.T) {
	for seed := range uint64(20) {
		q := regression(seed)
		var tableau Tableau
		tableau.Reset(t.Context(), q, []Slot{{0, 0, pool}, {1, 0, pool}, {2, 0, pool}})
		subsets := append(tableau.Neighbours(6, 2), tableau.current())
		subsets = append(subsets, tableau.Walk(t.Context(), Limits{Swaps: 200, Patience: 50, Noise: 1e-9})...)
		found, optimum := 0.0, 0.0
		for _, subset := range subsets {
			theta, value := solve(t, q, subset.Variables)
			if math.Abs(subset.Value-value) > 1e-8 || !floats.EqualApprox(subset.Theta, theta, 1e-8) {
				t.Fatalf("seed %d: got %+v, want %v with value %g", seed, subset, theta, value)
			}
			found = min(found, value)
		}
		for _, variables := range combin.Combinations(pool, slots) {
			_, value := solve(t, q, variables)
			optimum = min(optimum, value)
		}
		if found > optimum+1e-8 {
			t.Errorf("seed %d: found %g, but the optimum is %g", seed, found, optimum)
		}
	}
}

func TestACopyOfAVariableLeavesItsSlotToAnother(t *testing.T) {
	rows := [][]float64{{1, 1, 0}, {1, 1, 0}, {0, 0, 1}}
	q := Quadratic{Gradient: []float64{-2, -2, -1}, Diagonal: []float64{1, 1, 1}, Row: func(j int) []float64 { return rows[j] }}
	var tableau Tableau
	tableau.Reset(t.Context(), q, []Slot{{0, 0, 3}, {1, 0, 3}})
	path := tableau.Walk(t.Context(), Limits{Swaps: 5, Noise: 1e-9})
	if len(path) != 1 || path[0].Variables[1] != 2 || path[0].Value != -2.5 {
		t.Errorf("the walk took %+v", path)
	}
}
