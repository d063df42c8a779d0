package tui

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/bubbles/key"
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
)

func TestOpensABuiltInStudyWithEverythingFilledIn(t *testing.T) {
	if testing.Short() {
		t.Skip("it resamples two whole studies")
	}
	d := drive(t, Options{Sample: sampledata.All()[0]})
	s := d.session
	cold, err := engine.Solve(t.Context(), s.study.Data, engine.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	d.send(tea.WindowSizeMsg{Width: 80, Height: 30}).shows("▸ s₁", "logistic, 1 = yes", "converged", "AUC held out", " OR ", "%", plot.Digits(cold.Objective, 4),
		figure(s.now().HeldOut.Combined.Pooled.Of(metrics.Headline(engine.Logistic))))
	for v, view := range cold.Views {
		for _, j := range view.Support() {
			d.shows(s.study.Views[v].Features[j])
		}
	}
	d.do("o").shows("Built-in studies", "glucose").do("down enter").shows("glucose", "R² held out")
}

func TestKeysMoveTheSliders(t *testing.T) {
	d := drive(t, awkward(t, engine.Logistic))
	s := d.session
	for _, step := range []struct {
		keys   string
		s1     int
		a, c   float64
		manual bool // c
	}{
		{"right", 4, 4.0 / 7, 1.0 / 7, false},
		{"shift+right", 5, 5.0 / 8, 1.0 / 8, false},
		{"enter 7 enter", 7, 0.7, 0.1, false},
		{"down down down down right", 7, 0.7, 0.12, true},
		{"0 , 5 enter", 7, 0.7, 0.5, true},
		{"9 esc", 7, 0.7, 0.5, true},
		{"home", 7, 0.7, 0, true},
		{"left", 7, 0.7, 0, true},
		{"u", 7, 0.7, 0.5, true},
		{"U", 7, 0.7, 0, true},
		{"a", 7, 0.7, 0.1, false},
		{"up up 2 enter", 7, 2, 0.1, false},
		{"enter auto enter", 7, 0.7, 0.1, false},
	} {
		d.keys(step.keys).until(func() bool { return s.now().Status(worker.Fit).Finished })
		got := s.shown.Settings
		if got.Size[engine.X] != step.s1 || got.Weight[engine.X].Value != step.a || got.Agreement != (engine.Param{Value: step.c, Manual: step.manual}) {
			t.Fatalf("after %q the fit has %+v", step.keys, got)
		}
	}
	d.keys("up up 9 9 enter").shows("a whole number from 0 to 14").keys("backspace enter").shows("9 of 14")
}

func TestADragIsOneStepToUndo(t *testing.T) {
	d := drive(t, awkward(t, engine.Linear))
	d.mouse(tea.MouseActionPress, 12, 3)
	for x := 13; x < 60; x++ {
		d.mouse(tea.MouseActionMotion, x, 15) // it holds on, wherever the pointer strays
	}
	d.mouse(tea.MouseActionRelease, 60, 15).mouse(tea.MouseActionMotion, 8, 3)
	if got := d.session.settings.Size; got != [2]int{3, 14} {
		t.Errorf("the drag gave sizes %v", got)
	}
	d.keys("u").shows("3 of 14").hides("14 of 14").keys("u").shows("nothing to undo")
}

func TestAnOldFitIsLabelledAndShowsNoFigures(t *testing.T) {
	d := drive(t, awkward(t, engine.Logistic))
	heldOut := figure(d.session.now().HeldOut.Combined.Pooled.Of(metrics.Headline(engine.Logistic)))
	d.shows("combined " + heldOut).keys("right").shows(staleLabel).hides("combined " + heldOut).hides("%")
	d.keys("A").shows(staleLabel).settle().hides(staleLabel)
}

func TestBurstOfSliderMovesEndsOnTheLast(t *testing.T) {
	d := drive(t, awkward(t, engine.Logistic))
	for k := range 1000 {
		d.keys([]string{"right", "right", "left", "left"}[k%4])
		d.drain()
	}
	if got := d.do("right").session.shown; got.Settings.Size[engine.X] != 4 || len(got.Views[engine.X].Selected) != 4 || got.Stage != worker.Settled {
		t.Errorf("the burst ended on %+v", got.Fit)
	}
}

func TestIdleExplorerSetsNoTimer(t *testing.T) {
	d := drive(t, awkward(t, engine.Linear))
	d.until(func() bool { return !d.ticking })
	if _, cmd := d.Update(keyMsg("down")); cmd != nil {
		t.Error("a key that changed no setting left a command running")
	}
}

func TestPinLeaveOutAndFind(t *testing.T) {
	d := drive(t, awkward(t, engine.Linear))
	s := d.session
	d.do("z / Z 1 2 enter").shows("z12").do("p").shows("z12 is pinned", "▪ z12")
	if !slices.Contains(s.shown.Views[engine.Z].Support(), 12) {
		t.Error("the pinned feature is not selected")
	}
	d.do("d").shows("✗ z12", "left out")
	if len(s.settings.Pinned[engine.Z]) != 0 || slices.Contains(s.shown.Views[engine.Z].Support(), 12) {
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
	d := drive(t, awkward(t, engine.Linear))
	d.do("1 enter x p / x 9 enter p")
	if s := d.session.shown.Settings; s.Size[engine.X] != 2 || len(s.Pinned[engine.X]) != 2 {
		t.Errorf("settings %+v", s)
	}
	d.do("esc esc left").shows("2 of 14")
}

func TestDetailShowsCorrelatedFeatures(t *testing.T) {
	d := drive(t, awkward(t, engine.Cox))
	d.click("x/z").keys("x / 遺 enter").do("enter").shows("遺伝子の発現量", "feature 3", "Most correlated", "Against ")
	strongest := d.session.latest.Similar[engine.Z][0]
	d.shows(fmt.Sprintf("%+.2f", strongest.R)).do("esc").shows("Objective")
}

func TestReplayRevealsEachIteration(t *testing.T) {
	d := drive(t, awkward(t, engine.Logistic))
	fit, total := d.tabs[0].screen.(*fitScreen), len(d.session.shown.Trace)
	d.keys("r")
	for k := range total + 1 {
		d.shows(fmt.Sprintf("► %d of %d", k, total)).send(fit.replay)
	}
	d.hides("►")
}

func TestEachFamilySpeaksItsLanguage(t *testing.T) {
	for family, words := range map[engine.Family][]string{
		engine.Linear:   {"R²", "Observed and predicted", "age"},
		engine.Logistic: {"odds ratio", "ROC curve", "1 = 病気"},
		engine.Poisson:  {"rate ratio", "deviance"},
		engine.Cox:      {"hazard ratio", "Harrell's C", "Survival by risk group", "event = 病気"},
	} {
		drive(t, awkward(t, family)).send(tea.WindowSizeMsg{Width: 160, Height: 48}).shows(words...)
	}
}

func TestStepsAndCompareFollowTheSettings(t *testing.T) {
	d := drive(t, awkward(t, engine.Logistic))
	d.do("S").shows("Iteration 1 of", "refined").do("p").keys("right").shows("paper")
	d.do("F right C").shows("GPNA paper", "GraSP")
	if got := d.session.now().Comparison.Settings.Size; got != [2]int{4, 3} {
		t.Errorf("the comparison is of sizes %v", got)
	}
}

func TestEscapePausesTheWork(t *testing.T) {
	d := drive(t, awkward(t, engine.Linear))
	d.do("right esc").shows("paused")
	if !d.session.now().Request.Paused {
		t.Error("the worker was not told")
	}
	d.do("esc").hides("paused").shows("%")
}

func TestPickerAsksForTheOutcomeAndItsClass(t *testing.T) {
	files := awkwardStudy(t, 2)
	d := drive(t, Options{Files: &files})
	d.shows("Which column is the outcome?", "état", "months")
	d.do("/ g r enter").shows("Which classes should be told apart?").do("esc").shows("Which column").do("enter").click("mid  ").shows("logistic, 1 = mid")
	d.do("o").click("level").shows("linear", "warnings: D")
	d.do("D").shows("Warnings", "Matched by", "méthylation").hides("warnings: D")
}

func TestUnreadableFilesEndTheExplorerWithTheError(t *testing.T) {
	files := awkwardStudy(t, 2)
	files.Outcome.Path += ".absent"
	d := drive(t, Options{Files: &files})
	if d.until(func() bool { return d.quit }); d.fatal == nil || !strings.Contains(d.fatal.Error(), "outcome.csv.absent") {
		t.Errorf("the error is %v", d.fatal)
	}
}

func TestWritingNeverOverwritesAndReopensExactly(t *testing.T) {
	o := awkward(t, engine.Logistic)
	d := drive(t, o)
	d.do("V").do("b w").until(func() bool { return len(d.files.wanted) == 0 }).settle().shows("Wrote ")
	saved := d.session.shown
	d.do("F right w").do("e")
	written := d.close().Written
	if len(written) != 5 || len(slices.Compact(slices.Sorted(slices.Values(written)))) != 5 {
		t.Fatalf("it wrote %q", written)
	}
	if page, err := os.ReadFile(written[4]); err != nil || !bytes.Contains(page, []byte("<svg")) {
		t.Errorf("the report has no figure: %v", err)
	}

	var err error
	if o.Start, err = model.Load(written[1]); err != nil {
		t.Fatal(err)
	}
	reopened := drive(t, o).session.shown
	if reopened.Objective != saved.Objective || !floats.EqualApprox(reopened.Score, saved.Score, 1e-12) {
		t.Errorf("f is %v, and was %v; or the blended scores differ", reopened.Objective, saved.Objective)
	}
}

func TestQuittingWaitsForTheFiles(t *testing.T) {
	d := drive(t, awkward(t, engine.Linear))
	d.keys("right w q").shows("Quitting once").until(func() bool { return d.quit })
	if result := d.close(); len(result.Written) != 2 || result.Fit.Fit.Settings.Size[engine.X] != 4 {
		t.Errorf("it wrote %q, of sizes %v", result.Written, result.Fit.Fit.Settings.Size)
	}
}

func TestAFailedWriteIsToldAndLosesNothing(t *testing.T) {
	o := awkward(t, engine.Linear)
	o.Folder = filepath.Join(t.TempDir(), "gone")
	d := drive(t, o)
	if d.do("w"); !d.session.notice.bad {
		t.Fatalf("the notice is %+v", d.session.notice)
	}
	if err := os.Mkdir(o.Folder, 0o755); err != nil {
		t.Fatal(err)
	}
	d.do("w").shows("Wrote ")
}

func TestTooSmallSaysSoAndObeysOnlyQuit(t *testing.T) {
	d := drive(t, awkward(t, engine.Linear))
	d.send(tea.WindowSizeMsg{Width: 79, Height: 24}).keys("right").shows("too small")
	d.send(tea.WindowSizeMsg{Width: 80, Height: 24}).hides("4 of 14")
}

func TestHelpListsEveryKey(t *testing.T) {
	d := drive(t, awkward(t, engine.Linear))
	help := strings.Join(helpLines(themes.Plain(false), d.settings(), d.tabs, 80), "\n")
	for _, binding := range []key.Binding{keys.vertical, keys.horizontal, keys.coarse, keys.auto, keys.zero, keys.undo, keys.lists, keys.replay,
		keys.pin, keys.leaveOut, keys.sort, keys.filter, keys.heldOut, keys.best, keys.axis, keys.pair, keys.class, keys.sizeMap, keys.suggestion, keys.nextView, keys.nested,
		keys.screen, keys.write, keys.report, keys.open, keys.theme, keys.back, keys.quit} {
		if !strings.Contains(help, "\n   "+binding.Help().Key+" ") {
			t.Errorf("the help lacks %q", binding.Help().Key)
		}
	}
}

func TestASCIIScreensHoldNothingElse(t *testing.T) {
	if testing.Short() {
		t.Skip("it tunes a whole study")
	}
	d := drive(t, Options{Sample: sampledata.All()[1], Settings: awkward(t, engine.Linear).Settings})
	d.theme = themes.Plain(true)
	for _, keys := range []string{"right", "x p down d", "enter", "esc esc A", "V", "c", "m", "S", "C", "D", "?", "end", "esc o"} {
		d.do(keys)
		for _, size := range []tea.WindowSizeMsg{{Width: 160, Height: 48}, {Width: 80, Height: 24}} {
			layouttest.ASCII(t, d.send(size).View())
		}
	}
}
