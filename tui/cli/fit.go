package cli

import (
	"cmp"

	"github.com/spf13/cobra"
)

func init() { register(newFitCommand) }

// fitCommand fits the settings that were given, or those that --suggest chooses.
type fitCommand struct {
	*fitJob
	outputs fitOutputs
}

func newFitCommand(a *app) *cobra.Command {
	j := &fitCommand{}
	cmd := &cobra.Command{
		Use:   "fit VIEW... Y",
		Short: "Fit one setting, and list the selected features",
		Long: `Fit one setting to all the samples, and list the features that it selects.

The figures that it prints are of the training samples, and so are optimistic.
'gpna cv' gives held-out ones. The default settings are the paper's, and can
predict badly: --suggest makes a quick, safe choice, and 'gpna tune' the best.`,
		Example: `  gpna fit x.csv z.csv y.csv --suggest --group patient
  gpna fit x.csv z.csv y.csv --s1 5 --s2 8 -c 0.1
  gpna fit mrna.csv mirna.csv protein.csv y.csv --sizes 5,10,5 --joint 1
  gpna fit x.csv z.csv clinical.csv --response her2 --adjust age -o model.json
  gpna fit x.csv z.csv y.csv --start model.json --stability --effects effects.csv`,
		RunE: j.run,
	}
	j.fitJob = newFitJob(a, cmd)
	j.registerBlend()
	j.outputs.register(cmd)
	cmd.Flags().BoolVar(&j.goal.given.Suggest, "suggest", false, "choose whatever was not given by a quick cross-validation, with at most 20 features")
	j.goal.registerLimit(cmd)
	j.folds.register(cmd)
	return cmd
}

func (j *fitCommand) checkFlags(inputs []string) error {
	if err := cmp.Or(j.goal.check(j.cmd), j.folds.check(j.cmd)); err != nil {
		return err
	}
	divides := j.goal.chooses() || j.learnBlend || j.outputs.model != "" // a saved model records its folds
	for _, name := range j.folds.typed(j.cmd) {
		if !divides && (name != "group" || !j.outputs.stability) {
			return usagef("--%s needs --suggest, as a plain fit does not divide the samples", name)
		}
	}
	return j.outputs.check(inputs, j.start)
}

func (j *fitCommand) run(_ *cobra.Command, args []string) (err error) {
	if err := j.checkFlags(args); err != nil {
		return err
	}
	if err := j.load(args); err != nil {
		return err
	}
	if err := j.solve(); err != nil {
		return err
	}
	return j.finish(j.outputs)
}
