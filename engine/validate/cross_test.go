package validate

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate/internal/calibrate"
)

var threeEach = engine.Settings{Size: [2]int{3, 3}}

// awkward has a covariate, weights, an offset and missing values.
func awkward(family engine.Family) *engine.Data {
	data := study{family, 60, 12, [2]float64{0.6, 0.4}, 1}.draw()
	random := rand.New(rand.NewPCG(1, 1))
	var age []float64
	for range data.Samples() {
		age = append(age, 60+10*random.NormFloat64())
		data.Weights = append(data.Weights, 0.5+random.Float64())
		data.Outcome.Offset = append(data.Outcome.Offset, 0.2*random.NormFloat64())
	}
	data.Covariates = must(engine.NewMatrix(len(age), [][]float64{age}))
	data.Views[engine.X] = edited(data.Views[engine.X], func(j int, column []float64) { column[j], column[j+20] = math.NaN(), math.NaN() })
	return data
}

// tampered changes everything about the given rows.
func tampered(data *engine.Data, rows []int) *engine.Data {
	scramble := func(j int, column []float64) {
		for _, i := range rows {
			column[i] = float64(40 * (i%7 - j%5))
		}
	}
	o := data.Outcome
	changed := &engine.Data{
		Views:      [2]*engine.Matrix{edited(data.Views[engine.X], scramble), edited(data.Views[engine.Z], scramble)},
		Covariates: edited(data.Covariates, scramble),
		Weights:    slices.Clone(data.Weights),
		Outcome:    engine.Outcome{Family: o.Family, Y: slices.Clone(o.Y), Event: slices.Clone(o.Event), Offset: slices.Clone(o.Offset)},
	}
	for _, i := range rows {
		changed.Weights[i] *= 3
		changed.Outcome.Offset[i]++
		if changed.Outcome.Y[i] = 0; o.Y[i] == 0 {
			changed.Outcome.Y[i] = 1
		}
		if o.Event != nil {
			changed.Outcome.Event[i] = !o.Event[i]
		}
	}
	return changed
}

// sameModel allows for rounding alone.
func sameModel(t *testing.T, got, want *engine.Fit, data *engine.Data) {
	t.Helper()
	gotScores, wantScores := got.ViewScores(data), want.ViewScores(data)
	for _, v := range engine.EachView(2) {
		if !slices.Equal(got.Views[v].Support(), want.Views[v].Support()) {
			t.Fatalf("%v selects %v, want %v", v, got.Views[v].Support(), want.Views[v].Support())
		}
		for i, score := range gotScores[v] {
			near(t, "score", score, wantScores[v][i], 1e-6)
		}
	}
}

func TestHeldOutRowsDoNotReachTheirFold(t *testing.T) {
	jobs := map[string]func(context.Context, *Folds) *Result{
		"cold": func(ctx context.Context, f *Folds) *Result { return must(f.CrossValidate(ctx, threeEach, Options{})) },
		"warm": func(ctx context.Context, f *Folds) *Result {
			return must(f.CrossValidate(ctx, threeEach, Options{Start: must(f.CrossValidate(ctx, engine.Settings{}, Options{}))}))
		},
		"nested": func(ctx context.Context, f *Folds) *Result {
			return must(f.Nested(ctx, engine.Settings{}, NestedOptions{Folds: 3, Repeats: 1}))
		},
	}
	if testing.Short() {
		delete(jobs, "nested")
	}
	forEachFamily(t, func(t *testing.T, family engine.Family) {
		data, scheme := awkward(family), Scheme{Assigned: slices.Repeat(letters("abc"), 20)}
		folds := divide(t, data, scheme)
		changed := tampered(data, folds.Splits[1].Test)
		for name, job := range jobs {
			before, after := job(t.Context(), folds), job(t.Context(), divide(t, changed, scheme))
			if !reflect.DeepEqual(after.Fits[1].Views, before.Fits[1].Views) || after.Blends[1] != before.Blends[1] {
				t.Errorf("%s: the fold's model changed from\n%v to\n%v", name, before.Fits[1].Views, after.Fits[1].Views)
			}
			if reflect.DeepEqual(after.Fits[0].Views, before.Fits[0].Views) {
				t.Errorf("%s: a fold that trains on the changed rows did not change", name)
			}
		}
		train := folds.Splits[1].Train
		before, after := calibrate.FitBaseline(data, train, family.HasIntercept()).Score(data), calibrate.FitBaseline(changed, train, family.HasIntercept()).Score(changed)
		if !slices.Equal(engine.Pick(before, train), engine.Pick(after, train)) {
			t.Error("the fold's baseline changed")
		}
	})
}

