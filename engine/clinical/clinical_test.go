package clinical_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strconv"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
)

// awkward has uneven weights, some of them 0, unknown outcomes and absent views, with strata or an offset.
func awkward(family engine.Family) *engine.Data {
	const n = 90
	data, _ := population{family: family, views: 3, features: 6, effects: [2]float64{1, 0.6}, covariate: 0.5}.draw(1, n)
	o := &data.Outcome
	data.Absent, o.Unknown = [][]bool{make([]bool, n), make([]bool, n), make([]bool, n)}, make([]bool, n)
	for i := range n {
		data.Weights = append(data.Weights, float64(i%11)/4)
		if i%13 == 0 {
			o.Unknown[i], o.Y[i] = true, 0
		}
		if v := engine.View(i % 7); int(v) < data.NumViews() && i%2 == 0 {
			data.Absent[v][i] = true
			for j := range data.View(v).Cols() {
				data.View(v).Column(j)[i] = math.NaN()
			}
		}
		if family == engine.Cox {
			o.Baseline, o.Y[i], o.Event[i] = append(o.Baseline, i%2), math.Ceil(o.Y[i]), o.Event[i] && !o.Unknown[i]
		}
		if family != engine.Multinomial {
			o.Offset = append(o.Offset, float64(i%3)/10)
		}
	}
	return data
}

func holdsItsValue(t *testing.T, estimates ...clinical.Estimate) {
	t.Helper()
	for _, e := range estimates {
		if !(e.Low <= e.Value && e.Value <= e.High && e.Low < e.High) {
			t.Errorf("%s is %g, with the interval %g to %g", e.Label, e.Value, e.Low, e.High)
		}
	}
}

func TestEveryFamilyAgreesWithMetrics(t *testing.T) {
	for _, family := range engine.AllFamilies() {
		t.Run(string(family), func(t *testing.T) {
			data := awkward(family)
			v := crossValidate(t, data, sized(3, 2), validate.Scheme{Folds: 3, Repeats: 2})
			e, added := must(v.Evaluate(t.Context(), clinical.Options{Curves: true})), must(v.AddedValue(t.Context(), clinical.Options{}, nil))
			score := scoreOf(v.Result.Fits[0], data)
			cohort := evaluate(t, clinical.Cohort{Outcome: data.Outcome, Weights: data.Weights, Score: score}, clinical.Options{})
			for _, m := range metrics.Measures(family) {
				near(t, "held-out "+m.Label, e.Performance.Of(m).Value, v.Result.Combined.Pooled.Of(m))
				near(t, "the cohort's "+m.Label, cohort.Performance.Of(m).Value, metrics.Score(data.Outcome, data.Weights, score).Of(m))
				near(t, "all views' "+m.Label, added.All.Of(m).Value, v.Result.Combined.Pooled.Of(m))
				near(t, "the covariates' "+m.Label, added.Covariates.Of(m).Value, v.Result.Baseline.Pooled.Of(m))
				for _, view := range added.Views {
					near(t, "a difference", view.OverRest.Of(m).Value, added.All.Of(m).Value-view.Without.Of(m).Value)
				}
			}
			holdsItsValue(t, slices.Concat(e.Performance, e.Calibration, cohort.Performance, cohort.Calibration, added.Gain)...)
			curves := e.Curves
			for _, h := range e.Horizons {
				holdsItsValue(t, h.AUC, h.Brier, h.Observed, h.Predicted)
				curves = append(curves, *h.Curve)
			}
			if want := max(data.Outcome.Columns(), len(e.Horizons)); len(curves) != want || len(added.Views) != 3 {
				t.Fatalf("%d curves and %d views, want %d and 3", len(curves), len(added.Views), want)
			}
			middle := len(curves[0].Observed) / 2
			holdsItsValue(t, clinical.Estimate{Value: curves[0].Observed[middle], Low: curves[0].Low[middle], High: curves[0].High[middle]})
		})
	}
}

func TestAddedValueRefitsWithoutTheView(t *testing.T) {
	data, _ := population{family: engine.Linear, views: 3, features: 8, effects: [2]float64{1.5, 0}, covariate: 1}.draw(2, 200)
	settings := sized(3, 2).WithSize(2, 0)
	added := must(crossValidate(t, data, settings, validate.Scheme{}).AddedValue(t.Context(), clinical.Options{}, nil))
	if len(added.Views) != 2 || added.Views[0].Verdict != clinical.Adds || added.Views[1].Verdict != clinical.Harms {
		t.Fatalf("want a view that adds and one that harms, got %+v", added.Views)
	}
	m, alone := metrics.Headline(engine.Linear), crossValidate(t, data, settings.WithSize(engine.Z, 0), validate.Scheme{})
	near(t, "X alone", added.Views[0].Alone.Of(m).Value, alone.Result.Combined.Pooled.Of(m))
	only := must(alone.AddedValue(t.Context(), clinical.Options{}, nil))
	near(t, "an only view's gain", only.Views[0].OverRest.Of(m).Value, added.Views[0].OverCovariates.Of(m).Value)
}

func TestNoiseThatShrinksAnOverfitAddsNothing(t *testing.T) {
	data, _ := population{family: engine.Linear, views: 2, features: 60}.draw(3, 100)
	v := crossValidate(t, data, sized(2, 30), validate.Scheme{})
	x := must(v.AddedValue(t.Context(), clinical.Options{}, nil)).Views[engine.X]
	if gain := x.OverRest.Of(metrics.Headline(engine.Linear)); gain.Low <= 0 || x.Verdict != clinical.Tempers {
		t.Errorf("noise %v, with %+v", x.Verdict, gain)
	}
	if doubts := must(v.Evaluate(t.Context(), clinical.Options{})).Doubts; !slices.Equal(doubts, []clinical.Doubt{clinical.NoClearGain, clinical.TooExtreme}) {
		t.Errorf("the doubts are %v", doubts)
	}
}

