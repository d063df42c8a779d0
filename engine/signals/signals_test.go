package signals_test

import (
	"context"
	"errors"
	"maps"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/signals"
	"github.com/gpna/gpna/engine/signals/internal/trial"
)

func try(ctx context.Context, data *engine.Data, o signals.Options) (*signals.Posterior, error) {
	design, err := engine.NewDesign(ctx, data)
	if err != nil {
		return nil, err
	}
	return signals.Sample(ctx, design, o)
}

func sample(t testing.TB, data *engine.Data, o signals.Options) *signals.Posterior {
	t.Helper()
	posterior, err := try(t.Context(), data, o)
	if err != nil {
		t.Fatal(err)
	}
	return posterior
}

func hasCaution(p *signals.Posterior, kind signals.CautionKind) bool {
	return slices.ContainsFunc(p.Cautions, func(c signals.Caution) bool { return c.Kind == kind && c.String() != "" })
}

// obvious is a small study whose two effects stand out.
func obvious(family engine.Family) trial.Design {
	return trial.Design{Family: family, Samples: 150, Features: []int{20, 12, 8}, Block: 4, Rho: 0.3, Effects: []float64{1.8, 1.5}}
}

// rebuilt returns the data with each view's columns changed.
func rebuilt(t *testing.T, data *engine.Data, o engine.Outcome, change func(v engine.View, columns [][]float64) [][]float64) *engine.Data {
	t.Helper()
	views := make([]*engine.Matrix, data.NumViews())
	for _, v := range engine.EachView(len(views)) {
		var columns [][]float64
		for j := range data.View(v).Cols() {
			columns = append(columns, slices.Clone(data.View(v).Column(j)))
		}
		var err error
		if views[v], err = engine.NewMatrix(len(o.Y), change(v, columns)); err != nil {
			t.Fatal(err)
		}
	}
	return engine.NewData(views, o)
}

// wantTruth checks that the signals are the true features, each alone.
func wantTruth(t *testing.T, truth map[trial.Feature]float64, p *signals.Posterior) []signals.Signal {
	t.Helper()
	found := p.Select(0.01).Signals
	if len(found) != len(truth) {
		t.Fatalf("got the signals %v, want %v", found, truth)
	}
	for _, signal := range found {
		if lead := signal.Members[0]; len(signal.Members) > 1 || truth[trial.Feature{View: lead.View, Column: lead.Column}] == 0 {
			t.Fatalf("got the signal %v, want one of %v", signal, truth)
		}
	}
	return found
}

func TestEveryFamilyFindsItsEffects(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	for _, family := range engine.AllFamilies() {
		t.Run(string(family), func(t *testing.T) {
			d := obvious(family)
			d.Samples, d.Covariate, d.Weighted, d.Strata = 300, true, true, 3
			study := d.Draw(1)
			for _, signal := range wantTruth(t, study.Truth, sample(t, study.Data, signals.Options{})) {
				lead := signal.Members[0]
				effect, want := lead.Effect[0], study.Truth[trial.Feature{View: lead.View, Column: lead.Column}]
				if family == engine.Multinomial { // the class with the effect stands out from the other two, and the three sum to 0
					effect = 1.5 * slices.MaxFunc(lead.Effect, func(a, b float64) int { return int(1e6 * (math.Abs(a) - math.Abs(b))) })
				}
				if len(lead.Effect) != study.Data.Outcome.Columns() || math.Abs(effect-want) > 0.6 {
					t.Errorf("the effect is %v, want about %g", lead.Effect, want)
				}
			}
		})
	}
}

func TestCopiesInTwoViewsAreOneSignal(t *testing.T) {
	study := trial.Design{Family: engine.Linear, Samples: 80, Features: []int{15}, Effects: []float64{1}}.Draw(1)
	x := study.Data.View(engine.X)
	data := rebuilt(t, engine.NewData([]*engine.Matrix{x, x}, study.Data.Outcome), study.Data.Outcome, func(v engine.View, columns [][]float64) [][]float64 {
		for _, column := range columns[:15*int(v)] {
			for i := range column {
				column[i] = 7 - 100*column[i]
			}
		}
		return columns
	})
	found := sample(t, data, signals.Options{}).Select(0.05).Signals
	if len(found) != 1 || len(found[0].Members) != 2 || found[0].Probability < 0.99 {
		t.Fatalf("got %v, want one sure pair", found)
	}
	a, b := found[0].Members[0], found[0].Members[1]
	if a.View == b.View || a.Column != b.Column || a.Probability-b.Probability > 0.1 || a.Effect[0]*b.Effect[0] >= 0 || math.Abs(b.Correlation+1) > 1e-9 {
		t.Errorf("got %v and %v, want mirror images", a, b)
	}
}

