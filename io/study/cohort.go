package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
)

// CohortOptions says which new samples to read, for which model.
type CohortOptions struct {
	// Views are the new X and Z. One of them may have no path.
	Views [2]Source
	// Outcome holds the covariates and the offset, if the model has any, and
	// perhaps the outcomes. Otherwise it may have no path.
	Outcome Source

	Recipe Recipe
	// Features names the features that the model needs from each view.
	Features [2][]string

	// More holds the views after the first two. See SetViews.
	More []CohortSource

	// These are as in Options.
	Subset      string
	MoreSubsets []string
	SampleTypes []string
	Decimal     string
	Progress    func(Progress)

	names [2]string // of the first two views
}

// CohortSource is where one view of new samples comes from.
type CohortSource struct {
	// Source has no path if the view was not measured.
	Source
	// Name is what the model calls the view.
	Name string
	// Features names the features that the model needs from it.
	Features []string
}

// CohortView is one view of new samples. Its fields are as Has, Views and Absent in Cohort.
type CohortView struct {
	Has    []bool
	Values *engine.Matrix
	Absent []string
}

// Cohort is new samples, prepared as a model's training samples were.
type Cohort struct {
	// Samples has every sample that is in either view.
	Samples []string
	// Has tells which samples each view holds.
	Has [2][]bool
	// Views has a column for each of CohortOptions.Features, in that order and
	// transformed. Whatever is missing or absent is NaN. Neither is nil.
	Views [2]*engine.Matrix
	// Absent names the needed features that a view's file lacks. Whether that
	// is an error is for the caller to say.
	Absent [2][]string
	// More holds the views after the first two. Read them all through View.
	More []CohortView

	// Covariates has the columns of Study.Covariates, and Offset the offsets.
	// Each is nil if the model has none. Samples that lack one are dropped.
	Covariates *engine.Matrix
	Offset     []float64
	// Baseline gives each sample's place in the levels of Recipe.Strata. It is
	// nil if the model has no strata, or if no table gave them.
	Baseline []int

	// Known lists the rows whose outcome was given, ascending. Outcome and
	// Weights have one entry for each of those rows. Weights may be nil.
	Known   []int
	Outcome engine.Outcome
	Weights []float64

	Warnings []string
}

// LoadCohort reads new samples in any format, orientation and feature order.
func LoadCohort(ctx context.Context, o CohortOptions) (*Cohort, error) {
	sources := [3]Source{o.Views[engine.X], o.Views[engine.Z], o.Outcome}
	recipe := o.Recipe.options()
	recipe.Subset = o.Subset
	if needed := slices.DeleteFunc(append(recipe.Adjust, recipe.Offset), func(name string) bool { return name == "" }); len(needed) > 0 && o.Outcome.Path == "" {
		return nil, fmt.Errorf("the model needs each sample's %s; give a table of them after X and Z", strings.Join(needed, ", "))
	}
	if o.Views[engine.X].Path == "" && o.Views[engine.Z].Path == "" {
		return nil, errors.New("a prediction needs at least one view")
	}
	if o.Subset != "" && o.Outcome.Path == "" {
		return nil, errors.New("--subset needs the table that holds its column; give it after X and Z")
	}
	if err := cmp.Or(checkSubset(o.Subset), checkSampleTypes(o.SampleTypes)); err != nil {
		return nil, err
	}
	files, err := readSources(ctx, sources, o.Decimal, nil, o.Progress)
	if err != nil {
		return nil, err
	}
	sheets, err := makeSheets(files.tables, sources, recipe.outcomeNames(), o.SampleTypes)
	if err != nil {
		return nil, err
	}
	wanted := [3][]string{o.Features[engine.X], o.Features[engine.Z], recipe.outcomeNames()}
	for role, s := range sheets {
		if s != nil {
			s.orientByNames(nameSet(wanted[role]))
		}
	}
	r, err := gather(sheets)
	if err != nil {
		return nil, err
	}
	r.reportSampleTypes(distinctSheets(sheets))
	c := &Cohort{}
	columns, err := c.readOutcomeTable(sheets[outcomeRole], o.Recipe, o.Subset, r)
	if err != nil {
		return nil, err
	}
	c.Samples = r.ids()
	if err := c.readViews(ctx, sheets, o, columns, r); err != nil {
		return nil, err
	}
	c.Warnings = append(readingWarnings(sheets), r.warnings...)
	return c, nil
}
