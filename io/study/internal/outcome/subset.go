package outcome

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/match"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
)

const (
	// SampleName names the samples' IDs in a subset, unless it is a column that has the values.
	SampleName = "sample"
	// OnlySampleName always names the IDs.
	OnlySampleName = "(sample)"
)

// subset is a condition, and its column. That is not in use if the condition can only be on IDs.
type subset struct {
	label.Condition
	column sheet.Column
}

// CheckSubsets reports a condition that is malformed.
func CheckSubsets(subsets []string) error {
	for _, text := range subsets {
		if label.Readings(text) == nil {
			return fmt.Errorf("--subset takes COLUMN=VALUE, such as cohort=train, or !=, <, <=, > or >= in quotes, such as 'age>=50'; got %q", text)
		}
	}
	return nil
}

// IsOnIDs tells whether a condition can do without an outcome table.
func IsOnIDs(text string) bool {
	c, _ := label.ParseCondition(text, namesIDs)
	return namesIDs(c.Column) && !c.Operator.Orders()
}

func namesIDs(name string) bool { return strings.EqualFold(name, SampleName) || name == OnlySampleName }

// findSubset looks up a condition's column in a sheet, which may be nil if it IsOnIDs.
func findSubset(s *sheet.Sheet, text string) (found subset, err error) {
	has := func(name string) bool { return s != nil && s.Has(name) }
	found.Condition, _ = label.ParseCondition(text, has)
	switch {
	case !namesIDs(found.Column) || has(found.Column):
		found.column, err = s.Column(found.Column, "--subset")
	case found.Operator.Orders() && s != nil && s.IDs != nil:
		found.column = s.ColumnOf(sheet.Variable{Index: s.IDs.Index, Name: found.Column})
	case found.Operator.Orders():
		err = fmt.Errorf("--subset %s needs a column of IDs in the outcome table", text)
	}
	return found, err
}

// KeepSubsets leaves out the samples that fail any condition. The summary names
// them, but what the user asked for gets no warning.
func (c Columns) KeepSubsets(r *match.Roster) error {
	all := *r // each condition's values are looked for among all the samples
	all.Samples = slices.Clone(r.Samples)
	for k, s := range c.subsets {
		if y := s.column.Sheet; y != nil {
			// What one form says of a person, such as their sex, holds for their other rows.
			column := filled{s.column, s.column.Missing()}
			for _, rows := range all.RowGroups() {
				column.share(rows)
			}
			defer func() { y.StandIns = nil }()
		}
		if err := s.keep(r, &all); err != nil && s.column.InUse() {
			return fmt.Errorf("%s, --subset: %w", s.column.Sheet.Path, err)
		} else if err != nil {
			return fmt.Errorf("--subset: %w", err)
		}
		if len(r.Samples) == 0 {
			return fmt.Errorf("no sample has %s, as --subset asks; for either of two values, write COLUMN=A,B", strings.Join(c.request.Subsets[:k+1], " and "))
		}
	}
	return nil
}

func (s subset) keep(r, all *match.Roster) error {
	if s.Operator.Orders() {
		return s.keepRange(r)
	}
	if c := s.column; !c.InUse() || c.Sheet.IDs != nil && c.Index == c.Sheet.IDs.Index {
		return s.keepIDs(r, all)
	}
	err := s.keepValues(r, all)
	if err != nil && namesIDs(s.Column) && s.keepIDs(r, all) == nil {
		return nil
	}
	return err
}

func (s subset) keepIDs(r, all *match.Roster) error {
	named, unknown := all.Named(splitIDs(s.Values, all.Knows))
	if unknown != nil {
		return fmt.Errorf("there is no sample %q; the samples are %s", unknown[0], sheet.Ends(all.IDs()))
	}
	r.Exclude(warning.ByID{Listed: s.Operator == label.IsNot}, func(found match.Sample) bool { return named(found) == (s.Operator == label.IsNot) })
	return nil
}

// splitIDs takes quotes as CSV does wherever that gives IDs, so that any list of IDs can be written.
func splitIDs(list string, known func(id string) bool) []string {
	ids, err := csv.NewReader(strings.NewReader(list)).Read()
	if err == nil && list[0] == '"' && !slices.ContainsFunc(ids, func(id string) bool { return !known(id) }) {
		return ids
	}
	return label.SplitList(list, known)
}

func (s subset) keepValues(r, all *match.Roster) error {
	s.Column = s.column.Name
	classes := s.column.Values(present(s.column, all.Rows())).Classes
	chosen, err := s.Choose(classes)
	if err != nil {
		return err
	}
	listed, wanted := label.Classes(engine.Pick(classes, chosen)), s.Operator == label.Is
	var reason warning.Reason = warning.OutsideSubset{Column: s.Column, Values: listed.Labels()}
	if !wanted {
		reason = warning.FailsCondition{Column: s.Column, Condition: "is " + strings.Join(listed.Labels(), " or ")}
	}
	keys := map[string]bool{}
	for _, class := range listed {
		keys[label.Key(class.Label)] = true
	}
	s.keepWhere(r, reason, func(c sheet.Column, at int) bool {
		// A view may write a labelled value as its code.
		isListed := keys[label.Key(c.Text(at))] || c.Sheet != s.column.Sheet && listed.Find(c.Text(at)) >= 0
		return isListed == wanted
	})
	return nil
}

func (s subset) keepRange(r *match.Roster) (err error) {
	read := numberAt
	bound, numeric := label.Number(s.Values)
	if holdsDates(s.column) {
		order := dateOrder(s.column)
		read = func(c sheet.Column, at int) (float64, error) { return dateAt(c, at, order) }
		if bound, err = label.Date(s.Values, label.UnknownOrder); err != nil {
			return err
		}
	} else if rows := present(s.column, r.Rows()); !s.column.IsNumeric(rows) {
		return fmt.Errorf("%s compares numbers or dates, and %s has %v; list the values to keep, as COLUMN=A,B", s.Operator, s.column.Name, s.column.Values(rows).Classes)
	} else if !numeric {
		return fmt.Errorf("%s %s takes one number; got %q", s.column.Name, s.Operator, s.Values)
	}
	s.keepWhere(r, warning.FailsCondition{Column: s.column.Name, Condition: fmt.Sprintf("is not %s %s", s.Operator, s.Values)}, func(c sheet.Column, at int) bool {
		x, fault := read(c, at)
		err = cmp.Or(err, fault)
		return s.Operator.Holds(x, bound)
	})
	return err
}

// keepWhere keeps the samples whose value passes a test. One without a value
// passes none, which under any operator but = deserves a warning.
func (s subset) keepWhere(r *match.Roster, reason warning.Reason, passes func(c sheet.Column, at int) bool) {
	// A view may have the column too, and several entries for a sample, such as one for each visit.
	for _, view := range r.Sheets() {
		if view.HoldsOutcome() || !view.Filtered || view.IDs == nil || !view.IDs.HasRepeats() {
			continue
		}
		if c, err := view.Column(s.column.Name, "--subset"); err == nil {
			missing := c.Missing()
			r.Narrow(reason, func(found match.Sample) bool {
				at := found.PlaceIn(view)
				return at >= 0 && (missing(at) || !passes(c, at))
			})
		}
	}
	missing := s.column.Missing()
	if s.Operator != label.Is {
		r.Drop(warning.NoValue{Column: s.column.Name}, func(found match.Sample) bool { return missing(found.Row()) })
	}
	r.Exclude(reason, func(found match.Sample) bool { return missing(found.Row()) || !passes(s.column, found.Row()) })
}
