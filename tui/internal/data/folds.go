package data

import (
	"fmt"

	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/tui/internal/picker"
	"github.com/gpna/gpna/tui/internal/screen"
)

func foldsChoice(s screen.State) choice {
	return choice{label: "Folds", value: describeFolds(s.Analysis.Folds), meaning: "How samples are held out, to choose the model and to judge it.",
		change: func() screen.Action { return AskFolds(s) }}
}

func describeFolds(f validate.Scheme) string {
	switch c := f.Columns; {
	case c.Fold != "":
		return "one " + c.Fold + " left out at a time"
	case c.Holdout != "":
		return c.Holdout + "=" + c.HoldoutValues + " held out"
	case f.TestSize > 0:
		return fmt.Sprintf("%d held out at random", f.TestSize)
	case f.Folds == 0:
		f.Folds = validate.DefaultFolds
	}
	if f.Repeats > 1 {
		return fmt.Sprintf("%d at random, drawn %d times", f.Folds, f.Repeats)
	}
	return fmt.Sprintf("%d at random", f.Folds)
}

// divide changes the folds. The seed and the groups stay.
func divide(s screen.State, folds validate.Scheme) screen.Action {
	to := s.Analysis
	folds.Seed, folds.Columns.Group = to.Folds.Seed, to.Folds.Columns.Group
	to.Folds = folds
	return screen.ChangeStudy{To: to, Says: "Folds: " + describeFolds(folds) + "."}
}

func foldBy(s screen.State, column string) screen.Action {
	return divide(s, validate.Scheme{Columns: validate.Columns{Fold: column}})
}

// AskFolds offers the ways to hold samples out. With batches, the first leaves out one of them at a time.
func AskFolds(s screen.State) screen.Action {
	q := screen.Question{Title: "How should samples be held out?", Text: "Random folds tell how the model does on more samples like these. Leaving out a whole site or batch tells how it does in a new one."}
	var answers []screen.Action
	offer := func(name, description string, answer screen.Action) {
		q.Items, answers = append(q.Items, picker.Item{Name: screen.OneLine(name), Description: description}), append(answers, answer)
	}
	if batch := s.Analysis.Options.Batch; batch != "" {
		offer("One "+batch+" at a time", "each batch is predicted from the others", foldBy(s, batch))
	}
	offer("5 random folds", "the default", divide(s, validate.Scheme{}))
	offer("10 random folds", "each fit sees more of the samples", divide(s, validate.Scheme{Folds: 10}))
	offer("5 folds, 5 times", "steadier figures for a small study", divide(s, validate.Scheme{Repeats: 5}))
	offer("By a column…", "leave out each of its values in turn", askColumn(s, "Leave out each value of which column?", "", hasLevels,
		func(c study.Column) screen.Action { return foldBy(s, c.Name) }))
	q.Answer = func(k int) screen.Action { return answers[k] }
	return q
}
