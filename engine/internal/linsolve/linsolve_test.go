package linsolve

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func TestBothSolversSolveRegularAndSingularSystems(t *testing.T) {
	const m = 12
	random := rand.New(rand.NewPCG(1, 1))
	for _, rank := range []int{40, 7} {
		columns := mat.NewDense(m, rank, nil)
		columns.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, columns)
		var h mat.Dense
		h.Mul(columns, columns.T())
		multiply := func(dst, x []float64) error {
			mat.NewVecDense(m, dst).MulVec(&h, mat.NewVecDense(m, x))
			return nil
		}
		ones, b := slices.Repeat([]float64{1}, m), make([]float64, m)
		_ = multiply(b, ones)

		direct, iterative := slices.Clone(b), slices.Clone(b)
		Cholesky(t.Context(), slices.Clone(h.RawMatrix().Data), direct)
		if solved, err := new(CG).Solve(System{multiply, ones}, iterative, 1e-10, 3*m); !solved || err != nil {
			t.Fatalf("CG at rank %d: solved %t, %v", rank, solved, err)
		}
		for name, d := range map[string][]float64{"Cholesky": direct, "CG": iterative} {
			got := make([]float64, m)
			if _ = multiply(got, d); !floats.EqualApprox(got, b, 1e-8) {
				t.Errorf("%s at rank %d: H·d = %v, want %v", name, rank, got, b)
			}
		}
	}
}
