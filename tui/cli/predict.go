package cli

import (
	"cmp"
	"context"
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
	group, report    string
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
the outcomes too, the predictions are measured against them.

The new samples are compared with a summary of the training samples, and a view
that has shifted, or that seems to be in other units, is named. --align corrects
a shift from the new samples' features alone, and keeps a change in case mix.`,
		Example: `  gpna predict model.json new_x.csv new_z.csv > predictions.csv
  gpna predict model.json new_x.csv new_z.csv new_y.csv -o predictions.csv
  gpna predict model.json none new_z.csv
  gpna predict model.json site2_x.csv site2_z.csv site2_y.csv --align --report site2.html`,
		RunE: j.run,
	}
	cmd.Flags().StringVarP(&j.output, "output", "o", "", "save the CSV to `FILE`")
	cmd.Flags().StringVar(&j.report, "report", "", "save the model's validation on these samples as an HTML page in `FILE`")
	cmd.Flags().BoolVar(&j.options.FillAbsent, "fill-absent", false, "use the training mean for a feature that a file lacks")
	cmd.Flags().BoolVar(&j.options.Align, "align", false, "remove the new samples' technical shift; each prediction then depends on the others")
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
	if err := cmp.Or(checkOutput(j.output, args...), checkOutput(j.report, append([]string{j.output}, args...)...)); err != nil {
		return err
	}
	saved, err := model.Load(args[0])
	if err != nil {
		return err
	}
	recipe := saved.Recipe()
	if err := cmp.Or(j.classes.checkFamily(recipe.Family), j.classes.check(append([]string{j.output, j.report}, args...)...)); err != nil {
		return err
	}
	if err := j.clinical.checkModel(saved, args[0]); err != nil {
		return err
	}
	if err := saved.CheckAlign(); err != nil && j.options.Align {
		return fmt.Errorf("%s: %w", args[0], err)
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
	presented, err := j.evaluate(cmd.Context(), predictions)
	if err != nil {
		return err
	}
	j.warn(predictions.Warnings...)
	if j.report != "" {
		page := report.CohortPage{Predictions: presented, Model: args[0], Version: programVersion(), Command: append([]string{"gpna"}, j.args...)}
		if err := safefile.Write(j.report, page.WriteHTML); err != nil {
			return err
		}
		j.notef("Saved the report to %s", j.report)
	}
	return j.print(presented)
}

// evaluate adds any chances of survival to predictions, and judges them if outcomes are known.
func (j *predictJob) evaluate(ctx context.Context, p *model.Predictions) (report.Predictions, error) {
	presented := report.Predictions{Predictions: p, Threshold: j.clinical.threshold}
	if j.clinical.times != nil {
		if err := p.AddSurvival(j.clinical.times...); err != nil {
			return presented, err
		}
	}
	o := j.clinical.options(p.Cohort.Groups(j.group), j.seed)
	o.Curves = j.report != ""
	err := presented.Evaluate(ctx, o)
	if presented.Clinical != nil {
		presented.Clinical.Shifted = p.IsShifted()
	}
	return presented, err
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
	fmt.Fprint(measures, p.Performance(), p.ShiftText())
	return nil
}
