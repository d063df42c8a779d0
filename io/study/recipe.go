package study

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/features"
	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/outcome"
	"github.com/gpna/gpna/io/table"
)

// Recipe records how tables became a study: all that a saved model needs to
// treat new samples in the same way.
type Recipe struct {
	Family engine.Family `json:"family"`
	// Columns of the outcome table. A survival outcome has Time and Event, and no Response.
	// Time is a list, as in Options.
	Response string `json:"response,omitempty"`
	Time     string `json:"time,omitempty"`
	Event    string `json:"event,omitempty"`
	Origin   string `json:"origin,omitempty"`
	Entry    string `json:"entry,omitempty"`
	Offset   string `json:"offset,omitempty"`
	Weights  string `json:"weights,omitempty"`
	// Classes labels 0 and 1, as in Study. Text that was fitted as a number has them too.
	Classes [2]string `json:"classes,omitzero"`
	// Rest lists the classes that were pooled as 0, when there were more than two.
	Rest []string `json:"rest,omitempty"`
	// Pooled lists the classes that were pooled as 1, when there were several.
	Pooled []string `json:"pooled,omitempty"`
	// ClassNames labels the classes of a multinomial outcome, as in Study.
	ClassNames []string    `json:"class_names,omitempty"`
	Covariates []Covariate `json:"covariates,omitempty"`
	// Lacks lists the views whose absence went with the outcome. Each adds a 0/1 column after those of Covariates.
	Lacks []engine.View `json:"lacks,omitempty"`
	// Strata is the column that gives each sample its baseline hazard. Its
	// levels name the values of Outcome.Baseline. It is zero if there is one baseline.
	// Matched sets have no levels here, since new samples have their own.
	Strata Covariate `json:"strata,omitzero"`
	// Batch is the column whose levels name the values of Data.Batch. It is zero if there are no batches.
	Batch Covariate `json:"batch,omitzero"`
	// Views holds the first two views. View reaches any.
	Views [2]ViewRecipe `json:"views"`
	// More holds the views after the first two.
	//
	// Deprecated: use View and SetViews, which reach every view.
	More []ViewRecipe `json:"more_views,omitempty"`
	// OneView is set if there is no second view.
	OneView bool `json:"one_view,omitempty"`
	// KeepIncomplete is as in Options.
	KeepIncomplete bool `json:"keep_incomplete,omitempty"`
	// Subset and SampleTypes chose the training samples. They do not bind new ones.
	Subset      string   `json:"subset,omitempty"`
	MoreSubsets []string `json:"more_subsets,omitempty"`
	SampleTypes []string `json:"sample_types,omitempty"`
	// These are as in Options. The path is absolute.
	BelowLimit BelowLimit `json:"below_limit,omitempty"`
	Rename     string     `json:"rename,omitempty"`
	// Inputs lists each view and then the outcome table. It is empty if no file was read.
	Inputs []Input `json:"inputs,omitempty"`
	// Places has an entry for each of Inputs.
	Places []Place `json:"places,omitempty"`
	// Decimal is as in Options. It binds only the Inputs.
	Decimal string `json:"decimal,omitempty"`
}

// CovariateNames lists the columns that the fit adjusted for. It is nil if there are none.
func (r Recipe) CovariateNames() (names []string) {
	for _, c := range r.Covariates {
		names = append(names, c.Name)
	}
	return names
}

// Extended tells whether the recipe holds anything that model format 1 cannot.
func (r Recipe) Extended() bool {
	return r.NumViews() != 2 || r.ClassNames != nil || r.Strata.Name != "" || r.KeepIncomplete || len(r.MoreSubsets) > 0 || r.Batch.Name != "" ||
		r.Origin != "" || r.Entry != "" || r.Pooled != nil || r.BelowLimit != "" || r.Rename != "" ||
		r.Views[0].extended() || r.Views[1].extended()
}

func (r ViewRecipe) extended() bool {
	return r.Shape != Shape{} || r.Transform == CLR || r.MinPresent > 0 || r.FeaturesIn != "" || r.Levels != nil
}

