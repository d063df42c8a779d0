package cli

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/io/report"
)

func init() { register(newFitCommand) }

// fitCommand fits the settings that were given, or those that --suggest chooses.
type fitCommand struct {
	*fitJob
	outputs fitOutputs
	goal    goalFlags
	folds   foldFlags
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
  gpna fit x.csv z.csv y.csv --start model.json --stability --features features.csv`,
		RunE: j.run,
	}
	j.outputs.register(cmd)
	cmd.Flags().BoolVar(&j.goal.given.Suggest, "suggest", false, "choose whatever was not given by a quick cross-validation, with at most 20 features")
	j.goal.registerLimit(cmd)
	j.folds.register(cmd)
	j.fitJob = newFitJob(a, cmd)
	return cmd
}

func (j *fitCommand) checkFlags(inputs []string) error {
	if err := cmp.Or(j.goal.check(j.cmd), j.folds.check(j.cmd)); err != nil {
		return err
	}
	for _, word := range typedFoldFlags(j.cmd) {
		if strings.HasPrefix(word, "--") && !j.goal.chooses() && (word != "--group" || !j.outputs.stability) {
			return usagef("%s needs --suggest, as a plain fit does not divide the samples", word)
		}
	}
	return cmp.Or(j.outputs.check(inputs), checkOutput(j.outputs.features, j.start))
}

func (j *fitCommand) run(_ *cobra.Command, args []string) (err error) {
	if err := j.checkFlags(args); err != nil {
		return err
	}
	if err := j.load(args, j.folds.labels()...); err != nil {
		return err
	}
	var suggestion report.Tuning
	if j.goal.chooses() {
		suggestion.Search, err = j.tune(&j.folds, &j.goal)
	} else {
		err = j.solve()
	}
	if err != nil {
		return err
	}
	if j.outputs.stability {
		if err := j.addStability(j.result.Study.Labels[j.folds.group]); err != nil {
			return err
		}
	}
	if err := j.outputs.write(j.app, j.result); err != nil {
		return err
	}
	if suggestion.Fit = j.result; suggestion.Search != nil {
		return j.app.printResult(suggestion)
	}
	return j.app.printResult(j.result)
}
