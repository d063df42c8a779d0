package study

import (
	"context"
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/features"
	"github.com/gpna/gpna/io/study/internal/match"
	"github.com/gpna/gpna/io/study/internal/reshape"
	"github.com/gpna/gpna/io/study/internal/warning"
	"github.com/gpna/gpna/io/table"
)

// takenView is one view on its way into a study, with what is learnt of it.
type takenView struct {
	*features.View
	from     ViewSource
	recipe   ViewRecipe
	summary  ViewSummary
	warnings warning.List
}

// takeViews makes the matrices, and fills in all that describes them.
func (s *Study) takeViews(ctx context.Context, views []*features.View, shaped []reshape.View, samples []match.Sample, n naming) (warning.List, error) {
	taken := make([]takenView, len(views))
	for v, from := range s.Options.views() {
		taken[v] = takenView{View: views[v], from: from, summary: s.Summary.View(engine.View(v)), recipe: ViewRecipe{Columns: shaped[v].Columns,
			Transform: from.Transform, MinPresent: from.MinPresent, FeaturesIn: absolute(from.FeaturesIn), Shape: shapeOf(shaped[v].Shape)}}
		if err := taken[v].codeCells(samples, s.Options.BelowLimit, n.renaming); err != nil {
			return nil, err
		}
	}
	warnings, err := features.Take(ctx, views, samples)
	if err != nil {
		return nil, err
	}
	names, matrices, absent := viewNames(s.Options.views()), make([]*engine.Matrix, len(views)), make([][]bool, len(views))
	labels, recipes, summaries := make([]View, len(views)), make([]ViewRecipe, len(views)), make([]ViewSummary, len(views))
	for v, view := range taken {
		if err := view.inspect(shaped[v].Intensities); err != nil {
			return nil, err
		}
		if err := view.refine(s.Samples, n.renaming, n.listed[v]); err != nil {
			return nil, err
		}
		if matrices[v], err = view.Matrix(); err != nil {
			return nil, err
		}
		view.summary.Table.Annotations = append(view.summary.Table.Annotations, view.Annotations...)
		absent[v], recipes[v], summaries[v] = view.Absent, view.recipe, view.summary
		labels[v] = View{Name: names[v], Features: view.Names(), Alleles: view.Alleles()}
		warnings = slices.Concat(warnings, view.warnings, view.Inspect(s.Samples))
	}
	if s.Options.Rename != "" && !slices.ContainsFunc(summaries, func(v ViewSummary) bool { return v.Renamed > 0 }) &&
		!slices.ContainsFunc(n.listed, func(lines [][]string) bool { return lines != nil }) {
		warnings.Add(warning.NothingRenamed{Path: table.Clean(s.Options.Rename)})
	}
	s.Data.SetViews(matrices)
	if slices.ContainsFunc(absent, func(marks []bool) bool { return marks != nil }) {
		s.Data.Absent = absent
	}
	s.SetViews(labels)
	s.Recipe.SetViews(recipes)
	s.Summary.Views, s.Summary.More = splitViews(summaries)
	return append(warnings, features.WarnOfOverlap(views)...), nil
}

// codeCells turns into numbers what Take would not.
func (v *takenView) codeCells(samples []match.Sample, rule BelowLimit, renaming features.Renaming) (err error) {
	v.recipe.Renamed = renaming.Changes(v.Names())
	v.summary.Renamed = len(v.recipe.Renamed)
	if v.recipe.Levels, v.warnings, err = v.CodeText(samples, renaming); err != nil || rule == "" {
		return err
	}
	v.recipe.Least, v.summary.BelowLimit, err = v.FillBelowLimit(samples, renaming.Of, nil)
	return err
}

// inspect looks at the values as they were in the file.
func (v *takenView) inspect(intensities bool) error {
	if v.Absent != nil && !slices.Contains(v.Absent, false) {
		return fmt.Errorf("%s: none of the samples that can be used has values for %v", v.Sheet.Path, v.View.View)
	}
	v.warnings = append(v.warnings, v.WarnOfZeros(intensities, v.from.Transform != "")...)
	if v.from.Transform == "" && !intensities {
		v.warnings = append(v.warnings, v.WarnOfCounts()...)
	}
	return nil
}

// refine transforms, renames and filters the features. Totals are over all that was
// measured, but log-ratios over what is kept, since rare features are mostly stand-ins for zeros.
func (v *takenView) refine(ids []string, renaming features.Renaming, listed [][]string) (err error) {
	before, after := features.Transform(v.from.Transform).Stages()
	if err := before.Apply(v.View, ids); err != nil {
		return err
	}
	if v.from.Transform == LogCPM {
		v.recipe.Totalled = len(v.Columns)
	}
	doubts, err := renaming.Apply(v.View)
	if v.warnings = append(v.warnings, doubts...); err != nil {
		return err
	}
	if listed != nil {
		example := v.Variables[0].Name
		if v.summary.Unlisted = v.KeepListed(listed, renaming); len(v.Variables) == 0 {
			return fmt.Errorf("%s has none of the features of %s, such as %s; if it calls them otherwise, give --rename", table.Clean(v.from.FeaturesIn), v.Sheet.Path, example)
		}
	}
	if v.summary.Rare, err = v.KeepPresent(v.from.MinPresent); err != nil {
		return err
	}
	if v.from.Transform == CLR {
		v.recipe.Composition = v.Names()
	}
	return after.Apply(v.View, ids)
}
