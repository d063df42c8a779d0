package engine

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/vec"
)

func TestConvergenceIsQuadraticForLogistic(t *testing.T) {
	for _, size := range []int{4, 50} { // a factorised Newton step, and an iterative one
		data := recipe{family: Logistic, n: 400, p: size, truth: 4}.data()
		for _, solver := range []Solver{Paper, Refined} {
			s := Settings{Size: [2]int{size, size}, Solver: solver, Tol: 1e-11}
			trace, checked := must(fitterOf(data).Fit(t.Context(), s, Options{Search: SearchNone})).Trace, 0
			for k := len(trace) - 1; k > 0 && trace[k-1].Gradient < 1e-2; k-- {
				checked++
				if before, after := trace[k-1].Gradient, trace[k].Gradient; after > max(20*before*before, 1e-11) {
					t.Errorf("%s at s = %d: the gradient went from %g only to %g", solver, size, before, after)
				}
			}
			if checked < 2 {
				t.Errorf("%s at s = %d: too short a tail in %+v", solver, size, trace)
			}
		}
	}
}

func TestRoundingErrorNeverRejectsTheLastNewtonStep(t *testing.T) {
	for n := 200; n < 260; n++ {
		data := recipe{family: Logistic, n: n, p: 4, truth: 4}.data()
		fit := must(Solve(t.Context(), data, Settings{Size: [2]int{4, 4}, Solver: Paper, Tol: 1e-13}))
		if fit.Stop != Converged || len(fit.Trace) > 12 {
			t.Errorf("n = %d: %s after %d iterations", n, fit.Stop, len(fit.Trace))
		}
	}
}

func TestConvergenceIsFiniteForLinear(t *testing.T) {
	data := recipe{family: Linear, n: 200, p: 40, truth: 4}.data()
	for _, solver := range []Solver{Paper, Refined} {
		fit := must(Solve(t.Context(), data, Settings{Size: [2]int{4, 4}, Solver: solver}))
		if last := fit.Trace[len(fit.Trace)-1]; fit.Stop != Converged || last.Gradient > 1e-14 || len(fit.Trace) > 10 {
			t.Errorf("%s: want a few steps to the exact answer, got %+v", solver, fit.Trace)
		}
	}
}

func TestTrueFeaturesAreRecovered(t *testing.T) {
	for _, family := range Families() {
		data := recipe{family: family, n: 600, p: 400, truth: 4, rho: 0.3}.data()
		fit := must(fitterOf(data).Fit(t.Context(), Settings{Size: [2]int{4, 4}}, Options{Search: SearchQuick}))
		for _, v := range Views() {
			if got := fit.Views[v].Support(); !slices.Equal(got, colset.Sequence(4)) {
				t.Errorf("%s selected %v from %v", family, got, v)
			}
		}
	}
}

func TestDegenerateProblemsGiveFiniteAnswers(t *testing.T) {
	small := func(family Family) *Data { return recipe{family: family, n: 20, p: 60, truth: 2}.data() }
	flat := edited(small(Linear), X, func(columns [][]float64) {
		for j := 3; j < len(columns); j++ {
			columns[j] = slices.Repeat([]float64{[]float64{0.1, math.NaN()}[j%2]}, 20)
		}
	})
	separatingCovariate := small(Logistic)
	separatingCovariate.Covariates = must(NewMatrix(20, [][]float64{append([]float64{1}, make([]float64, 19)...)}))
	cases := []struct {
		name    string
		data    *Data
		s       Settings
		warning string
	}{
		{"more features than samples", small(Linear), Settings{Size: [2]int{15, 15}}, "more than the 20 samples"},
		{"each view interpolates", small(Linear), Settings{Size: [2]int{50, 50}}, "more than the 20 samples"},
		{"separable classes", small(Logistic), Settings{Size: [2]int{8, 8}, Ridge: Fixed(0)}, "separable"},
		{"separable classes apart", small(Logistic), Settings{Size: [2]int{8, 8}, Ridge: Fixed(0), Agreement: Fixed(0)}, "separable"},
		{"perfect ranking", small(Cox), Settings{Size: [2]int{18, 18}, Ridge: Fixed(0), Agreement: Fixed(0)}, "ranked perfectly"},
		{"separating covariate", separatingCovariate, Settings{Size: [2]int{2, 2}}, "by a covariate"},
		{"constant columns", flat, Settings{Size: [2]int{5, 2}}, "X has 3 features selected, not 5"},
		{"no agreement", small(Linear), Settings{Size: [2]int{3, 3}, Agreement: Fixed(0)}, ""},
		{"overwhelming agreement", small(Poisson), Settings{Size: [2]int{3, 3}, Agreement: Fixed(1e8)}, ""},
		{"overwhelming ridge", small(Logistic), Settings{Size: [2]int{3, 3}, Ridge: Fixed(100)}, ""},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			fit := must(Solve(t.Context(), c.data, c.s))
			wantSound(t, fit, c.data)
			warnings := strings.Join(fit.Warnings, "\n")
			if fit.Stop != Converged || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
				t.Errorf("%s with the warnings %q, want %q", fit.Stop, warnings, c.warning)
			}
			c.s.Solver, c.s.MaxIter = Paper, 50
			wantSound(t, must(Solve(t.Context(), c.data, c.s)), c.data)
		})
	}
}

