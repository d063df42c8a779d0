package tui

import (
	"math"
	"slices"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/themes"
)

// suggesting leaves every setting to the suggestion.
func suggesting(o Options) Options {
	o.Settings, o.Given = nil, func(*study.Study) (engine.Settings, error) { return engine.Settings{}, nil }
	return o
}

// opening returns an explorer whose study has just opened.
func opening(t *testing.T, o Options) *driver {
	d := &driver{explorer: newExplorer(t.Context(), o), t: t, msgs: make(chan tea.Msg, 64)}
	d.theme = themes.Plain(false)
	t.Cleanup(func() { d.close() })
	d.run(d.Init())
	return d.send(tea.WindowSizeMsg{Width: 80, Height: 24}).until(func() bool { return d.session != nil })
}

func (d *driver) heldOutLoss() float64 {
	return d.session.now().HeldOut.Combined.Pooled.Of(metrics.Loss(d.session.shown.Family))
}

func TestOpensOnTheSuggestionAndKeepsWhatWasGiven(t *testing.T) {
	o := suggesting(awkward(t, engine.Logistic))
	given := engine.Settings{}.WithSize(engine.Z, 4)
	o.Given = func(*study.Study) (engine.Settings, error) { return given, nil }
	d := opening(t, o).shows("A first guess").settle().shows("Suggested: ", "optimistic")
	s := d.session
	folds, err := validate.NewFolds(t.Context(), s.design, s.scheme)
	if err != nil {
		t.Fatal(err)
	}
	want, err := folds.Tune(t.Context(), given, validate.TuneOptions{Goal: validate.Goal{Suggest: true}})
	if err != nil {
		t.Fatal(err)
	}
	if got := s.shown; !got.Settings.Equal(want.Fit.Settings) || got.Objective != want.Fit.Objective || got.Combination != want.Chosen.Blend || got.Settings.Size[engine.Z] != 4 {
		t.Errorf("it shows %+v, and the suggestion is %+v", got.Settings, want.Fit.Settings)
	}
	loss := d.heldOutLoss()
	if d.do("left").hides("Suggested").hides("optimistic").do("right"); d.heldOutLoss() != loss {
		t.Errorf("the suggestion's loss is %v, and that of the same sliders %v", loss, d.heldOutLoss())
	}
}

func TestTheSuggestionNeverOverridesAMovedSlider(t *testing.T) {
	d := opening(t, suggesting(awkward(t, engine.Linear))).do("1 3 enter").shows("13 of 14")
	if d.do("B").shows("Suggested: "); d.session.settings.Size[engine.X] == 13 {
		t.Error("B did not move the sliders")
	}
	d.do("u").shows("13 of 14")
}

func TestWritingWaitsForTheSuggestion(t *testing.T) {
	o := suggesting(awkward(t, engine.Linear))
	o.Folder = t.TempDir()
	d := opening(t, o).keys("w").shows("will be written once")
	d.until(func() bool { return len(d.files.wanted) == 0 }).settle()
	if d.session.fit == nil || len(d.close().Written) != 2 {
		t.Error("the files are not of the suggestion")
	}
}

func TestAUselessSettingIsSaidToBe(t *testing.T) {
	d := drive(t, suggesting(awkward(t, engine.Linear)))
	// One pinned column of noise is all that is left to predict with.
	useless := d.session.settings.WithView(engine.X, engine.ViewSettings{Size: 1, Pinned: []int{9}}).WithSize(engine.Z, 0)
	d.session.changeSettings(useless, gesture{})
	d.send(changedMsg{}).settle().shows("better than no features", "B: the suggestion")
	d.do("B").hides("no features")
}

func TestVerdicts(t *testing.T) {
	for _, c := range []struct {
		skill     validate.Skill
		suggested *validate.Skill
		want      verdict
	}{
		{validate.Skill{Value: -0.1, SE: 0.1}, nil, noSkill},
		{validate.Skill{Value: 0.05, SE: 0.1}, nil, unclearSkill},
		{validate.Skill{Value: 0.3, SE: 0.1}, &validate.Skill{Value: 0.5, SE: 0.1}, belowSuggestion},
		{validate.Skill{Value: 0.3, SE: math.NaN()}, &validate.Skill{Value: 0.5, SE: math.NaN()}, belowSuggestion},
		{validate.Skill{Value: 0.42, SE: 0.1}, &validate.Skill{Value: 0.5, SE: 0.1}, acceptable},
		{validate.Skill{Value: 0.47, SE: 0.01}, &validate.Skill{Value: 0.5, SE: 0.01}, acceptable},
	} {
		if got := judge(c.skill, c.suggested); got != c.want {
			t.Errorf("%v against %v gives verdict %d, want %d", c.skill, c.suggested, got, c.want)
		}
	}
}

