package validate

import (
	"slices"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/simulate"
)

func TestSeparatingNamesOnlyTheCovariateAtFault(t *testing.T) {
	const n = 150
	for _, family := range []engine.Family{engine.Logistic, engine.Poisson, engine.Cox, engine.Multinomial} {
		drawn, err := simulate.Generate(t.Context(), simulate.Options{Family: family, Samples: n, Features: [2]int{4, 4}, Size: [2]int{1, 1}, Seed: 1})
		if err != nil {
			t.Fatal(err)
		}
		data, o := drawn.Data, drawn.Data.Outcome
		sex, quiet := make([]float64, n), make([]float64, n)
		for i := range n {
			if sex[i] = float64(i % 2); i%3 == 0 && (o.Y[i] == 0 || family.IsSurvival() && !o.Event[i]) {
				quiet[i] = 1
			}
		}
		plan, _ := Scheme{}.Plan(data, nil)
		sound := [][]float64{data.View(engine.X).Column(0), sex}
		if data.Covariates, _ = engine.NewMatrix(n, sound); plan.Separating(data) != nil {
			t.Errorf("%s: sound covariates are said to separate", family)
		}
		if data.Covariates, _ = engine.NewMatrix(n, append(sound, quiet)); !slices.Equal(plan.Separating(data), []int{2}) {
			t.Errorf("%s: a level with no events gives %v", family, plan.Separating(data))
		}
	}
}