func TestACurveShowsWhatTheSlopeHides(t *testing.T) {
	for bend, want := range map[float64][]clinical.Doubt{0: nil, 1: {clinical.CurveStrays}} {
		cohort := clinical.Cohort{Outcome: engine.Outcome{Family: engine.Linear}}
		for i := range 201 {
			x := float64(i)/100 - 1
			cohort.Score, cohort.Outcome.Y = append(cohort.Score, x), append(cohort.Outcome.Y, x+bend*(x*x-1.0/3)+float64(i%3-1)/5)
		}
		if got := evaluate(t, cohort, clinical.Options{Curves: true}).Doubts; !slices.Equal(got, want) {
			t.Errorf("a bend of %g gives the doubts %v", bend, got)
		}
	}
}

func TestCopiesInAGroupAddNoPrecision(t *testing.T) {
	r := loadReference(t)
	width := func(copies int, grouped bool) float64 {
		var o clinical.Options
		for i := range copies * len(r.Score) {
			if grouped {
				o.Groups = append(o.Groups, strconv.Itoa(i%len(r.Score)))
			}
		}
		outcome := engine.Outcome{Family: engine.Logistic, Y: slices.Repeat(r.Binary.Y, copies)}
		auc := evaluate(t, clinical.Cohort{Outcome: outcome, Score: slices.Repeat(r.Score, copies)}, o).Performance.Of(metrics.Headline(engine.Logistic))
		return auc.High - auc.Low
	}
	once := width(1, false)
	if grouped, ignored := width(4, true)/once, width(4, false)/once; math.Abs(grouped-1) > 0.08 || math.Abs(ignored-0.5) > 0.02 {
		t.Errorf("four copies scale the interval by %.2f in groups, and by %.2f without", grouped, ignored)
	}
}

func TestEqualSeedsGiveEqualIntervalsAtAnyThreadCount(t *testing.T) {
	r := loadReference(t)
	run := func(threads int, seed uint64) string {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(threads))
		cohort := clinical.Cohort{Outcome: engine.Outcome{Family: engine.Linear, Y: r.Linear.Y}, Score: r.Score}
		return fmt.Sprint(*evaluate(t, cohort, clinical.Options{Seed: seed}))
	}
	if run(1, 5) != run(4, 5) || run(1, 5) == run(1, 6) {
		t.Error("the intervals must depend on the seed alone")
	}
}

func TestDegenerateCohorts(t *testing.T) {
	binary := func(y ...float64) engine.Outcome { return engine.Outcome{Family: engine.Logistic, Y: y} }
	for name, c := range map[string]clinical.Cohort{
		"separated":       {Outcome: binary(0, 0, 0, 1, 1, 1), Score: []float64{-3, -2, -0.1, 0.1, 2, 3}},
		"separated, tied": {Outcome: binary(0, 0, 0, 1, 1, 1), Score: []float64{-3, -2, 0.5, 0.5, 2, 3}},
		"constant":        {Outcome: binary(0, 1, 0, 1), Score: []float64{1, 1, 1, 1}},
		"one class":       {Outcome: binary(1, 1, 1), Score: []float64{0, 1, 2}},
		"one sample":      {Outcome: binary(1), Score: []float64{0}},
		"no events":       {Outcome: engine.Outcome{Family: engine.Cox, Y: []float64{1, 2, 3}, Event: make([]bool, 3)}, Score: []float64{0, 1, 2}},
		"ranked events":   {Outcome: engine.Outcome{Family: engine.Cox, Y: []float64{3, 2, 1}, Event: []bool{true, true, true}}, Score: []float64{0, 1, 2}},
	} {
		if e := evaluate(t, c, clinical.Options{Curves: true}); !slices.Contains(e.Doubts, clinical.NoSlope) {
			t.Errorf("%s: got the slope %v", name, e.Calibration[0])
		}
	}
	perfect := evaluate(t, clinical.Cohort{Outcome: binary(0, 0, 1, 1), Score: []float64{-2, -1, 1, 2}}, clinical.Options{})
	if d, _ := perfect.DecisionAt(0.5); d.Sensitivity.Value != 1 || d.Sensitivity.Low > 0.5 || d.NetBenefit.Value != 0.5 || d.AllPositive != 0 {
		t.Errorf("two cases, both found, give %+v", d)
	}
	if _, err := (clinical.Cohort{Outcome: binary(1), Score: []float64{math.NaN()}}).Evaluate(t.Context(), clinical.Options{}); !errors.Is(err, clinical.ErrNoSamples) {
		t.Errorf("no scores give %v", err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := (clinical.Cohort{Outcome: binary(0, 1, 0), Score: []float64{0, 1, 2}}).Evaluate(cancelled, clinical.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelling gives %v", err)
	}
}

func BenchmarkValidation(b *testing.B) {
	for _, family := range []engine.Family{engine.Logistic, engine.Cox} {
		data, _ := population{family: family, views: 2, features: 200, effects: [2]float64{0.8, 0.5}}.draw(1, 500)
		v := crossValidate(b, data, sized(2, 10), validate.Scheme{})
		for name, job := range map[string]func(){
			"CrossValidate": func() { crossValidate(b, data, sized(2, 10), validate.Scheme{}) },
			"Evaluate":      func() { must(v.Evaluate(b.Context(), clinical.Options{})) },
			"AddedValue":    func() { must(v.AddedValue(b.Context(), clinical.Options{}, nil)) },
		} {
			b.Run(string(family)+"/"+name, func(b *testing.B) {
				for b.Loop() {
					job()
				}
			})
		}
	}
}
