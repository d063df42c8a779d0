package engine

import (
	"context"
	"flag"
	"math"
	"os"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/vec"
)

// TestMain seeds the property tests. -rapid.seed and -rapid.checks on the command line still win.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "40", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

func drawRecipe(t *rapid.T) recipe {
	return recipe{
		family: rapid.SampledFrom(Families()).Draw(t, "family"), seed: rapid.Uint64().Draw(t, "seed"),
		n: rapid.IntRange(40, 90).Draw(t, "n"), p: rapid.IntRange(8, 50).Draw(t, "p"), truth: 3,
		rho:        rapid.SampledFrom([]float64{0, 0.5, 0.9}).Draw(t, "rho"),
		covariates: rapid.IntRange(0, 1).Draw(t, "covariates"), weighted: rapid.Bool().Draw(t, "weighted"),
		missingShare: rapid.SampledFrom([]float64{0, 0.1}).Draw(t, "missing"),
	}
}

func drawSizes(t *rapid.T) [2]int {
	return [2]int{rapid.IntRange(1, 6).Draw(t, "s1"), rapid.IntRange(1, 6).Draw(t, "s2")}
}

func drawSettings(t *rapid.T) Settings {
	param := func(name string, values ...float64) Param {
		return Fixed(rapid.SampledFrom(values).Draw(t, name))
	}
	s := Settings{
		Size: drawSizes(t), Weight: [2]Param{param("a", 0.5, 0.01, 20), param("b", 0.5, 3)},
		Agreement: param("c", 0.05, 0, 10), Ridge: param("ridge", 0.01, 1e-4, 2),
		Scale:       rapid.SampledFrom([]Scale{ScaleStandard, ScaleMinMax, ScaleNone}).Draw(t, "scale"),
		NoIntercept: rapid.Bool().Draw(t, "no intercept"),
	}
	if rapid.Bool().Draw(t, "constrained") {
		s.Pinned[X], s.Excluded[X], s.Excluded[Z] = []int{6}, []int{0}, []int{1, 2}
	}
	return s
}

// objectiveOf computes f from a fit's reported coefficients alone.
func objectiveOf(fit *Fit, data *Data) float64 {
	weights := data.Weights
	if weights == nil {
		weights = vec.Ones(data.Samples())
	}
	n := float64(len(weights))
	weights = floats.ScaleTo(make([]float64, len(weights)), 1/stat.Mean(weights, nil), weights)
	scores, s, f := fit.Scores(data), fit.Settings, 0.0
	for _, v := range Views() {
		f += s.Weight[v].Value * NewLoss(data.Outcome, weights).Value(scores[v]) / n
		for _, c := range fit.Views[v].Selected {
			f += s.Ridge.Value / 2 * c.Scaled * c.Scaled
		}
	}
	for i, w := range weights {
		f += s.Agreement.Value / 2 * w * math.Pow(scores[X][i]-scores[Z][i], 2) / n
	}
	return f
}

// wantSound checks what must hold of every fit.
func wantSound(t tester, fit *Fit, data *Data) {
	t.Helper()
	previous := fit.Initial
	for k, iteration := range fit.Trace {
		if !(iteration.Objective <= previous) {
			t.Fatalf("iteration %d raised f from %.17g to %.17g", k+1, previous, iteration.Objective)
		}
		previous = iteration.Objective
	}
	wantClose(t, "the last objective", previous, fit.Objective, 0)
	wantClose(t, "f of the reported coefficients", objectiveOf(fit, data), fit.Objective, 1e-8)
	for _, v := range Views() {
		support, s := fit.Views[v].Support(), fit.Settings
		if len(support) > s.Size[v] || len(colset.Difference(s.Pinned[v], support)) > 0 || len(colset.Difference(support, s.Excluded[v])) < len(support) {
			t.Fatalf("%v has the support %v under %+v", v, support, s)
		}
	}
}

func wantSameSupport(t tester, got, want ViewFit) {
	t.Helper()
	if !slices.Equal(got.Support(), want.Support()) {
		t.Fatalf("selected %v, want %v", got.Support(), want.Support())
	}
}

func wantIdentical(t tester, got, want *Fit) {
	t.Helper()
	if !reflect.DeepEqual(got.Views, want.Views) || !slices.Equal(got.Trace, want.Trace) || got.Certificate != want.Certificate {
		t.Fatalf("the fits differ:\n%+v\n%+v", got, want)
	}
}

func fitterOf(data *Data) *Fitter { return NewFitter(must(NewDesign(context.Background(), data))) }

func TestColdAndWarmFitsAreSoundAndStationary(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		data := drawRecipe(t).data()
		fitter := fitterOf(data)
		var fit *Fit
		for range 3 {
			fit = must(fitter.Fit(t.Context(), drawSettings(t), Options{Start: fit, Search: Search(rapid.IntRange(0, 2).Draw(t, "search"))}))
			wantSound(t, fit, data)
			if fit.Stop != Converged || !(fit.Certificate.Alpha > 0) || fit.Certificate.Gradient > 50*fit.Tolerance {
				t.Fatalf("%s, with the certificate %+v at tolerance %g", fit.Stop, fit.Certificate, fit.Tolerance)
			}
		}
	})
}

func TestPaperFitsAreSound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		data, s := drawRecipe(t).data(), drawSettings(t)
		s.Solver, s.MaxIter = Paper, 40
		fit := must(Solve(t.Context(), data, s))
		wantSound(t, fit, data)
		s.Size = drawSizes(t)
		wantSound(t, must(fitterOf(data).Fit(t.Context(), s, Options{Start: fit})), data)
	})
}

