package baseline

import (
	"context"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
)

var twoEach = engine.Settings{Size: [2]int{2, 2}}

func TestPlantedFeaturesAreFound(t *testing.T) {
	eachPair(t, func(t *testing.T, m Method, family engine.Family) {
		fit := mustFit(t, m, designOf(t, draw(t, family, 600, 40, 0.5)), twoEach)
		for v, view := range fit.Views {
			if want := slices.Sorted(maps.Keys(planted[v])); !slices.Equal(view.Support(), want) {
				t.Errorf("view %d has %v, want %v", v, view.Support(), want)
			}
			for _, c := range view.Selected {
				if c.Value*planted[v][c.Column] <= 0 {
					t.Errorf("column %d of view %d has the wrong sign", c.Column, v)
				}
			}
		}
	})
}

func TestCurveRunsFromTheNullModelToTheAnswer(t *testing.T) {
	eachPair(t, func(t *testing.T, m Method, family engine.Family) {
		const n = 90
		data := draw(t, family, n, 30, 1)
		var curve []float64
		s := engine.Settings{Size: [2]int{4, 4}, Ridge: engine.Fixed(0)}
		fit, err := m.Fit(t.Context(), designOf(t, data), s, func(loss float64) { curve = append(curve, loss) })
		if err != nil {
			t.Fatal(err)
		}
		if len(curve) != fit.Iterations+1 || fit.Iterations == 0 {
			t.Fatalf("%d points for %d iterations", len(curve), fit.Iterations)
		}
		loss := engine.NewLoss(data.Outcome, nil).Value(wholeScore(fit, data)) / n
		wantClose(t, "the answer's loss", []float64{loss}, []float64{slices.Min(curve)}, 1e-9)
		// GraSP does not refit after pruning, so it alone may rise.
		if slices.Reverse(curve); m.Name != "GraSP" && !slices.IsSorted(curve) {
			t.Errorf("the loss rose: %v, backwards", curve)
		}
	})
}

func TestHeldOutRowsHaveNoEffect(t *testing.T) {
	eachPair(t, func(t *testing.T, m Method, family engine.Family) {
		const n, kept = 80, 60
		data := draw(t, family, n, 20, 1)
		data.Covariates = wrap(t, drawColumns(rand.New(rand.NewPCG(3, 4)), n, 2))
		var rows []int
		for i := n - kept; i < n; i++ {
			rows = append(rows, i)
		}
		cut := func(m *engine.Matrix) *engine.Matrix {
			columns := unwrap(m)
			for j := range columns {
				columns[j] = engine.Pick(columns[j], rows)
			}
			return wrap(t, columns)
		}
		alone := &engine.Data{
			Views:   [2]*engine.Matrix{cut(data.Views[engine.X]), cut(data.Views[engine.Z])},
			Outcome: data.Outcome.Subset(rows), Covariates: cut(data.Covariates),
		}
		fold, err := designOf(t, data).Subsets(t.Context(), [][]int{rows})
		if err != nil {
			t.Fatal(err)
		}
		got, want := mustFit(t, m, fold[0], twoEach), mustFit(t, m, designOf(t, alone), twoEach)
		wantClose(t, "score", wholeScore(got, data), wholeScore(want, data), 1e-5)
	})
}

func TestLassoWeightsActAsRepeatedSamples(t *testing.T) {
	const n = 40
	data := draw(t, engine.Linear, n, 10, 1)
	var rows []int
	for i := range n {
		data.Weights, rows = append(data.Weights, float64(1+i%3)), append(rows, slices.Repeat([]int{i}, 1+i%3)...)
	}
	repeated := &engine.Data{Outcome: data.Outcome.Subset(rows)}
	for v, view := range data.Views {
		columns := unwrap(view)
		for j := range columns {
			columns[j] = engine.Pick(columns[j], rows)
		}
		repeated.Views[v] = wrap(t, columns)
	}
	got, want := mustFit(t, method("SCoRe"), designOf(t, data), twoEach), mustFit(t, method("SCoRe"), designOf(t, repeated), twoEach)
	wantClose(t, "score", wholeScore(got, data), wholeScore(want, data), 1e-9)
}