func TestOverlappingClassesAreNotCalledSeparable(t *testing.T) {
	for _, family := range Families() {
		data := recipe{family: family, n: 300, p: 20, truth: 3, covariates: 2}.data()
		if fit := must(Solve(t.Context(), data, Settings{Size: [2]int{3, 3}, Ridge: Fixed(0)})); len(fit.Warnings) > 0 {
			t.Errorf("%s: %q", family, fit.Warnings)
		}
	}
}

func TestCertificateIsTheLargestStationaryStep(t *testing.T) {
	data := recipe{family: Logistic, n: 80, p: 30, truth: 3, rho: 0.5}.data()
	for _, scale := range []Scale{ScaleStandard, ScaleMinMax, ScaleNone} {
		fitter := fitterOf(data)
		fit := must(fitter.Fit(t.Context(), Settings{Size: [2]int{3, 4}, Scale: scale}, Options{}))
		s := fit.Settings
		s.Solver = Paper // whose coordinates are the scaled features
		p := newProblem(t.Context(), fitter.design, &workspace{}, s, nil)
		pt := p.evaluate(p.coordinatesOf(fit.Predictors()))
		all, _ := p.fullGradient(pt)
		for share, want := range map[float64]bool{0.999: true, 1.001: false} {
			u := p.project(pt, all, stepLength(share*fit.Certificate.Alpha, p.euclidean()), p.sizes)
			if stays := pt.hasColumns(u.columns); stays != want {
				t.Errorf("%s: at %g of α, the support stays: %t", scale, share, stays)
			}
		}
	}
}

func TestStepsAccountForTheTrace(t *testing.T) {
	fitter := fitterOf(recipe{family: Logistic, n: 60, p: 80, truth: 3, rho: 0.7}.data())
	for _, solver := range []Solver{Paper, Refined} {
		var steps []Step
		var seen []*Fit
		fit := must(fitter.Fit(t.Context(), Settings{Size: [2]int{6, 5}, Solver: solver}, Options{
			Explain: func(s Step) { steps = append(steps, s) }, Observe: func(f *Fit) { seen = append(seen, f) },
		}))
		if len(steps) != len(fit.Trace) || len(seen) != len(fit.Trace) {
			t.Fatalf("%d steps and %d snapshots for %d iterations", len(steps), len(seen), len(fit.Trace))
		}
		for k, step := range steps {
			if step.Iteration != fit.Trace[k] || !slices.Equal(seen[k].Trace, fit.Trace[:k+1]) || seen[k].Stop != Running {
				t.Fatalf("%s: step %d is %+v, but the trace has %+v", solver, k+1, step.Iteration, fit.Trace[k])
			}
			for _, v := range Views() {
				for _, e := range step.Entries[v] {
					if step.Alpha > 0 && e.Projected != 0 {
						wantClose(t, "u", e.Projected, e.Theta-step.Trials[len(step.Trials)-1].Length[v]*e.Gradient, 1e-12)
					}
					if selected := colset.Contains(seen[k].Views[v].Support(), e.Column); selected != (e.After != 0) {
						t.Fatalf("%s: step %d has %+v, but the support is %v", solver, k+1, e, seen[k].Views[v].Support())
					}
				}
			}
		}
	}
}

func TestCancellingAnywhereLeavesTheFitterWhole(t *testing.T) {
	data := recipe{family: Logistic, n: 120, p: 1200, truth: 5, rho: 0.5}.data()
	for _, s := range []Settings{{Size: [2]int{40, 40}}, {Size: [2]int{3, 3}}, {Solver: Paper, MaxIter: 5}} {
		fitter, quick := fitterOf(data), Options{Search: SearchQuick}
		want := must(fitter.Fit(t.Context(), s, quick))
		for checks := int64(0); ; checks += 1 + checks/3 {
			ctx := &countdown{Context: t.Context()}
			ctx.left.Store(checks)
			if _, err := fitter.Fit(ctx, s, Options{}); err == nil || testing.Short() && checks > 100 {
				break
			} else if !errors.Is(err, context.Canceled) {
				t.Fatal(err)
			}
		}
		wantIdentical(t, must(fitter.Fit(t.Context(), s, quick)), want)
	}
}

