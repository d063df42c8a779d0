package cli

import (
	"cmp"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/io/model"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/safefile"
)

func init() { register(newPredictCommand) }

type predictJob struct {
	*app
	input            inputFlags
	options          model.PredictOptions
	output, response string
	classes          classOutputs
	clinical         clinicalFlags
	group            string
}

func newPredictCommand(a *app) *cobra.Command {
	j := &predictJob{app: a}
	cmd := &cobra.Command{
		Use:   "predict MODEL VIEW... [Y]",
		Short: "Predict new samples with a saved model",
		Long: `Predict new samples with a model that 'gpna fit -o' or 'gpna tune -o' saved, and print CSV.

Features are matched by name, in any order and any supported format. A sample
that lacks views is predicted from those that it has; write "none" in place of a
view's file to go without it. Y supplies any covariates and offset. If it holds
the outcomes too, the predictions are measured against them.`,
		Example: `  gpna predict model.json new_x.csv new_z.csv > predictions.csv
  gpna predict model.json new_x.csv new_z.csv new_y.csv -o predictions.csv
  gpna predict model.json none new_z.csv`,
		RunE: j.run,
	}
	cmd.Flags().StringVarP(&j.output, "output", "o", "", "save the CSV to `FILE`")
	cmd.Flags().BoolVar(&j.options.FillAbsent, "fill-absent", false, "use the training mean for a feature that a file lacks")
	cmd.Flags().StringVar(&j.response, "response", "", "the outcome's `COLUMN` in Y, if it is not named as in training")
	cmd.Flags().StringVar(&j.group, "group", "", "for the intervals, resample together the samples that share a value of `COLUMN` in Y")
	j.clinical.register(cmd, "add each sample's chance of no event by these `TIMES`, such as 12,60")
	j.classes.register(cmd)
	j.input.registerCohort(cmd)
	return cmd
}

func (j *predictJob) run(cmd *cobra.Command, args []string) error {
	if len(args) < 2 {
		return usagef("give a model, a file for each of its views, and perhaps Y; got %d arguments", len(args))
	}
	if err := checkOutput(j.output, args...); err != nil {
		return err
	}
	saved, err := model.Load(args[0])
	if err != nil {
		return err
	}
	recipe := saved.Recipe()
	if err := cmp.Or(j.classes.checkFamily(recipe.Family), j.classes.check(append([]string{j.output}, args...)...)); err != nil {
		return err
	}
	if err := j.clinical.checkModel(saved, args[0]); err != nil {
		return err
	}
	recipe.Response = cmp.Or(j.response, recipe.Response)
	cohort, err := j.input.loadCohort(j.app, cmd, args[1:], recipe, saved.Views(), j.group)
	if err != nil {
		return err
	}
	predictions, err := saved.Predict(cohort, j.options)
	if err != nil {
		return err
	}
	presented, err := j.clinical.present(cmd.Context(), predictions, cohort.Groups(j.group), j.seed)
	if err != nil {
		return err
	}
	j.warn(predictions.Warnings...)
	return j.print(presented)
}

// print keeps standard output to one format, so the measures go to standard error if the CSV is there.
func (j *predictJob) print(p report.Predictions) error {
	if err := j.classes.write(j.app, p.Classification()); err != nil {
		return err
	}
	var measures io.Writer = j.stdout
	if j.output != "" {
		if err := safefile.Write(j.output, p.WriteCSV); err != nil {
			return err
		}
		j.notef("Saved the predictions to %s", j.output)
	} else if !j.json {
		if err := p.WriteCSV(j.stdout); err != nil {
			return err
		}
		measures = j.stderr
	}
	if j.json {
		return j.printJSON(p.JSON())
	}
	fmt.Fprint(measures, p.Performance())
	return nil
}
