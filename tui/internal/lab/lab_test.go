package lab

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/gpna/gpna/engine"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

const seeds = 20

func TestHardIsANearestSparseVector(t *testing.T) {
	for seed := range uint64(seeds) {
		v := newRandom(seed).whole(6, -3, 3)
		for s := range len(v) + 1 {
			got, nearest := Hard(v, s), map[string]bool{}
			for _, support := range combin.Combinations(len(v), s) {
				other := make([]float64, len(v))
				for _, j := range support {
					other[j] = v[j]
				}
				if gap := floats.Distance(v, other, 2) - floats.Distance(v, got, 2); gap < -1e-12 {
					t.Fatalf("%v is nearer to %v than %v", other, v, got)
				} else if gap < 1e-12 {
					nearest[fmt.Sprint(other)] = true
				}
			}
			if rival := Rival(v, s); (rival != nil) != (len(nearest) > 1) || rival != nil && !nearest[fmt.Sprint(rival)] {
				t.Errorf("the rival of %v is %v, and the nearest are %v", got, rival, nearest)
			}
		}
	}
}

func TestSoftAndTheBall(t *testing.T) {
	for _, c := range [][2][]float64{
		{Soft([]float64{2, 4, -3, 1}, 2), {0, 2, -1, 0}},
		{ontoBall([]float64{3, -2}, 2), {1.5, -0.5}},
		{ontoBall([]float64{3, -0.5}, 2), {2, 0}},
		{ontoBall([]float64{1, -0.5}, 2), {1, -0.5}},
	} {
		if !slices.Equal(c[0], c[1]) {
			t.Errorf("got %v, want %v", c[0], c[1])
		}
	}
}

func TestEveryMethodProjectsATypedVector(t *testing.T) {
	for _, v := range [][]float64{{2, 4, 3, -3, 1}, {1, 1, 1}, {0, -0.07}, {99, -99, 0.01, 0, 5, 6, 7, 8, 9}} {
		for _, method := range []Method{Paper, Refined, Plain} {
			for s := 1; s <= len(v); s++ {
				fit := must(Nearest(v).Solve(t.Context(), method, s)).Fit
				if got := Dense(fit.Views[engine.X], len(v)); !floats.EqualApprox(got, Hard(v, s), 1e-4) {
					t.Errorf("method %d takes %v to %v at s = %d", method, v, got, s)
				}
			}
		}
	}
}

func TestTheFormulasAreTheEngines(t *testing.T) {
	for seed := range uint64(seeds) {
		p := must(Tiny(t.Context(), seed))
		for _, method := range []Method{Paper, Plain} {
			trace := must(p.Solve(t.Context(), method, TinySize))
			for _, step := range trace.Steps {
				at := PointOf(step, len(p.Columns))
				if !floats.EqualApprox(at.Gradient, p.Gradient(at.Theta), 1e-9) || math.Abs(step.Objective-p.Loss(at.After)) > 1e-9 || step.Objective > step.Before+1e-12 {
					t.Fatalf("seed %d, method %d: %+v", seed, method, step)
				}
			}
			if last := trace.Steps[len(trace.Steps)-1]; math.Abs(last.Objective-trace.Fit.Objective) > 1e-9 {
				t.Errorf("seed %d: the steps end at %g and the fit at %g", seed, last.Objective, trace.Fit.Objective)
			}
		}
	}
}

func TestRunsInThePlaneEndOnItsMinima(t *testing.T) {
	for seed := range uint64(seeds) {
		p, random := NewPlane(seed), newRandom(seed)
		start := []float64{random.between(PlaneLow, PlaneHigh), random.between(PlaneLow, PlaneHigh)}
		end := func(start []float64, rule Rule) []float64 {
			moves := must(p.Run(t.Context(), start, rule))
			return moves[len(moves)-1].To
		}
		for _, alpha := range []float64{0.1, 0.5, 1} {
			for _, method := range []Method{Paper, Plain} {
				if got := end(start, Rule{Method: method, Alpha: alpha}); !floats.EqualApprox(got, p.Minimum(Axis(got)), 2e-3) {
					t.Errorf("seed %d, α %g, method %d ends at %v", seed, alpha, method, got)
				}
			}
		}
		worse := 1 - p.Best()
		for factor, want := range map[float64]int{0.99: worse, 1.01: p.Best()} {
			if got := end(p.Minimum(worse), Rule{Alpha: factor * p.Escape(worse)}); Axis(got) != want {
				t.Errorf("seed %d: %g times the escaping step ends at %v", seed, factor, got)
			}
		}
		onBall := end(start, Rule{Alpha: 0.5, Radius: 2})
		for x := -2.0; x <= 2; x += 0.01 {
			if other := []float64{x, 2 - math.Abs(x)}; p.Loss(other) < p.Loss(onBall)-1e-4 {
				t.Fatalf("seed %d: %v is lower than %v", seed, other, onBall)
			}
		}
		if x, y := p.Contour(2); math.Abs(p.Loss([]float64{x[7], y[7]})-2) > 1e-12 {
			t.Errorf("seed %d: the contour is off its level", seed)
		}
	}
}

func TestLongerStepsLeaveFewerStartsTrapped(t *testing.T) {
	p := NewPlane(1)
	short, long := must(p.Basins(t.Context(), Rule{Alpha: 0.5})), must(p.Basins(t.Context(), Rule{Alpha: 1}))
	if short.At(-1.5, 3) != 1 || short.At(3, 0.5) != 0 || short.Share(1) < 0.2 || long.Share(1) != 0 {
		t.Errorf("%g and %g of the starts are trapped", short.Share(1), long.Share(1))
	}
}

func TestRecoveryNeedsEnoughSamples(t *testing.T) {
	var few, many Tally
	for seed := range uint64(seeds) {
		if err := errors.Join(few.add(t.Context(), Regression(seed, 12, RecoveryFeatures, 8, 0, 0), Paper),
			many.add(t.Context(), Regression(seed, 60, RecoveryFeatures, 2, 0, 0), Paper)); err != nil {
			t.Fatal(err)
		}
	}
	if few != (Tally{seeds, 0, 0}) || many != (Tally{seeds, seeds, seeds}) {
		t.Errorf("few samples give %+v, and many %+v", few, many)
	}
}

func TestRetraceEndsOnTheFitThatItIsGiven(t *testing.T) {
	_, d, err := Study(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	fitter, settings := engine.NewFitter(d), engine.Settings{Size: [2]int{8, 6}}
	cold := must(fitter.Fit(t.Context(), settings, engine.Options{}))
	other := must(fitter.Fit(t.Context(), engine.Settings{Size: [2]int{25, 20}}, engine.Options{Search: engine.SearchNone}))
	warm := must(fitter.Fit(t.Context(), settings, engine.Options{Start: other, Search: engine.SearchNone}))
	for _, c := range []struct {
		fit, before   *engine.Fit
		warm, bridged bool
	}{{cold, other, false, false}, {warm, other, true, false}, {warm, nil, false, true}, {warm, cold, false, true}} {
		trace, want := must(Retrace(t.Context(), d, c.fit, c.before)), c.fit.Views[engine.X].Support()
		end := Support(PointOf(trace.Steps[len(trace.Steps)-1], 30).After)
		if trace.Fit != c.fit || trace.Warm != c.warm || trace.Bridged != c.bridged || !slices.Equal(end, want) {
			t.Errorf("the steps end on %v, warm %v, bridged %v, and the fit has %v", end, trace.Warm, trace.Bridged, want)
		}
	}
}
