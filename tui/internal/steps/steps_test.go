package steps

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/simulate"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/lab"
	"github.com/gpna/gpna/tui/internal/layout/layouttest"
)

var plain = themes.Plain(false)

// record runs the real solver on correlated features, which need backtracking and exchanges.
func record(t testing.TB, family engine.Family, settings engine.Settings) Run {
	t.Helper()
	drawn, err := simulate.Generate(t.Context(), simulate.Options{Family: family, Samples: 60, Features: [2]int{40, 30}, Size: [2]int{4, 3}, Rho: 0.8, Seed: 3})
	if err != nil {
		t.Fatal(err)
	}
	design, err := engine.NewDesign(t.Context(), drawn.Data)
	if err != nil {
		t.Fatal(err)
	}
	settings.Size = [2]int{6, 4}
	run, fitter := Run{Truth: [2][]int{drawn.Truth[0].Columns, drawn.Truth[1].Columns}}, engine.NewFitter(design)
	if settings.Solver != engine.Paper {
		run.Method = lab.Refined
	}
	options := engine.Options{Search: engine.SearchQuick, Explain: func(s engine.Step) { run.Steps = append(run.Steps, s) }}
	if run.Fit, err = fitter.Fit(t.Context(), settings, options); err != nil {
		t.Fatal(err)
	}
	if run.Lipschitz, err = fitter.Lipschitz(t.Context(), settings); err != nil {
		t.Fatal(err)
	}
	return run
}

func eachRun(t *testing.T, test func(*testing.T, Run)) {
	families := engine.Families()
	if testing.Short() {
		families = families[:1]
	}
	for _, family := range families {
		for name, settings := range map[string]engine.Settings{
			"paper":   {Solver: engine.Paper, Agreement: engine.Fixed(1), MaxIter: 30},
			"refined": {},
			"pinned":  {Pinned: [2][]int{{39}, {0, 1, 2, 3}}, Scale: engine.ScaleMinMax},
		} {
			t.Run(fmt.Sprintf("%s/%s", family, name), func(t *testing.T) { test(t, record(t, family, settings)) })
		}
	}
}

// everyFrame returns the player at each of its frames, in order.
func everyFrame(run Run) []Model {
	var frames []Model
	for position := range run.Last() + 1 {
		frames = append(frames, run.At(position))
	}
	return frames
}

// heldValues maps each held column to its bar.
func heldValues(p panel) map[int]float64 {
	values := map[int]float64{}
	for _, r := range p.rows[:p.held()] {
		values[r.column] = r.value
	}
	return values
}

func sameValues(a, b map[int]float64) bool {
	for column, value := range a {
		if math.Abs(value-b[column]) > 1e-9*math.Abs(value) {
			return false
		}
	}
	return len(a) == len(b)
}

func TestFramesAgreeWithTheTrace(t *testing.T) {
	eachRun(t, func(t *testing.T, run Run) {
		if len(run.Steps) != len(run.Fit.Trace) {
			t.Fatalf("%d steps for a trace of %d", len(run.Steps), len(run.Fit.Trace))
		}
		var point [2]map[int]float64 // as the frames have left it
		f := run.Fit.Initial
		for _, m := range everyFrame(run) {
			if m.atEnd() {
				break
			}
			step, at, traced := run.Steps[m.iteration], m.frames()[m.frame], run.Fit.Trace[m.iteration]
			panels, _ := m.scene(plain)
			screen := m.View(plain, 80, 21)
			for _, v := range engine.EachView(2) {
				shown := heldValues(panels[v])
				if point[v] == nil { // a cold start has only the pinned features
					if point[v] = shown; len(shown) != len(run.Fit.Settings.Pinned[v]) {
						t.Fatalf("the first frame shows %v", shown)
					}
				}
				switch at.stage {
				case gradientStage, conditionsStage:
					if !sameValues(shown, point[v]) {
						t.Fatalf("iteration %d, %v shows %v after %v", step.Number, at.stage, shown, point[v])
					}
				case moveStage, cutStage, trialStage:
					checkThreshold(t, panels[v], step.Size[v], run.Fit.Settings.Pinned[v])
					if at.stage == trialStage && step.Trials[at.trial].Accepted {
						point[v] = shown
						layouttest.Shows(t, screen, "With α = "+stepSize(traced.Alpha))
					}
				case newtonStage, exchangeStage:
					if moved := !sameValues(shown, point[v]); moved && traced.Kind == engine.GradientStep {
						t.Fatalf("iteration %d moves after its gradient step", step.Number)
					}
					point[v] = shown
				}
			}
			if m.frame == len(m.frames())-1 {
				after, before := apart(traced.Objective, f)
				layouttest.Shows(t, screen, before+" → "+after, fmt.Sprintf("Iteration %d of %d", step.Number, len(run.Steps)))
				if accepted := strings.Contains(screen, "✓ f(v)"); accepted != (traced.Kind == engine.NewtonStep) {
					t.Fatalf("a %v step is shown as:\n%s", traced.Kind, screen)
				}
				f = traced.Objective
			}
		}
		for _, v := range engine.EachView(2) {
			want := map[int]float64{}
			for _, c := range run.Fit.Views[v].Selected {
				if want[c.Column] = c.Scaled; run.Fit.Settings.Scale != engine.ScaleStandard {
					want[c.Column] = c.Value * c.SD
				}
			}
			if !sameValues(point[v], want) {
				t.Errorf("the frames end on %v, but the fit is %v", point[v], want)
			}
		}
	})
}

