package tui

import (
	"math"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/model"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/tui/internal/screen"
)

// suggesting leaves every setting to the suggestion.
func suggesting(o Options) Options {
	o.Settings, o.Given = nil, func(*study.Study) (engine.Settings, error) { return engine.Settings{}, nil }
	return o
}

// opening returns an explorer whose study has just opened.
func opening(t *testing.T, o Options) *driver {
	d := start(t, o)
	return d.until(func() bool { return d.session != nil })
}

func (d *driver) heldOutLoss() float64 {
	return d.session.Now().HeldOut.Combined.Pooled.Of(metrics.Loss(d.session.Shown.Family))
}

func TestOpensOnTheSuggestionAndKeepsWhatWasGiven(t *testing.T) {
	o := suggesting(awkward(t, engine.Logistic))
	given := engine.Settings{}.WithSize(engine.Z, 4)
	o.Given = func(*study.Study) (engine.Settings, error) { return given, nil }
	d := opening(t, o).shows("A first guess").settle().shows("recommended ╮", "optimistic")
	s := d.session
	folds, err := validate.NewFolds(t.Context(), s.Design, s.Scheme)
	if err != nil {
		t.Fatal(err)
	}
	want, err := folds.Tune(t.Context(), given, validate.TuneOptions{Goal: validate.Goal{Suggest: true}})
	if err != nil {
		t.Fatal(err)
	}
	if got := s.Shown; !got.Settings.Equal(want.Fit.Settings) || got.Objective != want.Fit.Objective || got.Combination != want.Chosen.Blend || got.Settings.Size[engine.Z] != 4 {
		t.Errorf("it shows %+v, and the suggestion is %+v", got.Settings, want.Fit.Settings)
	}
	loss := d.heldOutLoss()
	if d.do("left").hides("recommended ╮").shows("optimistic").do("right"); d.heldOutLoss() != loss {
		t.Errorf("the suggestion's loss is %v, and that of the same sliders %v", loss, d.heldOutLoss())
	}
}

func TestTheSuggestionNeverOverridesAMovedSlider(t *testing.T) {
	d := opening(t, suggesting(awkward(t, engine.Linear))).do("enter 1 3 enter").shows("13 of 14")
	if d.do("b").shows("recommended ╮"); d.session.Settings.Size[engine.X] == 13 {
		t.Error("b did not move the sliders")
	}
	d.do("u").shows("13 of 14")
}

func TestWritingWaitsForTheSuggestion(t *testing.T) {
	o := suggesting(awkward(t, engine.Linear))
	o.Folder = t.TempDir()
	d := opening(t, o).keys("w").shows("will be written once")
	d.until(func() bool { return len(d.files.wanted) == 0 }).settle()
	if d.session.Fit == nil || len(d.close().Written) != 2 {
		t.Error("the files are not of the suggestion")
	}
}

func TestAUselessSettingIsSaidToBe(t *testing.T) {
	d := drive(t, suggesting(awkward(t, engine.Linear)))
	// One pinned column of noise is all that is left to predict with.
	useless := d.session.Settings.WithView(engine.X, engine.ViewSettings{Size: 1, Pinned: []int{9}}).WithSize(engine.Z, 0)
	d.session.changeSettings(useless, nil)
	d.send(screen.Changed{}).settle().shows("better than covariates only", "b: back to the recommendation")
	d.do("b").hides("covariates only (")
}

func TestEachSettingLearnsItsBlend(t *testing.T) {
	d := drive(t, awkward(t, engine.Logistic))
	before := d.session.Shown.Combination
	s := d.do("right").session
	_, want := s.Now().HeldOut.Calibrated(s.Shown.Fit)
	if got := s.Shown.Combination; got != want || got == before || !s.Shown.HasLearnedBlend() || got != s.Shown.Blend() {
		t.Errorf("the blend's weights are %v, and the folds learned %v", got.Weight, want.Weight)
	}
	if d.do("left"); s.Shown.Combination != before {
		t.Error("a return to the setting has another blend")
	}
}

func TestAViewOfNoiseIsDroppedAndSaidToBe(t *testing.T) {
	d := drive(t, awkward(t, engine.Linear))
	noise := d.session.Settings.WithView(engine.Z, engine.ViewSettings{Size: 1, Pinned: []int{9}})
	noise.Agreement = engine.Fixed(0)
	d.session.changeSettings(noise, nil)
	d.send(screen.Changed{}).settle().shows("no weight goes to 発現")
}

