package warning

import (
	"fmt"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/words"
)

// UnseenLevels is values of a covariate, or of a feature of text, that training did not have.
type UnseenLevels struct {
	Column        string
	Unseen, Known []string
}

func (w UnseenLevels) String() string {
	return fmt.Sprintf("the model has not seen %s = %s, so those samples get that column's average effect, and their predictions may all be too high or too low; it knows %s, so correct any that is misspelt",
		w.Column, words.Some(w.Unseen), words.Some(w.Known))
}

// UnseenStrata is strata of new samples that have no baseline hazard.
type UnseenStrata UnseenLevels

func (w UnseenStrata) String() string {
	return fmt.Sprintf("the model has not seen %s = %s, so those samples get a score, but no chance of survival; it knows %s, so correct any that is misspelt",
		w.Column, words.Some(w.Unseen), words.Some(w.Known))
}

// OtherComposition is log-ratios of new samples that are centred without some of the model's features.
type OtherComposition struct {
	View    engine.View
	Lacking []string
	Trained int
}

func (w OtherComposition) String() string {
	return fmt.Sprintf("%v: log-ratios were centred over %s for the model, and %s are not here (%s), so the scores will be off; if the table lists only what was seen, give --zero-absent",
		w.View, words.Count(w.Trained, "feature"), words.Grouped(len(w.Lacking)), words.Some(w.Lacking))
}

// TakenAsZero is features of the model that a table of new samples does not list.
type TakenAsZero struct {
	View     engine.View
	Features []string
}

func (w TakenAsZero) String() string {
	return fmt.Sprintf("%v: took %s as 0, as --zero-absent asks: %s", w.View, words.Count(len(w.Features), "unlisted feature"), words.Some(w.Features))
}

// Unscored is new samples that get a prediction, but whose outcome cannot be used.
type Unscored struct {
	Reason  Reason
	Samples []string
}

func (w Unscored) String() string {
	return fmt.Sprintf("the outcomes of %s %v are not used: %s", words.Count(len(w.Samples), "sample"), w.Reason, words.Some(w.Samples))
}
