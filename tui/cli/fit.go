package cli

import (
	"github.com/spf13/cobra"
)

func init() { register(newFitCommand) }

func newFitCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "fit VIEW... Y",
		Short: "Fit one setting, and list the selected features",
		Long: `Fit one setting to all the samples, and list the features that it selects.

The figures that it prints are of the training samples, and so are optimistic.
'gpna cv' gives held-out ones, and 'gpna tune' chooses the setting.`,
		Example: `  gpna fit x.csv z.csv y.csv --s1 5 --s2 8 -c 0.1
  gpna fit x.csv z.csv clinical.csv --response her2 --adjust age -o model.json
  gpna fit x.csv z.csv y.csv --start model.json --stability --features features.csv`,
	}
	var outputs fitOutputs
	outputs.register(cmd)
	job := newFitJob(a, cmd)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := outputs.check(args); err != nil {
			return err
		}
		if err := checkOutput(outputs.features, job.start); err != nil {
			return err
		}
		if err := job.load(args); err != nil {
			return err
		}
		if err := job.solve(); err != nil {
			return err
		}
		if outputs.stability {
			if err := job.addStability(nil); err != nil {
				return err
			}
		}
		if err := outputs.write(a, job.result); err != nil {
			return err
		}
		return a.printResult(job.result)
	}
	return cmd
}
