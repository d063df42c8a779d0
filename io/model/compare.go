package model

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/shift"
)

// CheckAlign says why the model cannot align new samples, or returns nil.
func (m *Model) CheckAlign() error {
	if m.file.Training == nil {
		return fmt.Errorf("this model, of format %d, holds no summary of its training samples to align to; "+
			"save it again with 'gpna fit TRAINING-FILES --start MODEL -o NEW', or refit it", m.file.Version)
	}
	return nil
}

// prepare returns the values to score, by view: corrected if their batch was trained on, and aligned
// if that is asked for. It fills in Shift, which is of the values before any alignment.
func (p *Predictions) prepare(m *Model, predictors []engine.ViewFit, align bool) ([]*engine.Matrix, error) {
	c, t := p.Cohort, m.file.Training
	values := make([]*engine.Matrix, len(predictors))
	for v := range values {
		values[v] = c.View(engine.View(v)).Values
	}
	if err := m.CheckAlign(); err != nil && align {
		return nil, err
	} else if err != nil {
		return values, nil
	}
	groups, known := p.batchGroups()
	if known != nil {
		values = t.CorrectBatches(values, known)
	}
	p.Shift, p.covariateNames = t.Diagnose(values, c.Covariates, predictors), termNames(m.file.Views[0].Covariates)
	if align {
		var err error
		if values, err = p.align(t, values, groups); err != nil {
			return nil, err
		}
	} else {
		p.warnOfNewBatches(groups)
	}
	p.warnOfShift(m)
	return values, nil
}

// batchGroup is the samples of one batch, or all of them if no batches are given.
type batchGroup struct {
	name    string
	rows    []int
	trained bool
}

// batchGroups also returns each sample's number among the training batches, or −1. That is nil if none has one.
func (p *Predictions) batchGroups() (groups []batchGroup, known []int) {
	labels, levels := p.Cohort.Batch, indexNames(p.Recipe.Batch.Levels)
	if labels == nil {
		labels = make([]string, len(p.Cohort.Samples))
	}
	places := nameIndex{}
	for i, label := range labels {
		number, trained := levels[label]
		if !trained {
			number = -1
		}
		known = append(known, number)
		if _, seen := places[label]; !seen {
			places[label], groups = len(groups), append(groups, batchGroup{name: label, trained: trained})
		}
		groups[places[label]].rows = append(groups[places[label]].rows, i)
	}
	if !slices.ContainsFunc(groups, func(g batchGroup) bool { return g.trained }) {
		known = nil
	}
	return groups, known
}

// align aligns each batch on its own. One that is too small can do without only if training has corrected it.
func (p *Predictions) align(t *training, values []*engine.Matrix, groups []batchGroup) ([]*engine.Matrix, error) {
	var unaligned []engine.View
	for _, group := range groups {
		aligned, skipped, err := t.Align(values, group.rows)
		switch {
		case errors.Is(err, shift.ErrTooFew) && group.trained:
			continue
		case err != nil && len(groups) > 1:
			return nil, fmt.Errorf("%s %q: %w; leave that column out of the table to align all the samples as one, or predict without --align",
				p.Recipe.Batch.Name, group.name, err)
		case err != nil:
			return nil, fmt.Errorf("%w; predict without --align", err)
		}
		values, unaligned, p.Aligned = aligned, append(unaligned, skipped...), true
	}
	if p.Aligned {
		p.raise(Warning{Kind: WarnAligned})
	}
	if slices.Sort(unaligned); len(unaligned) > 0 {
		p.raise(Warning{Kind: WarnViewsNotAligned, Views: slices.Compact(unaligned)})
	}
	return values, nil
}

func (p *Predictions) warnOfNewBatches(groups []batchGroup) {
	column := p.Recipe.Batch.Name
	if column != "" && p.Cohort.Batch == nil {
		p.raise(Warning{Kind: WarnNoBatches, column: column})
		return
	}
	var names []string
	for _, group := range groups {
		if !group.trained {
			names = append(names, fmt.Sprintf("%q", group.name))
		}
	}
	if column != "" && len(names) > 0 {
		p.raise(Warning{Kind: WarnNewBatches, Names: names, column: column})
	}
}

// warnOfShift passes over the views that the model leaves out, since they cannot harm a prediction.
func (p *Predictions) warnOfShift(m *Model) {
	for _, v := range engine.EachView(len(p.Shift.Views)) {
		view, selected := p.Shift.Views[v], m.file.Views[v].Selected
		if len(selected) == 0 {
			continue
		}
		// Aligning undoes a change of origin and scale, but not a logarithm.
		mended := func(u shift.Units) bool { return p.Aligned && u.Kind != shift.Logged && u.Kind != shift.Unlogged }
		switch {
		case view.Units.Kind != shift.SameUnits:
			p.raise(Warning{Kind: WarnOtherUnits, Views: []engine.View{v}, units: view.Units, mended: mended(view.Units), transform: string(p.Recipe.View(v).Transform)})
		case view.Shifted:
			p.raise(Warning{Kind: WarnShifted, Views: []engine.View{v}, moved: view, mended: p.Aligned})
		}
		const mostNamed = 3
		if len(view.Odd) <= mostNamed {
			for _, odd := range view.Odd {
				p.raise(Warning{Kind: WarnOtherUnits, Views: []engine.View{v}, Names: []string{selected[odd.Column].Name}, units: odd.Units, mended: mended(odd.Units)})
			}
		}
	}
	for j, units := range p.Shift.Covariates {
		if units.Kind != shift.SameUnits {
			p.raise(Warning{Kind: WarnCovariateUnits, Names: p.covariateNames[j : j+1], units: units})
		}
	}
}

// IsShifted reports whether the samples' values have moved since training, as far as the model can tell.
func (p *Predictions) IsShifted() bool {
	return p.Shift.IsShifted() || slices.ContainsFunc(p.Cautions, func(w Warning) bool { return w.Kind == WarnOtherUnits })
}

// CovariateNames names the entries of Shift.Covariates.
func (p *Predictions) CovariateNames() []string { return p.covariateNames }
