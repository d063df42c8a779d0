package worker

import (
	"maps"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/simulate"
	"github.com/gpna/gpna/engine/validate"
)

// hard is a design with many local minima, so that warm and cold fits differ.
func hard(t testing.TB, family engine.Family, samples, features int) *engine.Design {
	t.Helper()
	simulated, err := simulate.Generate(t.Context(), simulate.Options{
		Family: family, Samples: samples, Features: [2]int{features, features}, Size: [2]int{3, 3}, Rho: 0.8, Seed: 7})
	if err != nil {
		t.Fatal(err)
	}
	design, err := engine.NewDesign(t.Context(), simulated.Data)
	if err != nil {
		t.Fatal(err)
	}
	return design
}

func start(t *testing.T, design *engine.Design, o Options) *Worker {
	w := Start(t.Context(), design, o)
	t.Cleanup(w.Close)
	return w
}

func setting(t *testing.T, w *Worker, s1, s2 int, c float64) engine.Settings {
	t.Helper()
	s, err := engine.Settings{Size: [2]int{s1, s2}, Agreement: engine.Fixed(c)}.Resolve(w.design.Data())
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func settled(s *Snapshot) bool { return s.Jobs[Fit].Finished }

func idle(s *Snapshot) bool {
	_, waiting := s.Waiting()
	return !waiting
}

// until submits a request and returns the first of its snapshots that is done.
// It checks that every snapshot on the way keeps to its own settings.
func until(t *testing.T, w *Worker, r Request, done func(*Snapshot) bool) *Snapshot {
	t.Helper()
	id := w.Submit(r)
	for s := range w.Snapshots() {
		if s.Crash != nil {
			t.Fatal(s.Crash)
		}
		if s.Fit != nil && !s.Fit.Settings.Equal(s.Request.Settings) || s.Stability != nil && !s.Stability.Settings.Equal(s.Request.Settings) ||
			s.HeldOut != nil && s.HeldOut.Fits[0].Settings.Size != s.Request.Settings.Size {
			t.Fatalf("snapshot %d holds a result of other settings", s.ID)
		}
		if s.ID == id && done(s) {
			return s
		}
	}
	t.Fatal("the worker ended")
	return nil
}

func TestSettledFitIsNeverWorseThanColdOrEarlier(t *testing.T) {
	w := start(t, hard(t, engine.Linear, 40, 80), Options{})
	random, seen, returns := rand.New(rand.NewPCG(1, 1)), map[string]float64{}, 0
	for range 120 {
		s := setting(t, w, 4+random.IntN(4), 6, []float64{0, 0.1, 1, 10}[random.IntN(4)])
		best, known := seen[problemKey(s)]
		last := until(t, w, Request{Settings: s}, func(now *Snapshot) bool {
			if now.Fit != nil && known && now.Fit.Objective > best {
				t.Fatalf("a return to %v shows f = %v, after %v", s.Size, now.Fit.Objective, best)
			}
			return settled(now)
		})
		if seen[problemKey(s)] = last.Fit.Objective; known {
			returns++
			continue
		}
		cold, err := engine.Solve(t.Context(), w.design.Data(), s)
		if err != nil {
			t.Fatal(err)
		}
		if last.Fit.Stage != Settled || last.Fit.Objective > cold.Objective*(1+1e-10) {
			t.Errorf("%v settled at stage %d on f = %v, and a cold fit reaches %v", s.Size, last.Fit.Stage, last.Fit.Objective, cold.Objective)
		}
	}
	if returns < 50 {
		t.Errorf("only %d returns to a setting", returns)
	}
}

func TestStagesBeginWarmAndOnlyImprove(t *testing.T) {
	w := start(t, hard(t, engine.Linear, 40, 80), Options{})
	w.latest = until(t, start(t, w.design, Options{}), Request{Settings: setting(t, w, 6, 6, 0.01)}, settled).Fit.Fit
	job := &Run{worker: w, job: w.jobs[Fit], ctx: t.Context(), request: Request{Settings: setting(t, w, 7, 6, 5)}}
	best, before := stagedFit{}, math.Inf(1)
	for _, want := range []Stage{Converged, Refined, Settled} {
		var err error
		if best, err = job.advance(best); err != nil {
			t.Fatal(err)
		}
		if best.stage != want || best.fit.Objective > before {
			t.Errorf("stage %d has f = %v after %v; want stage %d", best.stage, best.fit.Objective, before, want)
		}
		if want == Converged && (!best.fit.Warm || best.fit.Search != engine.SearchNone) {
			t.Errorf("the first stage is warm: %v, with search %v", best.fit.Warm, best.fit.Search)
		}
		before = best.fit.Objective
	}
}

func TestBurstEndsOnTheLastRequestAndLeaksNothing(t *testing.T) {
	design := hard(t, engine.Logistic, 60, 50)
	time.Sleep(50 * time.Millisecond) // a helper that lingers from an earlier loop may not enter the bubble
	// The bubble fails the test if any goroutine outlives Close.
	synctest.Test(t, func(t *testing.T) {
		w := Start(t.Context(), design, Options{})
		defer w.Close()
		for k := range 999 {
			w.Submit(Request{Settings: setting(t, w, 1+k%17, 3, 0.1), Also: []Job{Job(k % int(jobCount))}})
			runtime.Gosched()
		}
		last := setting(t, w, 2, 5, 0.3)
		s := until(t, w, Request{Settings: last}, idle)
		if s.ID != 1000 || !s.Fit.Settings.Equal(last) || len(s.Fit.Views[engine.Z].Selected) != 5 || s.HeldOut == nil || s.Stability == nil {
			t.Errorf("the burst ended on %+v", s)
		}
		synctest.Wait() // returns only if an idle worker is asleep
	})
}

func TestThePathOfATunedModelIsOfPlainFits(t *testing.T) {
	w := start(t, hard(t, engine.Logistic, 50, 12), Options{})
	folds, _ := validate.NewFolds(t.Context(), w.design, validate.Scheme{})
	tuning, err := folds.Tune(t.Context(), engine.Settings{}, validate.TuneOptions{Goal: validate.Goal{Average: true}})
	if err != nil || tuning.Fit.Stop != engine.Averaged {
		t.Fatal("no average: ", err)
	}
	s := until(t, w, Request{Settings: tuning.Fit.Settings, Given: tuning.Fit, Blend: &tuning.Chosen.Blend, Also: []Job{Path}}, idle)
	if here := s.Path.Fits[s.Path.Here]; here.Stop != engine.Converged || !(here.Objective < tuning.Fit.Objective) {
		t.Errorf("the path passes through a fit that is %s, at f = %g against %g", here.Stop, here.Objective, tuning.Fit.Objective)
	}
}

func TestIdleResultsEqualDirectOnes(t *testing.T) {
	scheme := validate.Scheme{Seed: 3}
	w := start(t, hard(t, engine.Logistic, 50, 12), Options{Scheme: scheme})
	until(t, w, Request{Settings: setting(t, w, 5, 1, 3)}, idle)
	r := Request{Settings: setting(t, w, 2, 3, 0.1), Also: []Job{Correlate, Explain, Path, Compare, Tune},
		Feature: Feature{engine.Z, 4}, Solver: engine.Paper, Axis: validate.OverAgreement}
	s := until(t, w, r, idle)
	for job, status := range s.Jobs {
		if status.Err != nil {
			t.Fatalf("job %d: %v", job, status.Err)
		}
	}

	folds, _ := validate.NewFolds(t.Context(), w.design, scheme)
	direct, _ := folds.CrossValidate(t.Context(), r.Settings, validate.Options{})
	if !slices.Equal(s.HeldOut.Combined.Pooled, direct.Combined.Pooled) {
		t.Errorf("held out %v, want %v", s.HeldOut.Combined.Pooled, direct.Combined.Pooled)
	}
	if s.Path.Axis != r.Axis || s.Path.Fits[s.Path.Here].Objective != s.Fit.Objective {
		t.Error("the path does not pass through the fit")
	}
	if e := s.Explanation; e.Fit.Settings.Solver != engine.Paper || len(e.Steps) != len(e.Fit.Trace) || !(e.Lipschitz > 0) {
		t.Errorf("the explanation has %d steps for %d iterations of %s", len(e.Steps), len(e.Fit.Trace), e.Fit.Settings.Solver)
	}
	if !s.Tuning.Finished() || !s.Comparison.Finished() {
		t.Error("the tuning or the comparison is unfinished")
	}
	views := w.design.Data().Views
	for v, found := range s.Correlated {
		if len(found) != 12-v { // a feature is not listed beside itself
			t.Errorf("view %d has %d correlations", v, len(found))
		}
		for k, c := range found {
			want := stat.Correlation(views[engine.Z].Column(4), views[v].Column(c.Column), nil)
			if math.Abs(c.R-want) > 1e-9 || k > 0 && math.Abs(c.R) > math.Abs(found[k-1].R) {
				t.Errorf("view %d, place %d: r = %v, want %v and no more than the one before", v, k, c.R, want)
			}
		}
	}
}

func TestTuningOutlastsSlidersButNotPins(t *testing.T) {
	w := start(t, hard(t, engine.Linear, 40, 12), Options{})
	r := Request{Settings: setting(t, w, 2, 2, 0), Also: []Job{Tune}}
	begun := until(t, w, r, func(s *Snapshot) bool { return s.Tuning != nil }).Tuning
	away := until(t, w, Request{Settings: setting(t, w, 3, 3, 1)}, idle)
	if away.Tuning == nil || away.Tuning.Done < begun.Done {
		t.Fatal("moving a slider lost the tuning")
	}
	if !until(t, w, r, idle).Tuning.Finished() {
		t.Fatal("the tuning did not resume")
	}
	r.Settings.Pinned[engine.X], r.Also = []int{1}, nil
	if until(t, w, r, idle).Tuning != nil {
		t.Error("a tuning without the pinned feature was kept")
	}
}

func TestPauseStopsAndResumes(t *testing.T) {
	w := start(t, hard(t, engine.Linear, 40, 12), Options{})
	r := Request{Settings: setting(t, w, 2, 2, 0), Paused: true}
	if s := until(t, w, r, idle); s.Fit != nil {
		t.Error("a paused worker fitted")
	}
	r.Paused = false
	if s := until(t, w, r, idle); s.Fit == nil || s.Stability == nil {
		t.Error("the worker did not resume")
	}
}

func TestExactStartIsShownAsItStands(t *testing.T) {
	design := hard(t, engine.Linear, 40, 80)
	poor, err := engine.NewFitter(design).Fit(t.Context(), engine.Settings{MaxIter: 1}, engine.Options{Search: engine.SearchNone})
	if err != nil {
		t.Fatal(err)
	}
	poor.Settings.MaxIter = 1000
	for _, exact := range []bool{true, false} {
		s := until(t, start(t, design, Options{Start: poor, Exact: exact}), Request{Settings: poor.Settings}, settled)
		if kept := s.Fit.Objective == poor.Objective; kept != exact {
			t.Errorf("exact %v: f went from %v to %v", exact, poor.Objective, s.Fit.Objective)
		}
	}
}

func TestFailedJobLeavesTheOthers(t *testing.T) {
	w := start(t, hard(t, engine.Linear, 40, 12), Options{Scheme: validate.Scheme{Assigned: slices.Repeat([]string{"one"}, 40)}})
	s := until(t, w, Request{Settings: setting(t, w, 2, 2, 0)}, idle)
	if s.Jobs[HeldOut].Err == nil || s.HeldOut != nil || s.Fit == nil || s.Stability == nil {
		t.Errorf("with a single fold: %+v", s.Jobs)
	}
}

func TestPanicComesBackAsACrash(t *testing.T) {
	w := start(t, hard(t, engine.Linear, 40, 12), Options{})
	w.Submit(Request{Settings: setting(t, w, 2, 2, 0), Also: []Job{Correlate}, Feature: Feature{engine.X, 99}})
	for s := range w.Snapshots() {
		if s.Crash != nil {
			if !strings.Contains(s.Crash.Error(), "correlate.go") {
				t.Errorf("the crash has no stack: %v", s.Crash)
			}
			return
		}
	}
}

func TestMemoryStaysLevelOver10000Refits(t *testing.T) {
	if testing.Short() {
		t.Skip("10,000 refits")
	}
	w := start(t, hard(t, engine.Linear, 10, 3), Options{})
	var heap []uint64
	for k := 1; k <= 10000; k++ {
		until(t, w, Request{Settings: setting(t, w, 1+k%3, 1, float64(k)/1e4)}, settled)
		if k%5000 == 0 {
			until(t, w, Request{Settings: setting(t, w, 1, 1, 0)}, idle)
			var stats runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&stats)
			heap = append(heap, stats.HeapAlloc)
		}
	}
	t.Logf("live heap after 5,000 and 10,000 refits: %v bytes", heap)
	if heap[1] > heap[0]+512<<10 {
		t.Errorf("the heap grew from %d to %d bytes", heap[0], heap[1])
	}
}

func TestMemoryForgetsTheLeastRecentlyUsed(t *testing.T) {
	m := newCache[int](10)
	m.put("a", 1, 4)
	m.put("b", 2, 4)
	m.get("a")
	m.put("c", 3, 4)
	if got := slices.Sorted(maps.Keys(m.entries)); !slices.Equal(got, []string{"a", "c"}) {
		t.Errorf("it holds %v", got)
	}
	m.put("huge", 4, 99)
	if value, _ := m.get("huge"); value != 4 || len(m.entries) != 1 {
		t.Errorf("it holds %d entries, and %d for the latest", len(m.entries), value)
	}
}
