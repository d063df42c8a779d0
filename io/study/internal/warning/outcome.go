package warning

import (
	"fmt"

	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/words"
)

// FewValues is a measurement that may be classes.
type FewValues struct {
	Column  string
	Classes label.Classes
}

func (w FewValues) String() string {
	return fmt.Sprintf("%s is taken as a measurement, though its only values are %v; if they are classes, give --family multinomial, or choose one with --positive", w.Column, w.Classes)
}

// Remedy takes the values as classes.
func (w FewValues) Remedy() caution.Remedy {
	return caution.Remedy{Action: caution.Multinomial, Names: []string{w.Column}}
}

// ClassesAsNumbers is two labels that are fitted as 0 and 1.
type ClassesAsNumbers struct {
	Column  string
	Classes [2]string
}

func (w ClassesAsNumbers) String() string {
	return fmt.Sprintf("%s is fitted as a number: 1 for %s, and 0 for %s", w.Column, w.Classes[1], w.Classes[0])
}

// GuessedCase is a class that counts as 1 for want of better evidence.
type GuessedCase struct {
	Classes [2]string
	Grounds label.Grounds
}

func (w GuessedCase) String() string {
	why := "being last in order"
	if w.Grounds == label.OtherIsNegated {
		why = "since the other class is a negation"
	}
	return fmt.Sprintf("%s counts as 1, %s; to count %s instead, give it to --positive", w.Classes[1], why, w.Classes[0])
}

// Remedy counts the other class.
func (w GuessedCase) Remedy() caution.Remedy {
	return caution.Remedy{Action: caution.Positive, Names: []string{w.Classes[0]}}
}

// MayMarkCensoring is an event column whose name leaves its direction in doubt.
type MayMarkCensoring struct {
	Column  string
	Classes [2]string
}

func (w MayMarkCensoring) String() string {
	return fmt.Sprintf("%s = %s counts as the event, though the name suggests that it marks censoring; if so, give --positive %s", w.Column, w.Classes[1], w.Classes[0])
}

// Remedy counts the other value.
func (w MayMarkCensoring) Remedy() caution.Remedy {
	return caution.Remedy{Action: caution.Positive, Names: []string{w.Classes[0]}}
}

// MissingCode is a value such as −999.
type MissingCode struct {
	Column  string
	Code    float64
	Samples []string
}

func (w MissingCode) String() string {
	return fmt.Sprintf("%s has the value %g, far from its others; if that stands for a missing value, write NA instead%s", w.Column, w.Code, naming(w.Samples))
}

// Remedy leaves the samples out.
func (w MissingCode) Remedy() caution.Remedy { return dropping(w.Samples) }

// ClassDropped is a loss of samples that falls unevenly on a class.
type ClassDropped struct {
	Reason        Reason
	Column, Class string
	// Lost of Size samples in the class were dropped, and OthersLost of Others.
	Lost, Size, OthersLost, Others int
	Samples                        []string
}

func (w ClassDropped) String() string {
	return fmt.Sprintf("dropping the samples %v depends on the outcome, which can bias the results: it takes %s of %s with %s = %s, and %s of the other %s%s",
		w.Reason, words.Grouped(w.Lost), words.Grouped(w.Size), w.Column, w.Class, words.Grouped(w.OthersLost), words.Grouped(w.Others), naming(w.Samples))
}

// ValuesDropped is a loss of samples whose outcomes are higher or lower than the rest.
type ValuesDropped struct {
	Reason  Reason
	Column  string
	Higher  bool
	Samples []string
}

func (w ValuesDropped) String() string {
	direction := "lower"
	if w.Higher {
		direction = "higher"
	}
	return fmt.Sprintf("dropping the samples %v depends on the outcome, which can bias the results: their %s is %s than the others'%s", w.Reason, w.Column, direction, naming(w.Samples))
}

// NoWeights is new samples that lack the model's column of weights.
type NoWeights struct{ Path, Column string }

func (w NoWeights) String() string {
	return fmt.Sprintf("%s has no %s, so the samples count equally", w.Path, w.Column)
}

// Unmeasured is a fault in new samples' outcomes that leaves their predictions sound.
type Unmeasured struct{ Fault error }

func (w Unmeasured) String() string {
	return "the outcomes are not used: " + w.Fault.Error()
}