// IsWide tells whether every view was a selection of columns, so that one table can hold them all.
func (r Recipe) IsWide() bool {
	return !slices.ContainsFunc(engine.EachView(r.NumViews()), func(v engine.View) bool { return len(r.View(v).Columns) == 0 })
}

// Complete fills in whatever o leaves open as the recipe's study had it: the
// outcome, covariates, weights, transforms and choice of samples.
func (r Recipe) Complete(o Options) Options {
	if o.Response == "" && o.Time == "" {
		o.Response, o.Time, o.Event = r.Response, r.Time, r.Event
	}
	if o.Response == r.Response && o.Time == r.Time {
		if o.Family = cmp.Or(o.Family, r.Family); o.Family == r.Family {
			o.Positive, o.Strata = cmp.Or(o.Positive, label.JoinValues(r.Pooled), r.Classes[1]), cmp.Or(o.Strata, r.Strata.Name)
			if r.KeepIncomplete {
				o.lacks = append([]engine.View{}, r.Lacks...)
			}
			o.Origin, o.Entry = cmp.Or(o.Origin, r.Origin), cmp.Or(o.Entry, r.Entry)
		}
	}
	o.Offset, o.Weights = cmp.Or(o.Offset, r.Offset), cmp.Or(o.Weights, r.Weights)
	o.BelowLimit, o.Rename = cmp.Or(o.BelowLimit, r.BelowLimit), cmp.Or(o.Rename, r.Rename)
	o.Batch, o.KeepIncomplete = cmp.Or(o.Batch, r.Batch.Name), o.KeepIncomplete || r.KeepIncomplete
	if o.Subset == "" && len(o.MoreSubsets) == 0 {
		o.Subset, o.MoreSubsets = r.Subset, r.MoreSubsets
	}
	if len(o.SampleTypes) == 0 {
		o.SampleTypes = r.SampleTypes
	}
	if len(o.Adjust) == 0 {
		o.Adjust = append(o.Adjust, r.CovariateNames()...)
	}
	views := make([]ViewSource, max(r.NumViews(), o.NumViews()))
	for k := range views {
		view, saved := o.View(engine.View(k)), r.View(engine.View(k))
		view.Transform, view.trained = cmp.Or(view.Transform, saved.Transform), saved.Shape
		view.MinPresent, view.FeaturesIn = cmp.Or(view.MinPresent, saved.MinPresent), cmp.Or(view.FeaturesIn, saved.FeaturesIn)
		if len(view.Columns) == 0 {
			view.Columns = saved.Columns
		}
		views[k] = view
	}
	o.SetViews(views)
	return o
}

// ViewRecipe is the preprocessing of one view.
type ViewRecipe struct {
	// Columns is the selection of features, over which LogCPM takes its totals.
	Columns   []string  `json:"columns,omitempty"`
	Transform Transform `json:"transform,omitempty"`
	// Totalled is the number of features in LogCPM's totals, or 0.
	Totalled int `json:"totalled,omitempty"`
	// Composition lists the features over which CLR centres.
	Composition []string `json:"composition,omitempty"`
	// Levels has those of each variable of text that became 0/1 terms, the reference first.
	Levels map[string][]string `json:"levels,omitempty"`
	// Renamed gives the new name of each feature that Options.Rename changed.
	Renamed map[string]string `json:"renamed,omitempty"`
	// Least has each feature's least positive value, under HalfLimit.
	Least map[string]float64 `json:"least,omitempty"`
	// These chose the training features, as in ViewSource. The path is absolute.
	FeaturesIn string  `json:"features_in,omitempty"`
	MinPresent float64 `json:"min_present,omitempty"`
	// Shape is zero if the table was one matrix. Columns may hold its Block.
	Shape Shape `json:"shape,omitzero"`
	// Alleles, in a saved model's recipe, tells which allele each selected variant counts.
	Alleles map[string]table.Alleles `json:"alleles,omitempty"`
}

