package warning

import (
	"fmt"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

// Reason is why samples were left out. Its String completes "3 samples".
type Reason interface{ String() string }

// NotIn is the Reason of samples that a table lacks.
type NotIn struct{ Path string }

func (w NotIn) String() string {
	return "not in " + w.Path
}

// InNoView is the Reason of samples that have no features at all.
type InNoView struct{}

func (InNoView) String() string {
	return "in no view"
}

// OtherSampleType is the Reason of TCGA samples whose type was not asked for.
type OtherSampleType struct{ Path string }

func (w OtherSampleType) String() string {
	return "of another sample type in " + w.Path
}

// OutsideSubset is the Reason of samples that fail a condition.
type OutsideSubset struct {
	Column string
	Values []string
}

func (w OutsideSubset) String() string {
	return fmt.Sprintf("whose %s is not %s", w.Column, strings.Join(w.Values, " or "))
}

// NoValue is the Reason of samples that lack a column.
type NoValue struct{ Column string }

func (w NoValue) String() string {
	return "with no " + w.Column
}

// OneViewNoOutcome is the Reason of samples that would enter no term of the objective.
type OneViewNoOutcome struct{}

func (OneViewNoOutcome) String() string {
	return "with no outcome and only one view"
}

// RepeatedNoOutcome is the Reason of control wells.
type RepeatedNoOutcome struct{}

func (RepeatedNoOutcome) String() string {
	return "listed more than once, with no outcome"
}

// Dropped is samples that were left out.
type Dropped struct {
	Reason  Reason
	Samples []string
}

func (w Dropped) String() string {
	return fmt.Sprintf("dropped %s %v: %s", words.Count(len(w.Samples), "sample"), w.Reason, words.Some(w.Samples))
}

// ManyIncomplete is samples with an outcome that were dropped for want of a view.
type ManyIncomplete struct {
	IDs []string
}

func (w ManyIncomplete) String() string {
	return fmt.Sprintf("%s lack only some of the views; --incomplete keep would use them%s", words.Count(len(w.IDs), "sample"), naming(w.IDs))
}

// Remedy keeps them.
func (w ManyIncomplete) Remedy() caution.Remedy {
	return caution.Remedy{Action: caution.KeepIncomplete}
}

// LooseMatch is a rule other than the exact one, with a pair that it matched.
type LooseMatch struct {
	Rule       string
	IDs, Paths [2]string
}

func (w LooseMatch) String() string {
	return fmt.Sprintf("samples were matched by %s: %s in %s is %s in %s", w.Rule, w.IDs[0], w.Paths[0], w.IDs[1], w.Paths[1])
}

// PairedByPosition is the tables that have no IDs, and the way that their samples run.
type PairedByPosition struct {
	Paths []string
	Axes  []table.Axis
}

func (w PairedByPosition) String() string {
	tables := make([]string, len(w.Paths))
	for k, path := range w.Paths {
		tables[k] = fmt.Sprintf("%s (in %vs)", path, w.Axes[k])
	}
	return fmt.Sprintf("samples were paired by position, since there are no IDs in %s; check that all the files list them in the same order", strings.Join(tables, ", "))
}

// NoSampleInCommon is two views of different new samples.
type NoSampleInCommon struct{ Paths [2]string }

func (w NoSampleInCommon) String() string {
	return fmt.Sprintf("%s and %s have no sample in common, so each prediction is from one view", w.Paths[0], w.Paths[1])
}

const primaryTumour = "01"

// MixedSampleTypes is TCGA patients who stand for samples of several types.
type MixedSampleTypes []TypeCount

func (w MixedSampleTypes) String() string {
	have := make([]string, len(w))
	for k, t := range w {
		have[k] = fmt.Sprintf("%s of type %s in %v", words.Grouped(len(t.IDs)), t.Code, t.View)
		if t.Code != primaryTumour {
			have[k] += naming(t.IDs)
		}
	}
	return fmt.Sprintf("the patients' samples are of different types: %s; to keep only primary tumours, give --sample-type 01", strings.Join(have, ", "))
}

// Remedy keeps the primary tumours.
func (w MixedSampleTypes) Remedy() caution.Remedy {
	return caution.Remedy{Action: caution.SampleTypes, Names: []string{primaryTumour}}
}

// TypeCount is a view's samples that are of one type.
type TypeCount struct {
	View engine.View
	Code string
	IDs  []string
}
