package warning

// FailsCondition is the Reason of samples that fail a condition other than equality.
type FailsCondition struct{ Column, Condition string }

func (w FailsCondition) String() string { return "whose " + w.Column + " " + w.Condition }

// ByID is the Reason of samples that a subset listed to leave out, or did not list to keep.
type ByID struct{ Listed bool }

func (w ByID) String() string {
	if w.Listed {
		return "left out by ID"
	}
	return "not among the chosen IDs"
}

// WasAsked tells whether a reason is a subset of the user's own.
func WasAsked(reason Reason) bool {
	switch reason.(type) {
	case OutsideSubset, FailsCondition, ByID:
		return true
	}
	return false
}
