package rank

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortIsAStableSort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	odd := []float64{math.NaN(), math.Inf(1), math.Inf(-1), 0, math.Copysign(0, -1), 5e-324, -5e-324}
	for name, draw := range map[string]func() float64{
		"normal": random.NormFloat64,
		"tied":   func() float64 { return float64(random.IntN(9) - 4) },
		"close":  func() float64 { return 1e9 + random.Float64() },
		"odd":    func() float64 { return odd[random.IntN(len(odd))] },
	} {
		for _, n := range []int{0, 7, 3000} {
			values := make([]float64, n)
			for i := range values {
				values[i] = draw()
			}
			rows := random.Perm(n)[:n/2]
			want := slices.SortedStableFunc(slices.Values(rows), func(i, j int) int { return cmp.Compare(values[i], values[j]) })
			if Sort(rows, values); !slices.Equal(rows, want) {
				t.Errorf("%d %s values are out of order", n, name)
			}
		}
	}
}