func TestAFoldIsAFitToItsTrainingRows(t *testing.T) {
	forEachFamily(t, func(t *testing.T, family engine.Family) {
		data := awkward(family)
		r := must(divide(t, data, Scheme{Folds: 3}).CrossValidate(t.Context(), threeEach, Options{}))
		for k, split := range r.Splits {
			alone := must(engine.Solve(t.Context(), rowsOf(data, split.Train), threeEach))
			sameModel(t, r.Fits[k], alone, data)
			want := alone.Blend().Apply(alone.ViewScores(data), 1)
			for _, i := range split.Test {
				near(t, "out-of-fold score", r.OutOfFold.Combined[i], want[i], 1e-6)
			}
		}
	})
}

// rowsOf copies some samples into a study of their own.
func rowsOf(data *engine.Data, rows []int) *engine.Data {
	pick := func(m *engine.Matrix) *engine.Matrix {
		columns := make([][]float64, m.Cols())
		for j := range columns {
			columns[j] = engine.Pick(m.Column(j), rows)
		}
		return must(engine.NewMatrix(len(rows), columns))
	}
	return &engine.Data{
		Views:   [2]*engine.Matrix{pick(data.Views[engine.X]), pick(data.Views[engine.Z])},
		Outcome: data.Outcome.Subset(rows), Covariates: pick(data.Covariates), Weights: engine.Pick(data.Weights, rows),
	}
}

func TestOnlyTheViewWithSignalBeatsTheBaseline(t *testing.T) {
	forEachFamily(t, func(t *testing.T, family engine.Family) {
		data := study{family, 200, 30, [2]float64{0.7, 0}, 2}.draw()
		r := must(divide(t, data, Scheme{}).CrossValidate(t.Context(), threeEach, Options{}))
		if x, z, none := loss(data, r.Views[engine.X]), loss(data, r.Views[engine.Z]), loss(data, r.Baseline); !(x < none && none < z) {
			t.Errorf("losses: X %g, no features %g, Z %g", x, none, z)
		}
	})
}

func TestAFeatureConstantInOneFoldIsSetAsideThere(t *testing.T) {
	data := study{engine.Linear, 30, 3, [2]float64{1, 1}, 3}.draw()
	data.Views[engine.X] = edited(data.Views[engine.X], func(j int, column []float64) {
		if j == 0 {
			copy(column[1:], slices.Repeat([]float64{0.1}, len(column)))
		}
	})
	r := must(divide(t, data, Scheme{}).CrossValidate(t.Context(), threeEach, Options{}))
	for k, split := range r.Splits {
		if selected := slices.Contains(r.Fits[k].Views[engine.X].Support(), 0); selected != (split.Train[0] == 0) {
			t.Errorf("%s: selected is %v", split.Name, selected)
		}
	}
	if math.IsNaN(loss(data, r.Combined)) {
		t.Error("the loss is NaN")
	}
}

func TestAStartFromOtherFoldsIsRefused(t *testing.T) {
	data := awkward(engine.Linear)
	other := must(divide(t, data, Scheme{Seed: 1}).CrossValidate(t.Context(), threeEach, Options{}))
	if _, err := divide(t, data, Scheme{Seed: 2}).CrossValidate(t.Context(), threeEach, Options{Start: other}); err == nil {
		t.Error("folds started from fits that had seen their held-out rows")
	}
}

