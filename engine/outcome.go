package engine

import (
	"errors"
	"fmt"
	"math"

	"github.com/gpna/gpna/engine/internal/colset"
)

// Outcome is what the views predict, with one entry for each sample.
type Outcome struct {
	Family Family
	// Y is the measurement, the class (counted from 0), the count or the follow-up time.
	Y []float64
	// Event tells an event from a censored time. Only Cox reads it.
	Event []bool
	// Offset is added to each view's score inside the loss. Nil means zero.
	Offset []float64
	// Classes is the number of classes. Only Multinomial reads it.
	Classes int
	// Baseline numbers each sample's stratum from 0, where each stratum has a
	// baseline hazard of its own. Nil means one for all. It suits Cox, and
	// Matched needs it: there it numbers the matched sets.
	Baseline []int
	// Unknown marks the samples that have no outcome, whose Y is 0. They inform
	// only the agreement of the views. Nil means none.
	Unknown []bool
	// Entry is when each sample came under observation, on the scale of Y. It is at
	// risk at the times t with Entry < t ≤ Y. Nil means from the start. It suits only Cox.
	Entry []float64
}

// Subset returns the outcome of the given rows, in their order.
func (o Outcome) Subset(rows []int) Outcome {
	o.Y, o.Event, o.Offset = Pick(o.Y, rows), Pick(o.Event, rows), Pick(o.Offset, rows)
	o.Baseline, o.Unknown, o.Entry = Pick(o.Baseline, rows), Pick(o.Unknown, rows), Pick(o.Entry, rows)
	return o
}

// Known reports whether a sample has an outcome.
func (o Outcome) Known(row int) bool { return o.Unknown == nil || !o.Unknown[row] }

// Units labels the samples that must stay together in a fold or a resample: those that share
// one of the groups, which may be nil, or a matched set, directly or through other samples.
func (o Outcome) Units(groups []string) []string {
	if !o.Family.IsMatched() {
		return groups
	}
	parent := colset.Sequence(len(o.Y))
	root := func(i int) int {
		for ; parent[i] != i; i = parent[i] {
			parent[i] = parent[parent[i]]
		}
		return i
	}
	first := map[any]int{}
	join := func(i int, label any) {
		if earlier, seen := first[label]; seen {
			parent[root(i)] = root(earlier)
		} else {
			first[label] = i
		}
	}
	for i, set := range o.Baseline {
		if o.Known(i) {
			join(i, set)
		}
		if groups != nil && (groups[i] != "" || o.Known(i)) {
			join(i, groups[i])
		}
	}
	units := make([]string, len(o.Y))
	for i := range units {
		units[i] = fmt.Sprint("the set of sample ", root(i)+1)
	}
	return units
}

// Columns is the number of columns in a score: one for each of several classes, and otherwise 1.
func (o Outcome) Columns() int {
	if o.Family.mustRules().columnPerClass {
		return o.Classes
	}
	return 1
}

// Check reports the first value that the outcome's family cannot take.
func (o Outcome) Check() error {
	rules, ok := o.Family.rules()
	n := len(o.Y)
	switch {
	case !ok:
		return unknownChoice("family", o.Family, AllFamilies())
	case o.Unknown != nil && len(o.Unknown) != n:
		return fmt.Errorf("%d marks of an unknown outcome for %d samples", len(o.Unknown), n)
	case o.Baseline != nil && len(o.Baseline) != n:
		return fmt.Errorf("%d strata for %d samples", len(o.Baseline), n)
	case o.Baseline != nil && o.Family.HasIntercept():
		return fmt.Errorf("strata are baseline hazards, which the %s family does not have", o.Family)
	case o.Baseline == nil && rules.matched:
		return errors.New("conditional logistic regression needs the matched set of each sample")
	case o.Entry != nil && !rules.survival:
		return fmt.Errorf("entry times belong to a survival outcome, and this one is %s", o.Family)
	case (rules.survival || o.Event != nil && o.Unknown != nil) && len(o.Event) != n:
		return fmt.Errorf("%d event indicators for %d times", len(o.Event), n)
	}
	if err := checkColumn("outcome", o.Y, n); err != nil {
		return err
	}
	if err := checkColumn("offset", o.Offset, n); err != nil {
		return err
	}
	if err := checkColumn("entry time", o.Entry, n); err != nil {
		return err
	}
	for i, stratum := range o.Baseline {
		if stratum < 0 && o.Known(i) {
			return &SampleError{i, "its stratum is negative"}
		}
	}
	if o.Unknown == nil {
		return rules.check(o)
	}
	var known []int
	for i := range n {
		if o.Known(i) {
			known = append(known, i)
		}
	}
	if len(known) == 0 {
		return errors.New("no sample has an outcome")
	}
	err := rules.check(o.Subset(known))
	if fault, ok := errors.AsType[*SampleError](err); ok {
		fault.Row = known[fault.Row]
	}
	return err
}

// SampleError is a fault in one sample's outcome, offset or weight. Callers
// that know the samples' names can put the name in place of the row.
type SampleError struct {
	Row    int // counted from 0
	Reason string
}

func (e *SampleError) Error() string { return fmt.Sprintf("sample %d: %s", e.Row+1, e.Reason) }

// checkColumn accepts nil, or n numbers that can be squared and summed.
func checkColumn(name string, values []float64, n int) error {
	if values != nil && len(values) != n {
		return fmt.Errorf("%d %ss for %d samples", len(values), name, n)
	}
	for i, value := range values {
		if !(math.Abs(value) <= MaxMagnitude) {
			return &SampleError{i, fmt.Sprintf("%s %g is not a number between ±%g", name, value, MaxMagnitude)}
		}
	}
	return nil
}