func TestSlidersGoOnFromTheSuggestionUntilExchangesAreOn(t *testing.T) {
	d := drive(t, suggesting(awkward(t, engine.Linear)))
	s := d.session
	suggested := s.Shown.Fit
	// The curve ends on the solver's f. Objective is f after the blend has rescaled a fit with covariates.
	reached := func() float64 {
		if trace := s.Shown.Trace; len(trace) > 0 {
			return trace[len(trace)-1].Objective
		}
		return s.Shown.Initial
	}
	d.do("left")
	warm, err := engine.NewFitter(s.Design).Fit(t.Context(), s.Settings, engine.Options{Start: suggested, Search: engine.SearchNone})
	if err != nil {
		t.Fatal(err)
	}
	if got := s.Shown; got.Search != engine.SearchNone || math.Abs(reached()-warm.Objective) > 1e-9 {
		t.Errorf("f is %v after search %v, and a warm refit reaches %v", reached(), got.Search, warm.Objective)
	}
	cold, err := engine.Solve(t.Context(), s.Study.Data, s.Settings)
	if err != nil {
		t.Fatal(err)
	}
	if d.do("m down down right"); reached() > cold.Objective*(1+1e-10) {
		t.Errorf("with exchanges f is %v, and gpna fit reaches %v", reached(), cold.Objective)
	}
}

func TestTheFrontierAndTheMapMoveTheSliders(t *testing.T) {
	d := drive(t, awkward(t, engine.Linear)).click("Evaluate").click("Size").shows("[Evaluate]", "Frontier", "covariates only")
	s := d.session
	search := s.Latest.Tuning
	if d.do(strings.Repeat("left ", 12) + "right enter").shows("optimistic"); !s.Shown.Settings.Equal(search.Frontier[1].Settings) {
		t.Errorf("the second point gave %+v", s.Shown.Settings)
	}
	if d.mouse(tea.MouseActionPress, 78, 5).settle(); !s.Shown.Settings.Equal(search.Frontier[len(search.Frontier)-1].Settings) {
		t.Errorf("a click on the right end gave %+v", s.Shown.Settings)
	}
	if d.do("v " + strings.Repeat("left down ", 8) + "right right up up enter").shows("Sizes"); !s.Shown.Settings.Equal(search.Grid[2][2].Settings) {
		t.Errorf("a cell gave %+v", s.Shown.Settings)
	}
}

// The figure is that of gpna cv --start, which validates the saved procedure.
func TestAnAverageIsJudgedAsAnAverageAndSurvivesAPin(t *testing.T) {
	if testing.Short() {
		t.Skip("it repeats a whole search in each fold")
	}
	o := suggesting(awkward(t, engine.Linear))
	o.Procedure = func(*study.Study) (validate.Procedure, error) {
		return validate.Procedure{Choose: true, Goal: validate.Goal{Average: true}}, nil
	}
	d := drive(t, o).do("w").hides("optimistic")
	loss, support := d.heldOutLoss(), d.session.Shown.View(engine.X).Support()
	if r := d.session.Now().HeldOut; !r.Procedure.Goal.Average || r.Honesty != validate.Honest {
		t.Fatalf("it validated %+v", r.Procedure)
	}
	o.Procedure, o.Start = nil, d.savedModel()
	if d = drive(t, o).hides("optimistic").hides("Much worse"); d.heldOutLoss() != loss {
		t.Errorf("the loss was %v, and is %v on reopening", loss, d.heldOutLoss())
	}
	if d.do("] p").do("s").shows("an average"); !slices.Equal(d.session.Shown.View(engine.X).Support(), support) {
		t.Error("pinning a selected feature changed the list")
	}
}

func (d *driver) savedModel() *model.Model {
	d.t.Helper()
	saved, err := model.Load(d.stored.path)
	if err != nil {
		d.t.Fatal(err)
	}
	return saved
}

func TestReopeningKeepsTheGroupsTheFigureAndItsLabel(t *testing.T) {
	for _, moves := range []string{"", "right"} {
		o := suggesting(awkward(t, engine.Logistic))
		d := drive(t, o).do("Data").click("Groups").click("Groups").click("age").do("Fit " + moves).do("w")
		loss, score := d.heldOutLoss(), d.session.Shown.Score
		o.Start, o.Files.Labels = d.savedModel(), []string{"age"}
		d = drive(t, o).shows("(optimistic)")
		if s := d.session; s.Scheme.Groups == nil || math.Abs(d.heldOutLoss()-loss) > 1e-9 || !floats.EqualApprox(s.Shown.Score, score, 1e-12) {
			t.Errorf("after %q the loss was %v, and is %v with groups %v", moves, loss, d.heldOutLoss(), s.Scheme.Groups)
		}
	}
}

func TestEvaluateHasTheHonestFigureOfTheRecommendation(t *testing.T) {
	d := drive(t, suggesting(awkward(t, engine.Logistic))).do("Evaluate")
	want, err := d.session.Procedure.Validate(t.Context(), d.session.Design, validate.RunOptions{})
	if err != nil {
		t.Fatal(err)
	}
	d.shows("honest", screen.Figure(want.Combined.Pooled.Of(metrics.Headline(engine.Logistic))))
}

func TestTypingReplacesADefaultAnswer(t *testing.T) {
	t.Parallel()
	d := drive(t, suggesting(awkward(t, engine.Linear))).do("Evaluate ]")
	for typed, want := range map[string]int{"": 10, "3": 3} {
		d.do("m").click("A panel of at most").shows("▸ 10").do(typed + " enter")
		if got := d.session.Shown.Settings.TotalSize(); got > want || got < want/2 {
			t.Errorf("after %q the panel has %d features", typed, got)
		}
	}
}
