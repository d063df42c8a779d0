// Package evaluate is the screen that says how well the model predicts, here and in a cohort set aside.
package evaluate

import (
	"fmt"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/data"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
)

// New returns the screen.
func New() screen.Screen {
	return &screen.Parts{List: []screen.Part{
		{Name: "Accuracy", Screen: &accuracyPart{}},
		{Name: "Size", Screen: &sizePart{}},
		{Name: "Views", Screen: &viewsPart{}},
		{Name: "Agreement", Screen: &agreementPart{}},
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
	return []screen.Key{screen.Vary.Saying(other, "draw the held-out predictions, or the training ones"),
		screen.More.Saying("folds", "hold samples out in other ways, such as one batch at a time")}
}

func (*accuracyPart) Terms(s screen.State) []screen.Term {
	return []screen.Term{
		{Name: "honest", Meaning: "The settings were chosen afresh inside each training set, so no choice saw the held-out samples. Report this one."},
		{Name: "spread", Meaning: "The standard deviation between the folds."},
		{Name: "alone", Meaning: "A view's own score, rescaled to predict by itself. The Views part searches for its best panel."},
		{Name: s.Baseline(), Meaning: "The model that the features have to beat."},
	}
}

func (*accuracyPart) Ask(s screen.State, r *worker.Request) {
	if p := toRepeat(s); p != nil {
		honestJob.Ask(r, screen.Named{Procedure: p})
	}
}

func (a *accuracyPart) Update(s screen.State, msg tea.Msg, _ screen.Area) screen.Action {
	if screen.More.Is(msg) {
		return data.AskFolds(s)
	}
	a.training = a.training != screen.Vary.Is(msg)
	return nil
}

func (a *accuracyPart) View(s screen.State, theme *themes.Theme, size screen.Area) string {
	lines := layout.Indented(accuracyVerdict(s, theme), size.Width)
	size, below := size.CutTop(size.Height - max(len(lines), 1))
	verdict := layout.FitLines(lines, below.Width, below.Height)
	left, picture := size.CutLeft(max(size.Width*45/100, performanceWidth-4))
	// Under the table go the confusion of any classes and the folds, as far as there is room. Given folds matter more.
	const leastFolds = 6
	tableHeight := len(performanceRows(s, theme, 0)) + 3
	var counts, folds screen.Area
	if s.Study.Data.Outcome.Family.HasClasses() && (s.Scheme.Assigned == nil || left.Height >= tableHeight+len(s.ClassNames())+4+leastFolds) {
		left, counts = left.CutTop(max(left.Height-len(s.ClassNames())-4, left.Height/2))
	}
	if left.Height >= tableHeight+leastFolds {
		left, folds = left.CutTop(tableHeight)
	}
	boxes := []string{performanceTable(s, theme, left)}
	if folds.Height > 0 {
		boxes = append(boxes, foldsBox(s, theme, folds))
	}
	if counts.Height > 0 {
		boxes = append(boxes, confusionBox(s, theme, counts, !a.training))
	}
	return layout.Column(layout.Row(layout.Column(boxes...), predictionPlot(s, theme, picture, !a.training)), verdict)
}

// accuracyVerdict says which figure to report, and for batches what it does not cover.
func accuracyVerdict(s screen.State, theme *themes.Theme) string {
	measure, result := metrics.Headline(s.Study.Data.Outcome.Family), s.Now().HeldOut
	figure := func(r *validate.Result) string {
		return theme.Strong.Render(measure.Label + " " + screen.TwoPlaces(r.Combined.Pooled.Of(measure)))
	}
	var text string
	switch repeated := honest(s); {
	case result == nil:
		return ""
	case !s.Optimistic():
		text = theme.Text.Render("Report ") + figure(result) + theme.Text.Render(": no choice saw the held-out samples.")
	case !s.Procedure.Choose || s.Procedure.Informed:
		text = theme.Text.Render("These settings were chosen by eye, so only samples set aside can judge them.")
	case repeated == nil:
		text = s.WhyMissing(theme, "choosing the model afresh inside each fold, for an honest figure", honestJob.Status(s.Latest))
	default:
		text = theme.Text.Render("Report ") + figure(repeated) + theme.Text.Render(": the honest row repeats the choosing in each fold.")
	}
	if slices.ContainsFunc(result.Cautions, func(c caution.Caution) bool { _, shared := c.(validate.SharedBatches); return shared }) {
		text += "\n" + theme.Warning.Render(fmt.Sprintf("A new %s may do worse: %s leaves one out at a time.", s.Analysis.Options.Batch, screen.More.Label))
	}
	return text
}