func TestManyCopiesAreOneSignal(t *testing.T) {
	study := trial.Design{Family: engine.Linear, Samples: 80, Features: []int{300}, Effects: []float64{1}}.Draw(1)
	data := rebuilt(t, study.Data, study.Data.Outcome, func(_ engine.View, columns [][]float64) [][]float64 {
		for f := range study.Truth {
			columns = append(columns, slices.Repeat(columns[f.Column:][:1], 59)...)
		}
		return columns
	})
	if found := sample(t, data, signals.Options{}).Select(0.05).Signals; len(found) != 1 || len(found[0].Members) < 45 {
		t.Errorf("got %v, want one set of most of the 60 copies", found)
	}
}

func TestNoiseGivesOnlyCandidates(t *testing.T) {
	d := obvious(engine.Linear)
	d.Effects = nil
	selection := sample(t, d.Draw(1).Data, signals.Options{}).Select(signals.DefaultFDR)
	if len(selection.Signals) > 0 || len(selection.Candidates) == 0 || selection.Candidates[0].Probability > 0.5 {
		t.Errorf("got %+v", selection)
	}
}

func TestRepeatedSamplesAddNoEvidence(t *testing.T) {
	for _, family := range []engine.Family{engine.Linear, engine.Logistic} {
		d := trial.Design{Family: family, Samples: 40, Features: []int{30}, Effects: []float64{0.5}}
		once := d.Draw(4).Data
		var rows []int
		var groups []string
		for i := range 5 * d.Samples {
			rows, groups = append(rows, i/5), append(groups, strconv.Itoa(i/5))
		}
		repeated := rebuilt(t, once, once.Outcome.Subset(rows), func(_ engine.View, columns [][]float64) [][]float64 {
			for j := range columns {
				columns[j] = engine.Pick(columns[j], rows)
			}
			return columns
		})
		single, grouped := sample(t, once, signals.Options{}), sample(t, repeated, signals.Options{Groups: groups})
		if math.Abs(grouped.EffectiveSamples-40) > 1e-6 || math.Abs(grouped.Effects-single.Effects) > 0.25*single.Effects {
			t.Errorf("%s: %.2f effects from single samples, and %.2f from grouped repeats (worth %.1f)", family, single.Effects, grouped.Effects, grouped.EffectiveSamples)
		}
		if family == engine.Linear && sample(t, repeated, signals.Options{}).Effects < 2*single.Effects {
			t.Error("ungrouped repeats add no evidence either, so the test shows nothing")
		}
	}
}

func TestPinnedAndExcludedFeaturesAreNotTested(t *testing.T) {
	study := obvious(engine.Linear).Draw(2)
	for f := range study.Truth {
		others := map[trial.Feature]float64{}
		for g, effect := range study.Truth {
			if g != f {
				others[g] = effect
			}
		}
		p := sample(t, study.Data, signals.Options{Settings: engine.Settings{}.WithView(f.View, engine.ViewSettings{Pinned: []int{f.Column}})})
		if wantTruth(t, others, p); p.Tested != 39 || p.Pinned != 1 {
			t.Errorf("%d tested and %d pinned", p.Tested, p.Pinned)
		}
		for _, view := range []engine.ViewSettings{{Excluded: []int{f.Column}}, {Omitted: true}} {
			selection := sample(t, study.Data, signals.Options{Settings: engine.Settings{}.WithView(f.View, view)}).Select(signals.MaxFDR)
			for _, signal := range slices.Concat(selection.Signals, selection.Candidates) {
				if slices.ContainsFunc(signal.Members, func(m signals.Member) bool { return m.View == f.View && (view.Omitted || m.Column == f.Column) }) {
					t.Errorf("%v is in %v despite %+v", f, signal, view)
				}
			}
		}
	}
}

