package cli

import (
	"cmp"

	"github.com/spf13/cobra"
)

func init() { register(newTuneCommand) }

type tuneJob struct {
	*fitJob
	outputs fitOutputs
}

func newTuneCommand(a *app) *cobra.Command {
	j := &tuneJob{}
	cmd := &cobra.Command{
		Use:   "tune VIEW... Y",
		Short: "Choose the settings by cross-validation, and refit",
		Long: `Find the best sparse model by cross-validation: its size, its ridge, whether the
views share one regression, and the blend of their scores. A view that adds
nothing is dropped. The frontier shows what a smaller panel would cost.

A setting that you give is held at that value, and the others are searched.
The score that chose the model is optimistic: 'gpna cv --tune' gives the
honest one.`,
		Example: `  gpna tune x.csv z.csv y.csv -o model.json
  gpna tune x.csv z.csv y.csv --max-features 10 --stability --effects effects.csv
  gpna tune mrna.csv mirna.csv protein.csv y.csv --family multinomial --average
  gpna tune x.csv z.csv y.csv --s1 5 --s2 5 --group patient`,
		RunE: j.run,
	}
	j.fitJob = &fitJob{app: a, cmd: cmd, flags: addModelFlags(cmd), goal: goalFlags{tune: true}}
	j.outputs.register(cmd)
	j.goal.register(cmd)
	j.folds.register(cmd)
	j.input.register(cmd)
	for name, usage := range map[string]string{
		"s1":           "hold X at `N` features (default: searched)",
		"s2":           "hold Z at `N` features (default: searched)",
		"sizes":        "hold the views at `N,N,...` features; 0 leaves a view out (default: searched)",
		"view-weights": "weights `A,A,...` of each view's loss (default: equal)",
		"joint":        "hold the joint share of the loss at `T`, from 0 to 1 (default: searched)",
		"weight-x":     "weight `A` of X's loss (default: equal for every view)",
		"weight-z":     "weight `B` of Z's loss (default: equal for every view)",
		"agreement":    "hold the weight of the views' disagreement at `C` (default: searched)",
		"ridge":        "hold the ridge penalty at `LAMBDA` (default: searched)",
	} {
		cmd.Flags().Lookup(name).Usage = usage
	}
	return cmd
}

func (j *tuneJob) run(cmd *cobra.Command, args []string) error {
	if err := cmp.Or(j.goal.check(cmd), j.folds.check(cmd)); err != nil {
		return err
	}
	if err := j.outputs.check(args, ""); err != nil {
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
