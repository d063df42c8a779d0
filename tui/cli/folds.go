package cli

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
)

// foldFlags say how to divide the samples for validation.
type foldFlags struct {
	given                      validate.Scheme // without its seed or labels
	group, foldColumn, holdout string
	saved                      validate.Scheme // that of --start, which supplies whatever was not typed
}

// register adds --folds, --repeats, --group and the other ways to divide the samples.
func (f *foldFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Var(intBetween(&f.given.Folds, 2, math.MaxInt32), "folds", fmt.Sprintf("cross-validate over `K` folds (default %d; 3 to tune on over 10,000 samples)", validate.DefaultFolds))
	flags.Var(intBetween(&f.given.Repeats, 1, validate.MaxRepeats), "repeats", "draw the folds or random splits `N` times (default 1; up to 3 when tuning)")
	flags.StringVar(&f.group, "group", "", "keep samples together that share a value of `COLUMN`, such as the subject")
	flags.StringVar(&f.foldColumn, "fold-column", "", "take each sample's fold from `COLUMN`")
	flags.StringVar(&f.holdout, "holdout", "", "hold out the samples with `COLUMN=VALUE`, or any of a list of values, and fit the rest")
	flags.Var(intBetween(&f.given.TestSize, 1, math.MaxInt32), "test-size", "hold out `N` samples at random in each repeat, as the paper does")
}

// typed names the fold flags that a command was given.
func (f *foldFlags) typed(cmd *cobra.Command) []string {
	names := []string{"fold-column", "folds", "group", "holdout", "repeats", "test-size"}
	return slices.DeleteFunc(names, func(name string) bool { return !cmd.Flags().Changed(name) })
}

// check refuses flags that contradict each other, before any file is read.
func (f *foldFlags) check(cmd *cobra.Command) error {
	ways := slices.DeleteFunc([]string{"fold-column", "holdout", "test-size", "folds"}, func(name string) bool { return !cmd.Flags().Changed(name) })
	if len(ways) > 1 {
		return usagef("--%s and --%s are different ways to divide the samples: give one", ways[0], ways[1])
	}
	if (f.foldColumn != "" || f.holdout != "") && f.given.Repeats > 1 {
		return usagef("--%s gives the same split every time, so --repeats does not apply", ways[0])
	}
	if column, value := f.heldOut(); cmd.Flags().Changed("holdout") && (column == "" || value == "") {
		return usagef("--holdout takes COLUMN=VALUE, such as cohort=test")
	}
	for _, name := range []string{"group", "fold-column"} {
		if flag := cmd.Flags().Lookup(name); flag.Changed && flag.Value.String() == "" {
			return usagef("--%s needs the name of a column of the outcome table", name)
		}
	}
	return nil
}

func (f *foldFlags) heldOut() (column, value string) {
	column, value, _ = strings.Cut(f.holdout, "=")
	return column, value
}

// unbound is the saved scheme with the typed flags put over it.
func (f *foldFlags) unbound() validate.Scheme {
	s := f.saved
	if f.given.Folds > 0 || f.given.TestSize > 0 || f.foldColumn != "" || f.holdout != "" {
		s = f.given
		s.Columns = validate.Columns{Group: f.saved.Columns.Group, Fold: f.foldColumn}
		s.Columns.Holdout, s.Columns.HoldoutValues = f.heldOut()
	}
	s.Repeats, s.Columns.Group = cmp.Or(f.given.Repeats, s.Repeats), cmp.Or(f.group, s.Columns.Group)
	return s
}

// labels are the columns of the outcome table to load with the study.
func (f *foldFlags) labels() []string { return f.unbound().Columns.Names() }

// scheme joins the flags to a study that was loaded with their labels.
func (f *foldFlags) scheme(st *study.Study, seed uint64) (validate.Scheme, error) {
	s := f.unbound()
	s.Seed = seed
	return s.Bind(st)
}
