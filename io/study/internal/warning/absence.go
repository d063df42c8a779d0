package warning

import (
	"fmt"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/io/words"
)

// InformativeAbsence is a view whose absence from some samples goes with their outcome.
type InformativeAbsence struct {
	View, Covariate string
	Samples         []string
	P               float64
}

func (w InformativeAbsence) String() string {
	return fmt.Sprintf("who lacks %s (%s: %s) goes with the outcome (p = %.1g), so that alone predicts it. %q is now a covariate, and so part of the covariates-only model; find out why they lack it, or give --incomplete drop",
		w.View, words.Count(len(w.Samples), "sample"), words.UpTo(3, w.Samples), max(w.P, 1e-300), w.Covariate)
}

// Remedy drops the samples that lack a view.
func (w InformativeAbsence) Remedy() caution.Remedy {
	return caution.Remedy{Action: caution.DropIncomplete}
}

// AbsenceIsRead is a view that no new sample has, though lacking it went with the outcome in training.
type AbsenceIsRead struct{ View engine.View }

func (w AbsenceIsRead) String() string {
	return fmt.Sprintf("no sample has %v, and the model reads its absence as a sign of the outcome, which moves every prediction; give that view, or train with --incomplete drop", w.View)
}
