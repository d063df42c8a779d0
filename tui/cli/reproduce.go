package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/reproduce"
	"github.com/gpna/gpna/io/journal"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/report/figure"
	"github.com/gpna/gpna/io/safefile"
)

func init() { register(newReproduceCommand) }

type reproduceCommand struct {
	*app
	input   inputFlags
	options reproduce.Options
	methods methodsFlag
	folder  string
	format  figure.Format
	fresh   bool
}

func newReproduceCommand(a *app) *cobra.Command {
	r := &reproduceCommand{app: a, format: figure.SVG}
	cmd := &cobra.Command{
		Use:   "reproduce NAME [X Z Y]",
		Short: "Rerun one of the paper's tables or figures",
		Long: `Rerun one of the paper's experiments, and print its figures beside ours.

` + listExperiments() + `
The default is as much of the grid and as many repetitions as fit in a few
minutes. --full --repeats 100 is the paper's own, and can take days.

Every finished fit is saved in the output folder. After an interruption, or to
add cells or repetitions, run the command again: it makes only the missing fits.`,
		Example: `  gpna reproduce table4
  gpna reproduce table4 --full --repeats 100 --methods paper
  gpna reproduce table3 methylation.csv expression.csv outcome.csv`,
		ValidArgsFunction: completeExperiments,
		RunE:              r.run,
	}
	flags := cmd.Flags()
	flags.BoolVar(&r.options.Full, "full", false, "run every cell of the paper's grid")
	flags.Var(intBetween(&r.options.Repeats, 1, 10_000), "repeats", "average `N` repetitions (default 1 to 100, by cost; the paper has 100)")
	r.methods.register(cmd, "all that suit a table; paper for a figure")
	flags.StringVarP(&r.folder, "output", "o", "reproduction", "write the CSV files and the plot in `DIR`")
	addChoiceFlag(cmd, &r.format, "format", "`KIND` of plot: svg, pdf or png", figure.Formats()...)
	flags.BoolVar(&r.fresh, "fresh", false, "make every fit again, even those already saved")
	r.input.register(cmd)
	return cmd
}

func listExperiments() string {
	table := report.Table{Align: "ll"}
	for _, e := range reproduce.Experiments() {
		if e.NeedsStudy() {
			e.Title += " (give its files)"
		}
		table.Add(e.Name, e.Title)
	}
	return table.String()
}

func completeExperiments(_ *cobra.Command, args []string, _ string) (names []cobra.Completion, _ cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveDefault
	}
	for _, e := range reproduce.Experiments() {
		names = append(names, cobra.CompletionWithDesc(e.Name, e.Title))
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

func (r *reproduceCommand) run(cmd *cobra.Command, args []string) error {
	plan, err := r.plan(cmd, args)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(r.folder, 0o777); err != nil {
		return fmt.Errorf("%w: choose another folder with -o", err)
	}
	stem := filepath.Join(r.folder, plan.Stem())
	trialsPath, tablePath, plotPath := stem+"-trials.csv", stem+".csv", stem+"."+string(r.format)
	for _, path := range []string{trialsPath, tablePath, plotPath} {
		if err := checkOutput(path, args[1:]...); err != nil {
			return err
		}
	}
	trials, err := journal.Open(trialsPath, programVersion(), plan)
	if err != nil {
		return err
	}
	summary, runErr := r.complete(cmd.Context(), plan, trials)
	saveErr := trials.Save()
	if summary.Done == 0 {
		return runErr
	}

	// Whatever ended the run, what was finished is kept and shown. The files come
	// first, so that a closed pipe cannot cost them.
	result := report.Reproduction{Summary: summary}
	saveErr = cmp.Or(saveErr, safefile.Write(tablePath, result.WriteCSV), result.Figure().Save(plotPath))
	if r.json {
		err = r.printJSON(result.JSON())
	} else {
		fmt.Fprint(r.stdout, result.Text())
	}
	if err = cmp.Or(saveErr, err); err != nil {
		return err
	}
	r.notef("Wrote %s, %s and %s", tablePath, plotPath, trialsPath)
	if errors.Is(runErr, context.Canceled) {
		r.notef("%d of %d fits are saved. To go on, run the command again%s.", summary.Done, plan.Fits(), r.resumeCaveat())
	}
	return runErr
}

func (r *reproduceCommand) resumeCaveat() string {
	if r.fresh {
		return " without --fresh"
	}
	return ""
}

// plan reads the arguments, and any study that they name.
func (r *reproduceCommand) plan(cmd *cobra.Command, args []string) (*reproduce.Plan, error) {
	if len(args) == 0 {
		return nil, usagef("name an experiment:\n%s", listExperiments())
	}
	e, err := reproduce.Find(args[0])
	if err != nil {
		return nil, usageError{err}
	}
	o, files := r.options, args[1:]
	o.Seed = r.seed
	if o.Methods, err = r.methods.keysFor(engine.Outcome{Family: e.Family}); err != nil {
		return nil, err
	}
	switch {
	case !e.NeedsStudy() && (len(files) > 0 || r.input.isSet()):
		return nil, usagef("%s simulates its own %s data, so files and input flags do not apply; gpna compare takes them", e.Name, e.Family)
	case e.NeedsStudy() && len(files) == 0:
		return nil, usagef("%s needs the study's files: gpna reproduce %[1]s X Z Y\n"+
			"The alcohol and mouse studies are in the R package CVR, and DLBCL is GEO's GSE11318.", e.Name)
	case e.NeedsStudy():
		st, err := r.input.load(r.app, cmd, files)
		if err != nil {
			return nil, err
		}
		r.warn(st.Warnings...)
		r.notef("Outcome: %s", report.DescribeOutcome(st))
		o.Data = st.Data
	}
	return e.Plan(o)
}

// complete makes the fits that the journal lacks.
func (r *reproduceCommand) complete(ctx context.Context, plan *reproduce.Plan, trials *journal.Journal) (*reproduce.Summary, error) {
	earlier := trials.Trials()
	if r.fresh {
		earlier = nil
	}
	bar := r.startProgress(plan.Name)
	defer bar.stop()
	made := 0
	summary, err := plan.Run(ctx, earlier, reproduce.Hooks{
		Starting: func(key reproduce.Key, done int) {
			bar.step(fmt.Sprintf("%d/%d: %s, %s", key.Repeat, plan.Repeats, plan.Label(key.Cell), key.Method), done, plan.Fits())
		},
		Finished: func(trial reproduce.Trial) error {
			made++
			return trials.Add(trial)
		},
	})
	if reused := summary.Done - made; reused > 0 {
		r.notef("Used %d saved fits; --fresh makes them again.", reused)
	}
	return summary, err
}
