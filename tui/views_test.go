package tui

import (
	"fmt"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/tui/internal/screen"
)

func TestEachViewHasASliderAndAList(t *testing.T) {
	t.Parallel()
	d := drive(t, awkwardViews(t, engine.Linear, 4)).shows("s₄ copy", "c  agreement", "1 méthylation", "3 protein")
	d.do("down down down right")
	if got := len(d.session.Shown.View(3).Selected); got != 4 {
		t.Errorf("the fourth view has %d features", got)
	}
	d.do("/ d 9 enter p").shows("d9 is pinned")
	d.do("esc esc m down right")
	if got := d.session.Shown.Settings.Joint; got != 0.25 {
		t.Errorf("t is %v", got)
	}
}

func TestSizeZeroLeavesAViewOutButNotTheLast(t *testing.T) {
	t.Parallel()
	d := drive(t, awkward(t, engine.Logistic))
	d.do("H").shows("0 of 14", "This view is left out").hides("X alone")
	d.do("down H").shows("1 of 14")
	d.do("Evaluate ] ] ]").shows("This model has one view", "ROC curve")
	d.do("Fit up right")
	if s := d.session.Shown.Settings; s.Size != [2]int{1, 1} || s.View(engine.X).Omitted {
		t.Errorf("the view did not come back: %+v", s)
	}
}

func TestEightViewsScroll(t *testing.T) {
	t.Parallel()
	d := drive(t, awkwardViews(t, engine.Logistic, 8)).shows("5 more views").hides("8 clinic")
	d.do(strings.Repeat("down ", 7)).shows("▸ s₈", "8 clinic").hides("more view")
	d.do("]" + strings.Repeat(" left", 7)).shows("▸ 1 méthylation")
}

func TestOneViewHasOnlyItsOwnSliders(t *testing.T) {
	t.Parallel()
	d := drive(t, awkwardViews(t, engine.Linear, 1)).shows("▸ s₁", " λ ").hides(" c ").hides("agreement")
	d.do("H").shows("1 of 14").do("Evaluate").shows("Observed and predicted")
}

func TestAgreementShowsEveryPair(t *testing.T) {
	t.Parallel()
	d := drive(t, awkwardViews(t, engine.Linear, 4)).do("Evaluate ] ] ]")
	pairs := d.session.Shown.Pairs
	if len(pairs) != 6 {
		t.Fatalf("%d pairs", len(pairs))
	}
	for _, pair := range pairs {
		d.shows(fmt.Sprintf(" %.2f", pair.R), "r = "+screen.Figure(pair.R)).keys("v")
	}
}

func TestSeveralClassesHaveTheirOwnEffectsAndMeasures(t *testing.T) {
	t.Parallel()
	d := drive(t, awkward(t, engine.Multinomial)).send(tea.WindowSizeMsg{Width: 160, Height: 48}).shows("high", "low", "mid")
	fit := d.session.Shown
	for _, class := range fit.View(engine.X).Classes {
		c := class.Selected[0]
		d.shows(strings.Replace(fmt.Sprintf("%+.2f", fit.Combination.Of(engine.X)*c.Value*c.SD), "-", "−", 1))
	}
	d.do("Evaluate").shows("log loss", "error rate", "balanced error", "ROC by class", "Confusion")
	out := d.session.Now().HeldOut.OutOfFold
	confusion := metrics.NewConfusion(d.session.Study.Data.Outcome.Subset(out.Rows), nil, out.Combined)
	for class := range confusion {
		d.shows(fmt.Sprintf(" %.0f%%", 100*confusion.Recall(class)))
	}
}

func TestPickerOffersAllClassesAndSurvival(t *testing.T) {
	t.Parallel()
	files := awkwardStudy(t, 2)
	d := drive(t, Options{Files: &files, Settings: awkward(t, engine.Linear).Settings})
	d.click("grade").click("All 3 classes").do("Data").shows("multinomial")
	d.do("enter").click("Survival…").hides("grade").click("état").click("months").click("病気  ").shows("état = 病気, timed by months")
	if outcome := d.session.Study.Data.Outcome; outcome.Family != engine.Cox {
		t.Errorf("the family is %s, on:\n%s", outcome.Family, d.View())
	}
	d.do("enter").click("level").shows("linear")
}
