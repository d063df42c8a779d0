package outcome

import (
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
	"github.com/gpna/gpna/io/words"
)

// readStrata refuses strata in which most samples are alone.
func readStrata(c sheet.Column, rows []int) (label.Values, error) {
	strata := c.Values(rows)
	alone := slices.DeleteFunc(slices.Clone(strata.Classes), func(class label.Class) bool { return class.Count > 1 })
	if 2*len(alone) >= len(rows) {
		return strata, fmt.Errorf("%s: %s has %s in %s, too many for --strata, which compares samples only within each; pool them",
			c.Sheet.Path, c.Name, words.Count(len(strata.Classes), "value"), words.Count(len(rows), "sample"))
	}
	return strata, nil
}

// codeMatched codes cases and controls in the matched sets that Strata names.
// New samples have sets of their own, so the coding keeps no levels.
func (coded *Coded) codeMatched(c Columns, rows []int) error {
	q := c.request
	if classes := c.Response.Values(rows).Classes; len(classes) > 2 && q.Positive == "" {
		return fmt.Errorf("%s: --strata needs --time and --event, or cases and controls, and %s has %s; name the cases with --positive, or use --adjust",
			c.Response.Sheet.Path, c.Response.Name, words.Count(len(classes), "value"))
	}
	q.Family = engine.Logistic
	if err := coded.codeResponse(c.Response, q, rows); err != nil {
		return err
	}
	sets, err := readStrata(c.Strata, rows)
	if err != nil {
		return err
	}
	coded.Outcome.Family, coded.Outcome.Baseline, coded.Coding.Strata.Name = engine.Matched, sets.Of, c.Strata.Name
	var idle []string
	for k, varies := range variesWithin(sets, coded.Outcome.Y) {
		if !varies {
			idle = append(idle, sets.Classes[k].Label)
		}
	}
	if len(idle) == len(sets.Classes) {
		return fmt.Errorf("%s: no value of %s has both a case and a control, so --strata leaves nothing to compare", c.Strata.Sheet.Path, c.Strata.Name)
	} else if idle != nil {
		coded.Warnings.Add(warning.UninformativeSets{Column: c.Strata.Name, Sets: idle})
	}
	return c.checkSets(sets, rows)
}

// checkSets reports a covariate that the matching has removed, and weights that a set cannot take.
func (c Columns) checkSets(sets label.Values, rows []int) error {
	for _, covariate := range c.Covariates {
		if !slices.Contains(variesWithin(sets, covariate.Values(rows).Of), true) {
			return fmt.Errorf("%s: %s is the same within each set of %s, so the matching has adjusted for it; take it out of --adjust",
				covariate.Sheet.Path, covariate.Name, c.Strata.Name)
		}
	}
	if !c.Weights.InUse() {
		return nil
	}
	if k := slices.Index(variesWithin(sets, c.Weights.Values(rows).Of), true); k >= 0 {
		return fmt.Errorf("%s: %s differs within %s = %s, and a matched set takes one weight", c.Weights.Sheet.Path, c.Weights.Name, c.Strata.Name, sets.Classes[k].Label)
	}
	return nil
}

// variesWithin tells of each set whether its samples' values differ.
func variesWithin[T comparable](sets label.Values, values []T) []bool {
	varies, first := make([]bool, len(sets.Classes)), map[int]T{}
	for i, set := range sets.Of {
		if value, seen := first[set]; !seen {
			first[set] = values[i]
		} else if value != values[i] {
			varies[set] = true
		}
	}
	return varies
}
