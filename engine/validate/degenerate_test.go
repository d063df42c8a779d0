package validate

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate/internal/calibrate"
)

func TestSmallTestSetsHoldTheClassesInProportion(t *testing.T) {
	const cases, controls, repeats = 10, 30, 2000
	for _, size := range []int{1, 2, 3} {
		held := 0
		for _, split := range must(Scheme{TestSize: size, Repeats: repeats}.Plan(classes(cases, controls), nil)).Splits {
			if len(split.Test) != size {
				t.Fatalf("%s holds out %v, want %d samples", split.Name, split.Test, size)
			}
			heldCases, _ := slices.BinarySearch(split.Test, cases)
			held += heldCases
		}
		near(t, "share of cases", float64(held)/float64(size*repeats), 0.25, 0.03)
	}
}

func TestAnUnfittableDrawIsMadeAgain(t *testing.T) {
	for _, family := range []engine.Family{engine.Linear, engine.Poisson} {
		data := &engine.Data{Outcome: engine.Outcome{Family: family, Y: append(make([]float64, 18), 3, 3)}}
		for _, scheme := range []Scheme{{Folds: 2, Repeats: 50}, {TestSize: 10, Repeats: 50}} {
			for _, split := range must(scheme.Plan(data, nil)).Splits {
				if slices.Max(split.Train) < 18 {
					t.Fatalf("%s trains on zeros alone", split.Name)
				}
			}
		}
		data.Outcome.Y[18] = 0
		if _, err := (Scheme{}).Plan(data, nil); err == nil {
			t.Errorf("%s: no folds can share one count above 0, yet there is no error", family)
		}
	}
}

func TestConstantFeaturesNeverBeatTheBaseline(t *testing.T) {
	forEachFamily(t, func(t *testing.T, family engine.Family) {
		for seed := range uint64(8) {
			data := study{family, 40, 4, [2]float64{}, seed}.draw()
			for v, view := range data.Views {
				data.Views[v] = edited(view, func(_ int, column []float64) { clear(column) })
			}
			if tuning := tune(t, data, engine.Settings{}, TuneOptions{}); !warns(tuning.Warnings, "may be noise") {
				t.Errorf("seed %d: the warnings are %q", seed, tuning.Warnings)
			}
		}
	})
}

func TestTheUnitOfTheRidgeIsNeverZero(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 40 {
		data := survival(0, 5)
		rows := random.Perm(5)
		for time, i := range rows {
			data.Outcome.Y[i], data.Outcome.Event[i] = float64(time), time == 3
		}
		slices.Sort(rows)
		if unit := calibrate.Curvature(data, rows, false); !(unit > 0.01) {
			t.Fatalf("the unit is %g for %+v", unit, data.Outcome)
		}
	}
}

func TestMisleadingHeldOutFiguresAreFlagged(t *testing.T) {
	warnings := func(data *engine.Data, scheme Scheme) []string {
		return must(divide(t, data, scheme).CrossValidate(t.Context(), threeEach, Options{})).Warnings
	}
	forEachFamily(t, func(t *testing.T, family engine.Family) {
		data := study{family, 26, 4, [2]float64{1, 1}, 1}.draw()
		ranks := metrics.PlotOf(family) != metrics.ObservedPlot
		if got := warnings(data, Scheme{Assigned: letters("abcdefghijklmnopqrstuvwxyz")}); warns(got, "no split has a pair") != ranks {
			t.Errorf("leave-one-out gives the warnings %q", got)
		}
		if got := warnings(data, Scheme{Folds: 3}); warns(got, "no split has a pair") || warns(got, "overflows") {
			t.Errorf("three folds give the warnings %q", got)
		}
	})
	data := study{engine.Poisson, 40, 4, [2]float64{1, 1}, 1}.draw()
	data.Views[engine.X] = edited(data.Views[engine.X], func(_ int, column []float64) { column[0], column[1] = 1e6, -1e6 })
	if got := warnings(data, Scheme{Holdout: append([]bool{true, true}, make([]bool, 38)...)}); !warns(got, "overflows") {
		t.Errorf("extreme held-out samples give the warnings %q", got)
	}
}
