package tableau

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"
)

const pool, slots = 12, 3

// regression returns a least-squares problem on correlated columns.
func regression(seed uint64, pool int) Quadratic {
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
	h, g := mat.NewDense(len(variables), len(variables), nil), mat.NewVecDense(len(variables), nil)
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
		q := regression(seed, pool)
		var tableau Tableau
		tableau.Reset(t.Context(), q, []Slot{{0, 0, pool}, {1, 0, pool}, {2, 0, pool}})
		subsets := append(tableau.Neighbours(6, 2), tableau.current())
		subsets = append(subsets, tableau.Walk(t.Context(), Limits{Swaps: 200, Patience: 50, Noise: 1e-9})...)
		found, optimum := 0.0, 0.0
		wantExact(t, q, subsets)
		for _, subset := range subsets {
			_, value := solve(t, q, subset.Variables)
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

func wantExact(t *testing.T, q Quadratic, subsets []Subset) {
	t.Helper()
	for _, subset := range subsets {
		theta, value := solve(t, q, subset.Variables)
		if math.Abs(subset.Value-value) > 1e-8 || !floats.EqualApprox(subset.Theta, theta, 1e-8) {
			t.Fatalf("got %+v, want %v with value %g", subset, theta, value)
		}
	}
}

func TestUpdatesAreExactAcrossBlocks(t *testing.T) {
	const pool = 2*blockSize + 7
	q := regression(1, pool)
	var tableau Tableau
	tableau.Reset(t.Context(), q, []Slot{{Variable: 5}, {0, 0, blockSize}, {pool - 1, blockSize, pool}, {blockSize + 44, 0, pool}, {9, 0, pool}})
	path := tableau.Walk(t.Context(), Limits{Swaps: 30, Patience: 30, Noise: 1e-9})
	if len(path) < 20 {
		t.Fatalf("the walk took %d steps", len(path))
	}
	wantExact(t, q, append(path, tableau.Neighbours(8, 2)...))
}

func TestRowNeighboursAreExactAndBestFirst(t *testing.T) {
	const width, rows = 3, 6
	row := func(k int) []int { return []int{width * k, width*k + 1, width*k + 2} }
	for seed := range uint64(10) {
		q := regression(seed, width*rows)
		var blocks []float64
		for j := range width * rows {
			blocks = append(blocks, q.Row(j)[j-j%width:][:width]...)
		}
		// Row 0 must stay. Either of rows 1 and 2 may make way for one of the last three, unless its slots are empty.
		secondEmpty := seed%2 == 1
		var slots []Slot
		for j := range 3 * width {
			slots = append(slots, Slot{j, width * min(j/width, 1), width * rows * min(j/width, 1)})
			if secondEmpty && j/width == 2 {
				slots[j].Variable = Empty
			}
		}
		var want []float64
		for in := 2; in < rows; in++ {
			if in == 2 && !secondEmpty {
				continue
			}
			_, value := solve(t, q, slices.Concat(row(0), row(1), row(in)))
			kept := row(2)
			if secondEmpty {
				kept = nil
			}
			_, other := solve(t, q, slices.Concat(row(0), row(in), kept))
			want = append(want, value, other)
		}
		slices.Sort(want)

		var tableau Tableau
		tableau.Reset(t.Context(), q, slots)
		subsets := tableau.RowNeighbours(t.Context(), 100, 2, width, blocks)
		var got []float64
		for k, subset := range subsets {
			got = append(got, subset.Value)
			if end := slices.Index(subset.Variables, Empty); end >= 0 {
				subsets[k].Variables, subsets[k].Theta = subset.Variables[:end], subset.Theta[:end]
			}
		}
		if len(got) != len(want) || !floats.EqualApprox(got, want, 1e-8) {
			t.Fatalf("seed %d: the neighbours have values %v, want %v", seed, got, want)
		}
		wantExact(t, q, subsets)
	}
}
