package tui

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/model"
	sampledata "github.com/gpna/gpna/sample_data"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout/layouttest"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/screen/screentest"
)

func TestOpensABuiltInStudyWithEverythingFilledIn(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("it resamples two whole studies")
	}
	d := drive(t, Options{Sample: sampledata.All()[1]})
	s := d.session
	cold, err := engine.Solve(t.Context(), s.Study.Data, engine.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	d.send(tea.WindowSizeMsg{Width: 100, Height: 44}).shows("gpna", "simulated", "▸ s₁ X size", "c  agreement", "converged", "odds ratio", "threshold", "%",
		"f "+plot.Digits(cold.Objective, 3), "AUC "+screen.TwoPlaces(s.Now().HeldOut.Combined.Pooled.Of(metrics.Headline(engine.Logistic))))
	for v, view := range cold.Views {
		for _, j := range view.Support() {
			d.shows(s.Study.Views[v].Features[j])
		}
	}
	d.do("Data").click("Study ").click("Study ").shows("Built-in studies").click("glucose").shows("glucose", "Held out: R²")
}

func TestKeysMoveTheSliders(t *testing.T) {
	t.Parallel()
	d := drive(t, awkward(t, engine.Logistic))
	s := d.session
	for _, step := range []struct {
		keys   string
		s1     int
		a, c   float64
		manual bool // c
	}{
		{"right", 4, 4.0 / 7, 1.0 / 7, false},
		{"shift+right", 7, 0.7, 0.1, false},
		{"left enter 7 enter", 7, 0.7, 0.1, false},
		{"down down down down right", 7, 0.7, 0.2, true},
		{"enter 0 , 5 enter", 7, 0.7, 0.5, true},
		{"enter 9 esc", 7, 0.7, 0.5, true},
		{"L H H H H H", 7, 0.7, 0, true},
		{"left", 7, 0.7, 0, true},
		{"enter 3 enter u", 7, 0.7, 0, true},
		{"U", 7, 0.7, 3, true},
		{"a", 7, 0.7, 0.1, false},
		{"up up enter 2 enter", 7, 2, 0.1, false},
		{"enter auto enter", 7, 0.7, 0.1, false},
	} {
		d.keys(step.keys).until(func() bool { return s.Now().Status(worker.Fit).Finished })
		got := s.Shown.Settings
		if got.Size[engine.X] != step.s1 || got.Weight[engine.X].Value != step.a || got.Agreement != (engine.Param{Value: step.c, Manual: step.manual}) {
			t.Fatalf("after %q the fit has %+v", step.keys, got)
		}
	}
	d.keys("up up enter 9 9 enter").shows("a whole number from 0 to 14").keys("backspace enter").shows("9 of 14")
}

func TestADragIsOneStepToUndo(t *testing.T) {
	t.Parallel()
	d := drive(t, awkward(t, engine.Linear))
	d.mouse(tea.MouseActionPress, 19, 3)
	for x := 20; x < 60; x++ {
		d.mouse(tea.MouseActionMotion, x, 15) // it holds on, wherever the pointer strays
	}
	d.mouse(tea.MouseActionRelease, 60, 15).mouse(tea.MouseActionMotion, 8, 3)
	if got := d.session.Settings.Size; got != [2]int{3, 14} {
		t.Errorf("the drag gave sizes %v", got)
	}
	d.keys("u").shows("3 of 14").hides("14 of 14").keys("u").shows("nothing to undo")
}

func TestAnOldFitIsLabelledAndShowsNoFigures(t *testing.T) {
	t.Parallel()
	d := drive(t, awkward(t, engine.Logistic))
	heldOut := screen.TwoPlaces(d.session.Now().HeldOut.Combined.Pooled.Of(metrics.Headline(engine.Logistic)))
	d.shows("AUC " + heldOut).keys("right").shows(screen.StaleLabel).hides("AUC " + heldOut).hides("%")
	d.keys("Evaluate").shows(screen.StaleLabel).settle().hides(screen.StaleLabel)
}

func TestBurstOfSliderMovesEndsOnTheLast(t *testing.T) {
	t.Parallel()
	d := drive(t, awkward(t, engine.Logistic))
	for k := range 1000 {
		d.keys([]string{"right", "right", "left", "left"}[k%4])
		d.drain()
	}
	if got := d.do("right").session.Shown; got.Settings.Size[engine.X] != 4 || len(got.Views[engine.X].Selected) != 4 || got.Stage != worker.Settled {
		t.Errorf("the burst ended on %+v", got.Fit)
	}
}

func TestIdleExplorerSetsNoTimer(t *testing.T) {
	t.Parallel()
	d := drive(t, awkward(t, engine.Linear))
	d.until(func() bool { return !d.ticking })
	if _, cmd := d.Update(screentest.Key("down")); cmd != nil {
		t.Error("a key that changed no setting left a command running")
	}
}