func TestSwappingTheViewsMirrorsTheFit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		data, size := drawRecipe(t).data(), drawSizes(t)
		swapped := *data
		swapped.Views = [2]*Matrix{data.Views[Z], data.Views[X]}
		fit := must(Solve(t.Context(), data, Settings{Size: size}))
		mirror := must(Solve(t.Context(), &swapped, Settings{Size: [2]int{size[Z], size[X]}}))
		wantClose(t, "objective", mirror.Objective, fit.Objective, 1e-9)
		for _, v := range Views() {
			wantSameSupport(t, mirror.Views[v.Other()], fit.Views[v])
		}
	})
}

func TestUnitsDoNotChangeTheSelection(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r, s := drawRecipe(t), Settings{Size: drawSizes(t)}
		data := edited(r.data(), X, func(columns [][]float64) { copy(columns[5], columns[0]) })
		factor := rapid.SampledFrom([]float64{1e-9, -3, 1e12})
		rescaled := edited(data, X, func(columns [][]float64) {
			for _, column := range columns {
				floats.AddConst(100, column)
				floats.Scale(factor.Draw(t, "feature factor"), column)
			}
		})
		if r.family == Linear {
			rescaled.Outcome.Y = slices.Clone(data.Outcome.Y)
			floats.AddConst(1e4, rescaled.Outcome.Y)
			floats.Scale(factor.Draw(t, "outcome factor"), rescaled.Outcome.Y)
		}
		want, got := must(Solve(t.Context(), data, s)), must(Solve(t.Context(), rescaled, s))
		for _, v := range Views() {
			wantSameSupport(t, got.Views[v], want.Views[v])
		}
	})
}

func TestWarmRefitOfASolvedProblemChangesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		fitter, s := fitterOf(drawRecipe(t).data()), drawSettings(t)
		fit := must(fitter.Fit(t.Context(), s, Options{}))
		again := must(fitter.Fit(t.Context(), s, Options{Start: fit}))
		if len(again.Trace) > 0 || again.Objective != fit.Objective || !reflect.DeepEqual(again.Views, fit.Views) {
			t.Fatalf("the refit took %d steps to %+v", len(again.Trace), again.Views)
		}
		// From the coefficients alone, the solver has to see for itself that there is nothing to do.
		bare := must(fitter.Fit(t.Context(), s, Options{Start: &Fit{Views: fit.Views}, Search: SearchNone}))
		if len(bare.Trace) > 0 {
			t.Fatalf("from the coefficients alone, it took the steps %+v", bare.Trace)
		}
		reopened := must(fitter.Evaluate(t.Context(), s, fit.Views))
		wantClose(t, "the reopened objective", reopened.Objective, fit.Objective, 1e-11)
		if reopened.Stop != Converged || !reflect.DeepEqual(reopened.Views, fit.Views) {
			t.Fatalf("reopened as %s with %+v", reopened.Stop, reopened.Views)
		}
	})
}

func TestHeldOutRowsHaveNoEffect(t *testing.T) {
	for _, family := range Families() {
		data := recipe{family: family, n: 90, p: 1600, truth: 3, weighted: true, missingShare: 0.02}.data()
		changed := edited(data, X, func(columns [][]float64) {
			for j, column := range columns {
				column[j%20], column[(j+1)%20] = 1e3*float64(j), math.NaN()
			}
		})
		var fits [2]*Fit
		for k, d := range []*Data{data, changed} {
			fold := must(must(NewDesign(t.Context(), d)).Subsets(t.Context(), [][]int{colset.Sequence(90)[20:]}))[0]
			fits[k] = must(NewFitter(fold).Fit(t.Context(), Settings{Size: [2]int{4, 4}}, Options{Search: SearchQuick}))
		}
		wantIdentical(t, fits[1], fits[0])
	}
}

func TestFitIgnoresThreadsHistoryAndObservers(t *testing.T) {
	data := recipe{family: Logistic, n: 300, p: 1200, truth: 10, rho: 0.5}.data()
	s, quick := Settings{Size: [2]int{45, 40}}, Options{Search: SearchQuick}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := must(fitterOf(data).Fit(t.Context(), s, quick))

	runtime.GOMAXPROCS(5)
	fitter := fitterOf(data)
	must(fitter.Fit(t.Context(), Settings{Scale: ScaleNone}, quick))
	must(fitter.Fit(t.Context(), Settings{}, quick))
	quick.Observe, quick.Explain = func(*Fit) {}, func(Step) {}
	wantIdentical(t, must(fitter.Fit(t.Context(), s, quick)), want)
}

// A fitter keeps its losses, whose weights and offsets differ with the views, the solver and t.
func TestKeptLossesServeOnlyTheProblemThatTheyFit(t *testing.T) {
	for _, family := range []Family{Logistic, Cox, Multinomial} {
		data := recipe{family: family, n: 80, p: 20, truth: 3, rho: 0.5, weighted: true}.data()
		data.Absent = [][]bool{make([]bool, 80), make([]bool, 80)}
		data.Absent[X][7], data.Absent[Z][11], data.Absent[Z][12] = true, true, true
		plain := Settings{Size: [2]int{3, 3}}
		joint, paper := plain, plain
		joint.Joint, paper.Solver, paper.MaxIter = 0.5, Paper, 20
		order := []Settings{plain, paper, joint, joint.WithView(X, ViewSettings{Omitted: true}), plain.WithView(Z, ViewSettings{Omitted: true}), paper, plain}
		fitter, quick := fitterOf(data), Options{Search: SearchQuick}
		for _, s := range order {
			wantIdentical(t, must(fitter.Fit(t.Context(), s, quick)), must(fitterOf(data).Fit(t.Context(), s, quick)))
		}
	}
}
