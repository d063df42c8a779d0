package study

import (
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/words"
)

// readCovariates learns each covariate's coding, and applies it.
func (s *Study) readCovariates(columns []column, places []int) (err error) {
	for _, c := range columns {
		classes, _ := c.classes(places)
		covariate := Covariate{Name: c.name}
		if !c.isNumeric(places) || c.factorLevels() != nil {
			covariate.Levels = labelsOf(classes)
		}
		switch {
		case len(classes) == 1:
			return fmt.Errorf("%s: %s is %s for every sample, so it cannot be adjusted for; take it out of --adjust", c.sheet.path, c.name, classes[0].label)
		case len(covariate.Levels) > max(len(places)/2, 2):
			return fmt.Errorf("%s: %s is text with %s for %s (%s), too many to adjust for; pool them, or take it out of --adjust",
				c.sheet.path, c.name, words.Count(len(classes), "level"), words.Count(len(places), "sample"), words.UpTo(3, covariate.Levels))
		}
		s.Recipe.Covariates = append(s.Recipe.Covariates, covariate)
	}
	s.Covariates, s.Data.Covariates, err = codeCovariates(s.Recipe.Covariates, columns, places)
	return err
}

// codeCovariates returns the named columns of numbers that covariates stand for.
// The matrix is nil if there are none.
func codeCovariates(covariates []Covariate, columns []column, places []int) (names []string, m *engine.Matrix, err error) {
	var coded [][]float64
	for k, covariate := range covariates {
		c := columns[k]
		if len(covariate.Levels) == 0 {
			values, err := c.numbers(places)
			if err != nil {
				return nil, nil, err
			}
			names, coded = append(names, covariate.Name), append(coded, values)
			continue
		}
		first := len(coded) - 1 // where the reference level's column would be
		for _, level := range covariate.Levels[1:] {
			names, coded = append(names, covariate.Name+"="+level), append(coded, make([]float64, len(places)))
		}
		classes, of := c.classes(places)
		levels := make([]int, len(classes))
		for k, class := range classes {
			if levels[k] = findLabel(covariate.Levels, class.label); levels[k] < 0 {
				return nil, nil, c.errorAt(places[slices.Index(of, k)], fmt.Errorf("the model has not seen %q; it knows %s", class.label, words.Some(covariate.Levels)))
			}
		}
		for i, k := range of {
			if levels[k] > 0 {
				coded[first+levels[k]][i] = 1
			}
		}
	}
	if coded == nil {
		return nil, nil, nil
	}
	m, err = engine.NewMatrix(len(places), coded)
	return names, m, err
}
