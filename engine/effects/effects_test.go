package effects

import (
	"math"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/simulate"
)

// mixedStudy has a 0/1 feature, a measured one with a gap, and a covariate of each kind.
func mixedStudy(t *testing.T, family engine.Family) *engine.Data {
	t.Helper()
	const n = 90
	r, err := simulate.Generate(t.Context(), simulate.Options{Family: family, Samples: n, Features: [2]int{5, 5}, Size: [2]int{2, 2}, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	mutated, level, sex, age := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	for i := range n {
		if r.Data.View(engine.X).Column(0)[i] > 0.5 {
			mutated[i] = 1
		}
		level[i], sex[i], age[i] = r.Data.View(engine.X).Column(1)[i], float64(1+i%2), float64(40+i*7%31)
	}
	level[3] = math.NaN()
	x, _ := engine.NewMatrix(n, [][]float64{mutated, level})
	data := engine.NewData([]*engine.Matrix{x, r.Data.View(engine.Z)}, r.Data.Outcome)
	data.Covariates, _ = engine.NewMatrix(n, [][]float64{sex, age})
	return data
}

func TestTheEffectsGiveTheCombinedScore(t *testing.T) {
	for _, family := range engine.AllFamilies() {
		data := mixedStudy(t, family)
		design, err := engine.NewDesign(t.Context(), data)
		if err != nil {
			t.Fatal(err)
		}
		fit, err := engine.NewFitter(design).Fit(t.Context(), engine.Settings{Size: [2]int{2, 3}}, engine.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, class := range append(fit.View(engine.Z).Classes, fit.View(engine.Z)) {
			class.Selected[0].Low, class.Selected[0].High = -0.5, 0.5
		}
		blend := engine.NewBlend([]float64{0.3}, []float64{0.2, 1.1})
		table, n := Of(data, fit, blend), data.Samples()
		for entry, want := range blend.Apply(fit.ViewScores(data), data.Outcome.Columns()) {
			got := table.Centre[entry/n]
			for _, term := range table.Terms() {
				values := data.View(term.View)
				if term.Role == Covariate {
					values = data.Covariates
				}
				x := values.Column(term.Column)[entry%n]
				if math.IsNaN(x) {
					x = term.Mean
				}
				got += term.Effect()[entry/n] * (min(max(x, term.Low), term.High) - term.Centre) / term.Step
			}
			if math.Abs(got-want) > 1e-10 {
				t.Fatalf("%s: the effects give %g, and the model %g", family, got, want)
			}
		}
		mutated, level, sex, age := table.Views[0][0], table.Views[0][1], table.Covariates[0], table.Covariates[1]
		if mutated.Unit != Contrast || mutated.Centre != 0 || mutated.Step != 1 || sex.Unit != Contrast || sex.Centre != 1 {
			t.Errorf("%s: terms of two values are not set against their reference: %+v, %+v", family, mutated, sex)
		}
		if level.Unit != PerSD || level.Step != level.SD || age.Unit != PerOne || len(table.Covariates) != 2 {
			t.Errorf("%s: the measured terms are %+v and %+v", family, level, table.Covariates)
		}
	}
}
