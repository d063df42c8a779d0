package learn

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/simulate"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/layout/layouttest"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/screen/screentest"
)

// class drives gpna teach as bubbletea would, but waits for each result.
type class struct {
	*classroom
	t       *testing.T
	patient bool    // it waits for the plane's shading too
	cmd     tea.Cmd // the last that a message led to
}

func attend(t *testing.T, name string, seed uint64, set ...string) *class {
	t.Helper()
	k, _ := Find(name)
	room, err := newClassroom(t.Context(), Options{Lesson: k, Seed: seed, Set: set})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(room.worker.Close)
	room.theme = themes.Plain(false)
	return (&class{classroom: room, t: t}).send(tea.WindowSizeMsg{Width: 80, Height: 24})
}

func (c *class) send(msg tea.Msg) *class {
	_, c.cmd = c.Update(msg)
	for c.wanted() != "" && !c.drawable() {
		c.Update(c.listen())
		if crash := c.state.Latest.Crash; crash != nil {
			c.t.Fatal(crash)
		}
	}
	return c
}

// drawable reports that the plane has its run, though not yet its shading, which takes far longer.
func (c *class) drawable() bool {
	p := c.course.page()
	return !c.patient && p.lesson.task(c.state).steady && p.have != nil && p.have.key == c.wanted()
}

func (c *class) press(names string) *class {
	for name := range strings.FieldsSeq(names) {
		c.send(screentest.Key(name))
	}
	return c
}

func (c *class) typeIn(text string) *class {
	return c.press("enter").send(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(text)}).press("enter")
}

func (c *class) click(x, y int) *class {
	return c.send(tea.MouseMsg{X: x, Y: y, Action: tea.MouseActionPress, Button: tea.MouseButtonLeft})
}

func (c *class) clickOn(text string) *class {
	above, _, _ := strings.Cut(c.View(), text)
	return c.click(layout.Width(above[strings.LastIndex(above, "\n")+1:]), strings.Count(above, "\n"))
}

func squeezed(text string) string {
	return strings.Join(strings.Fields(strings.ReplaceAll(text, "│", " ")), " ")
}

func (c *class) shows(texts ...string) *class {
	c.t.Helper()
	for _, text := range texts {
		if !strings.Contains(squeezed(c.View()), squeezed(text)) {
			c.t.Fatalf("%q is not in:\n%s", text, c.View())
		}
	}
	return c
}

// least is the area that the explorer gives the course in the smallest terminal.
var least = screen.Area{Width: 80, Height: 21}

// checkWhole fails unless the lesson's text, and each question and answer, is whole in the least area.
func (c *class) checkWhole() {
	c.t.Helper()
	p := c.course.page()
	for _, theme := range []*themes.Theme{themes.Plain(false), themes.Plain(true)} {
		has := func(texts ...string) {
			c.t.Helper()
			frame := c.course.View(c.state, theme, least)
			layouttest.Exact(c.t, frame, least.Width, least.Height)
			if theme.ASCII {
				layouttest.ASCII(c.t, frame)
			}
			words := c.course.words(c.state, theme, p.plan(theme, p.lesson.controls(c.state), least).words)
			for _, text := range texts {
				if !strings.Contains(squeezed(strings.ReplaceAll(words, "|", " ")), squeezed(strings.ReplaceAll(theme.Spell(text), "|", " "))) || strings.Contains(text, "%!") {
					c.t.Fatalf("%q is not whole in:\n%s", text, frame)
				}
			}
		}
		has(p.lesson.text())
		for k, q := range p.lesson.questions() {
			p.quiz = quiz{phase: asking, number: k}
			has(append([]string{q.Prompt}, q.Options...)...)
			p.quiz = quiz{phase: marked, number: k, picked: []int{len(q.Options)}}
			has("Wrong", q.Because)
			p.quiz = quiz{}
		}
	}
}

// quick lists the lessons but recovery and signals, which take seconds.
var quick = []string{"projection", "minima", "newton", "agreement", "overfitting", "steps", "compare", "certificate"}

func TestAPredictionIsMarked(t *testing.T) {
	c := attend(t, "shrinkage", 1).shows("hard 14", "cut at 3")
	c.press("x").shows("With s = 3, which entries", "pick 3")
	c.press("right enter right enter right enter").shows("✓ Right: 4, 3, −3.", "(0, 4, 3, −3, 0)")
	c.press("x enter").shows("✗ Wrong. Answer: no.", "(0, 4, 0, −3, 0) is just as near")
	c.press("down right").shows("With s = 3, is (0, 4, 3, −3, 0) the only") // the question follows the controls
	c.clickOn("( ) yes").shows("✓ Right: yes.")
	c.press("x x").shows("Answer: 1.").press("x").shows("x asks a question")
}

