package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/cohort"
	"github.com/gpna/gpna/io/study/internal/features"
	"github.com/gpna/gpna/io/study/internal/outcome"
	"github.com/gpna/gpna/io/study/internal/reshape"
	"github.com/gpna/gpna/io/study/internal/sampleid"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/source"
	"github.com/gpna/gpna/io/table"
)

// LoadCohort reads new samples in any format, orientation and feature order.
func LoadCohort(ctx context.Context, o CohortOptions) (*Cohort, error) {
	model := cohort.Model{Coding: o.Recipe.coding(), Simulated: len(o.Recipe.Inputs) == 0}
	q := model.Coding.Request()
	q.Subsets, q.Labels, q.Positive = subsetsOf(o.Subset, o.MoreSubsets), o.Labels, o.Positive
	renaming, err := new(nameFiles).renaming(ctx, o.Rename)
	if err != nil {
		return nil, err
	}
	views := make([]ViewSource, o.Recipe.NumViews())
	for _, v := range engine.EachView(len(views)) {
		from, recipe := o.View(v), o.Recipe.View(v)
		views[v] = ViewSource{Source: from.Source, Name: from.Name, trained: recipe.Shape}
		model.Views = append(model.Views, cohort.View{Features: from.Features, Extra: from.Extra, Columns: recipe.selection(),
			Transform: features.Transform(recipe.Transform), Totalled: recipe.Totalled, Composition: recipe.Composition,
			Alleles: recipe.Alleles, Levels: recipe.Levels, Least: recipe.Least,
			Renaming: renaming.With(recipe.Renamed), ZeroAbsent: o.ZeroAbsent, FillBelowLimit: cmp.Or(o.BelowLimit, o.Recipe.BelowLimit) != ""})
	}
	if err := cmp.Or(o.check(q, views), applyOverrides(views, o.Overrides)); err != nil {
		return nil, err
	}
	tables, err := o.read(ctx, views)
	if err != nil {
		return nil, err
	}
	var read *cohort.Cohort
	err = layOut(tables, views, o.Outcome, q, o.SampleTypes, func(set sheet.Set, _ []reshape.View) (err error) {
		read, err = cohort.Read(ctx, set, model, q, o.File != "" && o.Outcome.Path == "")
		return err
	})
	if err != nil {
		return nil, err
	}
	c := &Cohort{Samples: read.Samples, Covariates: read.Covariates, Offset: read.Offset, Baseline: read.Baseline,
		Batch: read.Batch, Known: read.Known, Outcome: read.Outcome, Weights: read.Weights}
	c.Cautions, c.Warnings = record(nil, nil, read.Warnings)
	c.Labels, _ = splitLabels(read.Labels)
	measured := make([]CohortView, len(read.Views))
	for v, view := range read.Views {
		measured[v] = CohortView(view)
	}
	c.SetViews(measured)
	return c, c.markAbsence(o)
}

func (o CohortOptions) check(q outcome.Request, views []ViewSource) error {
	needed := slices.DeleteFunc(slices.Concat(q.Adjust, []string{q.Offset}, q.Labels), func(name string) bool { return name == "" })
	switch noTable := o.Outcome.Path == "" && o.File == ""; {
	case len(views) > engine.MaxViews:
		return fmt.Errorf("the model has %d views, and the most is %d", len(views), engine.MaxViews)
	case slices.ContainsFunc(o.Recipe.Lacks, func(v engine.View) bool { return v < 0 || int(v) >= len(views) }):
		return errors.New("the model adjusts for lacking a view that it does not have; fit it again")
	case noTable && len(needed) > 0:
		return fmt.Errorf("the model needs each sample's %s; give a table of them after the views", strings.Join(needed, ", "))
	case o.File == "" && !slices.ContainsFunc(views, func(view ViewSource) bool { return view.Path != "" }):
		return errors.New("a prediction needs at least one view")
	case o.Positive != "" && o.Recipe.Classes[1] == "":
		return fmt.Errorf("--positive names the class or event that counts as 1, and a %s model has none", o.Recipe.Family)
	case noTable && o.Positive != "":
		return errors.New("--positive needs the table of outcomes; give it after the views")
	case noTable && slices.ContainsFunc(q.Subsets, func(subset string) bool { return !outcome.IsOnIDs(subset) }):
		return errors.New("--subset needs the table that holds its column; give it after the views")
	}
	return cmp.Or(o.BelowLimit.check(), outcome.CheckSubsets(q.Subsets), sampleid.CheckSampleTypes(o.SampleTypes))
}

// read returns a table for each view and then the outcome table. Those that were not given are zero.
func (o CohortOptions) read(ctx context.Context, views []ViewSource) ([]source.Table, error) {
	reading, paths := readingOptions(o.Decimal, o.Progress, o.Labels, o.Outcome, views, nil), pathsOf(views, o.Outcome)
	if o.File == "" {
		return source.Read(ctx, paths, reading)
	}
	wide := len(views) == 1 || o.Recipe.IsWide()
	if !wide || source.CanRepeat(o.File) {
		switch parts, err := source.ReadStudy(ctx, o.File, reading); {
		case err == nil:
			return o.chooseParts(ctx, parts, views, reading)
		case !wide && errors.Is(err, table.ErrNoStudy):
			return nil, ErrNoViews
		case !wide:
			return nil, err
		}
	}
	for k := range paths {
		paths[k] = cmp.Or(paths[k], o.File)
	}
	return source.Read(ctx, paths, reading)
}

// chooseParts gives each view the experiment of its name. A view that the container lacks is absent.
func (o CohortOptions) chooseParts(ctx context.Context, parts []source.Table, views []ViewSource, reading source.Options) ([]source.Table, error) {
	experiments, tables := parts[:len(parts)-1], make([]source.Table, len(views))
	var have []string
	for _, experiment := range experiments {
		have = append(have, pathName(experiment.Path))
	}
	for v, view := range views {
		trainedOn := view.Name
		if v < len(o.Recipe.Inputs) {
			path := o.Recipe.Inputs[v].Path
			trainedOn = path[strings.LastIndexAny(path, ":$")+1:]
		}
		if k := slices.IndexFunc(have, func(name string) bool {
			return strings.EqualFold(name, trainedOn) || strings.EqualFold(name, view.Name)
		}); k >= 0 {
			tables[v] = experiments[k]
		}
	}
	if !slices.ContainsFunc(tables, func(t source.Table) bool { return t.Table != nil }) {
		if len(experiments) > 1 || len(views) > 1 && !o.Recipe.IsWide() {
			return nil, fmt.Errorf("%s has %s, but the model's views are %s; give each view as FILE:NAME",
				table.Clean(o.File), strings.Join(have, ", "), strings.Join(viewNames(views), ", "))
		}
		tables = slices.Repeat(experiments, len(views))
	}
	if o.Outcome.Path == "" {
		return append(tables, parts[len(experiments)]), nil
	}
	own, err := source.Read(ctx, []string{o.Outcome.Path}, reading)
	return append(tables, own...), err
}
