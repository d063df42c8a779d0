package cohort

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/match"
	"github.com/gpna/gpna/io/study/internal/outcome"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
	"github.com/gpna/gpna/io/words"
)

// readOutcomeTable fills in what comes from the outcome table, and returns the columns that it used.
func (c *Cohort) readOutcomeTable(y *sheet.Sheet, m Model, q outcome.Request, r *match.Roster) (columns outcome.Columns, err error) {
	if y.Has(m.Coding.Batch.Name) {
		q.Batch = m.Coding.Batch.Name
	}
	if columns, err = outcome.Find(y, q); err != nil {
		return columns, err
	}
	if err := columns.KeepSubsets(r); err != nil {
		return columns, err
	}
	columns.MergeRows(y, r)
	strata := columns.Strata
	if m.Coding.Family.IsMatched() { // only the outcomes need their sets
		strata = sheet.Column{}
	}
	if err := outcome.DropLacking(r, slices.Concat([]sheet.Column{columns.Offset, strata}, columns.Covariates, columns.Labels)...); err != nil {
		return columns, err
	}
	if columns.HasOutcome() {
		unknown := columns.Unknown()
		if slices.ContainsFunc(r.Rows(), func(row int) bool { return !unknown(row) }) {
			r.DropRepeats(warning.RepeatedNoOutcome{}, func(s match.Sample) bool { return unknown(s.Row()) })
		}
	}
	if err := columns.CheckRepeats(r); err != nil {
		return columns, err
	}
	rows := r.Rows()
	c.Labels = columns.ReadLabels(rows)
	c.Batch = batchLabels(columns.Batch, rows)
	if _, c.Covariates, err = outcome.CodeCovariates(m.Coding.Covariates, columns.Covariates, rows, &c.Warnings); err != nil {
		return columns, err
	}
	if strata.InUse() {
		var unseen []string
		if c.Baseline, unseen = outcome.CodeLevels(m.Coding.Strata.Levels, columns.Strata, rows); unseen != nil {
			c.Warnings.Add(warning.UnseenStrata{Column: columns.Strata.Name, Unseen: unseen, Known: m.Coding.Strata.Levels})
		}
	}
	if c.Offset, err = columns.Offset.Numbers(rows); err != nil || !columns.HasOutcome() {
		return columns, err
	}
	return columns, c.readKnown(columns, m, q.Positive, r)
}

// batchLabels spells each batch one way. It is nil if the column is not in use.
func batchLabels(c sheet.Column, rows []int) []string {
	if !c.InUse() {
		return nil
	}
	texts, missing := make([]string, len(rows)), c.Missing()
	for i, row := range rows {
		if !missing(row) {
			texts[i] = c.Text(row)
		}
	}
	return label.Classify(texts, nil).Texts()
}

// narrow takes out of a request what the table lacks and a prediction can do
// without: the outcome, and with it the weights and the strata.
func (c *Cohort) narrow(y *sheet.Sheet, q outcome.Request, matched, incidental bool) (outcome.Request, error) {
	times := slices.DeleteFunc(label.SplitList(q.Time, y.Has), func(name string) bool { return !y.Has(name) })
	if matched && y.Has(q.Response) && !y.Has(q.Strata) {
		c.Warnings.Add(warning.Unmeasured{Fault: fmt.Errorf("%s has no %s, and cases are compared only within their matched sets", y.Path, q.Strata)})
		incidental = true
	} else if y.Has(q.Response) || len(times) > 0 && y.Has(q.Event) {
		for _, name := range []*string{&q.Origin, &q.Entry} {
			if *name != "" && !y.Has(*name) {
				c.Warnings.Add(warning.NoTimeScale{Path: y.Path, Column: *name})
				*name = ""
			}
		}
		if q.Weights != "" && !y.Has(q.Weights) {
			c.Warnings.Add(warning.NoWeights{Path: y.Path, Column: q.Weights})
			q.Weights = ""
		}
		return q, nil
	}
	if !y.Has(q.Strata) {
		q.Strata = ""
	}
	if len(q.Adjust)+len(q.Subsets)+len(q.Labels) == 0 && q.Offset == "" && q.Strata == "" && !incidental {
		name := q.Response
		if q.Event != "" {
			name = q.Time + " and " + q.Event
		}
		return q, fmt.Errorf("%s has no %s, the model's outcome; it has %s. Rename that column, or leave the file out",
			y.Path, name, words.Some(sheet.Names(y.OutcomeVariables())))
	}
	q.Response, q.Time, q.Event, q.Weights = "", "", "", ""
	return q, nil
}

