package engine

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/gpna/gpna/engine/internal/colset"
)

// threeViews adds a third view to a recipe's study, and makes it incomplete if asked.
func threeViews(r recipe, incomplete bool) *Data {
	data := r.data()
	r.seed += 1000
	noise := r.data().Views[X]
	data.More = []*Matrix{edited(data, Z, func(columns [][]float64) {
		for j, column := range columns {
			floats.Add(column, noise.Column(j))
		}
	}).Views[Z]}
	if incomplete {
		data.Absent, data.Outcome.Unknown = [][]bool{nil, make([]bool, r.n), make([]bool, r.n)}, make([]bool, r.n)
		for i := 4; i < r.n; i++ {
			data.Absent[1][i], data.Absent[2][i], data.Outcome.Unknown[i] = i%5 == 0, i%3 == 0, i%7 == 0
		}
	}
	return data
}

func withSizes(s Settings, sizes ...int) Settings {
	for v, size := range sizes {
		s = s.WithSize(View(v), size)
	}
	return s
}

func TestReorderingTheViewsReordersTheFit(t *testing.T) {
	order := []int{2, 0, 1}
	for _, family := range AllFamilies() {
		for _, joint := range []float64{0, 0.5, 1} {
			data := threeViews(recipe{family: family, n: 60, p: 25, truth: 3, rho: 0.4, covariates: 1, weighted: true}, joint == 0.5)
			moved := NewData(Pick([]*Matrix{data.View(0), data.View(1), data.View(2)}, order), data.Outcome)
			moved.Absent, moved.Covariates, moved.Weights = Pick(data.Absent, order), data.Covariates, data.Weights
			sizes := []int{3, 2, 4}
			fit := must(Solve(t.Context(), data, withSizes(Settings{Joint: joint}, sizes...)))
			other := must(Solve(t.Context(), moved, withSizes(Settings{Joint: joint}, Pick(sizes, order)...)))
			for v, from := range order {
				got, want := other.View(View(v)), fit.View(View(from))
				if !slices.Equal(got.Support(), want.Support()) {
					t.Fatalf("%s, t = %g: view %d selects %v, but %v in its old place", family, joint, v, got.Support(), want.Support())
				}
				wantAllClose(t, "score", got.Score(moved.View(View(v)), data.Covariates), want.Score(moved.View(View(v)), data.Covariates))
			}
		}
	}
}

func TestAViewOfSizeZeroIsAsIfItWereNotThere(t *testing.T) {
	for _, family := range AllFamilies() {
		data := threeViews(recipe{family: family, n: 60, p: 12, truth: 3}, true)
		without := NewData([]*Matrix{data.View(1), data.View(2)}, data.Outcome)
		without.Absent = data.Absent[1:]
		// The ridge is 0 because the samples that only X brings still count in the other views' scaling.
		s := Settings{Joint: 0.3, Ridge: Fixed(0)}
		fit, want := must(Solve(t.Context(), data, withSizes(s, 0, 2, 2))), must(Solve(t.Context(), without, withSizes(s, 2, 2)))
		if family != Cox { // whose centring, and so whose agreement, follows the scaling
			wantClose(t, string(family), fit.Objective, want.Objective, 1e-9)
		}
		if len(fit.View(X).Selected) > 0 || fit.Blend().Of(X) != 0 || !slices.Equal(fit.View(2).Support(), want.View(Z).Support()) {
			t.Errorf("%s: X has %v and weight %g; V3 has %v", family, fit.View(X).Selected, fit.Blend().Of(X), fit.View(2).Support())
		}
	}
}

func TestThreeViewFitsReachTheEnumeratedOptimum(t *testing.T) {
	if testing.Short() {
		t.Skip("enumerates 60 problems")
	}
	const features, problems = 5, 12
	sizes, reached := []int{2, 2, 1}, 0
	for _, family := range AllFamilies() {
		for seed := range uint64(problems) {
			fitter := fitterOf(threeViews(recipe{family: family, n: 30, p: features, truth: 4, rho: 0.85, seed: seed}, seed%4 == 3))
			s := withSizes(Settings{Agreement: Fixed([]float64{0.02, 1}[seed%2]), Joint: []float64{0, 0.5, 1}[seed%3]}, sizes...)
			got, optimum := must(fitter.Fit(t.Context(), s, Options{})), math.Inf(1)
			pairs, start := combin.Combinations(features, 2), got
			for _, choice := range combin.Cartesian([]int{len(pairs), len(pairs), features}) {
				for v, pinned := range [][]int{pairs[choice[0]], pairs[choice[1]], {choice[2]}} {
					s = s.WithView(View(v), ViewSettings{Size: sizes[v], Pinned: pinned})
				}
				start = must(fitter.Fit(t.Context(), s, Options{Search: SearchNone, Start: start}))
				optimum = min(optimum, start.Objective)
			}
			if got.Objective < optimum*(1+1e-8) {
				reached++
			} else {
				t.Logf("%s, seed %d: f is %g, and the optimum %g", family, seed, got.Objective, optimum)
			}
		}
	}
	total := problems * len(AllFamilies())
	t.Logf("%d of %d optima reached", reached, total)
	if 100*reached < 95*total {
		t.Error("want at least 95%")
	}
}