func TestIncompleteSamplesAreUsedWithACaution(t *testing.T) {
	study := obvious(engine.Linear).Draw(3)
	o, absent := study.Data.Outcome, make([][]bool, 4)
	o.Unknown = make([]bool, len(o.Y))
	for v := range absent {
		absent[v] = make([]bool, len(o.Y))
	}
	for i := range 20 {
		o.Y[i], o.Unknown[i], absent[3][20+i] = 0, true, true
	}
	d := study.Data
	extra := trial.Design{Family: engine.Linear, Samples: len(o.Y), Features: []int{5}}.Draw(9).Data.View(engine.X)
	data := rebuilt(t, engine.NewData([]*engine.Matrix{d.View(0), d.View(1), d.View(2), extra}, o), o, func(v engine.View, columns [][]float64) [][]float64 {
		for _, column := range columns {
			for i := range column {
				if absent[v][i] {
					column[i] = math.NaN()
				}
			}
		}
		return columns
	})
	data.Absent = absent
	p := sample(t, data, signals.Options{})
	if wantTruth(t, study.Truth, p); p.Samples != 130 || !hasCaution(p, signals.IncompleteSamples) {
		t.Errorf("%d samples, and the cautions %v", p.Samples, p.Cautions)
	}
}

func TestOneOutlierMakesNoSignal(t *testing.T) {
	d := obvious(engine.Linear)
	d.Effects = nil
	data := d.Draw(1).Data
	data.Outcome.Y[0] = 40
	p := sample(t, rebuilt(t, data, data.Outcome, func(_ engine.View, columns [][]float64) [][]float64 {
		columns[0][0] = 12
		return columns
	}), signals.Options{})
	if found := p.Select(signals.DefaultFDR).Signals; len(found) > 0 || !hasCaution(p, signals.OutlyingOutcomes) {
		t.Errorf("got %v, and the cautions %v", found, p.Cautions)
	}
	if rows := p.Concerned(signals.Caution{Kind: signals.OutlyingOutcomes}); !slices.Equal(rows, []int{0}) {
		t.Errorf("the outliers are %v", rows)
	}
}

func TestSkewedNoiseSeldomGivesSignals(t *testing.T) {
	var noise score
	for _, skew := range []trial.Skew{trial.Rare, trial.Abundances, trial.Sparse} {
		for seed := range uint64(4) {
			study := trial.Design{Family: engine.Linear, Samples: 60, Features: []int{150}, Skew: skew, LogNormal: 1.5}.Draw(seed)
			p := sample(t, study.Data, signals.Options{})
			if noise.add(study, p.Select(signals.DefaultFDR).Signals); !hasCaution(p, signals.SkewedOutcome) {
				t.Errorf("the cautions are %v", p.Cautions)
			}
		}
	}
	if noise.anyReport > 1 {
		t.Errorf("%d of %d studies of noise have a signal", noise.anyReport, noise.studies)
	}
}

func TestEffectsAreFoundThroughSkewedNoise(t *testing.T) {
	study := trial.Design{Family: engine.Linear, Samples: 300, Features: []int{60}, Effects: []float64{1.5, 1}, Skew: trial.Rare, LogNormal: 1}.Draw(1)
	wantTruth(t, study.Truth, sample(t, study.Data, signals.Options{}))
}

func TestManyClassesFindTheirEffects(t *testing.T) {
	study := trial.Design{Family: engine.Multinomial, Classes: 8, Samples: 300, Features: []int{20}, Effects: []float64{2.5, 2.5}}.Draw(1)
	wantTruth(t, study.Truth, sample(t, study.Data, signals.Options{}))
}

func TestMatchedSetsAbsorbWhatTheyWereMatchedOn(t *testing.T) {
	study := trial.Design{Family: engine.Logistic, Samples: 200, Features: []int{10}, Effects: []float64{1.5, 1.5}}.Draw(1)
	o := &study.Data.Outcome
	o.Family, o.Baseline = engine.Matched, make([]int, len(o.Y))
	// The sets are of four neighbours on one true feature, which is then no signal.
	f := slices.MinFunc(slices.Collect(maps.Keys(study.Truth)), func(a, b trial.Feature) int { return a.Column - b.Column })
	order := make([]int, len(o.Y))
	floats.Argsort(slices.Clone(study.Data.View(f.View).Column(f.Column)), order)
	for rank, i := range order {
		o.Baseline[i] = rank / 4
	}
	delete(study.Truth, f)
	wantTruth(t, study.Truth, sample(t, study.Data, signals.Options{}))
}

