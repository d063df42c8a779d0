// Package outcome reads the outcome table: it chooses the samples that have what
// a fit needs, and codes their outcome, covariates, strata and weights.
package outcome

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/table"
)

// Request names the columns that are wanted. Its fields are as in study.Options.
type Request struct {
	Response, Time, Event, Offset, Weights, Strata, Batch, Origin, Entry string
	Adjust, Labels, Subsets                                              []string
	Positive                                                             string
	Family                                                               engine.Family
}

// Names lists what could be the names of the columns that are read as values.
func (q Request) Names() []string {
	names := append([]string{q.Response, q.Time, q.Event, q.Offset, q.Weights, q.Strata, q.Batch, q.Origin, q.Entry}, q.Adjust...)
	if strings.Contains(q.Time, ",") {
		names = append(names, label.SplitList(q.Time, func(string) bool { return false })...)
	}
	return names
}

// Filters lists what could be the names of the subsets' columns.
func (q Request) Filters() (names []string) {
	for _, subset := range q.Subsets {
		for _, condition := range label.Readings(subset) {
			names = append(names, condition.Column)
		}
	}
	return names
}

// Columns are the columns of the outcome table that a study uses.
type Columns struct {
	// Response is not in use for a survival outcome, which has Times and Event.
	Response, Event, Offset, Weights, Strata, Batch, Origin, Entry sheet.Column
	Times                                                          Times
	Covariates, Labels                                             []sheet.Column

	request Request
	subsets []subset
	// unsettled marks the cells of merged rows whose values differed.
	unsettled map[table.Cell]bool
}

// InUse picks out the columns that are in use.
func InUse(columns ...sheet.Column) []sheet.Column {
	return slices.DeleteFunc(slices.Clone(columns), func(c sheet.Column) bool { return !c.InUse() })
}

// All lists the columns that are in use.
func (c Columns) All() []sheet.Column {
	all := c.fitted()
	for _, s := range c.subsets {
		all = append(all, s.column)
	}
	return InUse(all...)
}

// fitted lists the columns whose values reach the fit.
func (c Columns) fitted() []sheet.Column {
	return InUse(slices.Concat(c.Own(), []sheet.Column{c.Origin, c.Entry, c.Offset, c.Weights, c.Strata, c.Batch}, c.Covariates, c.Labels)...)
}

// HasOutcome tells whether the outcome's own columns have been found.
func (c Columns) HasOutcome() bool { return c.Response.InUse() || c.Event.InUse() }

// Find looks up the columns that a request names.
func Find(s *sheet.Sheet, q Request) (found Columns, err error) {
	find := func(name, flag string) (c sheet.Column) {
		if name != "" && err == nil {
			c, err = s.Column(name, flag)
		}
		return c
	}
	found.request, found.Response = q, find(q.Response, "--response")
	if q.Time != "" {
		for _, name := range label.SplitList(q.Time, s.Has) {
			found.Times = append(found.Times, InUse(find(name, "--time"))...)
		}
		found.Event, found.Origin, found.Entry = find(q.Event, "--event"), find(q.Origin, "--origin"), find(q.Entry, "--entry")
		if len(found.Times) == 0 && err == nil {
			err = fmt.Errorf("--time takes the names of columns; got %q", q.Time)
		}
	}
	found.Offset, found.Weights, found.Strata = find(q.Offset, "--offset"), find(q.Weights, "--weights"), find(q.Strata, "--strata")
	found.Batch = find(q.Batch, "--batch")
	for _, text := range q.Subsets {
		condition, fault := findSubset(s, text)
		found.subsets, err = append(found.subsets, condition), cmp.Or(err, fault)
	}
	for _, name := range q.Adjust {
		if c := find(name, "--adjust"); c.InUse() && !slices.Contains(found.Covariates, c) {
			found.Covariates = append(found.Covariates, c)
		}
	}
	for _, name := range q.Labels {
		found.Labels = append(found.Labels, find(name, "labelling the samples"))
	}
	if err != nil {
		return found, err
	}
	err = found.checkUses()
	found.setOutcome(found.Response)
	return found, err
}

// setOutcome sets the response, and applies any codes that only an outcome has.
func (c *Columns) setOutcome(response sheet.Column) {
	c.Response, c.Event = response, c.Event.AsStatus()
	if c.request.Family == "" || c.request.Family.IsBinary() || c.request.Family.IsMatched() {
		c.Response = response.AsStatus()
	}
}

// checkUses reports a column with two uses that exclude each other. Only here
// is it known which names mean the same column.
func (c Columns) checkUses() error {
	for _, own := range c.Own() {
		if own == c.Offset || own == c.Strata || own == c.Batch || slices.Contains(c.Covariates, own) {
			return fmt.Errorf("%s is the outcome, so it cannot also be a covariate, the offset, the strata or the batch", own.Name)
		}
	}
	for _, own := range c.Own() {
		if own == c.Origin || own == c.Entry {
			return fmt.Errorf("%s is the outcome, so it cannot also be --origin or --entry", own.Name)
		}
	}
	if slices.Contains(c.Covariates, c.Strata) {
		return fmt.Errorf("%s has no effect within its own strata; give it to --strata or to --adjust, not both", c.Strata.Name)
	}
	return nil
}

// Unknown returns a test for the rows that have no outcome.
func (c Columns) Unknown() func(row int) bool {
	if !c.Event.InUse() {
		return c.Response.Missing()
	}
	return append(Times(InUse(c.Event, c.Origin, c.Entry)).tests(), c.Times.Missing()).any
}

// Label is a column that was wanted as text.
type Label struct {
	Texts  []string
	Values label.Values
}

// ReadLabels returns the columns of Request.Labels, by the names that were asked for.
func (c Columns) ReadLabels(rows []int) map[string]Label {
	labels := map[string]Label{}
	for k, column := range c.Labels {
		if column.InUse() {
			missing, cells := column.Missing(), slices.Clone(rows)
			for i, row := range rows {
				if missing(row) {
					cells[i] = -1
				}
			}
			labels[c.request.Labels[k]] = Label{column.Texts(cells), column.Values(cells)}
		}
	}
	return labels
}

// ReadWeights returns the weights, or nil if there are none.
func (c Columns) ReadWeights(rows []int) ([]float64, error) {
	weights, err := c.Weights.Numbers(rows)
	if i := slices.IndexFunc(weights, func(w float64) bool { return w < 0 }); i >= 0 {
		return nil, c.Weights.ErrorAt(rows[i], fmt.Errorf("weight %g is negative", weights[i]))
	}
	if len(weights) > 0 && slices.Max(weights) == 0 {
		return nil, fmt.Errorf("%s: every weight in %s is 0", c.Weights.Sheet.Path, c.Weights.Name)
	}
	return weights, err
}

// Own lists the columns that make up the outcome itself.
func (c Columns) Own() []sheet.Column {
	return InUse(slices.Concat(c.Times, []sheet.Column{c.Response, c.Event})...)
}

// AsUsed returns a column as it is read for the outcome, if it is part of that.
func (c Columns) AsUsed(column sheet.Column) sheet.Column {
	for _, own := range c.Own() {
		if own.Index == column.Index {
			return own
		}
	}
	return column
}