func TestTheVectorCanBeTypedSteppedAndDragged(t *testing.T) {
	c := attend(t, "projection", 1).typeIn("(1, −7.5 6)").shows("θ (1, −7.5, 6)", "cut at 6")
	c.press("down down down right").shows("θ (1.5, −7.5, 6)")
	c.press("up up up").typeIn("1 two").shows("Not that: give 2 to 8 numbers").press("esc").shows("θ (1.5, −7.5, 6)")
	c.click(9, 5).shows("θ (−10, −7.5, 6)").press("r").shows("θ (2, 4, 3, −3, 1)")
}

func TestThePlaneFollowsItsStartAndItsSet(t *testing.T) {
	c := attend(t, "minima", 1)
	c.patient = true
	c.send(screen.Changed{}).shows("░░░", "% end at ✗", "[Newton]", "θ = (0.00,")
	c.click(34, 16).shows(", 0.00) f =")
	c.press("down down down home right").shows("iteration 1: [gradient]").press("right").shows("[projection]")
	c.press("end v").shows("f and the L1 ball", "θ = (1.20, 0.00)")
}

func TestPlayingRunsToTheEndAndLeavesNoTimer(t *testing.T) {
	c := attend(t, "steps", 1).press("space")
	stale := tickMsg{c.course.tag}
	if c.press("space").send(stale); c.cmd != nil {
		t.Error("a tick from before the pause starts another")
	}
	for c.press("space"); c.cmd != nil; {
		c.send(tickMsg{c.course.tag})
	}
	c.shows("The end: converged", "▸7 until").press("shift+left").shows("Iteration 2 of 2", "▸1 take")
}

func TestStepsShowsEveryProblemByEverySolver(t *testing.T) {
	for _, problem := range []string{tiny, typed, oneView, twoViews} {
		for _, solver := range []string{"paper", "refined", "iht"} {
			if problem == twoViews && solver == "iht" {
				continue
			}
			c := attend(t, "steps", 1, "problem="+problem, "solver="+solver)
			for range 12 {
				c.checkWhole()
				c.press("right")
			}
			c.press("end").shows("The end: converged")
		}
	}
	attend(t, "steps", 1, "problem=vector", "move=2").shows("+ X2", "+ X3", "Algorithm 1", "▸3 u ← Π(w)")
	attend(t, "steps", 1, "problem=two-views", "solver=refined", "s=9", "move=1").shows("Only 3 + 3 of 9 + 9 yet", "α/h, where α = 1")
}

// Whatever is done to a lesson, its command opens the same screen.
func TestTheCommandReopensTheState(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	keys := strings.Fields("up down down left right right right shift+right home end enter x x v n esc")
	for _, name := range quick {
		if name == "compare" { // its times differ
			continue
		}
		c := attend(t, name, 3)
		for range 4 {
			for range 8 {
				if key := keys[random.IntN(len(keys))]; key != "esc" || c.course.prompt != nil {
					c.press(key)
				}
			}
			if c.course.prompt != nil {
				c.press("esc")
			}
			p := c.course.page()
			twin := attend(t, name, p.seed, p.settings(c.state)...)
			c.patient, twin.patient = true, true
			c.send(screen.Changed{})
			twin.send(screen.Changed{})
			c.patient = false
			other := twin.course.page()
			other.focus, other.picking, other.quiz.cursor = p.focus, p.picking, p.quiz.cursor
			if got, want := twin.course.View(twin.state, c.theme, least), c.course.View(c.state, c.theme, least); got != want {
				t.Fatalf("%s opens\n%s\nnot\n%s", c.course.reopening(c.state), got, want)
			}
		}
	}
	attend(t, "minima", 1).press("right n y").shows("gpna teach minima --seed 2", "--set theta1=-1.4")
}

func TestBadSettingsAreRefused(t *testing.T) {
	for setting, want := range map[string]string{
		"alpha=50": "from 0.1 to 1", "beta=1": "has only theta1", "set=cube": "sparse, ball", "move=-1": "whole number", "question=0": "1 to 9", "theta1=NaN": "from -2",
	} {
		_, err := newClassroom(t.Context(), Options{Lesson: 2, Seed: 1, Set: []string{setting}})
		if !errors.As(err, new(SettingError)) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", setting, err)
		}
	}
}

