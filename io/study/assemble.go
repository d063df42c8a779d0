package study

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/features"
	"github.com/gpna/gpna/io/study/internal/match"
	"github.com/gpna/gpna/io/study/internal/outcome"
	"github.com/gpna/gpna/io/study/internal/reshape"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/source"
	"github.com/gpna/gpna/io/study/internal/warning"
	"github.com/gpna/gpna/io/table"
)

// describe starts a study with all but its views' values. It needs the sheets whole.
func describe(o Options, tables []source.Table, set sheet.Set, r *match.Roster, coded *outcome.Coded) Study {
	if o.Progress = nil; o.Time == "" {
		o.Response = coded.Name
	}
	s := Study{
		Name: studyName(o), Samples: r.IDs(), Options: o, Recipe: recipeOf(coded.Coding),
		Data:     &engine.Data{Outcome: coded.Outcome, Covariates: coded.Covariates, Weights: coded.Weights, Batch: coded.Batch},
		Response: coded.Name, ClassNames: coded.Coding.ClassNames, Covariates: coded.CovariateNames,
	}
	if family := coded.Outcome.Family; family.IsBinary() || family.IsSurvival() {
		s.Classes = coded.Coding.Classes
	}
	s.Recipe.Subset, s.Recipe.MoreSubsets, s.Recipe.SampleTypes, s.Recipe.KeepIncomplete = o.Subset, o.MoreSubsets, o.SampleTypes, o.KeepIncomplete
	summaries := make([]ViewSummary, o.NumViews())
	for v, view := range o.views() {
		summaries[v] = ViewSummary{Table: describeTable(set[v]), Transform: view.Transform}
		s.Recipe.addInput(tables[v], view.Source)
	}
	s.Recipe.addInput(tables[o.NumViews()], o.Outcome)
	s.Recipe.Decimal = o.Decimal
	s.Summary.Views, s.Summary.More = splitViews(summaries)
	s.Summary.Outcome.Table, s.Summary.IDRule = describeTable(set[sheet.Outcome]), strings.Join(r.Rules, "; ")
	for _, dropped := range r.Dropped {
		s.Summary.Dropped = append(s.Summary.Dropped, Dropped{dropped.Reason.String(), dropped.IDs})
	}
	return s
}

func describeTable(s *sheet.Sheet) TableSummary {
	t := TableSummary{Path: s.Path, Format: s.Format, Orientation: SamplesInRows, IDs: "none", Samples: s.Listed(), Annotations: s.AnnotationColumns()}
	if !s.HasHeader {
		t.Format += ", no header"
	}
	if s.IDs != nil {
		t.IDs = s.IDs.Where()
	}
	if s.Along == table.Columns {
		t.Orientation = SamplesInColumns
	}
	return t
}

// takeViews makes the matrices, and fills in all that describes them.
func (s *Study) takeViews(ctx context.Context, views []*features.View, shaped []reshape.View, samples []match.Sample) (warning.List, error) {
	warnings, err := features.Take(ctx, views, samples)
	if err != nil {
		return nil, err
	}
	sources := s.Options.views()
	names, matrices, absent := viewNames(sources), make([]*engine.Matrix, len(views)), make([][]bool, len(views))
	labels, recipes, summaries := make([]View, len(views)), make([]ViewRecipe, len(views)), slices.Concat(s.Summary.Views[:], s.Summary.More)
	for v, view := range views {
		from := sources[v]
		if view.Absent != nil && !slices.Contains(view.Absent, false) {
			return nil, fmt.Errorf("%s: none of the samples that can be used has values for %v", view.Sheet.Path, view.View)
		}
		warnings = append(warnings, view.WarnOfZeros(shaped[v].Intensities, from.Transform != "")...)
		if from.Transform == "" && !shaped[v].Intensities {
			warnings = append(warnings, view.WarnOfCounts()...)
		}
		recipes[v] = ViewRecipe{Columns: shaped[v].Columns, Transform: from.Transform, MinPresent: from.MinPresent, Shape: shapeOf(shaped[v].Shape)}
		if err := s.refine(view, &recipes[v], &summaries[v]); err != nil {
			return nil, err
		}
		if matrices[v], err = view.Matrix(); err != nil {
			return nil, err
		}
		absent[v], labels[v] = view.Absent, View{Name: names[v], Features: view.Names(), Alleles: view.Alleles()}
		summaries[v].Table.Annotations = append(summaries[v].Table.Annotations, view.Annotations...)
		warnings = append(warnings, view.Inspect(s.Samples)...)
	}
	s.Data.Views, s.Data.More = splitViews(matrices)
	if slices.ContainsFunc(absent, func(marks []bool) bool { return marks != nil }) {
		s.Data.Absent = absent
	}
	s.SetViews(labels)
	s.Recipe.SetViews(recipes)
	s.Summary.Views, s.Summary.More = splitViews(summaries)
	return append(warnings, features.WarnOfOverlap(views)...), nil
}

// refine transforms a view and filters its features. Totals are over all that was
// measured, but log-ratios over what is kept, since rare features are mostly stand-ins for zeros.
func (s *Study) refine(view *features.View, recipe *ViewRecipe, summary *ViewSummary) (err error) {
	before, after := features.Transform(recipe.Transform).Stages()
	if err := before.Apply(view, s.Samples); err != nil {
		return err
	}
	if recipe.Transform == LogCPM {
		recipe.Totalled = len(view.Columns)
	}
	if summary.Rare, err = view.KeepPresent(recipe.MinPresent); err != nil {
		return err
	}
	if recipe.Transform == CLR {
		recipe.Composition = view.Names()
	}
	return after.Apply(view, s.Samples)
}
