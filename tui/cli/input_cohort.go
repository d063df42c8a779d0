package cli

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/io/words"
)

// noView stands for the file of a view that was not measured.
const noView = "none"

// registerCohort adds the flags of a command that reads new samples for a model.
func (f *inputFlags) registerCohort(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.given.Positive, "positive", "", "the `LABELS` in Y that count as 1, or as the event, if they are not the model's")
	cmd.Flags().BoolVar(&f.zeroAbsent, "zero-absent", false, "take a feature that a table does not list as 0")
	f.registerLayout(cmd)
}

// loadCohort reads new samples for a model with the given views. files has one
// for each view and perhaps the outcome table, or one that holds all the views.
// labels are as for options.
func (f *inputFlags) loadCohort(a *app, cmd *cobra.Command, files []string, recipe study.Recipe, views []study.View, labels ...string) (*study.Cohort, error) {
	given := f.given
	o := study.CohortOptions{Outcome: given.Outcome, Recipe: recipe, Overrides: given.Overrides, Labels: distinctLabels(labels),
		Subset: given.Subset, MoreSubsets: given.MoreSubsets, SampleTypes: given.SampleTypes, Decimal: given.Decimal,
		Positive: given.Positive, ZeroAbsent: f.zeroAbsent, Rename: given.Rename, BelowLimit: given.BelowLimit}
	paths, sources := make([]string, len(files)), make([]study.CohortSource, len(views))
	for k, file := range files {
		if file != noView {
			paths[k] = file
		}
	}
	names := make([]string, len(views))
	for v, view := range views {
		names[v], sources[v] = view.Name, study.CohortSource{Name: view.Name, Features: view.Features, Extra: view.Extra}
	}
	miscounted := usagef("give a file for each of the model's views (%s), or %q for one that was not measured, and perhaps Y; got %s",
		strings.Join(names, ", "), noView, words.Count(len(files), "file"))
	switch {
	case len(files) == 1, len(files) == 2 && len(views) > 2 && recipe.IsWide():
		o.File, paths = paths[0], paths[1:]
	case len(files) == len(views), len(files) == len(views)+1:
		for v := range sources {
			sources[v].Path = paths[v]
		}
		paths = paths[len(views):]
	default:
		return nil, miscounted
	}
	if o.File == "" && !slices.ContainsFunc(sources, func(s study.CohortSource) bool { return s.Path != "" }) {
		return nil, usagef("give a file for at least one of the views")
	}
	for _, override := range o.Overrides {
		if _, err := study.FindView(names, override.View); err != nil && override.View != "" {
			return nil, usageError{err}
		}
	}
	o.SetViews(sources)
	o.Outcome.Path = cmp.Or(paths...)
	var stop func()
	o.Progress, stop = a.readingProgress()
	defer stop()
	samples, err := study.LoadCohort(cmd.Context(), o)
	if errors.Is(err, study.ErrNoViews) {
		err = miscounted
	}
	return samples, err
}
