package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/report/figure"
	"github.com/gpna/gpna/io/safefile"
)

func init() { register(newReportCommand) }

type reportJob struct {
	*fitJob
	output, figures string
	format          figure.Format
	fdr             float64
	clinical        clinicalFlags
}

func newReportCommand(a *app) *cobra.Command {
	j := &reportJob{}
	cmd := &cobra.Command{
		Use:   "report VIEW... Y -o FILE",
		Short: "Write one self-contained HTML page about a fit",
		Long: `Fit, cross-validate and measure stability, and write it all as one HTML page that
needs no other file: the figures, a methods paragraph and the command that made it.`,
		Example: `  gpna report x.csv z.csv y.csv --s1 5 --s2 5 -o report.html
  gpna report x.csv z.csv y.csv --tune -o report.html --figures figures
  gpna report x.csv z.csv y.csv --start model.json -o report.html`,
		RunE: j.run,
	}
	j.fitJob = newFitJob(a, cmd)
	j.registerBlend()
	cmd.Flags().StringVarP(&j.output, "output", "o", "", "write the page to `FILE`")
	cmd.Flags().StringVar(&j.figures, "figures", "", "also save each figure into the folder `DIR`")
	addChoiceFlag(cmd, &j.format, "figure-format", "save the figures only as `KIND`: svg, pdf or png (default all three)", figure.Formats()...)
	cmd.Flags().BoolVar(&j.goal.tune, "tune", false, "tune first, and measure performance by nested cross-validation")
	cmd.Flags().BoolVar(&j.goal.given.Suggest, "suggest", false, "likewise, but choose as 'gpna fit --suggest' does")
	j.goal.register(cmd)
	addFDRFlag(cmd, &j.fdr)
	j.folds.register(cmd)
	j.clinical.registerHeldOut(cmd)
	return cmd
}

func (j *reportJob) run(cmd *cobra.Command, args []string) error {
	if err := j.checkFlags(args); err != nil {
		return err
	}
	if err := j.load(args); err != nil {
		return err
	}
	if err := j.clinical.checkFamily(j.result.Study.Recipe.Family); err != nil {
		return err
	}
	if err := j.checkFolds(); err != nil {
		return err
	}
	if err := j.solve(); err != nil {
		return err
	}
	if j.assumed != nil {
		j.note(fmt.Sprintf("%s: %v", j.start, j.assumed))
	}
	page := &report.Page{
		Fit: j.result, Tuning: j.made.Tuning, HeldOut: j.made.HeldOut, FDR: j.fdr, Seed: j.app.seed,
		Version: programVersion(), Command: append([]string{"gpna"}, j.app.args...),
	}
	page.Procedure = &j.made.Procedure
	bar := j.app.startProgress("Cross-validating")
	defer bar.stop()
	if err := page.Measure(cmd.Context(), j.design, report.MeasureOptions{Clinical: j.clinical.heldOut(nil, 0), Progress: bar.step}); err != nil {
		return err
	}
	j.app.warn(page.Warnings()[len(j.result.Warnings()):]...)
	bar.step("Drawing", 0, 0)
	if err := j.write(page); err != nil {
		return err
	}
	bar.stop()
	if j.app.json {
		return j.app.printJSON(page.JSON())
	}
	return nil
}

// checkFolds fails on flags that cannot divide the study. Without any, a study too
// small to divide still gets its page.
func (j *reportJob) checkFolds() error {
	scheme, err := j.folds.scheme(j.result.Study, j.app.seed)
	if err == nil && len(j.folds.typed(j.cmd)) > 0 {
		_, err = scheme.Plan(j.result.Study.Data, nil)
	}
	return err
}

func (j *reportJob) checkFlags(inputs []string) error {
	if err := j.goal.check(j.cmd); err != nil {
		return err
	}
	if err := j.folds.check(j.cmd); err != nil {
		return err
	}
	switch {
	case j.output == "":
		return usagef("name the page to write, as in -o report.html")
	case j.format != "" && j.figures == "":
		return usagef("--figure-format needs --figures DIR")
	case j.figures != "":
		if err := safefile.CheckFolder(j.figures); err != nil {
			return err
		}
	}
	return checkOutput(j.output, append(slices.Clone(inputs), j.start)...)
}

func (j *reportJob) write(page *report.Page) error {
	if err := safefile.Write(j.output, page.WriteHTML); err != nil {
		return err
	}
	j.app.notef("Saved the report to %s", j.output)
	if j.figures == "" {
		return nil
	}
	formats := figure.Formats()
	if j.format != "" {
		formats = []figure.Format{j.format}
	}
	if err := safefile.WriteFolder(j.figures, page.FigureFiles(formats...)); err != nil {
		return err
	}
	j.app.notef("Saved the figures in %s", j.figures)
	return nil
}
