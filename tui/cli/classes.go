package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/safefile"
)

// classOutputs are the files that tell how well classes were predicted.
type classOutputs struct{ confusion, roc string }

func (o *classOutputs) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&o.confusion, "confusion", "", "save the confusion matrix to `FILE` as CSV")
	cmd.Flags().StringVar(&o.roc, "roc", "", "save each class's ROC curve to `FILE` as CSV")
}

// check is checkOutput for both files.
func (o *classOutputs) check(others ...string) error {
	if err := checkOutput(o.confusion, others...); err != nil {
		return err
	}
	return checkOutput(o.roc, append(slices.Clone(others), o.confusion)...)
}

func (o *classOutputs) checkFamily(family engine.Family) error {
	if *o != (classOutputs{}) && !family.HasClasses() {
		return usagef("--confusion and --roc need an outcome with classes, and this one is %s", family)
	}
	return nil
}

func (o *classOutputs) write(a *app, c *report.Classification) error {
	if o.confusion != "" {
		if err := safefile.Write(o.confusion, c.WriteConfusion); err != nil {
			return err
		}
		a.notef("Saved the confusion matrix to %s", o.confusion)
	}
	if o.roc != "" {
		if err := safefile.Write(o.roc, c.WriteROC); err != nil {
			return err
		}
		a.notef("Saved the ROC curves to %s", o.roc)
	}
	return nil
}