func TestOutcomeUnitsDoNotMatter(t *testing.T) {
	s := engine.Settings{Size: [2]int{4, 4}}
	for _, m := range Methods() {
		data := draw(t, engine.Linear, 70, 30, 1)
		if m.Unsuited(data.Outcome) != "" {
			continue
		}
		want := wholeScore(mustFit(t, m, designOf(t, data), s), data)
		for _, unit := range []float64{1e-8, 1e8} {
			scaled := *data
			scaled.Outcome.Y = slices.Clone(data.Outcome.Y)
			floats.AddConst(1000, scaled.Outcome.Y)
			floats.Scale(unit, scaled.Outcome.Y)
			got := wholeScore(mustFit(t, m, designOf(t, &scaled), s), data)
			floats.Scale(1/unit, got)
			floats.AddConst(-1000, got)
			wantClose(t, m.Name, got, want, 1e-4)
		}
	}
}

func TestPinnedAndExcludedFeaturesAreObeyed(t *testing.T) {
	eachPair(t, func(t *testing.T, m Method, family engine.Family) {
		s := engine.Settings{Size: [2]int{2, 2}, Pinned: [2][]int{engine.Z: {9}}, Excluded: [2][]int{{1}, {3}}}
		fit := mustFit(t, m, designOf(t, draw(t, family, 200, 12, 1)), s)
		x, z := fit.Views[engine.X].Support(), fit.Views[engine.Z].Support()
		if !slices.Contains(z, 9) || slices.Contains(x, 1) || slices.Contains(z, 3) || len(x)+len(z) > 4 {
			t.Errorf("selected %v and %v", x, z)
		}
	})
}

func TestAwkwardDataGiveAFiniteAnswer(t *testing.T) {
	eachPair(t, func(t *testing.T, m Method, family engine.Family) {
		// More features than samples, separable, with a constant, a copy and a gap.
		const n, p = 12, 10
		data := draw(t, family, n, p, 1)
		columns := unwrap(data.Views[engine.X])
		columns[0], columns[2], columns[5][3] = slices.Repeat([]float64{7}, n), columns[1], math.NaN()
		data.Views[engine.X] = wrap(t, columns)
		fit := mustFit(t, m, designOf(t, data), engine.Settings{Size: [2]int{p, p}, Ridge: engine.Fixed(0)})
		if sum := floats.Norm(wholeScore(fit, data), 1); math.IsNaN(sum) || math.IsInf(sum, 0) {
			t.Errorf("the scores are not finite")
		}
		if slices.Contains(fit.Views[engine.X].Support(), 0) {
			t.Error("the constant feature was selected")
		}
	})
}

func TestConstantViewsGiveTheNullModel(t *testing.T) {
	eachPair(t, func(t *testing.T, m Method, family engine.Family) {
		data := draw(t, family, 30, 5, 1)
		constant := wrap(t, matrix(2, 30))
		data.Views = [2]*engine.Matrix{constant, constant}
		score := wholeScore(mustFit(t, m, designOf(t, data), twoEach), data)
		if !(slices.Min(score) == slices.Max(score)) {
			t.Errorf("the scores are %v", score)
		}
	})
}

func TestResultsAreEqualAtAnyThreadCount(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a problem large enough to be shared between cores")
	}
	d := designOf(t, draw(t, engine.Linear, 300, 600, 1))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	s := engine.Settings{Size: [2]int{40, 40}}
	want := mustFit(t, method("SP"), d, s)
	runtime.GOMAXPROCS(3)
	if got := mustFit(t, method("SP"), d, s); !reflect.DeepEqual(got.Views, want.Views) {
		t.Error("the fits differ")
	}
}

func TestCancellingEndsAFit(t *testing.T) {
	eachPair(t, func(t *testing.T, m Method, family engine.Family) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		_, err := m.Fit(ctx, designOf(t, draw(t, family, 50, 20, 1)), twoEach, func(float64) { cancel() })
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	})
}

func TestUnsuitedOutcomesAreRefused(t *testing.T) {
	offset := draw(t, engine.Linear, 20, 5, 1)
	offset.Outcome.Offset = make([]float64, 20)
	for name, c := range map[string]struct {
		data *engine.Data
		want string
	}{
		"SP":    {draw(t, engine.Cox, 20, 5, 1), "cannot run SP: not a method for a cox outcome"},
		"SCoRe": {offset, "cannot run SCoRe: its model has no offset"},
	} {
		if _, err := method(name).Fit(t.Context(), designOf(t, c.data), twoEach, nil); err == nil || err.Error() != c.want {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
