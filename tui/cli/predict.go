package cli

import (
	"cmp"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/model"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/safefile"
	"github.com/gpna/gpna/io/study"
)

func init() { register(newPredictCommand) }

// noView stands for the file of a view that was not measured.
const noView = "none"

type predictJob struct {
	*app
	input            inputFlags
	options          model.PredictOptions
	output, response string
	classes          classOutputs
}

func newPredictCommand(a *app) *cobra.Command {
	j := &predictJob{app: a}
	cmd := &cobra.Command{
		Use:   "predict MODEL X Z [Y]",
		Short: "Predict new samples with a saved model",
		Long: `Predict new samples with a model that 'gpna fit -o' or 'gpna tune -o' saved, and print CSV.

Features are matched by name, in any order and any supported format. A sample
that is in only one view gets that view's prediction; write "none" in place of a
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
	j.classes.register(cmd)
	j.input.registerLayout(cmd)
	return cmd
}

func (j *predictJob) run(cmd *cobra.Command, args []string) error {
	if len(args) < 2 || len(args) > 4 {
		return usagef("give a model, the files X and Z, and perhaps Y; got %d arguments", len(args))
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
	recipe.Response = cmp.Or(j.response, recipe.Response)
	paths, err := cohortPaths(args[1:], recipe)
	if err != nil {
		return err
	}
	cohort, err := j.input.loadCohort(j.app, cmd, paths, recipe, saved.Features())
	if err != nil {
		return err
	}
	predictions, err := saved.Predict(cohort, j.options)
	if err != nil {
		return err
	}
	j.warn(predictions.Warnings...)
	return j.print(report.Predictions{Predictions: predictions})
}

// cohortPaths returns X, Z and Y, with "" for any that is absent.
func cohortPaths(files []string, recipe study.Recipe) (paths [3]string, err error) {
	if len(files) == 1 {
		if len(recipe.Views[engine.X].Columns) == 0 || len(recipe.Views[engine.Z].Columns) == 0 {
			return paths, usagef("give a file for each of X and Z, or %q for a view that was not measured", noView)
		}
		return [3]string{files[0], files[0], files[0]}, nil
	}
	for k, file := range files {
		if file != noView {
			paths[k] = file
		}
	}
	if paths[engine.X] == "" && paths[engine.Z] == "" {
		return paths, usagef("give a file for at least one of X and Z")
	}
	return paths, nil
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
