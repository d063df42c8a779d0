package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
)

// inputFlags say how to read X, Z and the outcome table.
type inputFlags struct{ given study.Options }

// register adds every input flag, for a command that takes X Z Y.
func (f *inputFlags) register(cmd *cobra.Command) {
	o, flags := &f.given, cmd.Flags()
	flags.StringVar(&o.Response, "response", "", "the outcome's `COLUMN`, if its table has several")
	flags.StringVar(&o.Positive, "positive", "", "the `LABEL` of the class that counts as 1")
	addChoiceFlag(cmd, &o.Family, "family", "the `KIND` of outcome: linear, logistic, poisson or cox (default: from its values)", engine.Families()...)
	flags.StringVar(&o.Time, "time", "", "the `COLUMN` of follow-up times, for a survival outcome")
	flags.StringVar(&o.Event, "event", "", "the `COLUMN` that tells events from censored times")
	flags.StringVar(&o.Offset, "offset", "", "a `COLUMN` added to every score, such as the log exposure")
	flags.StringVar(&o.Weights, "weights", "", "the `COLUMN` of sample weights")
	flags.StringSliceVar(&o.Adjust, "adjust", nil, "`COLUMNS` of the outcome table to adjust for, such as age,sex")
	for _, v := range engine.Views() {
		prefix := strings.ToLower(v.String())
		flags.StringSliceVar(&o.Views[v].Columns, prefix+"-columns", nil, fmt.Sprintf("%v's features, as `NAMES`, globs or FIRST..LAST ranges", v))
		addChoiceFlag(cmd, &o.Views[v].Transform, prefix+"-transform", fmt.Sprintf("`NAME` of a transform for %v's counts: log2 or logcpm", v), study.Log2, study.LogCPM)
	}
	f.registerLayout(cmd)
}

// registerLayout adds only the flags that override how a table is read, for a
// command whose model already says what the columns mean.
func (f *inputFlags) registerLayout(cmd *cobra.Command) {
	o := &f.given
	for k, source := range []*study.Source{&o.Views[engine.X].Source, &o.Views[engine.Z].Source, &o.Outcome} {
		prefix, name := [3]string{"x", "z", "y"}[k], [3]string{"X", "Z", "the outcome table"}[k]
		cmd.Flags().StringVar(&source.ID, prefix+"-id", "", fmt.Sprintf("the `COLUMN` of sample IDs in %s, or %q to pair by position", name, study.NoID))
		addChoiceFlag(cmd, &source.Orientation, prefix+"-samples", "`WHERE` the samples of "+name+" are: rows or columns", study.SamplesInRows, study.SamplesInColumns)
	}
	cmd.Flags().StringVar(&o.Subset, "subset", "", "keep only the samples with `COLUMN=VALUE` in the outcome table, such as cohort=train")
	cmd.Flags().StringSliceVar(&o.SampleTypes, "sample-type", nil, "keep only TCGA samples with these `CODES`, such as 01 for primary tumours")
	addChoiceFlag(cmd, &o.Decimal, "decimal", "the decimal `MARK`, where 1,234 could be either: point or comma", "point", "comma")
}

// options joins the flags with the arguments X Z Y, or with one wide table.
// labels are further columns of the outcome table, such as --group's; empty
// ones are ignored.
func (f *inputFlags) options(args []string, labels ...string) (study.Options, error) {
	o := f.given
	x, z := &o.Views[engine.X], &o.Views[engine.Z]
	switch {
	case len(args) == 3:
		x.Path, z.Path, o.Outcome.Path = args[0], args[1], args[2]
	case len(args) == 1 && len(x.Columns) > 0 && len(z.Columns) > 0:
		x.Path, z.Path, o.Outcome.Path = args[0], args[0], args[0]
	default:
		return o, usagef("give three files, X Z Y, or one wide table with --x-columns and --z-columns; got %d", len(args))
	}
	for _, label := range labels {
		if label != "" && !slices.Contains(o.Labels, label) {
			o.Labels = append(o.Labels, label)
		}
	}
	if err := o.Check(); err != nil {
		return o, usagef("%v", err)
	}
	return o, nil
}

// load reads the study that the flags and arguments name, showing progress on
// standard error. The caller prints its Warnings.
func (f *inputFlags) load(a *app, cmd *cobra.Command, args []string, labels ...string) (*study.Study, error) {
	o, err := f.options(args, labels...)
	if err != nil {
		return nil, err
	}
	var stop func()
	o.Progress, stop = a.readingProgress()
	defer stop()
	return study.Load(cmd.Context(), o)
}

// loadCohort reads new samples for a model. paths are X, Z and the outcome
// table, with "" for any that is absent.
func (f *inputFlags) loadCohort(a *app, cmd *cobra.Command, paths [3]string, recipe study.Recipe, features [2][]string) (*study.Cohort, error) {
	o := study.CohortOptions{Outcome: f.given.Outcome, Recipe: recipe, Features: features, Subset: f.given.Subset, SampleTypes: f.given.SampleTypes, Decimal: f.given.Decimal}
	for _, v := range engine.Views() {
		o.Views[v] = f.given.Views[v].Source
		o.Views[v].Path = paths[v]
	}
	o.Outcome.Path = paths[2]
	var stop func()
	o.Progress, stop = a.readingProgress()
	defer stop()
	return study.LoadCohort(cmd.Context(), o)
}

func (a *app) readingProgress() (report func(study.Progress), stop func()) {
	bar := a.startProgress("Reading")
	// Kilobytes fit an int on every platform.
	return func(p study.Progress) { bar.step("Reading "+p.File, int(p.Done>>10), int(p.Total>>10)) }, bar.stop
}
