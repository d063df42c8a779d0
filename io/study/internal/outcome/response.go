package outcome

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
	"github.com/gpna/gpna/io/words"
)

// codeResponse codes an outcome of one column, and chooses its family if the request does not.
func (coded *Coded) codeResponse(c sheet.Column, q Request, rows []int) (err error) {
	coded.Name, coded.Coding.Response = c.Name, c.Name
	out, values := &coded.Outcome, c.Values(rows)
	classes := values.Classes
	var wantsNumbers bool
	switch q.Family {
	case engine.Linear, engine.Poisson:
		wantsNumbers = true
	case "", engine.Logistic, engine.Multinomial:
	default:
		return fmt.Errorf("unknown family %q for an outcome of one column", q.Family)
	}
	numeric := c.IsNumeric(rows) && (wantsNumbers || !c.IsFactor())
	if numeric && !q.Family.HasColumnPerClass() {
		if out.Y, err = c.Numbers(rows); err != nil {
			return err
		}
	}
	switch {
	case len(classes) == 1:
		return fmt.Errorf("%s: %s is %s for all %s, so there is nothing to predict; choose another outcome with --response",
			c.Sheet.Path, c.Name, classes[0].Label, words.Count(len(rows), "sample"))
	case q.Family.HasColumnPerClass():
		return coded.codeClasses(c, values)
	case numeric && (wantsNumbers || q.Family == "" && q.Positive == "" && len(classes) > 2):
		out.Family = cmp.Or(q.Family, engine.Linear)
		if q.Family == "" && len(classes) <= 4 && len(rows) >= 3*len(classes) {
			coded.Warnings.Add(warning.FewValues{Column: c.Name, Classes: classes})
		}
		return nil
	case wantsNumbers && len(classes) > 2:
		_, err := c.Numbers(rows)
		return cmp.Or(err, fmt.Errorf("%s: --family %s needs numbers in %s", c.Sheet.Path, q.Family, c.Name))
	case len(classes) > 2 && q.Positive == "":
		return manyClassesError(c, classes, rows)
	}
	positive, grounds, err := choosePositive(c, classes, q.Positive)
	if err != nil {
		return err
	}
	if len(positive) == len(classes) {
		return fmt.Errorf("%s: --positive names every class of %s, so there is nothing to predict", c.Sheet.Path, c.Name)
	}
	out.Family, out.Y = cmp.Or(q.Family, engine.Logistic), make([]float64, len(rows))
	for i, k := range values.Of {
		if slices.Contains(positive, k) {
			out.Y[i] = 1
		}
	}
	coded.Coding.nameClasses(classes, positive)
	if wantsNumbers {
		coded.Warnings.Add(warning.ClassesAsNumbers{Column: c.Name, Classes: coded.Coding.Classes})
	} else if grounds != label.Evident {
		coded.Warnings.Add(warning.GuessedCase{Classes: coded.Coding.Classes, Grounds: grounds})
	}
	return nil
}

// codeClasses numbers the classes of a multinomial outcome in their order.
func (coded *Coded) codeClasses(c sheet.Column, values label.Values) error {
	switch count := len(values.Classes); {
	case count == 2:
		return fmt.Errorf("%s: %s has only two classes, %v; leave out --family multinomial", c.Sheet.Path, c.Name, values.Classes)
	case count > engine.MaxClasses || count == len(values.Of):
		return fmt.Errorf("%s: %s has %s in %s, too many for classes; --family multinomial takes up to %d",
			c.Sheet.Path, c.Name, words.Count(count, "value"), words.Count(len(values.Of), "sample"), engine.MaxClasses)
	}
	coded.Coding.ClassNames = values.Classes.Labels()
	coded.Outcome = engine.Outcome{Family: engine.Multinomial, Classes: len(values.Classes)}
	for _, k := range values.Of {
		coded.Outcome.Y = append(coded.Outcome.Y, float64(k))
	}
	return nil
}

// choosePositive picks the classes that count as 1: the given ones, or else one of two.
func choosePositive(c sheet.Column, classes label.Classes, given string) (positive []int, grounds label.Grounds, err error) {
	if given == "" {
		k, grounds := label.CaseOf(classes[0].Label, classes[1].Label)
		return []int{k}, grounds, nil
	}
	positive, err = FindPositive(c, classes, given)
	return positive, label.Evident, err
}

// FindPositive returns the places of the classes that --positive lists, ascending.
func FindPositive(c sheet.Column, classes label.Classes, list string) ([]int, error) {
	chosen, err := label.Condition{Column: c.Name, Values: list}.Choose(classes)
	if unknown, ok := errors.AsType[*label.UnknownValue](err); ok {
		return nil, fmt.Errorf("%s: %s has no class %q for --positive; it has %v", c.Sheet.Path, c.Name, unknown.Value, classes)
	} else if err != nil {
		return nil, fmt.Errorf("%s, --positive: %w", c.Sheet.Path, err)
	}
	slices.Sort(chosen)
	return slices.Compact(chosen), nil
}

func (c *Coding) nameClasses(classes label.Classes, positive []int) {
	labels := engine.Pick(classes.Labels(), positive)
	if c.Classes[1] = labels[0]; len(labels) > 1 {
		c.Classes[1], c.Pooled = strings.Join(labels, " or "), labels
	}
	switch rest := slices.DeleteFunc(classes.Labels(), label.SetOf(labels)); len(rest) {
	case 0:
		c.Classes[0] = OnlyEvents
	case 1:
		c.Classes[0] = rest[0]
	default:
		c.Classes[0], c.Rest = "not "+c.Classes[1], rest
	}
}