func TestPinLeaveOutAndFind(t *testing.T) {
	t.Parallel()
	d := drive(t, awkward(t, engine.Linear))
	s := d.session
	d.do("/ Z 1 2 enter").shows("z12").do("p").shows("z12 is pinned", "▪ z12")
	if !slices.Contains(s.Shown.Views[engine.Z].Support(), 12) {
		t.Error("the pinned feature is not selected")
	}
	d.do("d").shows("✗ z12", "left out")
	if len(s.Settings.Pinned[engine.Z]) != 0 || slices.Contains(s.Shown.Views[engine.Z].Support(), 12) {
		t.Error("the feature that was left out is still pinned or selected")
	}
	d.do("d").shows("free again")
	d.do("/ backspace 3 enter p").shows("z13 is constant")
	d.do("/ q q enter").shows("No feature has such a name").do("p enter esc").hides("No feature")
	if d.quit {
		t.Error("a typed q quitted")
	}
}

func TestPinningBeyondTheSizeRaisesIt(t *testing.T) {
	t.Parallel()
	d := drive(t, awkward(t, engine.Linear))
	d.do("enter 1 enter ] p / x 9 enter p")
	if s := d.session.Shown.Settings; s.Size[engine.X] != 2 || len(s.Pinned[engine.X]) != 2 {
		t.Errorf("settings %+v", s)
	}
	d.do("esc esc left").shows("2 of 14")
}

func TestDetailShowsCorrelatedFeatures(t *testing.T) {
	t.Parallel()
	d := drive(t, awkward(t, engine.Cox))
	d.keys("/ 遺 enter").do("enter").shows("遺伝子の発現量", "feature 3", "Most correlated")
	strongest := d.session.Latest.Similar[engine.Z][0]
	d.shows(fmt.Sprintf("%+.2f", strongest.R)).do("esc").shows("Objective")
}

func TestEachFamilySpeaksItsLanguage(t *testing.T) {
	t.Parallel()
	for family, words := range map[engine.Family][]string{
		engine.Linear:   {"R²", "/unit", "Observed and predicted", "covariates only"},
		engine.Logistic: {"odds ratio", "état = 病気", "ROC curve", "no features"},
		engine.Poisson:  {"rate ratio", "deviance"},
		engine.Cox:      {"hazard ratio", "Harrell's C", "Survival by risk", "at risk"},
	} {
		d := drive(t, awkward(t, family)).send(tea.WindowSizeMsg{Width: 160, Height: 48})
		d.shows(words[:2]...).do("Evaluate").shows(words[2:]...)
	}
}

func TestEscapePausesTheWork(t *testing.T) {
	t.Parallel()
	d := drive(t, awkward(t, engine.Linear))
	d.do("right esc").shows("paused")
	if !d.session.Now().Request.Paused {
		t.Error("the worker was not told")
	}
	d.do("esc").hides("paused").shows("%")
}

func TestPickerAsksForTheOutcomeAndItsClass(t *testing.T) {
	t.Parallel()
	files := awkwardStudy(t, 2)
	d := drive(t, Options{Files: &files})
	d.shows("Which column is the outcome?", "état", "months")
	d.do("/ g r enter").shows("Which classes should be told apart?").do("esc").shows("Which column").do("enter").click("mid  ").shows("for grade = mid")
	d.shows(" in Data").do("Data").hides(" in Data").do("enter").click("level").shows("level (linear)", "warning")
	d.do("[").shows("Matched by", "méthylation")
}

func TestUnreadableFilesEndTheExplorerWithTheError(t *testing.T) {
	t.Parallel()
	files := awkwardStudy(t, 2)
	files.Outcome.Path += ".absent"
	d := drive(t, Options{Files: &files})
	if d.until(func() bool { return d.quit }); d.fatal == nil || !strings.Contains(d.fatal.Error(), "outcome.csv.absent") {
		t.Errorf("the error is %v", d.fatal)
	}
}

func TestWritingNeverOverwritesAndReopensExactly(t *testing.T) {
	t.Parallel()
	o := awkward(t, engine.Logistic)
	d := drive(t, o)
	d.do("w").shows("Wrote ")
	saved := d.session.Shown
	d.do("right w").do("e enter")
	written := d.close().Written
	if len(written) != 5 || len(slices.Compact(slices.Sorted(slices.Values(written)))) != 5 {
		t.Fatalf("it wrote %q", written)
	}
	if page, err := os.ReadFile(written[4]); err != nil || !bytes.Contains(page, []byte("<svg")) {
		t.Errorf("the report has no figure: %v", err)
	}

	var err error
	if o.Start, err = model.Load(written[0]); err != nil {
		t.Fatal(err)
	}
	reopened := drive(t, o).session.Shown
	if reopened.Objective != saved.Objective || !floats.EqualApprox(reopened.Score, saved.Score, 1e-12) {
		t.Errorf("f is %v, and was %v; or the blended scores differ", reopened.Objective, saved.Objective)
	}
}

