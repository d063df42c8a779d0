package report

import (
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/io/words"
)

// SetAside is samples that were kept out of all the fitting and choosing.
type SetAside struct {
	Name    string // which they are, such as "cohort=test"
	Samples int
	// Scorings counts the times that any model has been scored on them.
	Scorings int
	// Evaluation is of the page's own model, or nil if that one has not been scored.
	Evaluation *clinical.Evaluation
	Aligned    bool // the samples were aligned with those of training first
}

// describe says how far the set-aside figures can be trusted.
func (a *SetAside) describe() string {
	text := fmt.Sprintf("A cohort of %s (%s) was set aside", words.Count(a.Samples, "sample"), a.Name)
	if a.Samples == 0 { // it has not been read
		text = fmt.Sprintf("A cohort (%s) was set aside", a.Name)
	}
	switch a.Scorings {
	case 0:
		return text + ", and has never been scored."
	case 1:
		return text + ", and was scored once."
	}
	return fmt.Sprintf("%s, and was scored %d times. If those scores guided the choice of the model, its figures there are optimistic.", text, a.Scorings)
}

func (a *SetAside) section() *section {
	if a == nil {
		return nil
	}
	s := newSection("set-aside", "Set aside", "The cohort that was set aside")
	s.text("%s", a.describe())
	if e := a.Evaluation; e != nil {
		if a.Aligned {
			s.text("Its features were first aligned with those of training, as by predict --align.")
		}
		s.table(estimatesTable(slices.Concat(e.Performance, e.Calibration)))
		s.note("Of this model's combined score. %s", (&Clinical{Evaluation: e}).describeIntervals())
	} else if a.Scorings > 0 {
		s.text("The model of this report has not been scored on it.")
	}
	return s
}
