package compare

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/simulate"
	"github.com/gpna/gpna/engine/validate"
)

var small = engine.Settings{Size: [2]int{3, 3}}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// study takes its views from two simulations, so that Z is no copy of X.
func study(t *testing.T, family engine.Family) *engine.Design {
	o := simulate.Options{Family: family, Samples: 60, Features: [2]int{20, 15}, Size: [2]int{2, 2}, Seed: 1}
	data := must(simulate.Generate(t.Context(), o)).Data
	o.Seed++
	data.Views[engine.Z] = must(simulate.Generate(t.Context(), o)).Data.Views[engine.Z]
	return must(engine.NewDesign(t.Context(), data))
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*(1+math.Abs(b)) }

func TestEachFamilyGetsTheMethodsThatSuitIt(t *testing.T) {
	for family, want := range map[engine.Family]string{
		engine.Linear:   "MSE: GPNA refined, GPNA paper, SCoRe, IIHT, GraSP, SP, LNA",
		engine.Logistic: "CER: GPNA refined, GPNA paper, SCoRe, IIHT, GraSP, GPGN, NTGP",
		engine.Poisson:  ": GPNA refined, GPNA paper, IIHT, GraSP",
		engine.Cox:      ": GPNA refined, GPNA paper, IIHT, GraSP",
	} {
		d := study(t, family)
		c := must(Run(t.Context(), d, small, Options{}))
		var names []string
		for _, r := range c.Results {
			names = append(names, r.Name)
			if r.State != Validated || math.IsNaN(r.Training.Whole+r.HeldOut.Whole+r.HeldOut.CCV+r.Spread) {
				t.Errorf("%s, %s: %+v", family, r.Name, r)
			}
			if math.IsNaN(r.HeldOut.Paper) != (c.PaperMeasure == "") {
				t.Errorf("%s, %s: the paper's error is %g", family, r.Name, r.HeldOut.Paper)
			}
			if len(r.Curve) != r.Iterations+1 {
				t.Errorf("%s, %s: %d points for %d iterations", family, r.Name, len(r.Curve), r.Iterations)
			}
		}
		if got := c.PaperMeasure + ": " + strings.Join(names, ", "); got != want || len(c.Results)+len(c.Skipped) != len(Methods()) {
			t.Errorf("%s: ran %q, want %q; skipped %v", family, got, want, c.Skipped)
		}
	}
}

func TestCurvesShareOneScale(t *testing.T) {
	c := must(Run(t.Context(), study(t, engine.Logistic), small, Options{Scheme: validate.Scheme{Folds: 2}}))
	for _, r := range c.Results {
		if !slices.ContainsFunc(r.Curve, func(p Point) bool { return near(p.Loss, r.Training.Whole) }) {
			t.Errorf("%s: the log loss %g is not on its curve", r.Name, r.Training.Whole)
		}
		// Algorithm 1 starts at zero, and the rest at the best constant.
		want := c.Results[0].Curve[0].Loss
		if r.Name == "GPNA paper" {
			want = math.Ln2
		}
		if !near(r.Curve[0].Loss, want) {
			t.Errorf("%s starts at %g, want %g", r.Name, r.Curve[0].Loss, want)
		}
	}
}

func TestGPNAAgreesWithAPlainFitAndCrossValidation(t *testing.T) {
	for _, family := range engine.Families() {
		d, scheme := study(t, family), validate.Scheme{Seed: 4}
		got := must(Run(t.Context(), d, small, Options{Scheme: scheme, Methods: []string{"refined"}})).Results[0]
		if want := supports(must(engine.Solve(t.Context(), d.Data(), small)).Views); !reflect.DeepEqual(got.Selected, want) {
			t.Errorf("%s: selected %v, want %v", family, got.Selected, want)
		}
		cv := must(must(validate.NewFolds(t.Context(), d, scheme)).CrossValidate(t.Context(), small, validate.Options{}))
		if want := cv.Combined.Pooled.Of(metrics.Loss(family)); !near(got.HeldOut.Whole, want) {
			t.Errorf("%s: held out %g, but cross-validation gives %g", family, got.HeldOut.Whole, want)
		}
	}
}