func TestTheRoomForEffectsGrows(t *testing.T) {
	study := trial.Design{Family: engine.Linear, Samples: 200, Features: []int{100}, Effects: slices.Repeat([]float64{1}, 25)}.Draw(1)
	p := sample(t, study.Data, signals.Options{})
	var got score
	if got.add(study, p.Select(0.01).Signals); got.found != 25 || p.MaxEffects < 30 || hasCaution(p, signals.TooManyEffects) {
		t.Errorf("found %d of 25 with room for %d, and the cautions %v", got.found, p.MaxEffects, p.Cautions)
	}
}

func TestADenseOutcomeEarnsACaution(t *testing.T) {
	study := trial.Design{Family: engine.Linear, Samples: 250, Features: []int{150}, Effects: slices.Repeat([]float64{0.15}, 80)}.Draw(1)
	if p := sample(t, study.Data, signals.Options{}); !hasCaution(p, signals.ManySmallEffects) {
		t.Errorf("%.1f effects, and the cautions %v", p.Effects, p.Cautions)
	}
}

func TestAnExactOutcomeIsFound(t *testing.T) {
	study := obvious(engine.Linear).Draw(1)
	for i := range study.Data.Outcome.Y {
		study.Data.Outcome.Y[i] = 1e6
		for f, effect := range study.Truth {
			study.Data.Outcome.Y[i] += effect * study.Data.View(f.View).Column(f.Column)[i]
		}
	}
	wantTruth(t, study.Truth, sample(t, study.Data, signals.Options{}))
}

func TestThreadsAndObserversChangeNothing(t *testing.T) {
	study := trial.Design{Family: engine.Logistic, Samples: 60, Features: []int{700, 500}, Effects: []float64{3}}.Draw(1)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	design := must(engine.NewDesign(t.Context(), study.Data))
	alone := must(signals.Sample(t.Context(), design, signals.Options{Seed: 5}))
	runtime.GOMAXPROCS(4)
	var last signals.Progress
	observed := 0
	together := must(signals.Sample(t.Context(), design, signals.Options{Seed: 5, Progress: func(at signals.Progress) { last = at }, Observe: func(*signals.Posterior) { observed++ }}))
	if !reflect.DeepEqual(alone, together) {
		t.Errorf("got %v on one thread and %v on four", alone.Select(0.1), together.Select(0.1))
	}
	if wantTruth(t, study.Truth, alone); last.Done != last.Total || observed < 2 {
		t.Errorf("progress ended at %v, after %d posteriors", last, observed)
	}
}

func TestCancellingStopsTheSampler(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	stages := 0
	_, err := try(ctx, obvious(engine.Cox).Draw(1).Data, signals.Options{Progress: func(signals.Progress) { stages++; cancel() }})
	if !errors.Is(err, context.Canceled) || stages != 1 {
		t.Errorf("got %v after %d stages", err, stages)
	}
}

func TestBadInputIsNamed(t *testing.T) {
	data := trial.Design{Family: engine.Linear, Samples: 20, Features: []int{2}}.Draw(1).Data
	explained := *data
	explained.Outcome.Offset = data.Outcome.Y
	with := func(view engine.ViewSettings) signals.Options {
		return signals.Options{Settings: engine.Settings{}.WithView(engine.X, view)}
	}
	for want, c := range map[string]struct {
		data *engine.Data
		signals.Options
	}{
		"group labels":         {data, signals.Options{Groups: []string{"a"}}},
		"no feature is left":   {data, with(engine.ViewSettings{Pinned: []int{0}, Excluded: []int{1}})},
		"cannot be pinned":     {data, with(engine.ViewSettings{Pinned: []int{2}})},
		"both pinned and left": {data, with(engine.ViewSettings{Pinned: []int{0}, Excluded: []int{0}})},
		"outcome exactly":      {data: &explained},
		"too few":              {data: trial.Design{Family: engine.Linear, Samples: 3, Features: []int{2}}.Draw(1).Data},
	} {
		if _, err := try(t.Context(), c.data, c.Options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkSample(b *testing.B) {
	for _, s := range scenarios() {
		if strings.HasSuffix(s.name, "/unequal") || strings.HasSuffix(s.name, "/wide") {
			study := s.Draw(1)
			b.Run(s.name, func(b *testing.B) {
				for b.Loop() {
					sample(b, study.Data, signals.Options{})
				}
			})
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
