package outcome

import (
	"fmt"
	"slices"

	"github.com/gpna/gpna/io/internal/pattern"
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
	// Event is the place of the class that would most likely be the event, of two.
	Event int
	// Times lists the values of --time that would suit it as the event, the likeliest first.
	Times []string
}

func candidateOf(c sheet.Column, rows []int) Candidate {
	known := present(c, rows)
	numbers, _ := c.Numbers(known) // nil for text
	return Candidate{Name: c.Name, Classes: c.Values(known).Classes, Numbers: numbers, Factor: c.IsFactor(), Missing: len(rows) - len(known)}
}

// GuessResponse takes the one column that could be the outcome, leaving out
// those that have another use, and any that were selected as features.
func (c *Columns) GuessResponse(s *sheet.Sheet, selected []sheet.Variable, rows []int) error {
	for _, column := range c.All() {
		selected = append(selected, column.Variable)
	}
	response, err := onlyResponse(s, selected, rows)
	c.setOutcome(response)
	return err
}

// Candidates describes the columns that could be the outcome, but for those that are taken.
func Candidates(s *sheet.Sheet, taken []sheet.Variable, rows []int) []Candidate {
	_, _, candidates := sortColumns(s, taken, rows)
	return candidates
}

// sortColumns tells the columns that vary from those that do not, and describes the former.
func sortColumns(s *sheet.Sheet, taken []sheet.Variable, rows []int) (usable, constant []sheet.Column, candidates []Candidate) {
	const mostDescribed = 2000
	isTaken := map[int]bool{}
	for _, v := range taken {
		isTaken[v.Index] = true
	}
	variables := slices.DeleteFunc(s.OutcomeVariables(), func(v sheet.Variable) bool { return isTaken[v.Index] || s.IsPedigree(v.Name) })
	rows = slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return row < 0 })
	for _, v := range variables[:min(len(variables), mostDescribed)] {
		c := s.ColumnOf(v).AsStatus()
		if candidate := candidateOf(c, rows); len(candidate.Classes) < 2 {
			constant = append(constant, c)
		} else {
			usable, candidates = append(usable, c), append(candidates, candidate)
		}
	}
	suggestSurvival(usable, candidates, rows)
	return usable, constant, candidates
}

func onlyResponse(s *sheet.Sheet, taken []sheet.Variable, rows []int) (sheet.Column, error) {
	usable, constant, candidates := sortColumns(s, taken, rows)
	hasText := func(c sheet.Column) bool {
		return slices.ContainsFunc(rows, func(row int) bool { return row >= 0 && c.Text(row) != "" })
	}
	switch {
	case len(usable)+len(constant) == 1:
		return s.ColumnOf(slices.Concat(usable, constant)[0].Variable), nil
	case len(usable) == 0 && len(constant) > 0:
		return sheet.Column{}, fmt.Errorf("%s has no column that differs between the samples, and so no outcome", s.Path)
	case len(usable) == 0:
		return sheet.Column{}, fmt.Errorf("%s has no column left to be the outcome; name one with --response", s.Path)
	case len(usable) == 1 && !slices.ContainsFunc(constant, hasText):
		return usable[0], nil
	}
	return sheet.Column{}, &ChoiceError{Path: s.Path, Candidates: candidates}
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
var startsAsNumber = pattern.New(`^[<>=≤≥ ]*[-+]?\.?\d`)
