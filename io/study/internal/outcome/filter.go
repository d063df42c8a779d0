package outcome

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/study/internal/match"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
)

// DropLacking drops the samples that lack a value in any of some columns.
func DropLacking(r *match.Roster, columns ...sheet.Column) error {
	for _, c := range InUse(columns...) {
		if err := dropWhere(r, c.Sheet, c.Name, c.Missing()); err != nil {
			return err
		}
	}
	return nil
}

func dropWhere(r *match.Roster, y *sheet.Sheet, name string, missing func(row int) bool) error {
	r.Drop(warning.NoValue{Column: name}, func(s match.Sample) bool { return missing(s.Row()) })
	if len(r.Samples) == 0 {
		return fmt.Errorf("%s: %s is missing for every sample that is in all the files", y.Path, name)
	}
	return nil
}

// KeepUsable drops the samples that a fit cannot use. With incomplete, a sample
// needs no outcome if it has two views to agree, and then it needs no label either.
func (c Columns) KeepUsable(r *match.Roster, incomplete bool) error {
	if err := c.CheckFollowUp(r.Rows()); err != nil {
		return err
	}
	drop := c.dropIncomplete
	if incomplete {
		drop = c.dropUseless
	}
	if err := drop(r); err != nil {
		return err
	}
	if err := DropLacking(r, slices.Concat([]sheet.Column{c.Weights, c.Batch}, c.Covariates)...); err != nil {
		return err
	}
	if err := c.dropJudgedWithout(r, c.Labels...); err != nil {
		return err
	}
	if err := c.dropImpossible(r); err != nil {
		return err
	}
	if err := c.CheckRepeats(r); err != nil {
		return err
	}
	if len(r.Samples) < 2 {
		return fmt.Errorf("only sample %s is in all the files with an outcome, and a fit needs more; %s", r.Samples[0].ID, strings.Join(r.Warnings.Words(), "; "))
	}
	return nil
}

func (c Columns) dropIncomplete(r *match.Roster) error {
	if c.Event.InUse() {
		if err := dropWhere(r, c.Event.Sheet, c.Times.name(), c.Times.Missing()); err != nil {
			return err
		}
	}
	return DropLacking(r, c.Response, c.Event, c.Origin, c.Entry, c.Offset, c.Strata)
}

// dropUseless drops the samples that would enter no term of the objective.
func (c Columns) dropUseless(r *match.Roster) error {
	unknown := c.Unknown()
	r.DropViewless()
	if !slices.ContainsFunc(r.Rows(), func(row int) bool { return !unknown(row) }) {
		return fmt.Errorf("%s: no sample that is in a view has an outcome", c.All()[0].Sheet.Path)
	}
	r.Drop(warning.OneViewNoOutcome{}, func(s match.Sample) bool { return unknown(s.Row()) && s.Views() < 2 })
	r.DropRepeats(warning.RepeatedNoOutcome{}, func(s match.Sample) bool { return unknown(s.Row()) })
	return c.dropJudgedWithout(r, c.Offset, c.Strata)
}

// dropJudgedWithout is DropLacking, for columns that matter only where there is an outcome.
func (c Columns) dropJudgedWithout(r *match.Roster, columns ...sheet.Column) error {
	unknown := c.Unknown()
	for _, column := range InUse(columns...) {
		missing := column.Missing()
		if err := dropWhere(r, column.Sheet, column.Name, func(row int) bool { return missing(row) && !unknown(row) }); err != nil {
			return err
		}
	}
	return nil
}
