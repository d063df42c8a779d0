package sets

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// bestWorth tries every choice of disjoint sets.
func bestWorth(all, chosen []Set, rate float64) float64 {
	if len(all) == 0 {
		if total(chosen, func(s Set) float64 { return s.excess(rate) }) > slack {
			return 0
		}
		return total(chosen, Set.worth)
	}
	best := bestWorth(all[1:], chosen, rate)
	if all[0].worth() > 0 && !slices.ContainsFunc(chosen, all[0].overlaps) {
		best = max(best, bestWorth(all[1:], append(chosen, all[0]), rate))
	}
	return best
}

func TestChooseKeepsTheRateAndIsNearlyOptimal(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var got, best float64
	for range 300 {
		var all []Set
		for cluster := range 5 {
			order, probability := random.Perm(4), 0.0
			for size := 1; size <= 3; size++ {
				probability += (1 - probability) * math.Sqrt(random.Float64())
				set := Set{Probability: probability}
				for _, k := range order[:size] {
					set.Features = append(set.Features, 3*cluster+k) // neighbouring clusters share a feature
				}
				all = append(all, set)
			}
		}
		rate := []float64{0.02, 0.05, 0.1, 0.2}[random.IntN(4)]
		chosen := Choose(all, rate)
		if excess := total(chosen, func(s Set) float64 { return s.excess(rate) }); excess > slack {
			t.Fatalf("%v exceed a rate of %g", chosen, rate)
		}
		listed := slices.Concat(chosen, Next(all, chosen, 3))
		for k, s := range listed {
			if slices.ContainsFunc(listed[:k], s.overlaps) {
				t.Fatalf("%v overlap", listed)
			}
		}
		got, best = got+total(chosen, Set.worth), best+bestWorth(all, nil, rate)
	}
	if t.Logf("%.4f of the optimum", got/best); got < 0.98*best {
		t.Errorf("the choices are worth %.1f, and the best ones %.1f", got, best)
	}
}

func TestSetsGrowAmongCorrelatedFeaturesOnly(t *testing.T) {
	values := [][]float64{{1, 2, 3, 4}, {8, 6, 5, 1}, {1, -1, -1, 1}}
	models := [][][]int32{{{0}, {0}, {1}, {0, 1}}, {{0}, {2}, {2}, {1, 2}}}
	summary := Summarise(models, func(feature int) []float64 { return values[feature] })
	want := []Set{{[]int{0}, 0.5, 0.5, nil}, {[]int{0, 1}, 0.75, 0.5, nil}, {[]int{1}, 0.375, 0.25, nil}, {[]int{2}, 0.375, 0.75, nil}}
	if !slices.EqualFunc(summary.Sets, want, func(s, t Set) bool {
		return slices.Equal(s.Features, t.Features) && s.Probability == t.Probability && s.Range == t.Range
	}) {
		t.Errorf("got %v, want %v", summary.Sets, want)
	}
	if got, want := summary.Sets[1].Correlations[1], stat.Correlation(values[0], values[1], nil); math.Abs(got-want) > 1e-12 {
		t.Errorf("the pair correlates at %g, want %g", got, want)
	}
}
