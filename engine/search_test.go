package engine

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/combin"
)

// enumerate returns the global optimum, by pinning every pair of supports in turn.
func enumerate(t *testing.T, fitter *Fitter, s Settings, features int) float64 {
	optimum := math.Inf(1)
	for _, inX := range combin.Combinations(features, s.Size[X]) {
		for _, inZ := range combin.Combinations(features, s.Size[Z]) {
			s.Pinned = [2][]int{inX, inZ}
			optimum = min(optimum, must(fitter.Fit(t.Context(), s, Options{Search: SearchNone})).Objective)
		}
	}
	return optimum
}

func TestExchangesReachTheOptimumInEveryFamily(t *testing.T) {
	if testing.Short() {
		t.Skip("enumerates 32 problems")
	}
	const features, problems = 7, 8
	for _, family := range Families() {
		var reached [SearchNone + 1]int
		for seed := range uint64(problems) {
			fitter := fitterOf(recipe{family: family, n: 30, p: features, truth: 5, rho: 0.85, seed: seed}.data())
			s := Settings{Size: [2]int{3, 2}, Agreement: Fixed([]float64{0.02, 1}[seed%2])}
			optimum := enumerate(t, fitter, s, features)
			for search := range reached {
				if must(fitter.Fit(t.Context(), s, Options{Search: Search(search)})).Objective < optimum*(1+1e-8) {
					reached[search]++
				}
			}
		}
		t.Logf("%s: optima reached, from the most effort to the least: %v of %d", family, reached, problems)
		if reached[SearchThorough] < problems-1 {
			t.Errorf("%s: want at least %d", family, problems-1)
		}
	}
}
