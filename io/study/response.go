package study

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

// ResponseError says that the outcome must be chosen: one of several columns,
// or one of a column's many classes. Files.Join can be tried again with the choice.
type ResponseError struct {
	Path       string
	Candidates []Candidate
	// classes is set if the column is settled, and so the only candidate.
	classes []class
}

// Candidate is a column that could be the outcome.
type Candidate struct {
	Name string
	// Description is short, such as "2 classes: normal 18, tumour 12".
	Description string
	// Classes lists the labels of a column that has more than two, and so needs
	// Options.Positive as well. Otherwise it is nil.
	Classes []string
	// CouldBeTime and CouldBeEvent tell whether it would suit Options.Time or Options.Event.
	CouldBeTime, CouldBeEvent bool
}

func (e *ResponseError) Error() string {
	if e.classes != nil {
		return fmt.Sprintf("%s: %s has %s classes: %s; name the one that counts as 1 with --positive, and it is set against the rest",
			e.Path, e.Candidates[0].Name, words.Grouped(len(e.classes)), tally(e.classes))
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

// onlyResponse returns the one column that could be the outcome, leaving out
// those that have another use.
func onlyResponse(s *sheet, taken map[int]bool, places []int) (column, error) {
	const mostDescribed = 2000
	variables := slices.DeleteFunc(s.outcomeVariables(), func(v variable) bool { return taken[v.index] })
	e := &ResponseError{Path: s.path}
	var usable, constant []column
	for _, v := range variables[:min(len(variables), mostDescribed)] {
		c := column{s, v}
		known := slices.DeleteFunc(slices.Clone(places), c.missing())
		classes, _ := c.classes(known)
		if len(classes) < 2 {
			constant = append(constant, c)
			continue
		}
		usable, e.Candidates = append(usable, c), append(e.Candidates, describeCandidate(c, classes, known, len(places)))
	}
	switch {
	case len(variables) == 1:
		return column{s, variables[0]}, nil
	case len(usable) == 0 && len(constant) > 0:
		return column{}, fmt.Errorf("%s has no column that differs between the samples, and so no outcome", s.path)
	case len(usable) == 0:
		return column{}, fmt.Errorf("%s has no column left to be the outcome; name one with --response", s.path)
	case len(usable) == 1 && !slices.ContainsFunc(constant, func(c column) bool { return slices.ContainsFunc(places, func(at int) bool { return c.text(at) != "" }) }):
		return usable[0], nil // the others are empty
	}
	return column{}, e
}

// manyClassesError asks which of more than two classes counts as 1, unless they
// are really a measurement that some text has spoilt.
func manyClassesError(c column, classes []class, places []int) error {
	const mostNumberedClasses = 6
	numbered := slices.DeleteFunc(labelsOf(classes), func(label string) bool { return !startsAsNumber.MatchString(label) })
	if _, err := c.numbers(places); err != nil && len(numbered) > mostNumberedClasses {
		return err
	}
	candidate := describeCandidate(c, classes, places, len(places))
	candidate.Classes = labelsOf(classes)
	return &ResponseError{Path: c.sheet.path, Candidates: []Candidate{candidate}, classes: classes}
}

// startsAsNumber matches such values as 12, 3.5% and <0.1.
var startsAsNumber = regexp.MustCompile(`^[<>=≤≥ ]*[-+]?\.?\d`)

func describeCandidate(c column, classes []class, known []int, samples int) Candidate {
	candidate := Candidate{Name: c.name, Description: fmt.Sprintf("%s classes: %s", words.Grouped(len(classes)), tally(classes))}
	candidate.CouldBeEvent = len(classes) == 2
	if len(classes) > 2 {
		if values, err := c.numbers(known); err == nil && c.factorLevels() == nil {
			candidate.CouldBeTime = slices.Min(values) >= 0
			candidate.Description = fmt.Sprintf("numbers from %s to %s", rounded(slices.Min(values)), rounded(slices.Max(values)))
		} else {
			candidate.Classes = labelsOf(classes)
		}
	}
	if len(candidate.Classes) > 8 {
		candidate.Description = fmt.Sprintf("%s labels, such as %s", words.Grouped(len(classes)), table.Shorten(classes[0].label))
	}
	if missing := samples - len(known); missing > 0 {
		candidate.Description += fmt.Sprintf("; %s missing", words.Grouped(missing))
	}
	return candidate
}
