package outcome

import (
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/words"
)

// Covariate is a column of numbers, or one of classes with their levels.
type Covariate struct {
	Name   string
	Levels []string
}

// learnCovariates finds which columns are classes, and their levels.
func learnCovariates(columns []sheet.Column, rows []int) (covariates []Covariate, err error) {
	for _, c := range columns {
		classes := c.Values(rows).Classes
		covariate := Covariate{Name: c.Name}
		if !c.IsNumeric(rows) || c.IsFactor() {
			covariate.Levels = classes.Labels()
		}
		switch {
		case len(classes) == 1:
			return nil, fmt.Errorf("%s: %s is %s for every sample, so it cannot be adjusted for; take it out of --adjust", c.Sheet.Path, c.Name, classes[0].Label)
		case len(covariate.Levels) > max(len(rows)/2, 2):
			return nil, fmt.Errorf("%s: %s is text with %s for %s (%s), too many to adjust for; pool them, or take it out of --adjust",
				c.Sheet.Path, c.Name, words.Count(len(classes), "level"), words.Count(len(rows), "sample"), words.UpTo(3, covariate.Levels))
		}
		covariates = append(covariates, covariate)
	}
	return covariates, nil
}

// FindLevel returns the place of a class among known levels, or −1. The levels
// may be the codes of a file that had no labels.
func FindLevel(levels []string, class label.Class) int {
	if k := label.Find(levels, class.Label); k >= 0 || class.Code == "" {
		return k
	}
	return label.Find(levels, class.Code)
}

// CodeLevels gives each row's place among known levels. Any other value is an error.
func CodeLevels(levels []string, c sheet.Column, rows []int) ([]int, error) {
	values := c.Values(rows)
	places := make([]int, len(values.Classes))
	for k, class := range values.Classes {
		if places[k] = FindLevel(levels, class); places[k] < 0 {
			return nil, c.ErrorAt(rows[slices.Index(values.Of, k)], fmt.Errorf("the model has not seen %q; it knows %s", class.Label, words.Some(levels)))
		}
	}
	return engine.Pick(places, values.Of), nil
}

// CodeCovariates returns the named columns of numbers that covariates stand for.
// The matrix is nil if there are none.
func CodeCovariates(covariates []Covariate, columns []sheet.Column, rows []int) (names []string, m *engine.Matrix, err error) {
	var coded [][]float64
	for k, covariate := range covariates {
		if len(covariate.Levels) == 0 {
			values, err := columns[k].Numbers(rows)
			if err != nil {
				return nil, nil, err
			}
			names, coded = append(names, covariate.Name), append(coded, values)
			continue
		}
		levels, err := CodeLevels(covariate.Levels, columns[k], rows)
		if err != nil {
			return nil, nil, err
		}
		first := len(coded) - 1 // where the reference level's column would be
		for _, level := range covariate.Levels[1:] {
			names, coded = append(names, covariate.Name+"="+level), append(coded, make([]float64, len(rows)))
		}
		for i, level := range levels {
			if level > 0 {
				coded[first+level][i] = 1
			}
		}
	}
	if coded == nil {
		return nil, nil, nil
	}
	m, err = engine.NewMatrix(len(rows), coded)
	return names, m, err
}
