package tui

import (
	"fmt"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
)

func TestEachViewHasASliderAndAList(t *testing.T) {
	d := drive(t, awkwardViews(t, engine.Linear, 4)).shows("s₄", "1 méthylation", "3 protein", "4 copy")
	d.do("down down down right")
	if got := len(d.session.shown.View(3).Selected); got != 4 {
		t.Errorf("the fourth view has %d features", got)
	}
	d.do("x / d 9 enter p").shows("d9 is pinned")
	d.do("esc esc down down down right")
	if got := d.session.shown.Settings.Joint; got != 0.05 {
		t.Errorf("t is %v", got)
	}
}

func TestSizeZeroLeavesAViewOutButNotTheLast(t *testing.T) {
	d := drive(t, awkward(t, engine.Logistic))
	d.do("home").shows("0 of 14", "This view is left out").hides("X 0.")
	d.do("down home").shows("1 of 14")
	d.do("A").shows("Agreement needs two views").do("S").shows("one view is left out")
	d.do("F up right")
	if s := d.session.shown.Settings; s.Size != [2]int{1, 1} || s.View(engine.X).Omitted {
		t.Errorf("the view did not come back: %+v", s)
	}
}

func TestEightViewsScroll(t *testing.T) {
	d := drive(t, awkwardViews(t, engine.Logistic, 8)).shows("4 more views").hides("8 clinic")
	d.do(strings.Repeat("down ", 7)).shows("▸ s₈", "8 clinic").hides("more view")
	d.do("x" + strings.Repeat(" left", 7)).shows("▸ 1 méthylation")
	d.do("C").shows("this study has 8 views")
}

func TestOneViewHasOnlyItsOwnSliders(t *testing.T) {
	d := drive(t, awkwardViews(t, engine.Linear, 1)).shows("▸ s ", " λ ").hides(" c ").hides("agreement")
	d.do("home").shows("1 of 14").do("A").shows("Observed and predicted")
}

func TestAgreementShowsEveryPair(t *testing.T) {
	d := drive(t, awkwardViews(t, engine.Linear, 4)).do("A")
	pairs := d.session.shown.Pairs
	if len(pairs) != 6 {
		t.Fatalf("%d pairs", len(pairs))
	}
	for _, pair := range pairs {
		d.shows(fmt.Sprintf(" %.2f", pair.R), "r = "+figure(pair.R)).keys("p")
	}
}

func TestSeveralClassesHaveTheirOwnEffectsAndMeasures(t *testing.T) {
	d := drive(t, awkward(t, engine.Multinomial)).shows("3 classes", "high", "low", "mid")
	fit := d.session.shown
	for _, class := range fit.View(engine.X).Classes {
		c := class.Selected[0]
		d.shows(strings.Replace(fmt.Sprintf("%+.2f", fit.Combination.Of(engine.X)*c.Value*c.SD), "-", "−", 1))
	}
	d.do("A").send(tea.WindowSizeMsg{Width: 160, Height: 48}).shows("log loss", "error rate", "balanced error", "ROC by class", "Confusion")
	out := d.session.now().HeldOut.OutOfFold
	confusion := metrics.NewConfusion(d.session.study.Data.Outcome.Subset(out.Rows), nil, out.Combined)
	for class := range confusion {
		d.shows(fmt.Sprintf(" %.0f%%", 100*confusion.Recall(class)))
	}
}

func TestPickerOffersAllClassesAndSurvival(t *testing.T) {
	files := awkwardStudy(t, 2)
	d := drive(t, Options{Files: &files, Settings: awkward(t, engine.Linear).Settings})
	d.click("grade").click("All 3 classes").shows("multinomial")
	d.do("o").click("Survival…").shows("Which column is the time?").hides("grade").click("months").click("état").click("病気  ").shows("event = 病気")
	if outcome := d.session.study.Data.Outcome; outcome.Family != engine.Cox {
		t.Errorf("the family is %s, on:\n%s", outcome.Family, d.View())
	}
	d.do("o").click("level").shows("linear")
}
