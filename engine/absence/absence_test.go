package absence

import (
	"math/rand/v2"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/simulate"
)

func TestFindsOnlyAbsenceThatGoesWithTheOutcome(t *testing.T) {
	const n, draws = 200, 40
	for _, family := range []engine.Family{engine.Linear, engine.Logistic, engine.Poisson, engine.Cox, engine.Multinomial} {
		missed, raised := 0, 0
		for seed := range uint64(draws) {
			data, random := study(t, family, n, seed), rand.New(rand.NewPCG(seed, 1))
			data.Absent = [][]bool{make([]bool, n), make([]bool, n)}
			for i, y := range data.Outcome.Y {
				above := 0
				for _, other := range data.Outcome.Y {
					if other < y {
						above++
					}
				}
				data.Absent[0][i] = random.Float64() < 0.2
				data.Absent[1][i] = above >= n/4 && random.Float64() < 0.6
			}
			found := Informative(data)
			if len(found) == 0 || found[0].View != engine.Z {
				missed++
			}
			if len(found) > 1 {
				raised++
			}
		}
		if missed > 0 || raised > 3 {
			t.Errorf("%s: of %d studies, informative absence is missed in %d, and absence at random is raised in %d", family, draws, missed, raised)
		}
	}
}

func study(t *testing.T, family engine.Family, n int, seed uint64) *engine.Data {
	drawn, err := simulate.Generate(t.Context(), simulate.Options{Family: family, Samples: n, Features: [2]int{4, 4}, Size: [2]int{1, 1}, Seed: seed})
	if err != nil {
		t.Fatal(err)
	}
	return drawn.Data
}
