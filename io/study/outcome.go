package study

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/words"
)

// outcomeColumns are the columns of the outcome table that a study uses. One
// that is not in use has a nil sheet.
type outcomeColumns struct {
	// response is the outcome, or a survival outcome's time.
	response, event, offset, weights column
	covariates, labels               []column
	subset                           column
}

func (c column) inUse() bool { return c.sheet != nil }

func (o outcomeColumns) all() []column {
	return slices.DeleteFunc(slices.Concat([]column{o.response, o.event, o.offset, o.weights, o.subset}, o.covariates, o.labels),
		func(c column) bool { return !c.inUse() })
}

// findColumns looks up the columns that options name, except an unnamed response.
func findColumns(s *sheet, o Options) (found outcomeColumns, err error) {
	find := func(name, flag string) (c column) {
		if name != "" && err == nil {
			c, err = s.column(name, flag)
		}
		return c
	}
	if found.response = find(o.Response, "--response"); o.Time != "" {
		found.response, found.event = find(o.Time, "--time"), find(o.Event, "--event")
	}
	found.offset, found.weights = find(o.Offset, "--offset"), find(o.Weights, "--weights")
	subset, _ := subsetParts(o.Subset)
	found.subset = find(subset, "--subset")
	for _, name := range o.Adjust {
		if c := find(name, "--adjust"); c.inUse() && !slices.Contains(found.covariates, c) {
			found.covariates = append(found.covariates, c)
		}
	}
	for _, name := range o.Labels {
		found.labels = append(found.labels, find(name, "labelling the samples"))
	}
	return found, err
}

// codeOutcome sets the study's outcome, its name and its classes.
func (s *Study) codeOutcome(columns outcomeColumns, r *roster) (err error) {
	o, c, places := s.Options, columns.response, r.places(outcomeRole)
	out := &s.Data.Outcome
	s.Response, out.Family = c.name, o.Family
	if columns.event.inUse() {
		s.Response, out.Family = c.name+", "+columns.event.name, engine.Cox
		s.Recipe.Time, s.Recipe.Event = c.name, columns.event.name
		if out.Y, err = c.numbers(places); err != nil {
			return err
		}
		return s.codeEvents(columns.event, r)
	}

	classes, of := c.classes(places)
	numeric := c.isNumeric(places) && (c.factorLevels() == nil || o.Family != "" && o.Family != engine.Logistic)
	binary := o.Family == engine.Logistic || o.Family == "" && (o.Positive != "" || len(classes) <= 2 || !numeric)
	if numeric {
		if out.Y, err = c.numbers(places); err != nil {
			return err
		}
	}
	switch {
	case len(classes) == 1:
		return fmt.Errorf("%s: %s is %s for all %s, so there is nothing to predict; choose another outcome with --response",
			c.sheet.path, c.name, classes[0].label, words.Count(len(places), "sample"))
	case numeric && !binary:
		out.Family = cmp.Or(o.Family, engine.Linear)
		if o.Family == "" && len(classes) <= 4 && len(places) >= 3*len(classes) {
			r.warnf("%s is taken as a measurement, though its only values are %s; if they are classes, choose one with --positive", c.name, tally(classes))
		}
		return nil
	case !binary && len(classes) > 2:
		_, err := c.numbers(places)
		return cmp.Or(err, fmt.Errorf("%s: --family %s needs numbers in %s", c.sheet.path, o.Family, c.name))
	case len(classes) > 2 && o.Positive == "":
		return manyClassesError(c, classes, places)
	}
	positive, evident, err := choosePositive(c, classes, o.Positive)
	if err != nil {
		return err
	}
	out.Family, out.Y = cmp.Or(o.Family, engine.Logistic), make([]float64, len(of))
	for i, k := range of {
		if k == positive {
			out.Y[i] = 1
		}
	}
	s.nameClasses(classes, positive)
	if !binary {
		r.warnf("%s is fitted as a number: 1 for %s, and 0 for %s", c.name, s.Classes[1], s.Classes[0])
		s.Recipe.Classes, s.Classes = s.Classes, [2]string{}
	} else if !evident {
		r.warnf("%s counts as 1, being last in order; to count %s instead, give it to --positive", s.Classes[1], s.Classes[0])
	}
	return nil
}