func TestEachSettingLearnsItsBlend(t *testing.T) {
	d := drive(t, awkward(t, engine.Logistic))
	before := d.session.shown.Combination
	s := d.do("right").session
	_, want := s.now().HeldOut.Calibrated(s.shown.Fit)
	if got := s.shown.Combination; got != want || got == before || got == s.shown.Blend() {
		t.Errorf("the blend's weights are %v, and the folds learned %v", got.Weight, want.Weight)
	}
	if d.do("left"); s.shown.Combination != before {
		t.Error("a return to the setting has another blend")
	}
}

func TestAViewOfNoiseIsDroppedAndSaidToBe(t *testing.T) {
	d := drive(t, awkward(t, engine.Linear))
	noise := d.session.settings.WithView(engine.Z, engine.ViewSettings{Size: 1, Pinned: []int{9}})
	noise.Agreement = engine.Fixed(0)
	d.session.changeSettings(noise, gesture{})
	d.send(changedMsg{}).settle().shows("dropped", "Z adds nothing")
}

func TestStabilityIsShownAgainstChance(t *testing.T) {
	d := drive(t, awkward(t, engine.Linear))
	chance := percent(d.session.now().Stability.Chance(engine.X))
	d.shows("chance " + chance).do("x enter").shows("chance\u00a0" + chance)
}

func TestACellAndTheSlidersGiveTheSameLoss(t *testing.T) {
	d := drive(t, awkwardViews(t, engine.Linear, 3)).do("V m p").shows("Sizes")
	screen := d.tabs[d.tab].screen.(*validateScreen)
	for _, moves := range []string{"left left", "up", "left"} {
		settings, cell := screen.sizes.chosen(d.do(moves).session.state)
		d.do("enter")
		if got := d.session.shown.Settings; got.View(0).Size != settings.View(0).Size || got.View(2).Size != settings.View(2).Size || cell.loss != d.heldOutLoss() {
			t.Errorf("after %q the cell has %v, and the sliders %v at %+v", moves, cell.loss, d.heldOutLoss(), got)
		}
	}
}

func TestFrontierPointsMoveTheSliders(t *testing.T) {
	d := drive(t, awkward(t, engine.Linear)).click("Validate").shows("[Validate]", "Frontier", "X path over s")
	s := d.session
	points := s.tuning().Frontier
	if d.do("left left left left left left left left left left right enter"); !s.shown.Settings.Equal(points[1].Settings) {
		t.Errorf("the second point gave %+v", s.shown.Settings)
	}
	if d.mouse(tea.MouseActionPress, 38, 5).settle(); !s.shown.Settings.Equal(points[len(points)-1].Settings) {
		t.Errorf("a click on the right end gave %+v", s.shown.Settings)
	}
	d.do("c n").shows("X path over c", "Skill over c", "honest")
}

func TestTheTunedModelSurvivesAPin(t *testing.T) {
	d := drive(t, awkward(t, engine.Linear)).do("V").do("b").shows("optimistic")
	s := d.session
	tuning := s.tuning()
	if s.shown.Objective != tuning.Fit.Objective || s.shown.Combination != tuning.Chosen.Blend {
		t.Errorf("the fit has %+v, and the tuned one %+v", s.shown.Settings, tuning.Fit.Settings)
	}
	d.do("F x p").shows("is pinned")
	if !slices.Equal(s.shown.View(engine.X).Support(), tuning.Fit.View(engine.X).Support()) {
		t.Error("pinning a selected feature changed the list")
	}
	d.do("esc right").hides("optimistic")
}

func TestSlidersGoOnFromTheSuggestionUntilExchangesAreOn(t *testing.T) {
	d := drive(t, suggesting(awkward(t, engine.Linear))).shows("exchanges off")
	s := d.session
	suggested := s.shown.Fit
	// The curve ends on the solver's f. Objective is f after the blend has rescaled a fit with covariates.
	reached := func() float64 {
		if trace := s.shown.Trace; len(trace) > 0 {
			return trace[len(trace)-1].Objective
		}
		return s.shown.Initial
	}
	d.do("left")
	warm, err := engine.NewFitter(s.design).Fit(t.Context(), s.settings, engine.Options{Start: suggested, Search: engine.SearchNone})
	if err != nil {
		t.Fatal(err)
	}
	if got := s.shown; got.Search != engine.SearchNone || math.Abs(reached()-warm.Objective) > 1e-9 {
		t.Errorf("f is %v after search %v, and a warm refit reaches %v", reached(), got.Search, warm.Objective)
	}
	cold, err := engine.Solve(t.Context(), s.study.Data, s.settings)
	if err != nil {
		t.Fatal(err)
	}
	if d.do("E").hides("exchanges off"); reached() > cold.Objective*(1+1e-10) {
		t.Errorf("with exchanges f is %v, and gpna fit reaches %v", reached(), cold.Objective)
	}
}
