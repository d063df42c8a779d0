// Package caution is the one type of warning. Each package raises its own typed
// cautions, programs decide by those types, and words come last.
package caution

// Caution is a reason to doubt a result. Its words name the remedy.
type Caution interface{ String() string }

// Text is a caution that no program needs to tell from another.
type Text string

func (t Text) String() string { return string(t) }

// List is cautions in the order in which they were raised.
type List []Caution

// Words puts each caution into words. It is nil for an empty list.
func (l List) Words() (words []string) {
	for _, c := range l {
		words = append(words, c.String())
	}
	return words
}

// Of makes a List from cautions of one type.
func Of[T Caution](cautions []T) (list List) {
	for _, c := range cautions {
		list = append(list, c)
	}
	return list
}

// Action is a change to an analysis that a program can make for the user.
type Action string

// The actions, with the meaning of a Remedy's Names.
const (
	Group           Action = "group"            // keep together the samples that share a value of this column
	Batch           Action = "batch"            // correct for this column's batches
	Adjust          Action = "adjust"           // add these covariates
	DropCovariates  Action = "drop covariates"  // remove these covariates
	DropSamples     Action = "drop samples"     // leave out the samples with these IDs
	ExcludeFeatures Action = "exclude features" // never select these features of the View
	Transform       Action = "transform"        // apply this transform to the View
	Positive        Action = "positive"         // count this class as 1, or as the event
	Multinomial     Action = "multinomial"      // take this column's values as classes
	KeepIncomplete  Action = "keep incomplete"  // keep the samples that lack a view; no names
	DropIncomplete  Action = "drop incomplete"  // drop them; no names
	SampleTypes     Action = "sample types"     // keep only these TCGA sample types
)

// Remedy is what would remove a caution's cause.
type Remedy struct {
	Action Action
	View   int // counted from 0, for an action on one view
	Names  []string
}

// RemedyOf returns the remedy of a caution that has a Remedy method.
func RemedyOf(c Caution) (Remedy, bool) {
	remediable, ok := c.(interface{ Remedy() Remedy })
	if !ok {
		return Remedy{}, false
	}
	remedy := remediable.Remedy()
	return remedy, remedy.Action != ""
}
