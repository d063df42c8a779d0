// Package evaluate is the screen that says how well the model predicts, here and in a cohort set aside.
package evaluate

import (
	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
)

// New returns the screen.
func New() screen.Screen {
	return &screen.Parts{List: []screen.Part{
		{Name: "Accuracy", Screen: &accuracyPart{}},
		{Name: "Agreement", Screen: &agreementPart{}},
		{Name: "Size", Screen: &sizePart{}},
		{Name: "Paths", Screen: &pathsPart{}},
		{Name: "Clinical", Screen: newClinicalScreen()},
		{Name: "Set aside", Screen: &asidePart{}},
	}}
}

// wide is the width from which a part has room for all its boxes.
const wide = 130

// accuracyPart has every measure of the combined score and of each view, and the family's own picture of the predictions.
type accuracyPart struct{ training bool }

// honestJob repeats the choosing inside each training set.
var honestJob = &worker.Definition[*validate.Result]{Activity: "repeating the choice", Resumable: true, Key: worker.InputOnly,
	Do: func(r *worker.Run) (*validate.Result, error) {
		folds, err := r.Folds()
		if err != nil {
			return nil, err
		}
		p := *r.Input().(screen.Named).Procedure
		p.Scheme = r.Scheme()
		return p.Validate(r.Context(), r.Design(), validate.RunOptions{Folds: folds, Progress: r.Progress})
	}}

// toRepeat is the choosing that has an honest figure to give: the model's own, or else the recommendation's. It may be nil.
func toRepeat(s screen.State) *validate.Procedure {
	switch {
	case !s.Optimistic():
		return nil
	case s.Procedure.Choose && !s.Procedure.Informed:
		return &s.Procedure
	}
	return s.Aim
}

// honest returns the result of toRepeat, if that has arrived.
func honest(s screen.State) *validate.Result {
	p, result := toRepeat(s), honestJob.Result(s.Latest)
	if p == nil || result == nil || (screen.Named{Procedure: p}).String() != (screen.Named{Procedure: &result.Procedure}).String() {
		return nil
	}
	return result
}

func (a *accuracyPart) Keys(screen.State) []screen.Key {
	other := "training"
	if a.training {
		other = "held out"
	}
	return []screen.Key{screen.Vary.Saying(other, "draw the held-out predictions, or the training ones")}
}

func (*accuracyPart) Terms(s screen.State) []screen.Term {
	return []screen.Term{
		{Name: "honest", Meaning: "The settings were chosen afresh inside each training set, so no choice saw the held-out samples. Report this one."},
		{Name: "spread", Meaning: "The standard deviation between the folds."},
		{Name: s.Baseline(), Meaning: "The model that the features have to beat."},
	}
}

func (*accuracyPart) Ask(s screen.State, r *worker.Request) {
	if p := toRepeat(s); p != nil {
		honestJob.Ask(r, screen.Named{Procedure: p})
	}
}

func (a *accuracyPart) Update(_ screen.State, msg tea.Msg, _ screen.Area) screen.Action {
	a.training = a.training != screen.Vary.Is(msg)
	return nil
}

func (a *accuracyPart) View(s screen.State, theme *themes.Theme, size screen.Area) string {
	table, picture := size.CutLeft(max(size.Width*45/100, performanceWidth-4))
	predictions, family := predictionPlot(s, theme, picture, !a.training), s.Study.Data.Outcome.Family
	if !family.HasClasses() {
		return layout.Row(performanceTable(s, theme, table), predictions)
	}
	table, counts := table.CutTop(max(table.Height-len(s.ClassNames())-4, table.Height/2))
	return layout.Row(layout.Column(performanceTable(s, theme, table), confusionBox(s, theme, counts, !a.training)), predictions)
}
