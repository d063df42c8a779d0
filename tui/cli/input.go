package cli

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
)

// inputFlags say how to read the views and the outcome table.
type inputFlags struct {
	given study.Options
	// dropIncomplete is set by --incomplete drop, which overrules a saved model.
	dropIncomplete bool
	zeroAbsent     bool
}

// register adds every input flag, for a command that takes V1 … VK Y.
func (f *inputFlags) register(cmd *cobra.Command) {
	o, flags := &f.given, cmd.Flags()
	flags.StringVar(&o.Response, "response", "", "the outcome's `COLUMN`, if its table has several")
	flags.StringVar(&o.Positive, "positive", "", "the `LABELS` of the classes that count as 1, or as the event, such as G3,G4")
	addChoiceFlag(cmd, &o.Family, "family", "the `KIND` of outcome: linear, logistic, multinomial, poisson or cox (default: from its values)", engine.AllFamilies()...)
	flags.StringVar(&o.Time, "time", "", "the `COLUMN` of follow-up times, for a survival outcome; of two, as A,B, the first with a value")
	flags.StringVar(&o.Event, "event", "", "the `COLUMN` that tells events from censored times")
	flags.StringVar(&o.Origin, "origin", "", "the `COLUMN` of dates from which --time and --entry count, if those are dates")
	flags.StringVar(&o.Entry, "entry", "", "the `COLUMN` of times at which samples came under observation, for delayed entry")
	flags.StringVar(&o.Strata, "strata", "", "compare samples only within each value of `COLUMN`: baseline hazards, or matched sets of cases and controls")
	flags.StringVar(&o.Batch, "batch", "", "correct the features for the cohort, site or plate in `COLUMN`, inside each fold")
	flags.StringVar(&o.Offset, "offset", "", "a `COLUMN` added to every score, such as the log exposure")
	flags.StringVar(&o.Weights, "weights", "", "the `COLUMN` of sample weights")
	flags.StringSliceVar(&o.Adjust, "adjust", nil, "`COLUMNS` of the outcome table to adjust for, such as age,sex")
	flags.Var(actionValue(func(text string) error {
		choice, err := parseChoice(text, "drop", "keep")
		o.KeepIncomplete, f.dropIncomplete = choice == "keep", choice == "drop"
		return err
	}), "incomplete", "`WHAT` to do with samples that lack a view or the outcome: drop (the default) or keep")
	completeChoices(cmd, "incomplete", "drop", "keep")
	f.addViewFlag(cmd, columnsFlag)
	f.addViewFlag(cmd, transformFlag)
	f.addViewFlag(cmd, minPresentFlag)
	f.addViewFlag(cmd, featuresInFlag)
	f.registerLayout(cmd)
}

// registerLayout adds only the flags that override how a table is read, for a
// command whose model already says what the columns mean.
func (f *inputFlags) registerLayout(cmd *cobra.Command) {
	o, flags := &f.given, cmd.Flags()
	f.addViewFlag(cmd, idFlag)
	flags.StringVar(&o.Outcome.ID, "y-id", "", fmt.Sprintf(idFlag.ownUsage, "the outcome table"))
	f.addViewFlag(cmd, featureFlag)
	f.addViewFlag(cmd, valueFlag)
	f.addViewFlag(cmd, samplesFlag)
	addChoiceFlag(cmd, &o.Outcome.Orientation, "y-samples", fmt.Sprintf(samplesFlag.ownUsage, "the outcome table"), study.SamplesInRows, study.SamplesInColumns)
	flags.Var(combiningValue{func(condition string) error {
		if condition != "" {
			o.SetSubsets(append(o.Subsets(), condition))
		}
		return nil
	}}, "subset", "keep only the samples with `COLUMN=VALUE` in the outcome table, such as stage=I,II, 'age>=50' or 'sample!=S07'; several must all hold")
	flags.StringSliceVar(&o.SampleTypes, "sample-type", nil, "keep only TCGA samples with these `CODES`, such as 01 for primary tumours")
	flags.StringVar(&o.Rename, "rename", "", "rename features by a `FILE` of two columns: the present names and the new ones")
	addChoiceFlag(cmd, &o.BelowLimit, "below-limit", "the `RULE` for values such as \"< LOD\": half, of a stated limit or of the feature's least value", study.HalfLimit)
	addChoiceFlag(cmd, &o.Decimal, "decimal", "the decimal `MARK` of text files, where 1,234 could be either: point or comma", "point", "comma")
}

// isSet tells whether any input flag was given.
func (f *inputFlags) isSet() bool { return !reflect.DeepEqual(*f, inputFlags{}) }

// options joins the flags with the arguments V1 … VK Y, or with one file that
// holds them all. labels are further columns of the outcome table, such as
// --group's; empty ones are ignored.
func (f *inputFlags) options(args []string, labels ...string) (study.Options, error) {
	o, files := f.given, args
	switch {
	case len(args) == 0 && o.Outcome.Path != "": // a saved model has found its own
		for _, v := range engine.EachView(o.NumViews()) {
			files = append(files, o.View(v).Path)
		}
	case len(args) == 0:
		return o, usageError{study.ErrNoViews}
	case slices.Contains(args, ""):
		return o, usagef("the path of file %d is empty", slices.Index(args, "")+1)
	case len(args) > 1:
		files, o.Outcome.Path = args[:len(args)-1], args[len(args)-1]
	}
	// A saved model may have said how to read each view, and how to part a wide table.
	views := make([]study.ViewSource, len(files))
	if len(files) == 1 {
		views = make([]study.ViewSource, o.NumViews())
	}
	for _, v := range engine.EachView(len(views)) {
		if views[v] = o.View(v); int(v) < len(files) {
			views[v].Path = files[v]
		}
	}
	o.SetViews(views)
	o.KeepIncomplete, o.Labels = o.KeepIncomplete && !f.dropIncomplete, distinctLabels(labels)
	if err := o.Check(); err != nil {
		return o, usageError{err}
	}
	return o, nil
}

func distinctLabels(labels []string) (distinct []string) {
	for _, name := range labels {
		if name != "" && !slices.Contains(distinct, name) {
			distinct = append(distinct, name)
		}
	}
	return distinct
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
	st, err := study.Load(cmd.Context(), o)
	if _, mistake := errors.AsType[*study.OptionsError](err); mistake {
		err = usageError{err}
	}
	return st, err
}

func (a *app) readingProgress() (report func(study.Progress), stop func()) {
	bar := a.startProgress("Reading")
	return func(p study.Progress) {
		if p.Total > 0 && p.Done >= p.Total {
			bar.step("Joining and checking the samples", 0, 0)
		} else {
			bar.step("Reading "+p.File, int(p.Done>>10), int(p.Total>>10)) // kilobytes fit an int on every platform
		}
	}, bar.stop
}
