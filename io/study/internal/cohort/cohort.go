// Package cohort reads new samples as a model's training samples were read.
package cohort

import (
	"cmp"
	"context"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/features"
	"github.com/gpna/gpna/io/study/internal/match"
	"github.com/gpna/gpna/io/study/internal/outcome"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
	"github.com/gpna/gpna/io/table"
)

// Model is what a saved model needs of new samples.
type Model struct {
	Coding outcome.Coding
	// Simulated is set if the model was fitted to a built-in study, whose files
	// number the classes whatever it calls them.
	Simulated bool
	Views     []View
}

// View is what a model needs of one view. Its fields are as in study.ViewRecipe.
type View struct {
	Features, Extra []string
	Composition     []string
	Columns         []string
	Transform       features.Transform
	Totalled        int
	Alleles         map[string]table.Alleles
	Levels          map[string][]string
	Least           map[string]float64
	// These are as in study.CohortOptions.
	Renaming                   features.Renaming
	ZeroAbsent, FillBelowLimit bool
}

// Cohort is new samples. Its fields are as in study.Cohort.
type Cohort struct {
	Samples    []string
	Views      []Measured
	Covariates *engine.Matrix
	Offset     []float64
	Baseline   []int
	Batch      []string
	Labels     map[string]outcome.Label
	Known      []int
	Outcome    engine.Outcome
	Weights    []float64
	Warnings   warning.List
}

// Read takes new samples out of their sheets, as the request describes the outcome table.
// That table is incidental if it only came with the views, and so may hold nothing of use.
func Read(ctx context.Context, set sheet.Set, m Model, q outcome.Request, incidental bool) (*Cohort, error) {
	for v, view := range m.Views {
		if set[v] != nil {
			set[v].OrientByNames(sheet.NameSet(view.withVariables(slices.Concat(view.Features, view.Extra))))
		}
	}
	y := set[sheet.Outcome]
	if y != nil {
		y.OrientByNames(sheet.NameSet(slices.Concat(q.Names(), q.Filters())))
	}
	r, err := match.Gather(set)
	if err != nil {
		return nil, err
	}
	c := &Cohort{Outcome: engine.Outcome{Family: m.Coding.Family, Classes: len(m.Coding.ClassNames)}}
	var columns outcome.Columns
	if y == nil {
		columns, _ = outcome.Find(nil, outcome.Request{Subsets: q.Subsets}) // they are on IDs, and need no column
		err = cmp.Or(columns.KeepSubsets(r), r.CheckRepeats())
	} else if q, err = c.narrow(y, q, m.Coding.Family.IsMatched(), incidental || y.HoldsView() || y.Has(m.Coding.Batch.Name)); err == nil {
		columns, err = c.readOutcomeTable(y, m, q, r)
	}
	if err != nil {
		return nil, err
	}
	c.Samples = r.IDs()
	reading := set.Warnings() // while the sheets are whole
	if err := c.readViews(ctx, set, m.Views, columns.All(), r.Samples); err != nil {
		return nil, err
	}
	c.Warnings = slices.Concat(reading, r.Warnings, c.Warnings)
	return c, nil
}
