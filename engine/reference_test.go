package engine

import (
	"fmt"
	"math"
	"testing"
)

func TestPaperSolverMatchesEveryReferenceIteration(t *testing.T) {
	const tolerance = 1e-7
	for _, c := range referenceCases(t, "algorithm1.json") {
		t.Run(fmt.Sprint(c.X, c.S1, c.S2), func(t *testing.T) {
			s := Settings{Size: [2]int{c.S1, c.S2}, Solver: Paper, Scale: ScaleMinMax, NoIntercept: true, Ridge: Fixed(0)}
			fit := must(Solve(t.Context(), c.data(t), s))
			if len(fit.Trace) != len(c.Trace) {
				t.Fatalf("%d iterations, want %d", len(fit.Trace), len(c.Trace))
			}
			for k, want := range c.Trace {
				got := fit.Trace[k]
				if got.Alpha != want.Step || (got.Kind == NewtonStep) != want.Newton {
					t.Fatalf("iteration %d is %+v, want %+v", k+1, got, want)
				}
				wantClose(t, "objective", got.Objective, want.Objective, tolerance)
				wantClose(t, "tol", got.Gradient, want.Tol, tolerance)
			}
			for v, selected := range c.Selected {
				got := fit.Views[v].Selected
				if len(got) != len(selected) {
					t.Fatalf("%d selected, want %d", len(got), len(selected))
				}
				for k, want := range selected {
					if got[k].Column+1 != want.Index {
						t.Fatalf("selected feature %d, want %d", got[k].Column+1, want.Index)
					}
					wantClose(t, "θ", got[k].Scaled, want.Scaled, tolerance)
				}
			}
		})
	}
}

func TestRefinedSolverReachesTheEnumeratedOptima(t *testing.T) {
	cases, reached := referenceCases(t, "optimum.json"), 0
	for k, c := range cases {
		s := Settings{Size: [2]int{c.S1, c.S2}, Weight: [2]Param{Fixed(c.A), Fixed(c.B)}, Agreement: Fixed(c.C), Ridge: Fixed(c.Ridge)}
		switch ratio := must(Solve(t.Context(), c.data(t), s)).Objective / c.Objective; {
		case ratio < 1-1e-8:
			t.Errorf("case %d is below the global optimum, by a ratio of %g", k+1, ratio)
		case ratio < 1+1e-8:
			reached++
		}
	}
	t.Logf("reached %d of %d optima", reached, len(cases))
	if reached < 47 {
		t.Error("want at least 47")
	}
}

func TestRefinedSolverMatchesTheBestKnownObjectives(t *testing.T) {
	if testing.Short() {
		t.Skip("makes 15 thorough searches")
	}
	cases, logs := referenceCases(t, "best_known.json"), 0.0
	for _, c := range cases {
		fit := must(Solve(t.Context(), c.data(t), Settings{Size: [2]int{c.S1, c.S2}}))
		t.Logf("%s, s = %d + %d: ratio %.4f, %v, %d iterations", c.X, c.S1, c.S2, fit.Objective/c.Objective, fit.Elapsed, len(fit.Trace))
		logs += math.Log(fit.Objective / c.Objective)
	}
	mean := math.Exp(logs / float64(len(cases)))
	t.Logf("geometric mean %.4f", mean)
	if mean > 1.01 {
		t.Error("want at most 1.01")
	}
}

func TestRefinedSolverConvergesOnEveryMouseSplit(t *testing.T) {
	mouse := referenceCase{X: "mouse/genotype.csv", Z: "mouse/expression.csv", Y: "mouse/outcome.csv", Response: "bmi", Family: Linear}
	splits := sharedTable(t, "splits/mouse.csv")
	training := make([][]int, len(splits[0])-1)
	for i, row := range splits[1:] {
		for k, role := range row[1:] {
			if role == "train" {
				training[k] = append(training[k], i)
			}
		}
	}
	if len(training) != 20 {
		t.Fatalf("%d splits, want 20", len(training))
	}
	sizes := []int{10, 20, 40}
	if testing.Short() {
		sizes = sizes[:1]
	}
	for k, d := range must(must(NewDesign(t.Context(), mouse.data(t))).Subsets(t.Context(), training)) {
		for _, size := range sizes {
			fit := must(NewFitter(d).Fit(t.Context(), Settings{Size: [2]int{size, size}}, Options{}))
			if fit.Stop != Converged || fit.Certificate.Gradient > fit.Tolerance || len(fit.Warnings) > 0 {
				t.Errorf("split %d at s = %d: %s with gradient %g, warnings %q", k+1, size, fit.Stop, fit.Certificate.Gradient, fit.Warnings)
			}
		}
	}
}