func TestCancelledSubsetsAreNotReturnedHalfMeasured(t *testing.T) {
	d := must(NewDesign(t.Context(), recipe{family: Linear, n: 20, p: 5, truth: 1}.data()))
	if subsets, err := d.Subsets(&countdown{Context: t.Context()}, [][]int{colset.Sequence(10)}); subsets != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %d subsets and %v", len(subsets), err)
	}
}

// countdown is a context that is cancelled once it has been checked so many times.
type countdown struct {
	context.Context
	left atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestIterationLimitIsReported(t *testing.T) {
	data := recipe{family: Logistic, n: 60, p: 30, truth: 3}.data()
	for _, solver := range []Solver{Paper, Refined} {
		fit := must(Solve(t.Context(), data, Settings{Solver: solver, MaxIter: 2}))
		if fit.Stop != IterationLimit || len(fit.Trace) != 2 || len(fit.Warnings) != 1 {
			t.Errorf("%s: %s after %d iterations, with the warnings %q", solver, fit.Stop, len(fit.Trace), fit.Warnings)
		}
	}
}

func TestBadInputIsNamed(t *testing.T) {
	good := func() *Data { return recipe{family: Linear, n: 10, p: 4, truth: 1}.data() }
	with := func(edit func(*Data)) *Data { d := good(); edit(d); return d }
	infinite := edited(good(), Z, func(columns [][]float64) { columns[2][3] = math.Inf(1) })
	weightless := *infinite
	weightless.Weights = []float64{1, 1, 1, 0, 1, 1, 1, 1, 1, 1}
	cases := []struct {
		data *Data
		s    Settings
		want string
	}{
		{good(), Settings{Size: [2]int{5, 1}}, "s1 is 5, but must be from 1 to 4"},
		{good(), Settings{Weight: [2]Param{{}, Fixed(0)}}, "b is 0"},
		{good(), Settings{Agreement: Fixed(math.NaN())}, "c is NaN"},
		{good(), Settings{Scale: "robust"}, `unknown scale "robust"`},
		{good(), Settings{Size: [2]int{1, 1}, Pinned: [2][]int{{0, 1}}}, "2 features of X are pinned"},
		{infinite, Settings{}, "view Z: column 3 has a value beyond"},
		{&weightless, Settings{}, "view Z: column 3 has a value beyond"},
		{with(func(d *Data) { d.Outcome.Y[4] = math.NaN() }), Settings{}, "sample 5"},
		{with(func(d *Data) { d.Outcome.Y = d.Outcome.Y[1:] }), Settings{}, "the outcome has 9"},
		{with(func(d *Data) { d.Outcome.Family = Logistic }), Settings{}, "0 or 1"},
		{with(func(d *Data) { d.Outcome.Family = Poisson }), Settings{}, "not a whole number"},
		{with(func(d *Data) { d.Outcome = Outcome{Family: Cox, Y: vec.Ones(10), Event: make([]bool, 10)} }), Settings{}, "no events"},
		{with(func(d *Data) { d.Weights = make([]float64, 10) }), Settings{}, "weight above 0"},
	}
	for _, c := range cases {
		if _, err := Solve(t.Context(), c.data, c.s); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
	foreign := &Fit{Views: [2]ViewFit{{Selected: []Coefficient{{Column: 9}}}}}
	if _, err := fitterOf(good()).Fit(t.Context(), Settings{}, Options{Start: foreign}); err == nil {
		t.Error("a start from other data was accepted")
	}
}

func TestASupportTooLargeForItsHessianIsSolved(t *testing.T) {
	const features = maxFormedSize // in each view
	data := recipe{family: Logistic, n: 12, p: features, truth: 2}.data()
	for _, solver := range []Solver{Refined, Paper} {
		fit := must(Solve(t.Context(), data, Settings{Size: [2]int{features, features}, Solver: solver, MaxIter: 60, Ridge: Fixed(1)}))
		wantSound(t, fit, data)
		if fit.Stop != Converged {
			t.Errorf("%s: %s", solver, fit.Stop)
		}
	}
}
