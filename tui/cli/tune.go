package cli

import (
	"github.com/spf13/cobra"

	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/report"
)

func init() { register(newTuneCommand) }

type tuneJob struct {
	*fitJob
	outputs fitOutputs
	folds   foldFlags
	rule    validate.Rule
}

func newTuneCommand(a *app) *cobra.Command {
	j := &tuneJob{}
	cmd := &cobra.Command{
		Use:   "tune VIEW... Y",
		Short: "Choose the settings by cross-validation, and refit",
		Long: `Search s1, s2, c and the ridge by cross-validation, learn the blend of the two
views from their out-of-fold scores, and refit to all the samples.

A setting that you give is held at that value, and the others are searched.
The score that chose the setting is optimistic: 'gpna cv --tune' gives the
honest one.`,
		Example: `  gpna tune x.csv z.csv y.csv -o model.json
  gpna tune x.csv z.csv y.csv --rule 1se --stability --features features.csv
  gpna tune x.csv z.csv y.csv --s1 5 --s2 5 --group patient`,
		RunE: j.run,
	}
	j.outputs.register(cmd)
	addRuleFlag(cmd, &j.rule)
	j.folds.register(cmd)
	j.fitJob = &fitJob{app: a, cmd: cmd, flags: addModelFlags(cmd)}
	j.input.register(cmd)
	for name, usage := range map[string]string{
		"s1":        "hold X at `N` features (default: searched)",
		"s2":        "hold Z at `N` features (default: searched)",
		"weight-x":  "weight `A` of X's loss (default 0.5)",
		"weight-z":  "weight `B` of Z's loss (default 0.5)",
		"agreement": "hold the weight of the views' disagreement at `C` (default: searched)",
		"ridge":     "hold the ridge penalty at `LAMBDA` (default: searched)",
	} {
		cmd.Flags().Lookup(name).Usage = usage
	}
	return cmd
}

func addRuleFlag(cmd *cobra.Command, rule *validate.Rule) {
	addChoiceFlag(cmd, rule, "rule", "`RULE` for tuning: min (default), or 1se for the fewest features within one standard error", validate.Rules()...)
}

func (j *tuneJob) run(cmd *cobra.Command, args []string) error {
	if err := j.folds.check(cmd); err != nil {
		return err
	}
	if err := j.outputs.check(args); err != nil {
		return err
	}
	if err := j.load(args, j.folds.labels()...); err != nil {
		return err
	}
	if j.folds.holdout != "" {
		j.note("the --holdout samples choose the settings and join the final fit; to test on them instead, use 'gpna cv --tune --holdout', or keep them out with --subset")
	}
	tuning, err := j.tune(&j.folds, j.rule)
	if err != nil {
		return err
	}
	if j.outputs.stability {
		if err := j.addStability(j.result.Study.Groups(j.folds.group)); err != nil {
			return err
		}
	}
	if err := j.outputs.write(j.app, j.result); err != nil {
		return err
	}
	return j.app.printResult(report.Tuning{Fit: j.result, Search: tuning})
}
