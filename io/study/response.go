package study

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/outcome"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

// ResponseError says that the outcome must be chosen: one of several columns,
// or what to do with a column's many classes. Files.Join can be tried again with the choice.
type ResponseError struct {
	Path       string
	Candidates []Candidate
	// coded is set if the classes have numbers, which could be fitted instead.
	coded bool
	// classes is set if the column is settled, and so the only candidate.
	classes label.Classes
}

// Candidate is a column that could be the outcome.
type Candidate struct {
	Name string
	// Description is short, such as "2 classes: normal 18, tumour 12".
	Description string
	// Classes lists the labels of a column that has more than two, and so needs
	// Options.Positive or the multinomial family. Otherwise it is nil.
	Classes []string
	// CouldBeTime and CouldBeEvent tell whether it would suit Options.Time or Options.Event.
	CouldBeTime, CouldBeEvent bool
	// EventLabels has the labels of a column that CouldBeEvent, either of which suits Options.Positive.
	// The likelier event comes first.
	EventLabels []string
	// Times lists the values of Options.Time that seem to go with the column as the event, the likeliest first.
	Times []string
}

func (e *ResponseError) Error() string {
	if e.classes != nil {
		text := fmt.Sprintf("%s: %s has %s classes: %v; name the one that counts as 1 with --positive, and it is set against the rest, or fit them all with --family multinomial",
			e.Path, e.Candidates[0].Name, words.Grouped(len(e.classes)), e.classes)
		if e.coded {
			text += ", or their numbers with --family linear"
		}
		return text
	}
	const listed = 40
	var text strings.Builder
	fmt.Fprintf(&text, "%s has several columns; choose the outcome with --response NAME, or with --time and --event:", e.Path)
	for _, c := range e.Candidates[:min(len(e.Candidates), listed)] {
		fmt.Fprintf(&text, "\n  %s (%s)", c.Name, c.Description)
	}
	if more := len(e.Candidates) - listed; more > 0 {
		fmt.Fprintf(&text, "\n  and %s more", words.Grouped(more))
	}
	return text.String()
}

// askForOutcome turns a choice of outcome into a ResponseError, and leaves any other error alone.
func askForOutcome(err error) error {
	choice, ok := errors.AsType[*outcome.ChoiceError](err)
	if !ok {
		return err
	}
	e := &ResponseError{Path: choice.Path}
	for _, c := range choice.Candidates {
		e.Candidates = append(e.Candidates, describeCandidate(c))
	}
	if choice.Settled {
		e.classes, e.coded = choice.Candidates[0].Classes, choice.Candidates[0].Numbers != nil
		e.Candidates[0].Classes = e.classes.Labels()
	}
	return e
}

func describeCandidate(c outcome.Candidate) Candidate {
	count := len(c.Classes)
	candidate := Candidate{Name: c.Name, Description: fmt.Sprintf("%s classes: %v", words.Grouped(count), c.Classes), CouldBeEvent: count == 2}
	switch {
	case count == 2:
		candidate.EventLabels, candidate.Times = []string{c.Classes[c.Event].Label, c.Classes[1-c.Event].Label}, c.Times
	case count < 2:
	case c.Numbers != nil && !c.Factor:
		candidate.Description = fmt.Sprintf("numbers from %s to %s", rounded(slices.Min(c.Numbers)), rounded(slices.Max(c.Numbers)))
		candidate.CouldBeTime = c.CouldBeTime()
	default:
		candidate.Classes = c.Classes.Labels()
	}
	if len(candidate.Classes) > 8 {
		candidate.Description = fmt.Sprintf("%s labels, such as %s", words.Grouped(count), table.Shorten(c.Classes[0].Label))
	}
	if c.Missing > 0 {
		candidate.Description += fmt.Sprintf("; %s missing", words.Grouped(c.Missing))
	}
	return candidate
}

// Candidates describes the columns that could be the outcome, among the samples
// of o's subsets, whatever outcome o has. o is as for JoinCopy.
func (f *Files) Candidates(o Options) (candidates []Candidate, err error) {
	o, tables, err := f.tablesFor(o)
	if err != nil {
		return nil, err
	}
	set, r, shaped, err := matchSamples(tables, o)
	if err != nil {
		return nil, err
	}
	columns, err := outcome.Find(set[sheet.Outcome], outcome.Request{Subsets: o.Subsets()})
	if err != nil {
		return nil, err
	}
	if err := columns.KeepSubsets(r); err != nil {
		return nil, err
	}
	_, selected, err := chooseFeatures(set, shaped)
	if err != nil {
		return nil, err
	}
	columns.WithMergedRows(set[sheet.Outcome], *r, func(rows []int) {
		for _, c := range outcome.Candidates(set[sheet.Outcome], selected, rows) {
			candidates = append(candidates, describeCandidate(c))
		}
	})
	return candidates, nil
}