// choosePositive picks the class that counts as 1: the given one, or else one of two.
func choosePositive(c column, classes []class, given string) (k int, evident bool, err error) {
	if given != "" {
		if k = findLabel(labelsOf(classes), given); k < 0 {
			return 0, false, fmt.Errorf("%s: %s has no class %q for --positive; it has %s", c.sheet.path, c.name, given, tally(classes))
		}
		return k, true, nil
	}
	k, evident = caseOf(classes[0].label, classes[1].label)
	return k, evident, nil
}

func (s *Study) nameClasses(classes []class, positive int) {
	labels := labelsOf(classes)
	s.Classes[1] = labels[positive]
	switch rest := slices.Delete(labels, positive, positive+1); len(rest) {
	case 0:
		s.Classes[0] = onlyEvents
	case 1:
		s.Classes[0] = rest[0]
	default:
		s.Classes[0], s.Recipe.Rest = "not "+s.Classes[1], rest
	}
}

// readNumbers returns a column's numbers, or nil if it is not in use.
func readNumbers(c column, places []int) ([]float64, error) {
	if !c.inUse() {
		return nil, nil
	}
	return c.numbers(places)
}

// readOutcomeTable fills in everything that comes from the outcome table, and
// drops the samples that lack any of it.
func (s *Study) readOutcomeTable(columns outcomeColumns, r *roster) (err error) {
	for _, c := range columns.all() {
		missing := c.missing()
		r.drop("with no "+c.name, func(found sample) bool { return missing(found.at[outcomeRole]) })
		if len(r.samples) == 0 {
			return fmt.Errorf("%s: %s is missing for every sample that is in all the files", c.sheet.path, c.name)
		}
	}
	if len(r.samples) < 2 {
		return fmt.Errorf("only sample %s is in all the files with an outcome, and a fit needs more; %s", r.samples[0].id, strings.Join(r.warnings, "; "))
	}
	places := r.places(outcomeRole)
	if err := s.codeOutcome(columns, r); err != nil {
		return err
	}
	s.Recipe.Offset, s.Recipe.Weights = columns.offset.name, columns.weights.name
	if s.Data.Outcome.Offset, err = readNumbers(columns.offset, places); err != nil {
		return err
	}
	if s.Data.Weights, err = readWeights(columns.weights, places); err != nil {
		return err
	}
	if err := s.Data.Outcome.Check(); err != nil {
		if fault, ok := errors.AsType[*engine.SampleError](err); ok {
			return fmt.Errorf("%s, sample %s: %s", columns.response.sheet.path, r.samples[fault.Row].id, fault.Reason)
		}
		return fmt.Errorf("%s, %s: %w", columns.response.sheet.path, s.Response, err)
	}
	s.Labels = map[string][]string{}
	for k, c := range columns.labels {
		for _, at := range places {
			s.Labels[s.Options.Labels[k]] = append(s.Labels[s.Options.Labels[k]], c.text(at))
		}
	}
	for _, c := range append([]column{columns.response}, columns.covariates...) {
		if code, found := missingCode(c, places); found {
			r.warnf("%s has the value %g, far from its others; if that stands for a missing value, write NA instead", c.name, code)
		}
	}
	return s.readCovariates(columns.covariates, places)
}

func readWeights(c column, places []int) ([]float64, error) {
	weights, err := readNumbers(c, places)
	if i := slices.IndexFunc(weights, func(w float64) bool { return w < 0 }); i >= 0 {
		return nil, c.errorAt(places[i], fmt.Errorf("weight %g is negative", weights[i]))
	}
	if len(weights) > 0 && slices.Max(weights) == 0 {
		return nil, fmt.Errorf("%s: every weight in %s is 0", c.sheet.path, c.name)
	}
	return weights, err
}

// missingCode finds a value such as −999 that lies further from a column's
// other values than they do from each other.
func missingCode(c column, places []int) (code float64, found bool) {
	values, err := c.numbers(places)
	if err != nil {
		return 0, false
	}
	for _, code := range []float64{-9, -99, -999, -9999, 99, 999, 9999} {
		others := slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return x == code })
		if len(others) == len(values) || len(others) == 0 {
			continue
		}
		if low, high := slices.Min(others), slices.Max(others); low < high && max(low-code, code-high) > high-low {
			return code, true
		}
	}
	return 0, false
}