// Few samples have an outcome. The others show which features of the two views move together.
func TestSamplesWithoutAnOutcomeHelpThroughAgreement(t *testing.T) {
	const labelled, unlabelled, tested, studies = 30, 200, 300, 10
	var loss [2]float64
	for seed := range uint64(studies) {
		data := recipe{family: Linear, n: labelled + unlabelled + tested, p: 40, truth: 4, seed: seed}.data()
		truth := data.Outcome.Y
		data.Outcome.Y, data.Outcome.Unknown = make([]float64, len(truth)), slices.Repeat([]bool{true}, len(truth))
		copy(data.Outcome.Y, truth[:labelled])
		clear(data.Outcome.Unknown[:labelled])
		designs := must(must(NewDesign(t.Context(), data)).Subsets(t.Context(), [][]int{colset.Sequence(labelled), colset.Sequence(labelled + unlabelled)}))
		for k, design := range designs {
			fit := must(NewFitter(design).Fit(t.Context(), Settings{Size: [2]int{8, 8}, Agreement: Fixed(0.1)}, Options{Search: SearchQuick}))
			score := fit.Blend().Apply(fit.ViewScores(data), 1)
			loss[k] += math.Pow(floats.Distance(score[labelled+unlabelled:], truth[labelled+unlabelled:], 2), 2) / tested / studies
		}
	}
	t.Logf("held-out squared error: %.3f without them, %.3f with", loss[0], loss[1])
	if loss[1] > 0.9*loss[0] {
		t.Error("want at least a tenth less")
	}
}

func TestViewsCompeteForABudget(t *testing.T) {
	for _, family := range AllFamilies() {
		data := recipe{family: family, n: 300, p: 30, truth: 3}.data()
		data.Views[Z] = recipe{family: family, n: 300, p: 30, seed: 9}.data().Views[Z]
		fit := must(fitterOf(data).Fit(t.Context(), Settings{Joint: 1, Agreement: Fixed(0)}, Options{Budget: 3}))
		if x, z := fit.View(X).Support(), fit.View(Z).Support(); !slices.Equal(x, []int{0, 1, 2}) || len(z) > 0 || fit.Warnings != nil {
			t.Errorf("%s: X has %v and the view of noise %v; warnings %q", family, x, z, fit.Warnings)
		}
	}
}

func TestABlendUsesTheViewsAtHand(t *testing.T) {
	gap := math.NaN()
	scores := [][]float64{{11, 11, gap, gap}, {12, 12, 12, gap}, {14, gap, gap, gap}}
	wantAllClose(t, "a mean", NewBlend(nil, []float64{0.5, 0.25, 0.25}).Apply(scores, 1)[:3], []float64{12, 34.0 / 3, 12})
	added := NewBlend([]float64{-20}, []float64{1, 1, 1}).Apply(scores, 1)
	wantAllClose(t, "parts that add to a base of 10", added[:3], []float64{17, 13, 12})
	wantAllClose(t, "only a view with no weight", NewBlend([]float64{3}, []float64{2, 0, 0}).Apply(scores, 1)[:3], []float64{25, 25, 12})
	if !math.IsNaN(added[3]) {
		t.Errorf("a sample with no view scores %g", added[3])
	}
}

func TestAFitOfSeveralClassesReopensAndRestartsAsItIs(t *testing.T) {
	data := threeViews(recipe{family: Multinomial, n: 80, p: 2100, truth: 3, covariates: 1, missingShare: 0.02}, true)
	for _, scale := range []Scale{ScaleStandard, ScaleNone} {
		fitter, s := fitterOf(data), withSizes(Settings{Joint: 0.5, Scale: scale}, 3, 2, 2)
		fit := must(fitter.Fit(t.Context(), s, Options{Search: SearchQuick}))
		reopened := must(fitter.EvaluatePredictors(t.Context(), s, fit.Predictors()))
		wantClose(t, "f", reopened.Objective, fit.Objective, 1e-12)
		again := must(fitter.Fit(t.Context(), s, Options{Start: fit, Search: SearchQuick}))
		if reopened.Stop != Converged || len(again.Trace) > 0 || fit.Certificate.Gradient > 1e-5 {
			t.Errorf("reopened: %s; a restart takes %d steps; gradient %g", reopened.Stop, len(again.Trace), fit.Certificate.Gradient)
		}
	}
}
