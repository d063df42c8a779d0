package outcome

import (
	"fmt"
	"math"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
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

// CodeLevels gives each row's place among known levels. Unseen ones are numbered on from those.
func CodeLevels(levels []string, c sheet.Column, rows []int) (places []int, unseen []string) {
	values := c.Values(rows)
	places = make([]int, len(values.Classes))
	for k, class := range values.Classes {
		if k < len(levels) && levels[k] == class.Label { // as in training, where a search of each would be slow
			places[k] = k
		} else if places[k] = label.FindLevel(levels, class); places[k] < 0 {
			places[k], unseen = len(levels)+len(unseen), append(unseen, class.Label)
		}
	}
	return engine.Pick(places, values.Of), unseen
}

// indicators returns a 0/1 column for each level but the first. A place that is
// not among the levels is NaN in all of them.
func indicators(places []int, levels int) [][]float64 {
	columns := make([][]float64, levels-1)
	for k := range columns {
		columns[k] = make([]float64, len(places))
		for i, place := range places {
			if place < 0 || place >= levels {
				columns[k][i] = math.NaN()
			} else if place == k+1 {
				columns[k][i] = 1
			}
		}
	}
	return columns
}

// CodeCovariates returns the named columns of numbers that covariates stand for,
// and warns of unseen levels. The matrix is nil if there are none.
func CodeCovariates(covariates []Covariate, columns []sheet.Column, rows []int, list *warning.List) (names []string, m *engine.Matrix, err error) {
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
		places, unseen := CodeLevels(covariate.Levels, columns[k], rows)
		if unseen != nil {
			list.Add(warning.UnseenLevels{Column: covariate.Name, Unseen: unseen, Known: covariate.Levels})
		}
		for _, level := range covariate.Levels[1:] {
			names = append(names, covariate.Name+"="+level)
		}
		coded = append(coded, indicators(places, len(covariate.Levels))...)
	}
	if coded == nil {
		return nil, nil, nil
	}
	m, err = engine.NewMatrix(len(rows), coded)
	return names, m, err
}

func (coded *Coded) codeBatches(c sheet.Column, rows []int) error {
	if !c.InUse() {
		return nil
	}
	batches := c.Values(rows)
	switch count := len(batches.Classes); {
	case count == 1:
		return fmt.Errorf("%s: %s is %s for every sample, so there is one batch; leave out --batch", c.Sheet.Path, c.Name, batches.Classes[0].Label)
	case 2*count > len(rows):
		return fmt.Errorf("%s: %s has %s in %s, too many for --batch, which learns each batch's mean; pool them",
			c.Sheet.Path, c.Name, words.Count(count, "value"), words.Count(len(rows), "sample"))
	}
	coded.Batch, coded.Coding.Batch = batches.Of, Covariate{c.Name, batches.Classes.Labels()}
	return nil
}