func TestSavingNeverOverwrites(t *testing.T) {
	t.Chdir(t.TempDir())
	c := attend(t, "projection", 1)
	for _, name := range []string{"gpna-projection.svg", "gpna-projection-2.svg"} {
		c.press("i").send(c.cmd()).shows("Saved the screen as " + name)
		if svg, err := os.ReadFile(name); err != nil || !bytes.Contains(svg, []byte(">thresholding,<")) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestMovingBetweenLessons(t *testing.T) {
	c := attend(t, "", 1).shows("The lecture").press("down down enter").shows("3. Two coefficients")
	c.press("]").shows("4. Why Newton").press("pgdown").shows("5. Agreement").press("shift+tab esc").shows("▸ 4 Why Newton")
	c.clickOn("Overfitting").shows("6. Overfitting").clickOn("steps").shows("8. Step by step").press("?").shows("Keys and terms")
	for name, want := range map[string]int{"projection": 0, "Shrinkage": 0, "minima": 2, "4": 3, "agreement": 4, "overfitting": 5, "signals": 6} {
		if k, err := Find(name); k != want || err != nil {
			t.Errorf("%s is at %d: %v", name, k, err)
		}
	}
}

func TestMonkey(t *testing.T) {
	t.Chdir(t.TempDir())
	random := rand.New(rand.NewPCG(3, 4))
	keys := strings.Fields("up down left right shift+left shift+right home end enter enter x v n r y space 3 - , ] esc")
	for _, name := range quick {
		c := attend(t, name, 1)
		for range 120 {
			// Nothing waits for a result here, as nothing does in a terminal.
			switch random.IntN(8) {
			case 0:
				c.Update(tea.WindowSizeMsg{Width: 80 + random.IntN(2)*random.IntN(120), Height: 24 + random.IntN(2)*random.IntN(50)})
			case 1, 2:
				c.Update(tea.MouseMsg{X: random.IntN(c.width), Y: random.IntN(c.height), Action: tea.MouseAction(random.IntN(3)), Button: tea.MouseButtonLeft})
			default:
				c.Update(screentest.Key(keys[random.IntN(len(keys))]))
			}
			if k, _ := Find(name); c.course.current != k && c.course.prompt == nil {
				c.course.open(k)
			}
			if random.IntN(25) == 0 {
				c.send(screen.Changed{})
			}
			layouttest.Exact(t, c.View(), c.width, c.height)
			if count := len(c.course.Keys(c.state)); count > screen.MostKeys {
				t.Fatalf("%s has %d keys", name, count)
			}
		}
	}
}

func studyOf(t *testing.T, options simulate.Options) *study.Study {
	options.Samples, options.Seed = 60, 1
	drawn, err := simulate.Generate(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	st := &study.Study{Data: drawn.Data, ClassNames: []string{"a", "b", "c"}}
	var views []study.View
	for _, v := range engine.EachView(drawn.Data.NumViews()) {
		views = append(views, study.View{Name: fmt.Sprint("assay", int(v)+1), Features: slices.Repeat([]string{"gene"}, drawn.Data.View(v).Cols())})
	}
	st.SetViews(views)
	return st
}

func TestNoLessonOnAStudyOpensOnAnError(t *testing.T) {
	view := simulate.ViewOptions{Features: 8, Size: 2}
	sized := engine.Settings{Size: [2]int{2, 2}}
	joint := sized
	joint.Joint, joint.Ridge = 0.5, engine.Fixed(2)
	for _, c := range []struct {
		options  simulate.Options
		settings engine.Settings
		want     string
	}{
		{simulate.Options{Family: engine.Linear}.WithViews(view), engine.Settings{}, "alternate features of assay1"},
		{simulate.Options{Family: engine.Linear}.WithViews(view, view, view), sized.WithSize(engine.X, 0), "assay2 and assay3 as X and Z"},
		{simulate.Options{Family: engine.Linear}.WithViews(view, view, view), sized.WithSize(engine.X, 0).WithSize(engine.Z, 0), "assay3 and assay1"},
		{simulate.Options{Family: engine.Multinomial}.WithViews(view, view), sized, "against the rest"},
		{simulate.Options{Family: engine.Cox, Absent: 0.2, Unknown: 0.1}.WithViews(view, view), joint, "complete samples; t = 0; ridge 0.01"},
	} {
		course := newCourse(1, false)
		course.open(7)
		h := screentest.New(t, course, studyOf(t, c.options), c.settings)
		h.Press("end").Shows("The end: converged at f = "+plot.Digits(h.State.Shown.Objective, 4), "ends on the Fit screen's fit")
		for h.Press("home"); *course.page().lesson.controls(h.State)[2].value < 15; h.Press("right") {
			h.View()
		}
		h.Press("up right").Shows("Algorithm 1")
		h.Press("]").Shows(c.want, "GPNA refined")
		h.Press("] end").Shows("its own coefficients", "(intercept)")
	}
}
