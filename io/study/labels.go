package study

import (
	"slices"

	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/outcome"
)

func splitLabels(columns map[string]outcome.Label) (texts map[string][]string, groups map[string]label.Values) {
	texts, groups = map[string][]string{}, map[string]label.Values{}
	for name, column := range columns {
		texts[name], groups[name] = column.Texts, column.Values
	}
	return texts, groups
}

func (s *Study) valuesOf(column string) label.Values {
	if values, read := s.groups[column]; read {
		return values
	}
	return label.Classify(s.Labels[column], nil)
}

// Groups is a column of Labels with one spelling for each value, such as P1 for
// both p1 and P1. It is nil if there is no such column.
func (s *Study) Groups(column string) []string { return s.valuesOf(column).Texts() }

// Groups is as for a Study.
func (c *Cohort) Groups(column string) []string { return label.Classify(c.Labels[column], nil).Texts() }

// Having tells which samples have a value in a column of Labels, or any of a
// list of them. It matches values as Options.Subset does.
func (s *Study) Having(column, list string) (has []bool, err error) {
	values := s.valuesOf(column)
	chosen, err := label.Condition{Column: column, Values: list}.Choose(values.Classes)
	if err != nil {
		return nil, err
	}
	for _, k := range values.Of {
		has = append(has, slices.Contains(chosen, k))
	}
	return has, nil
}
