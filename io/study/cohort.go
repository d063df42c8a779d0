package study

import (
	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
)

// CohortOptions says which new samples to read, for which model.
type CohortOptions struct {
	// Views are the new X and Z. Any view may have no path, if another has one.
	Views [2]Source
	// Outcome holds the covariates and the offset, if the model has any, and
	// perhaps the outcomes. Otherwise it may have no path.
	Outcome Source

	Recipe Recipe
	// Features names the features that the model needs from each view.
	Features [2][]string

	// More holds the views after the first two.
	//
	// Deprecated: use View and SetViews, which reach every view.
	More []CohortSource

	// File, in place of the views' paths, holds all the views: a Bioconductor
	// container, or a wide table if the model's views were selections. It is the
	// outcome table too, if that has no path.
	File string

	// Positive lists the new samples' labels that count as 1, or as the event, if they are not the model's.
	Positive string
	// ZeroAbsent takes a feature that a table does not list as 0.
	ZeroAbsent bool
	// Rename is as in Options, but its pairs may run either way.
	Rename string
	// BelowLimit is needed only if the recipe has none.
	BelowLimit BelowLimit

	// These are as in Options. Overrides can change only how tables are laid out.
	Overrides   []Override
	Labels      []string
	Subset      string
	MoreSubsets []string
	SampleTypes []string
	Decimal     string
	Progress    func(Progress)

	// These are of the first two views.
	names [2]string
	extra [2][]string
}

// CohortSource is where one view of new samples comes from.
type CohortSource struct {
	// Source has no path if the view was not measured.
	Source
	// Name is what the model calls the view.
	Name string
	// Features names the features that the model needs from it.
	Features []string
	// Extra names further features, whose columns follow those of Features. One
	// that cannot be read is NaN, with no error, warning or entry in Absent.
	Extra []string
}

// CohortView is one view of new samples. Its fields are as Has, Views and Absent in Cohort.
type CohortView struct {
	Has    []bool
	Values *engine.Matrix
	Absent []string
}

// Cohort is new samples, prepared as a model's training samples were.
type Cohort struct {
	// Samples has every sample that is in any view.
	Samples []string
	// Has tells which samples each view holds.
	Has [2][]bool
	// Views has a column for each of CohortOptions.Features, in that order and
	// transformed. Whatever is missing or absent is NaN. Neither is nil.
	Views [2]*engine.Matrix
	// Absent names the needed features that a view's file lacks. Whether that
	// is an error is for the caller to say.
	Absent [2][]string
	// More holds the views after the first two.
	//
	// Deprecated: use View and SetViews, which reach every view.
	More []CohortView

	// Covariates has the columns of Study.Covariates, and Offset the offsets.
	// Each is nil if the model has none. Samples that lack one are dropped.
	// A level that the model has not seen is NaN in all of its covariate's columns.
	Covariates *engine.Matrix
	Offset     []float64
	// Baseline gives each sample's place in the levels of Recipe.Strata. It is
	// nil if the model has no strata, or if no table gave them. Strata that
	// the model has not seen are numbered on from its own.
	Baseline []int
	// Batch has each sample's label in the column of Recipe.Batch, or "". It is nil if no table gave them.
	Batch []string

	// Labels is as in Study.
	Labels map[string][]string

	// Known lists the rows whose outcome was given, ascending. Outcome and
	// Weights have one entry for each of those rows. Weights may be nil.
	Known   []int
	Outcome engine.Outcome
	Weights []float64

	// These are as in Study.
	Cautions caution.List
	Warnings []string
}