// readKnown codes the outcomes that are given, as they were for the model.
func (c *Cohort) readKnown(columns outcome.Columns, m Model, positive string, r *match.Roster) (err error) {
	all := r.Rows()
	if err := columns.CheckFollowUp(all); err != nil {
		c.Warnings.Add(warning.Unmeasured{Fault: err})
		return nil
	}
	c.Known = sheet.Span(0, len(all))
	losses := slices.Clip(r.Dropped)
	leaveOut := func(reason warning.Reason, missing func(row int) bool) (ids []string) {
		for _, i := range c.Known {
			if missing(all[i]) {
				ids = append(ids, r.Samples[i].ID)
			}
		}
		loss := match.Dropped{Reason: reason, IDs: ids}
		loss.Rows = slices.DeleteFunc(engine.Pick(all, c.Known), func(row int) bool { return !missing(row) })
		losses, c.Known = append(losses, loss), slices.DeleteFunc(c.Known, func(i int) bool { return missing(all[i]) })
		return ids
	}
	leaveOut(warning.NoValue{Column: cmp.Or(m.Coding.Time, m.Coding.Response)}, columns.Unknown())
	for _, column := range outcome.InUse(columns.Weights, columns.Strata) {
		leaveOut(warning.NoValue{Column: column.Name}, column.Missing())
	}
	impossible, err := columns.FindImpossible(all)
	if err != nil {
		return err
	}
	for _, fault := range impossible {
		if ids := leaveOut(fault.Reason, func(row int) bool { return fault.Rows[row] }); ids != nil {
			c.Warnings.Add(warning.Unscored{Reason: fault.Reason, Samples: ids})
		}
	}
	rows := engine.Pick(all, c.Known)
	c.Outcome.Offset, c.Outcome.Baseline = engine.Pick(c.Offset, c.Known), engine.Pick(c.Baseline, c.Known)
	if m.Coding.Family.IsMatched() {
		c.Outcome.Baseline = columns.Strata.Values(rows).Of
	}
	if c.Weights, err = columns.ReadWeights(rows); err != nil {
		return err
	}
	c.Warnings = append(c.Warnings, columns.WarnOfBias(rows, losses, m.Coding.IsMeasured())...)
	return c.codeKnown(columns, m, positive, rows, engine.Pick(r.IDs(), c.Known))
}

func (c *Cohort) codeKnown(columns outcome.Columns, m Model, positive string, rows []int, ids []string) (err error) {
	out := &c.Outcome
	switch {
	case columns.Event.InUse():
		events, err := m.codeClasses(columns.Event, positive, rows)
		if err != nil {
			return err
		}
		for _, event := range events {
			out.Event = append(out.Event, event == 1)
		}
		f, err := columns.ReadFollowUp(rows)
		if err != nil {
			return err
		}
		out.Y, out.Entry, c.Warnings = f.Exit, f.Entry, append(c.Warnings, columns.WarnOfTimes(f, ids)...)
	case m.Coding.IsMeasured():
		if out.Y, err = columns.Response.Numbers(rows); err != nil {
			return err
		}
	default:
		out.Y, err = m.codeClasses(columns.Response, positive, rows)
		return err
	}
	// A few new samples may all be alike, so only a single value's fault counts.
	if fault, ok := errors.AsType[*engine.SampleError](out.Check()); ok {
		return columns.All()[0].ErrorAt(rows[fault.Row], errors.New(fault.Reason))
	}
	return nil
}

// codeClasses gives each label its class's number. One that the model has not seen is an error.
func (m Model) codeClasses(c sheet.Column, positive string, rows []int) ([]float64, error) {
	coding, values := m.Coding, c.Values(rows)
	codes := make([]float64, len(values.Classes))
	if positive != "" {
		chosen, err := outcome.FindPositive(c, values.Classes, positive)
		for _, k := range chosen {
			codes[k] = 1
		}
		return engine.Pick(codes, values.Of), err
	}
	labels, classes := coding.ClassNames, len(coding.ClassNames)
	if labels == nil {
		labels, classes = append(coding.Classes[:], coding.Rest...), 2
	}
	if _, numbered := label.Number(labels[1]); m.Simulated && !numbered && c.IsNumeric(rows) && !c.IsFactor() {
		labels = make([]string, classes)
		for k := range labels {
			labels[k] = strconv.Itoa(k)
		}
	}
	var advice string
	if coding.ClassNames == nil {
		advice = ". Name the labels here that count as " + coding.Classes[1] + " with --positive"
	}
	for k, class := range values.Classes {
		censored := coding.Classes[0] == outcome.OnlyEvents && (class.Label == "0" || label.SenseOf(class.Label) < label.Neutral)
		switch found := label.FindLevel(labels, class); {
		case label.FindLevel(coding.Pooled, class) >= 0:
			codes[k] = 1
		case found < 0 && !censored:
			return nil, c.ErrorAt(rows[slices.Index(values.Of, k)], fmt.Errorf("the model has not seen the class %q; it knows %s%s", class.Label, words.Some(labels), advice))
		case found > 0 && found < classes: // the rest are pooled as 0
			codes[k] = float64(found)
		}
	}
	return engine.Pick(codes, values.Of), nil
}
