package cli

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/study"
)

func init() { register(newTuneCommand) }

type tuneJob struct {
	*fitJob
	outputs   fitOutputs
	folds     foldFlags
	rule      validate.Rule
	stability bool
}

func newTuneCommand(a *app) *cobra.Command {
	j := &tuneJob{}
	cmd := &cobra.Command{
		Use:   "tune X Z Y",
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
	cmd.Flags().BoolVar(&j.stability, "stability", false, "measure how often half-samples select each feature")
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

// held is the base for tuning: the flags' settings, with any size that was not typed left open.
func (m *modelFlags) held(st *study.Study) (engine.Settings, error) {
	s, err := m.settings(st)
	s.Size = m.given.Size
	return s, err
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
		j.note("the --holdout samples choose the settings and join the final fit; to test on them instead, use 'gpna cv --tune --holdout'")
	}
	tuning, err := j.tune(&j.folds, j.rule)
	if err != nil {
		return err
	}
	if j.stability {
		if err := j.addStability(j.result.Study.Labels[j.folds.group]); err != nil {
			return err
		}
	}
	if err := j.outputs.write(j.app, j.result); err != nil {
		return err
	}
	result := report.Tuning{Fit: j.result, Search: tuning}
	if j.app.json {
		return j.app.printJSON(result.JSON())
	}
	_, err = fmt.Fprint(j.app.stdout, result.Text())
	return err
}

// tune is solve, with the settings chosen by cross-validation.
func (j *fitJob) tune(flags *foldFlags, rule validate.Rule) (*validate.Tuning, error) {
	ctx, r, began := j.cmd.Context(), &j.result, time.Now()
	base, err := j.flags.held(r.Study)
	if err != nil {
		return nil, err
	}
	bar := j.app.startProgress("Tuning")
	defer bar.stop()
	if j.design, err = engine.NewDesign(ctx, r.Study.Data); err != nil {
		return nil, err
	}
	folds, err := flags.divide(ctx, j.app, r.Study, j.design)
	if err != nil {
		return nil, err
	}
	tuning, err := folds.Tune(ctx, base, validate.TuneOptions{Rule: rule, Observe: func(t *validate.Tuning) { bar.follow(t.Progress) }})
	if err != nil {
		return nil, err
	}
	r.Fit, r.Blend, r.Notes = tuning.Fit, &tuning.Chosen.Blend, append(r.Notes, folds.Notes...)
	r.Times.Fit = time.Since(began)
	r.Times.First = r.Times.Fit - (r.Fit.Elapsed - r.Fit.First)
	j.app.warn(r.Fit.Warnings...)
	j.note(tuning.Warnings...)
	return tuning, nil
}

// note prints warnings, and keeps them for the result.
func (j *fitJob) note(warnings ...string) {
	j.result.Notes = append(j.result.Notes, warnings...)
	j.app.warn(warnings...)
}

// addStability measures the fit's stability over halves that keep any groups whole.
func (j *fitJob) addStability(groups []string) (err error) {
	bar := j.app.startProgress("Measuring stability")
	defer bar.stop()
	o := validate.StabilityOptions{Seed: j.app.seed, Groups: groups, Progress: bar.follow}
	j.result.Stability, err = validate.MeasureStability(j.cmd.Context(), j.design, j.result.Fit.Settings, o)
	return err
}