func TestCancellingHalvesAreExplained(t *testing.T) {
	// In the paper's simulation, Z is nearly X.
	o := simulate.Options{Family: engine.Linear, Samples: 100, Features: [2]int{60, 60}, Size: [2]int{8, 8}, Seed: 1}
	d := must(engine.NewDesign(t.Context(), must(simulate.Generate(t.Context(), o)).Data))
	for ridge, want := range map[float64]bool{0: true, 0.01: false} {
		s := engine.Settings{Size: [2]int{8, 8}, Ridge: engine.Fixed(ridge)}
		notes := must(Run(t.Context(), d, s, Options{Methods: []string{"sp"}})).Notes
		if got := strings.Contains(strings.Join(notes, " "), "SP's halves nearly cancel"); got != want {
			t.Errorf("with a ridge of %g, the notes are %q", ridge, notes)
		}
	}
}

func TestErrorsFollowTheirDefinitions(t *testing.T) {
	fit := &Fit{scores: func(*engine.Data) ([2][]float64, []float64) {
		return [2][]float64{{9, 3, 0}, {9, 0, 4}}, []float64{9, 3, 3}
	}}
	got := fit.Errors(&engine.Data{Outcome: engine.Outcome{Family: engine.Linear, Y: []float64{0, 3, 4}}}, []int{1, 2})
	if !near(got.Whole, math.Sqrt(0.5)) || !near(got.Paper, (4+3)/2.0) || !near(got.PaperWhole, 1) || !near(got.CCV, 5/2.0) {
		t.Errorf("got %+v", got)
	}
}

func TestSnapshotsAdvanceAndNeverChange(t *testing.T) {
	type seen struct {
		snapshot *Comparison
		results  []Result
	}
	var all []seen
	final := must(Run(t.Context(), study(t, engine.Linear), small, Options{Observe: func(c *Comparison) {
		results := slices.Clone(c.Results)
		for k := range results {
			results[k].Curve = slices.Clone(results[k].Curve)
		}
		all = append(all, seen{c, results})
	}}))
	for k, s := range all {
		if !reflect.DeepEqual(s.snapshot.Results, s.results) {
			t.Fatalf("snapshot %d changed", k)
		}
		if k > 0 && s.snapshot.Done-all[k-1].snapshot.Done > 1 || s.snapshot.Finished() != (k == len(all)-1) {
			t.Fatalf("snapshot %d of %d has %d of %d fits", k, len(all), s.snapshot.Done, s.snapshot.Total)
		}
	}
	if first := all[0].snapshot; first.Done != 0 || len(first.Results) != 7 || !reflect.DeepEqual(all[len(all)-1].snapshot, final) {
		t.Errorf("the snapshots do not run from the start to the result")
	}
}

func TestAFailedMethodLeavesTheOthersRunning(t *testing.T) {
	d := study(t, engine.Linear)
	for _, failAt := range []int{1, 4} { // in the fit to all the samples, and in a fold
		calls, working := 0, Methods()[0]
		failing := working
		failing.fit = func(ctx context.Context, d *engine.Design, s engine.Settings, w *stopwatch) (*Fit, error) {
			if calls++; calls == failAt {
				return nil, errors.New("broken")
			}
			return working.fit(ctx, d, s, w)
		}
		r := &run{design: d, splits: must(validate.Scheme{}.Plan(d.Data(), nil)).Splits, Comparison: Comparison{Family: engine.Linear}}
		c := must(r.complete(t.Context(), []Method{failing, working}))
		if c.Results[0].State != Failed || c.Results[0].Err == nil || c.Results[1].State != Validated || c.Done != 12 || !c.Finished() {
			t.Errorf("failing at fit %d: states %v and %v, %d of %d done", failAt, c.Results[0].State, c.Results[1].State, c.Done, c.Total)
		}
	}
}

func TestCancellingEndsTheRun(t *testing.T) {
	for _, after := range []int{0, 3, 20} {
		ctx, cancel := context.WithCancel(t.Context())
		last := 0
		_, err := Run(ctx, study(t, engine.Linear), small, Options{Observe: func(c *Comparison) {
			if last = c.Done; c.Done == after {
				cancel()
			}
		}})
		if cancel(); !errors.Is(err, context.Canceled) || last != after {
			t.Errorf("cancelled after %d fits: got %v after %d", after, err, last)
		}
	}
}

func TestChoosingNoUsableMethodIsAnError(t *testing.T) {
	for key, want := range map[string]string{"lasso": `unknown method "lasso"`, "sp": "cannot run SP (not a method for a cox outcome)"} {
		if _, _, err := Choose(engine.Outcome{Family: engine.Cox}, []string{key}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
