package cli

import (
	"encoding/csv"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
)

// viewFlag is a setting of one view. It is three flags: --NAME VIEW=VALUE for
// any view, and --x-NAME and --z-NAME for the first two.
type viewFlag struct {
	name, usage string
	// ownUsage describes the flag of one table, whose name it takes.
	ownUsage string
	choices  []string // nil for any text
	set      func(o *study.Override, value string) error
}

var (
	columnsFlag = viewFlag{
		name:     "columns",
		usage:    "a view's features, as `VIEW=NAMES`, globs or FIRST..LAST ranges; each makes a view of one wide table",
		ownUsage: "%s's features, as `NAMES`, globs or FIRST..LAST ranges",
		set: func(o *study.Override, value string) (err error) {
			if value != "" {
				o.Columns, err = csv.NewReader(strings.NewReader(value)).Read()
			}
			return err
		},
	}
	transformFlag = viewFlag{
		name:     "transform",
		usage:    "a transform for a view's counts, as `VIEW=NAME`: log2, logcpm or clr",
		ownUsage: "`NAME` of a transform for %s's counts: log2, logcpm or clr",
		choices:  []string{string(study.Log2), string(study.LogCPM), string(study.CLR)},
		set:      func(o *study.Override, value string) error { o.Transform = study.Transform(value); return nil },
	}
	minPresentFlag = viewFlag{
		name:     "min-present",
		usage:    "keep a view's features that are neither 0 nor missing in a share of the samples, as `VIEW=SHARE`, such as 0.1 or 10%",
		ownUsage: "keep %s's features that are neither 0 nor missing in this `SHARE` of the samples",
		set: func(o *study.Override, value string) (err error) {
			number, percent := strings.CutSuffix(value, "%")
			if percent {
				number += "e-2"
			}
			if o.MinPresent, err = strconv.ParseFloat(number, 64); err != nil || !(o.MinPresent >= 0 && o.MinPresent <= 1) {
				return errors.New("give a share from 0 to 1, such as 0.1, or a percentage, such as 10%")
			}
			return nil
		},
	}
	featuresInFlag = viewFlag{
		name:     "features-in",
		usage:    "keep only a view's features that another table or a list has too, as `VIEW=FILE`",
		ownUsage: "keep only %s's features that `FILE` has too",
		set:      func(o *study.Override, value string) error { o.FeaturesIn = value; return nil },
	}
	idFlag = viewFlag{
		name:     "id",
		usage:    "a view's sample IDs, as `VIEW=COLUMN`; VIEW is a number or a name",
		ownUsage: "the `COLUMN` of sample IDs in %s, or \"" + study.NoID + "\" to pair by position",
		set:      func(o *study.Override, value string) error { o.ID = value; return nil },
	}
	featureFlag = viewFlag{
		name:     "feature",
		usage:    "the features' names in a view's long table or search engine's table, as `VIEW=COLUMN`",
		ownUsage: "the `COLUMN` of features' names, if %s is a long table or a search engine's",
		set:      func(o *study.Override, value string) error { o.Feature = value; return nil },
	}
	valueFlag = viewFlag{
		name:     "value",
		usage:    "the values in a view's long table, as `VIEW=COLUMN`",
		ownUsage: "the `COLUMN` of values, if %s is a long table",
		set:      func(o *study.Override, value string) error { o.Value = value; return nil },
	}
	samplesFlag = viewFlag{
		name:     "samples",
		usage:    "where a view's samples are, as `VIEW=WHERE`: rows or columns",
		ownUsage: "`WHERE` the samples of %s are: rows or columns",
		choices:  []string{string(study.SamplesInRows), string(study.SamplesInColumns)},
		set:      func(o *study.Override, value string) error { o.Orientation = study.Orientation(value); return nil },
	}
)

// addViewFlag adds a setting's three flags. Each use is one override, and the
// study refuses those that disagree.
func (f *inputFlags) addViewFlag(cmd *cobra.Command, flag viewFlag) {
	add := func(view, value string) (err error) {
		if flag.choices != nil {
			if value, err = parseChoice(value, flag.choices...); err != nil {
				return err
			}
		}
		override := study.Override{View: view}
		if err := flag.set(&override, value); err != nil || value == "" {
			return err
		}
		f.given.Overrides = append(f.given.Overrides, override)
		return nil
	}
	cmd.Flags().Var(combiningValue{func(text string) error {
		view, value, found := strings.Cut(text, "=")
		switch {
		case !found: // it serves every view
			return add("", text)
		case view == "" || value == "":
			return errors.New("give VIEW=VALUE, where VIEW is a number or a name")
		}
		return add(view, value)
	}}, flag.name, flag.usage)
	for _, v := range engine.EachView(2) {
		name := strings.ToLower(v.String()) + "-" + flag.name
		cmd.Flags().Var(combiningValue{func(value string) error { return add(strconv.Itoa(int(v)+1), value) }}, name, fmt.Sprintf(flag.ownUsage, v))
		if flag.choices != nil {
			completeChoices(cmd, name, flag.choices...)
		}
	}
}
