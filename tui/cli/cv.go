package cli

import (
	"math"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/safefile"
)

func init() { register(newCVCommand) }

type cvJob struct {
	*fitJob
	predictions string
	classes     classOutputs
	clinical    clinicalFlags
}

func newCVCommand(a *app) *cobra.Command {
	j := &cvJob{}
	cmd := &cobra.Command{
		Use:   "cv VIEW... Y",
		Short: "Measure performance on held-out samples",
		Long: `Cross-validate one setting: each view alone and their combination, beside a
model with no features. Scaling, imputation and selection happen inside each fold.

With --tune, all of 'gpna tune' is repeated inside each training set. That is
the honest estimate for a tuned model. --suggest does the same for a suggestion.`,
		Example: `  gpna cv x.csv z.csv y.csv --s1 5 --s2 8 --repeats 10
  gpna cv x.csv z.csv y.csv --tune --group patient
  gpna cv x.csv z.csv y.csv --tune --max-features 10 --holdout cohort=test
  gpna cv x.csv z.csv y.csv --test-size 9 --repeats 100`,
		RunE: j.run,
	}
	j.fitJob = newFitJob(a, cmd)
	j.registerBlend()
	flags := cmd.Flags()
	j.folds.register(cmd)
	flags.BoolVar(&j.goal.tune, "tune", false, "tune inside each training set (nested cross-validation)")
	flags.BoolVar(&j.goal.given.Suggest, "suggest", false, "likewise, but choose as 'gpna fit --suggest' does")
	j.goal.register(cmd)
	flags.Var(intBetween(&j.goal.innerFolds, 2, math.MaxInt32), "inner-folds", "tune over `K` folds of each training set (default as for 'gpna tune')")
	flags.Var(intBetween(&j.goal.innerRepeats, 1, validate.MaxRepeats), "inner-repeats", "draw those folds `N` times (default as for 'gpna tune')")
	flags.StringVar(&j.predictions, "predictions", "", "save each sample's held-out scores to `FILE` as CSV")
	j.classes.register(cmd)
	j.clinical.registerHeldOut(cmd)
	flags.Lookup("start").Usage = "repeat in each training set whatever made a saved `MODEL`, with its folds and groups"
	return cmd
}

func (j *cvJob) checkFlags(inputs []string) error {
	if err := j.goal.check(j.cmd); err != nil {
		return err
	}
	if err := j.folds.check(j.cmd); err != nil {
		return err
	}
	if err := j.classes.check(append(slices.Clone(inputs), j.start, j.predictions)...); err != nil {
		return err
	}
	return checkOutput(j.predictions, append(slices.Clone(inputs), j.start)...)
}

func (j *cvJob) run(cmd *cobra.Command, args []string) error {
	if err := j.checkFlags(args); err != nil {
		return err
	}
	if err := j.load(args); err != nil {
		return err
	}
	if err := j.classes.checkFamily(j.result.Study.Recipe.Family); err != nil {
		return err
	}
	if err := j.clinical.checkFamily(j.result.Study.Recipe.Family); err != nil {
		return err
	}
	began := time.Now()
	result := report.Validation{Study: j.result.Study, Seed: j.app.seed, Times: j.result.Times}
	if err := j.validate(&result); err != nil {
		return err
	}
	if err := j.evaluate(&result); err != nil {
		return err
	}
	result.Notes, result.Times.Fit = j.result.Notes, time.Since(began)
	j.app.warn(result.Result.Warnings...)
	if j.predictions != "" {
		if err := safefile.Write(j.predictions, result.WritePredictions); err != nil {
			return err
		}
		j.app.notef("Saved the held-out scores to %s", j.predictions)
	}
	if err := j.classes.write(j.app, result.Classification()); err != nil {
		return err
	}
	return j.app.printResult(result)
}

func (j *cvJob) validate(v *report.Validation) error {
	ctx := j.cmd.Context()
	bar := j.app.startProgress("Cross-validating")
	defer bar.stop()
	p, err := j.plan()
	if err != nil {
		return err
	}
	if v.Result, err = p.Validate(ctx, j.design, validate.RunOptions{Progress: bar.follow}); err != nil {
		return err
	}
	if v.Goal = p.Goal; !p.Choose {
		v.Settings = &p.Settings
	}
	j.app.warn(v.Result.Notes...)
	j.noteHonesty(v.Result)
	return nil
}
