package study

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/table"
)

// ResponseError says that the outcome table has several columns, and that
// none was chosen. Files.Join can be tried again with one of them.
type ResponseError struct {
	Path       string
	Candidates []Candidate
}

// Candidate is a column that could be the outcome.
type Candidate struct {
	Name string
	// Description is short, such as "2 classes: normal 18, tumour 12".
	Description string
	// Classes lists the labels of a column that has more than two, and so needs
	// Options.Positive as well. Otherwise it is nil.
	Classes []string
}

func (e *ResponseError) Error() string {
	const listed = 40
	var text strings.Builder
	fmt.Fprintf(&text, "%s has several columns; choose the outcome with --response NAME, or with --time and --event:", e.Path)
	for _, c := range e.Candidates[:min(len(e.Candidates), listed)] {
		fmt.Fprintf(&text, "\n  %s (%s)", c.Name, c.Description)
	}
	if more := len(e.Candidates) - listed; more > 0 {
		fmt.Fprintf(&text, "\n  and %s more", grouped(more))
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

func describeCandidate(c column, classes []class, known []int, samples int) Candidate {
	candidate := Candidate{Name: c.name, Description: fmt.Sprintf("%s classes: %s", grouped(len(classes)), tally(classes))}
	if len(classes) > 2 {
		if values, err := c.numbers(known); err == nil && c.factorLevels() == nil {
			candidate.Description = fmt.Sprintf("numbers from %s to %s", rounded(slices.Min(values)), rounded(slices.Max(values)))
		} else {
			candidate.Classes = labelsOf(classes)
		}
	}
	if len(candidate.Classes) > 8 {
		candidate.Description = fmt.Sprintf("%s labels, such as %s", grouped(len(classes)), table.Shorten(classes[0].label))
	}
	if missing := samples - len(known); missing > 0 {
		candidate.Description += fmt.Sprintf("; %s missing", grouped(missing))
	}
	return candidate
}
