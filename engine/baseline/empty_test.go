package baseline

import (
	"slices"
	"testing"

	"github.com/gpna/gpna/engine"
)

func TestMethodsCopeWithNothingToSelect(t *testing.T) {
	// X's one feature is left out, and Z's is constant.
	x, errX := engine.NewMatrix(4, [][]float64{{1, 2, 4, 3}})
	z, errZ := engine.NewMatrix(4, [][]float64{{7, 7, 7, 7}})
	if errX != nil || errZ != nil {
		t.Fatal(errX, errZ)
	}
	for _, m := range Methods() {
		for _, family := range m.families {
			outcome := engine.Outcome{Family: family, Y: []float64{0, 1, 1, 1}, Event: []bool{true, true, false, true}}
			data := &engine.Data{Views: [2]*engine.Matrix{x, z}, Outcome: outcome}
			design, err := engine.NewDesign(t.Context(), data)
			if err != nil {
				t.Fatal(err)
			}
			for _, noIntercept := range []bool{false, true} {
				fit, err := m.Fit(t.Context(), design, engine.Settings{Excluded: [2][]int{{0}}, NoIntercept: noIntercept}, nil)
				if err != nil {
					t.Fatalf("%s, %s: %v", m.Name, family, err)
				}
				selected := slices.Concat(fit.Views[engine.X].Selected, fit.Views[engine.Z].Selected)
				if _, whole := fit.Scores(data); len(selected) > 0 || slices.Min(whole) != slices.Max(whole) {
					t.Errorf("%s, %s: selects %v, with the scores %v", m.Name, family, selected, whole)
				}
			}
		}
	}
}
