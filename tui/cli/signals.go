package cli

import (
	"cmp"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/signals"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/safefile"
)

func init() { register(newSignalsCommand) }

type signalsJob struct {
	app    *app
	input  inputFlags
	model  modelFlags // only its pins and exclusions
	folds  foldFlags  // only its group
	fdr    float64
	effort int
	output string
}

func newSignalsCommand(a *app) *cobra.Command {
	const mostEffort = 1000
	j := &signalsJob{app: a}
	cmd := &cobra.Command{
		Use:   "signals V1 … VK Y",
		Short: "Find the features that are probably real, at a stated error rate",
		Long: `Find signals: small sets of correlated features, from any views, that probably hold
a true effect given all the other features. Where the data cannot tell a few features
apart, the answer is "one of these", with the chance of each.

A signal helps to predict the outcome. That need not make it a cause.`,
		Example: `  gpna signals x.csv z.csv y.csv
  gpna signals x.csv z.csv y.csv --fdr 0.05 --group patient -o signals.csv`,
		RunE: j.run,
	}
	flags := cmd.Flags()
	addFDRFlag(cmd, &j.fdr)
	flags.StringVarP(&j.output, "output", "o", "", "save the signals to `FILE` as CSV")
	flags.StringVar(&j.folds.group, "group", "", "do not count samples as independent if they share a value of `COLUMN`, such as the subject")
	flags.StringArrayVar(&j.model.pinned, "pin", nil, "adjust for these `FEATURES`, and look for signals beyond them: names or VIEW:NAME, with commas")
	flags.StringArrayVar(&j.model.excluded, "exclude", nil, "leave these `FEATURES` out, named as for --pin")
	flags.Var(intBetween(&j.effort, 1, mostEffort), "effort", "draw `N` times as many models, for steadier probabilities (default 1)")
	j.model.flags = flags
	j.input.register(cmd)
	return cmd
}

// addFDRFlag leaves the rate at 0 unless it is typed.
func addFDRFlag(cmd *cobra.Command, fdr *float64) {
	const least = 0.001 // the draws cannot resolve less
	cmd.Flags().Var(floatBetween(fdr, least, signals.MaxFDR), "fdr", fmt.Sprintf("allow an expected share `Q` of the signals to be false (default %g)", signals.DefaultFDR))
}

func (j *signalsJob) run(cmd *cobra.Command, args []string) error {
	if cmd.Flags().Changed("group") && j.folds.group == "" {
		return usagef("--group needs the name of a column of the outcome table")
	}
	if err := checkOutput(j.output, args...); err != nil {
		return err
	}
	began := time.Now()
	st, err := j.input.load(j.app, cmd, args, j.folds.labels()...)
	if err != nil {
		return err
	}
	result := report.Signals{Study: st, Seed: j.app.seed, Times: report.Times{Load: time.Since(began)}}
	j.app.warn(st.Warnings...)
	if err := j.sample(cmd, &result); err != nil {
		return err
	}
	j.app.warn(result.Cautions()...)
	if j.output != "" {
		if err := safefile.Write(j.output, result.WriteCSV); err != nil {
			return err
		}
		j.app.notef("Saved the signals to %s", j.output)
	}
	return j.app.printResult(result)
}

func (j *signalsJob) sample(cmd *cobra.Command, r *report.Signals) error {
	began := time.Now()
	settings, err := j.model.settings(r.Study)
	if err != nil {
		return err
	}
	bar := j.app.startProgress("Finding signals")
	defer bar.stop()
	design, err := engine.NewDesign(cmd.Context(), r.Study.Data)
	if err != nil {
		return err
	}
	r.Posterior, err = signals.Sample(cmd.Context(), design, signals.Options{
		Settings: settings, Groups: r.Study.Groups(j.folds.group), Seed: r.Seed, Effort: j.effort,
		Progress: func(at signals.Progress) { bar.set(at.Done, at.Total) },
	})
	if err != nil {
		return err
	}
	r.Selection, r.Times.Fit = r.Posterior.Select(cmp.Or(j.fdr, signals.DefaultFDR)), time.Since(began)
	return nil
}