func TestQuittingWaitsForTheFiles(t *testing.T) {
	t.Parallel()
	d := drive(t, awkward(t, engine.Linear))
	d.keys("right w q").shows("Quitting once").until(func() bool { return d.quit })
	if result := d.close(); len(result.Written) != 2 || result.Fit.Fit.Settings.Size[engine.X] != 4 {
		t.Errorf("it wrote %q, of sizes %v", result.Written, result.Fit.Fit.Settings.Size)
	}
}

func TestTooSmallSaysSoAndObeysOnlyQuit(t *testing.T) {
	t.Parallel()
	d := drive(t, awkward(t, engine.Linear))
	d.send(tea.WindowSizeMsg{Width: 79, Height: 24}).keys("right").shows("too small")
	d.send(tea.WindowSizeMsg{Width: 80, Height: 24}).hides("4 of 14")
}

func TestASCIIScreensHoldNothingElse(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("it tunes a whole study")
	}
	d := drive(t, Options{Sample: sampledata.All()[2], Settings: awkward(t, engine.Linear).Settings})
	d.theme = themes.Plain(true)
	for _, keys := range []string{"right", "] p down d", "enter", "esc esc m", "Evaluate", "]", "]", "v", "]", "]", "]", "Data", "] + enter", "]", "Signals", "Learn", "Fit ?", "end", "esc e"} {
		d.do(keys)
		for _, size := range []tea.WindowSizeMsg{{Width: 160, Height: 48}, {Width: 80, Height: 24}} {
			layouttest.ASCII(t, d.send(size).View())
		}
	}
}

func TestARefitIsPlayedUnlessThatIsSwitchedOff(t *testing.T) {
	t.Parallel()
	d := drive(t, awkward(t, engine.Logistic))
	d.keys("shift+right").until(func() bool { return !d.session.Stale() })
	first := d.session.Shown.Frames[0]
	d.shows("► step 1 of", "f "+plot.Digits(first.Terms.Total(), 3)).settle().shows("converged", "s₁ 3 → 6: ", " in, ")
	d.do("m end left home").keys("shift+right").until(func() bool { return !d.session.Stale() }).hides("► step")
	d.settle().keys("r").until(func() bool { return strings.Contains(d.View(), "► step 1 of") }).shows("cold").keys("r").hides("► step")
}

func TestAFailedWriteAsksForAnotherPlace(t *testing.T) {
	t.Parallel()
	o := awkward(t, engine.Linear)
	o.Folder = filepath.Join(t.TempDir(), "gone")
	d, other := drive(t, o), filepath.Join(t.TempDir(), "new")
	d.do("w").shows("cannot write").keys("ctrl+u").send(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(other), Paste: true}).do("enter").shows("Wrote ")
	if written, _ := os.ReadDir(other); len(written) != 2 {
		t.Errorf("it wrote %v", written)
	}
}

func TestHelpFitsItsScreenAndCanBeSearched(t *testing.T) {
	t.Parallel()
	d := drive(t, awkward(t, engine.Linear)).do("?").shows("Help: Fit", "choose a slider", "lessons").hides("false signals")
	d.keys("/ f a l s e").shows("On the Signals screen", "false signals").hides("choose a slider").keys("esc esc").shows("Objective")
}

func TestSignalsAreSampledOnceAndMarkTheLists(t *testing.T) {
	t.Parallel()
	d := drive(t, awkward(t, engine.Linear)).do("Signals").shows("rate of 10%")
	d.keys("left").shows("rate of 5%").keys("L L L L L").shows("rate of 50%")
	if d.do("P").do("Fit").shows("S1", "▪").keys("Signals").shows("rate of 50%").do("e enter"); len(d.files.close()) != 1 {
		t.Fatalf("it wrote %q", d.files.close())
	}
	if page, _ := os.ReadFile(d.files.close()[0]); !bytes.Contains(page, []byte("--fdr 0.5")) {
		t.Error("the report is not at the screen's rate")
	}
	d.do("v").shows("beyond the pinned")
}

func TestTheClinicalThresholdMovesWithoutARefit(t *testing.T) {
	t.Parallel()
	d := drive(t, awkward(t, engine.Logistic)).do("Evaluate [ [").shows("Calibration", "Decision curve", "50%")
	submitted := d.session.submitted
	if d.keys("shift+left shift+left right").shows("31%").click("━").shows(" 1%"); d.session.submitted != submitted {
		t.Error("moving the threshold made a request")
	}
	drive(t, awkward(t, engine.Cox)).do("Evaluate [ [").shows("1 of 3").keys("left").shows("3 of 3")
}
