package outcome

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/match"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
)

// Coding is how an outcome table became numbers. Its fields are as in study.Recipe.
type Coding struct {
	Family                                                engine.Family
	Response, Time, Event, Offset, Weights, Origin, Entry string
	Classes                                               [2]string
	Rest, Pooled, ClassNames                              []string
	Covariates                                            []Covariate
	Strata, Batch                                         Covariate
}

// IsMeasured tells whether the outcome is read as numbers, and has no classes or events.
func (c Coding) IsMeasured() bool { return c.Classes[1] == "" && c.ClassNames == nil }

// Request names the columns that a coding used.
func (c Coding) Request() Request {
	q := Request{Family: c.Family, Response: c.Response, Time: c.Time, Event: c.Event, Offset: c.Offset, Weights: c.Weights, Strata: c.Strata.Name,
		Origin: c.Origin, Entry: c.Entry}
	for _, covariate := range c.Covariates {
		q.Adjust = append(q.Adjust, covariate.Name)
	}
	return q
}

// Coded is all that a study takes from its outcome table.
type Coded struct {
	Coding Coding
	// Name is the outcome's, for people.
	Name    string
	Outcome engine.Outcome
	Weights []float64
	Batch   []int
	// Covariates has a column for each of CovariateNames. It is nil if there are none.
	Covariates     *engine.Matrix
	CovariateNames []string
	Warnings       warning.List
}

// Code learns how to code the columns, and codes them for the roster's samples.
func (c Columns) Code(r *match.Roster) (*Coded, error) {
	rows, unknown := r.Rows(), c.Unknown()
	known := slices.DeleteFunc(sheet.Span(0, len(rows)), func(i int) bool { return unknown(rows[i]) })
	coded := &Coded{Coding: Coding{Offset: c.Offset.Name, Weights: c.Weights.Name}}
	knownRows := engine.Pick(rows, known)
	if err := coded.codeKnown(c, knownRows, engine.Pick(r.IDs(), known)); err != nil {
		return nil, err
	}
	if len(known) < len(rows) {
		coded.Outcome = withUnknown(coded.Outcome, known, len(rows))
	}
	var err error
	if coded.Weights, err = c.ReadWeights(rows); err != nil {
		return nil, err
	}
	if err := coded.codeBatches(c.Batch, rows); err != nil {
		return nil, err
	}
	coded.warnOfMissingCodes(knownRows, engine.Pick(r.IDs(), known), slices.Concat(InUse(c.Response), c.Times)...)
	coded.warnOfMissingCodes(rows, r.IDs(), c.Covariates...)
	coded.Warnings = append(coded.Warnings, c.WarnOfBias(knownRows, r.Dropped, coded.Coding.IsMeasured())...)
	if coded.Coding.Covariates, err = learnCovariates(c.Covariates, rows); err != nil {
		return nil, err
	}
	coded.CovariateNames, coded.Covariates, err = CodeCovariates(coded.Coding.Covariates, c.Covariates, rows, &coded.Warnings)
	return coded, err
}

// codeKnown sets the outcome of the samples that have one.
func (coded *Coded) codeKnown(c Columns, rows []int, ids []string) (err error) {
	out, path := &coded.Outcome, cmp.Or(c.Event, c.Response).Sheet.Path
	switch {
	case len(rows) == 0:
		return fmt.Errorf("%s: no sample that is left has an outcome", path)
	case c.Event.InUse():
		err = coded.codeSurvival(c, rows, ids)
	case c.Strata.InUse():
		err = coded.codeMatched(c, rows)
	default:
		err = coded.codeResponse(c.Response, c.request, rows)
	}
	if err != nil {
		return err
	}
	coded.Coding.Family = out.Family
	if out.Offset, err = c.Offset.Numbers(rows); err != nil {
		return err
	}
	err = out.Check()
	if fault, ok := errors.AsType[*engine.SampleError](err); ok {
		return fmt.Errorf("%s, sample %s: %s", path, ids[fault.Row], fault.Reason)
	} else if err != nil {
		return fmt.Errorf("%s, %s: %w", path, coded.Name, err)
	}
	return nil
}

// withUnknown places the outcomes of the known samples among n.
func withUnknown(o engine.Outcome, known []int, n int) engine.Outcome {
	o.Y, o.Event, o.Offset, o.Baseline = scatter(o.Y, known, n), scatter(o.Event, known, n), scatter(o.Offset, known, n), scatter(o.Baseline, known, n)
	o.Entry, o.Unknown = scatter(o.Entry, known, n), slices.Repeat([]bool{true}, n)
	for _, i := range known {
		o.Unknown[i] = false
	}
	return o
}

// scatter undoes engine.Pick, with zero for the other rows.
func scatter[T any](values []T, rows []int, n int) []T {
	if values == nil {
		return nil
	}
	all := make([]T, n)
	for k, i := range rows {
		all[i] = values[k]
	}
	return all
}

func (coded *Coded) warnOfMissingCodes(rows []int, ids []string, columns ...sheet.Column) {
	for _, c := range columns {
		if code, found := missingCode(c, slices.DeleteFunc(slices.Clone(rows), c.Missing())); found {
			w := warning.MissingCode{Column: c.Name, Code: code}
			for i := range rows {
				if value, err := c.Numbers(rows[i : i+1]); err == nil && value[0] == code {
					w.Samples = append(w.Samples, ids[i])
				}
			}
			coded.Warnings.Add(w)
		}
	}
}