// checkThreshold checks the drawn line against the solver's own threshold.
func checkThreshold(t *testing.T, p panel, size int, pinned []int) {
	t.Helper()
	least := math.Inf(1)
	for _, r := range p.rows {
		if magnitude := max(math.Abs(r.value), math.Abs(r.ghost)); r.held && !slices.Contains(pinned, r.column) {
			least = min(least, magnitude)
		} else if !r.held && len(pinned) < size && magnitude > p.threshold*(1+1e-9) {
			t.Fatalf("%+v is dropped, but is above the threshold %g", r, p.threshold)
		}
	}
	if p.held() != size || len(pinned) < size && math.Abs(least-p.threshold) > 1e-9*least {
		t.Fatalf("%d of %d are kept, down to %g, with a threshold of %g", p.held(), size, least, p.threshold)
	}
}

func TestEveryKindOfFrameIsShownWholeAt80Columns(t *testing.T) {
	seen, failedTrial := map[stage]bool{}, false
	eachRun(t, func(t *testing.T, run Run) {
		for _, m := range everyFrame(run) {
			for _, theme := range []*themes.Theme{plain, themes.Plain(true)} {
				screen := m.View(theme, 80, 21)
				layouttest.Exact(t, screen, 80, 21)
				_, words := m.scene(theme)
				layouttest.Shows(t, screen, words.formulas...)
				layouttest.Shows(t, screen, strings.Fields(theme.Spell(words.sentence))...)
				if theme.ASCII {
					layouttest.ASCII(t, screen)
				}
				failedTrial = failedTrial || strings.Contains(screen, "✗ trial 1")
			}
			seen[m.frames()[m.frame].stage] = true
		}
	})
	if len(seen) != int(certificateStage)+1 || !failedTrial {
		t.Errorf("the runs have only the stages %v; a failed trial: %v", seen, failedTrial)
	}
}

func TestEverySizeIsFilled(t *testing.T) {
	run := record(t, engine.Linear, engine.Settings{})
	run.Names[engine.X] = slices.Repeat([]string{"基因 with a very long name, é"}, 40)
	for k, m := range append(everyFrame(run), Run{Trace: lab.Trace{Fit: run.Fit}}.At(0)) {
		for _, size := range [][2]int{{0, 0}, {1, 1}, {k, 5 + k%20}, {110 + k, 40}} {
			layouttest.Exact(t, m.View(plain, size[0], size[1]), size[0], size[1])
		}
	}
}

func TestConditionsAreTickedAsTheSolverFoundThem(t *testing.T) {
	run := record(t, engine.Logistic, engine.Settings{Solver: engine.Paper})
	for _, m := range everyFrame(run) {
		if m.frames()[m.frame].stage == conditionsStage {
			for k, holds := range run.Steps[m.iteration].Switch.Conditions() {
				layouttest.Shows(t, m.View(plain, 80, 21), fmt.Sprintf("%s %d)", map[bool]string{true: "✓", false: "✗"}[holds], k+1))
			}
		}
	}
}

func TestTruthIsMarked(t *testing.T) {
	run := record(t, engine.Linear, engine.Settings{})
	support := run.Fit.Views[engine.X].Support()
	run.Truth[engine.X] = []int{support[0], support[1], run.Fit.Views[engine.X].Next}
	layouttest.Shows(t, run.At(run.Last()).View(plain, 80, 30), "✓ 2 true  ✗ 4 false  ○ 1 missed",
		fmt.Sprintf("✓  X%d ", support[0]+1), fmt.Sprintf("✗  X%d ", support[2]+1), fmt.Sprintf("○  X%d ", run.Truth[engine.X][2]+1))
}

func TestCertificateClaimsNoMoreThanItProves(t *testing.T) {
	for _, c := range []struct {
		stop             engine.Stop
		alpha, lipschitz float64
		want             string
	}{
		{engine.Converged, 2, 4, "does not prove"},
		{engine.Converged, 2, 4, "✓ α ≥ 1/L_f = 1/4.00 = 0.250"},
		{engine.Converged, 0.1, 4, "not the global one"},
		{engine.Converged, 0.1, math.Inf(1), "there is no L_f"},
		{engine.Converged, 0.1, math.Inf(1), "does not prove"},
		{engine.Converged, 0, 4, "has room"},
		{engine.Converged, math.Inf(1), 4, "this is the global minimum"},
		{engine.IterationLimit, 2, 4, "nothing is certified"},
	} {
		fit := &engine.Fit{Stop: c.stop, Certificate: engine.Certificate{Alpha: c.alpha}}
		words := narrator{theme: plain, fit: fit}.certificate(c.lipschitz)
		layouttest.Shows(t, words.sentence+strings.Join(words.formulas, "\n"), c.want)
	}
}

func TestTheLimitOnAlphaSkipsAViewThatIsAllPinned(t *testing.T) {
	c := engine.Certificate{Alpha: 4, Smallest: [2]float64{0, 2}, Steepest: [2]float64{3, 0.5}}
	layouttest.Shows(t, largestAlpha(c), "Z's", "2.00/0.500 = 4.00")
}

func BenchmarkView(b *testing.B) {
	m := everyFrame(record(b, engine.Linear, engine.Settings{}))[2]
	for b.Loop() {
		m.View(plain, 160, 45)
	}
}