// jobs runs each of the package's jobs, and returns something that shows its answer.
var jobs = map[string]func(context.Context, *Folds, func(Progress)) (any, error){
	"cross-validation": func(ctx context.Context, f *Folds, report func(Progress)) (any, error) {
		r, err := f.CrossValidate(ctx, threeEach, Options{Progress: report})
		if err != nil {
			return nil, err
		}
		return r.OutOfFold, nil
	},
	"tuning": func(ctx context.Context, f *Folds, report func(Progress)) (any, error) {
		t, err := f.Tune(ctx, engine.Settings{}, TuneOptions{Observe: func(t *Tuning) { report(t.Progress) }})
		if err != nil {
			return nil, err
		}
		return []any{t.Fit.Views, t.Chosen.Blend, t.Chosen.Loss}, nil
	},
	"nested": func(ctx context.Context, f *Folds, report func(Progress)) (any, error) {
		r, err := f.Nested(ctx, engine.Settings{}, NestedOptions{Folds: 3, Repeats: 1, Progress: report})
		if err != nil {
			return nil, err
		}
		return r.OutOfFold, nil
	},
	"stability": func(ctx context.Context, f *Folds, report func(Progress)) (any, error) {
		return MeasureStability(ctx, f.design, threeEach, StabilityOptions{Subsamples: 7, Progress: report})
	},
	"path": func(ctx context.Context, f *Folds, report func(Progress)) (any, error) {
		from := must(engine.Solve(ctx, f.design.Data(), threeEach))
		p, err := TracePath(ctx, f.design, from, PathOptions{Progress: report})
		if err != nil {
			return nil, err
		}
		return p.Lines, nil
	},
}

func TestJobsReportProgressAndAgreeAtAnyThreadCount(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	folds := divide(t, awkward(engine.Logistic), Scheme{Folds: 3})
	for name, job := range jobs {
		var answers []any
		for _, threads := range []int{1, 4} {
			runtime.GOMAXPROCS(threads)
			var last Progress
			answers = append(answers, must(job(t.Context(), folds, func(p Progress) {
				if p.Done < last.Done || p.Done > p.Total || last.Total != 0 && p.Total != last.Total {
					t.Errorf("%s: progress went from %v to %v", name, last, p)
				}
				last = p
			})))
			if last.Done == 0 || last.Done != last.Total {
				t.Errorf("%s: progress ended at %v", name, last)
			}
		}
		if !reflect.DeepEqual(answers[0], answers[1]) {
			t.Errorf("%s depends on the thread count", name)
		}
	}
}

func TestJobsCanBeCancelled(t *testing.T) {
	folds := divide(t, awkward(engine.Linear), Scheme{})
	for name, job := range jobs {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := job(ctx, folds, func(p Progress) {
			if p.Done > 0 {
				cancel()
			}
		})
		if cancel(); !errors.Is(err, context.Canceled) {
			t.Errorf("%s ended with the error %v", name, err)
		}
	}
}

// Many splits of a wide study are prepared a batch at a time.
func TestBatchesGiveTheSameFits(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs 80,000 features")
	}
	data := study{engine.Linear, 12, 40_000, [2]float64{1, 1}, 9}.draw()
	s := engine.Settings{Size: [2]int{1, 1}, Solver: engine.Paper, MaxIter: 2}
	many, few := divide(t, data, Scheme{TestSize: 2, Repeats: 28}), divide(t, data, Scheme{})
	if many.subsets != nil || few.subsets == nil {
		t.Fatal("only the longer plan should need batches")
	}
	r := must(many.CrossValidate(t.Context(), s, Options{}))
	for _, k := range []int{0, 27} {
		train := must(many.design.Subsets(t.Context(), [][]int{r.Splits[k].Train}))[0]
		sameModel(t, r.Fits[k], must(engine.NewFitter(train).Fit(t.Context(), s, engine.Options{})), data)
	}
}

func TestEachKindOfWarningIsGivenOnce(t *testing.T) {
	data := study{engine.Linear, 12, 10, [2]float64{1, 1}, 1}.draw()
	r := must(divide(t, data, Scheme{}).CrossValidate(t.Context(), engine.Settings{Ridge: engine.Fixed(1)}, Options{}))
	if len(r.Warnings) != 1 || !warns(r.Warnings, "in 5 of 5 training sets: s1 + s2 = 20") {
		t.Errorf("warnings = %q", r.Warnings)
	}
}
