package outcome

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/sheet"
)

// ChoiceError says that the outcome must be chosen: one of several columns, or
// what to do with a column's many classes.
type ChoiceError struct {
	Path       string
	Candidates []Candidate
	// Settled is set if the column is known, and so the only candidate.
	Settled bool
}

func (e *ChoiceError) Error() string { return e.Path + ": the outcome must be chosen" }

// Candidate is a column that could be the outcome.
type Candidate struct {
	Name    string
	Classes label.Classes
	// Numbers holds the values, if the column is of numbers or codes.
	Numbers []float64
	// Factor is set if the file says that the values are classes.
	Factor  bool
	Missing int
}

func candidateOf(c sheet.Column, rows []int) Candidate {
	known := slices.DeleteFunc(slices.Clone(rows), c.Missing())
	numbers, _ := c.Numbers(known) // nil for text
	return Candidate{Name: c.Name, Classes: c.Values(known).Classes, Numbers: numbers, Factor: c.IsFactor(), Missing: len(rows) - len(known)}
}

// GuessResponse takes the one column that could be the outcome, leaving out
// those that have another use, and any that were selected as features.
func (c *Columns) GuessResponse(s *sheet.Sheet, selected []sheet.Variable, rows []int) error {
	taken := map[int]bool{}
	for _, column := range c.All() {
		taken[column.Index] = true
	}
	for _, v := range selected {
		taken[v.Index] = true
	}
	response, err := onlyResponse(s, taken, rows)
	c.setOutcome(response)
	return err
}

func onlyResponse(s *sheet.Sheet, taken map[int]bool, rows []int) (sheet.Column, error) {
	const mostDescribed = 2000
	variables := slices.DeleteFunc(s.OutcomeVariables(), func(v sheet.Variable) bool { return taken[v.Index] || s.IsPedigree(v.Name) })
	rows = slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return row < 0 })
	e := &ChoiceError{Path: s.Path}
	var usable, constant []sheet.Column
	for _, v := range variables[:min(len(variables), mostDescribed)] {
		c := s.ColumnOf(v).AsStatus()
		if candidate := candidateOf(c, rows); len(candidate.Classes) < 2 {
			constant = append(constant, c)
		} else {
			usable, e.Candidates = append(usable, c), append(e.Candidates, candidate)
		}
	}
	hasText := func(c sheet.Column) bool {
		return slices.ContainsFunc(rows, func(row int) bool { return c.Text(row) != "" })
	}
	switch {
	case len(variables) == 1:
		return s.ColumnOf(variables[0]), nil
	case len(usable) == 0 && len(constant) > 0:
		return sheet.Column{}, fmt.Errorf("%s has no column that differs between the samples, and so no outcome", s.Path)
	case len(usable) == 0:
		return sheet.Column{}, fmt.Errorf("%s has no column left to be the outcome; name one with --response", s.Path)
	case len(usable) == 1 && !slices.ContainsFunc(constant, hasText):
		return usable[0], nil
	}
	return sheet.Column{}, e
}

// manyClassesError asks what to do with more than two classes, unless they are
// really a measurement that some text has spoilt.
func manyClassesError(c sheet.Column, classes label.Classes, rows []int) error {
	const mostNumberedClasses = 6
	numbered := slices.DeleteFunc(classes.Labels(), func(text string) bool { return !startsAsNumber.MatchString(text) })
	if _, err := c.Numbers(rows); err != nil && len(numbered) > mostNumberedClasses {
		return err
	}
	return &ChoiceError{Path: c.Sheet.Path, Candidates: []Candidate{candidateOf(c, rows)}, Settled: true}
}

// startsAsNumber matches such values as 12, 3.5% and <0.1.
var startsAsNumber = regexp.MustCompile(`^[<>=≤≥ ]*[-+]?\.?\d`)