// For returns the recipe without what it holds of other features than these, to keep a saved model small.
func (r ViewRecipe) For(names []string) ViewRecipe {
	wanted := label.SetOf(slices.Concat(names, r.Composition))
	r.Levels, r.Renamed, r.Least = maps.Clone(r.Levels), maps.Clone(r.Renamed), maps.Clone(r.Least)
	maps.DeleteFunc(r.Levels, func(name string, levels []string) bool {
		return !slices.ContainsFunc(features.TermNames(name, levels), wanted)
	})
	maps.DeleteFunc(r.Renamed, func(_, name string) bool { return !wanted(name) && r.Levels[name] == nil })
	maps.DeleteFunc(r.Least, func(name string, _ float64) bool { return !wanted(name) && r.Transform != LogCPM })
	return r
}

// Covariate is one column of the outcome table that a fit adjusts for.
type Covariate struct {
	Name string `json:"name"`
	// Levels is empty for a number. For text, the first is the reference, and
	// each of the others has a 0/1 column called NAME=LEVEL.
	Levels []string `json:"levels,omitempty"`
}

// number names the classes of a column that has no name of its own.
func (c *Covariate) number(name string, classes []int) {
	if classes == nil || c.Name != "" {
		return
	}
	c.Name = name
	for k := range slices.Max(classes) + 1 {
		c.Levels = append(c.Levels, strconv.Itoa(k))
	}
}

func recipeOf(c outcome.Coding) Recipe {
	r := Recipe{Family: c.Family, Response: c.Response, Time: c.Time, Event: c.Event, Offset: c.Offset, Weights: c.Weights,
		Origin: c.Origin, Entry: c.Entry, Pooled: c.Pooled,
		Classes: c.Classes, Rest: c.Rest, ClassNames: c.ClassNames, Strata: Covariate(c.Strata), Batch: Covariate(c.Batch)}
	for _, covariate := range c.Covariates {
		r.Covariates = append(r.Covariates, Covariate(covariate))
	}
	return r
}

// coding is the inverse of recipeOf.
func (r Recipe) coding() outcome.Coding {
	c := outcome.Coding{Family: r.Family, Response: r.Response, Time: r.Time, Event: r.Event, Offset: r.Offset, Weights: r.Weights,
		Origin: r.Origin, Entry: r.Entry, Pooled: r.Pooled,
		Classes: r.Classes, Rest: r.Rest, ClassNames: r.ClassNames, Strata: outcome.Covariate(r.Strata), Batch: outcome.Covariate(r.Batch)}
	for _, covariate := range r.Covariates {
		c.Covariates = append(c.Covariates, outcome.Covariate(covariate))
	}
	return c
}

// completeRecipe records what the study's own fields already say.
func (s *Study) completeRecipe() {
	r := &s.Recipe
	r.Family, r.Classes = s.Data.Outcome.Family, cmp.Or(s.Classes, r.Classes)
	if !r.Family.IsSurvival() {
		r.Response = s.Response
	} else if r.Time == "" {
		r.Time, r.Event = "time", "event"
	}
	r.ClassNames = s.ClassNames
	r.KeepIncomplete = r.KeepIncomplete || s.Data.Absent != nil || s.Data.Outcome.Unknown != nil
	r.SetViews(append(slices.Concat(r.Views[:], r.More), make([]ViewRecipe, s.NumViews())...)[:s.NumViews()])
	if s.Data.Outcome.Entry != nil {
		r.Entry = cmp.Or(r.Entry, "entry")
	}
	if r.Strata.number("stratum", s.Data.Outcome.Baseline); r.Family.IsMatched() {
		r.Strata.Levels = nil
	}
	r.Batch.number("batch", s.Data.Batch)
	if r.Covariates == nil {
		for _, name := range s.Covariates[:max(len(s.Covariates)-len(r.Lacks), 0)] {
			r.Covariates = append(r.Covariates, Covariate{Name: name})
		}
	}
}
