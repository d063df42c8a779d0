package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"io/fs"
	"math"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/simulate"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/safefile"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/io/table"
	sampledata "github.com/gpna/gpna/sample_data"
)

func init() { register(newSimulateCommand) }

type simulateJob struct {
	*app
	options simulate.Options
	views   simulatedViews
	sample  string
	force   bool
}

func newSimulateCommand(a *app) *cobra.Command {
	j := &simulateJob{app: a, options: simulate.Options{Samples: 200}}
	cmd := &cobra.Command{
		Use:   "simulate DIR",
		Short: "Write a simulated study whose true features are known",
		Long: `Write x.csv, z.csv, y.csv and truth.csv into DIR. Further views are v3.csv and so on.

The logistic and linear studies are the paper's Examples 5.1 and 5.3, in which Z
is nearly a copy of X. With --study, write one of the built-in studies instead;
those are more like real data.`,
		Example: `  gpna simulate demo --family logistic --n 300 --p1 2000 --p2 2000 --rho 0.5
  gpna simulate demo --p 500,300,100 --classes 4 --absent 0.2
  gpna simulate demo --study survival`,
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE:              j.run,
	}
	o, flags := &j.options, cmd.Flags()
	addChoiceFlag(cmd, &o.Family, "family", "the `KIND` of outcome: linear, logistic, poisson, cox or multinomial (default linear)", engine.AllFamilies()...)
	flags.Var(intBetween(&o.Samples, 2, math.MaxInt32), "n", "draw `N` samples")
	j.views.register(cmd)
	flags.Var(floatBetween(&o.Rho, 0, 1), "rho", "correlation `R` of neighbouring features, below 1 (default 0)")
	flags.Var(intBetween(&o.Classes, 3, engine.MaxClasses), "classes", "draw a multinomial outcome of `N` classes (default 3)")
	flags.Var(floatBetween(&o.Absent, 0, 1), "absent", "the `SHARE` of the samples that lack one view (default 0)")
	flags.Var(floatBetween(&o.Unknown, 0, 1), "unlabelled", "the `SHARE` of the samples that lack the outcome (default 0)")
	var drawing []string
	flags.VisitAll(func(flag *pflag.Flag) { drawing = append(drawing, flag.Name) })
	addChoiceFlag(cmd, &j.sample, "study", "write the built-in study `NAME`: "+strings.Join(sampledata.Names(), ", "), sampledata.Names()...)
	flags.BoolVar(&j.force, "force", false, "replace files of the same names, even if DIR holds no earlier simulation")
	for _, name := range drawing {
		cmd.MarkFlagsMutuallyExclusive("study", name)
	}
	return cmd
}

func (j *simulateJob) run(cmd *cobra.Command, args []string) error {
	if len(args) != 1 || args[0] == "" {
		return usagef("give one folder to write the study into")
	}
	folder, prepare := args[0], j.draw
	if j.sample != "" {
		prepare = j.builtIn
	}
	bar := j.startProgress("Simulating")
	defer bar.stop()
	files, reading, err := prepare(cmd.Context(), folder, bar)
	if err != nil {
		return err
	}
	var paths []string
	for _, file := range files {
		paths = append(paths, filepath.Join(folder, file.Name))
	}
	if err := j.protect(folder, paths); err != nil {
		return err
	}
	if err := safefile.WriteFolder(folder, files); err != nil {
		return err
	}
	bar.stop()

	explore := report.ShellCommand(append([]string{"gpna"}, reading.Args()...)...)
	if j.json {
		return j.printJSON(map[string]any{"files": paths, "command": explore})
	}
	fmt.Fprintf(j.stdout, "Wrote %s.\nExplore it with: %s\n", report.Printable(strings.Join(paths, ", ")), explore)
	return nil
}

// protect keeps real data, which may well be called x.csv, from being replaced.
func (j *simulateJob) protect(folder string, paths []string) error {
	if j.force || exists(filepath.Join(folder, "truth.csv")) {
		return nil
	}
	for _, path := range paths {
		if exists(path) {
			return fmt.Errorf("%s exists, and is not part of a simulation: choose another folder, or add --force", path)
		}
	}
	return nil
}

// draw returns the files of a new study, and the options that read them.
func (j *simulateJob) draw(ctx context.Context, folder string, bar *progress) (files []safefile.File, reading study.Options, err error) {
	views, err := j.views.list()
	if err != nil {
		return nil, reading, err
	}
	o := j.options.WithViews(views...)
	o.Seed = j.seed
	if o.Family == "" && o.Classes > 0 {
		o.Family = engine.Multinomial
	}
	o.Family = cmp.Or(o.Family, engine.Linear)
	if err := o.Check(); err != nil {
		return nil, reading, usageError{err}
	}
	if need, free := o.Bytes(), float64(table.AvailableMemory()); need > free {
		return nil, reading, fmt.Errorf("the study needs %.3g GB of memory, and %.3g GB is free for data: lower --n or the number of features", need/1e9, free/1e9)
	}
	result, err := simulate.Generate(ctx, o)
	if err != nil {
		return nil, reading, err
	}
	simulation := report.Simulation{Result: result}
	sources := make([]study.ViewSource, len(views))
	for _, v := range engine.EachView(len(views)) {
		name, rows := strings.ToLower(v.String())+".csv", 0
		sources[v].Path = filepath.Join(folder, name)
		files = append(files, safefile.File{Name: name, Fill: func(w io.Writer) error {
			return simulation.WriteView(ctx, w, v, func() { rows++; bar.step("Writing "+name, rows, o.Samples) })
		}})
	}
	reading.SetViews(sources)
	reading.KeepIncomplete = o.Absent+o.Unknown > 0
	reading.Outcome.Path, reading.Family = filepath.Join(folder, "y.csv"), o.Family
	if o.Family.IsSurvival() {
		reading.Time, reading.Event = "time", "event"
	}
	return append(files, safefile.File{Name: "y.csv", Fill: simulation.WriteOutcome}, safefile.File{Name: "truth.csv", Fill: simulation.WriteTruth}), reading, nil
}

// builtIn is draw for --study.
func (j *simulateJob) builtIn(_ context.Context, folder string, _ *progress) (files []safefile.File, reading study.Options, err error) {
	sample, err := sampledata.Find(j.sample)
	if err != nil {
		return nil, reading, err
	}
	embedded, err := sample.Files()
	if err != nil {
		return nil, reading, err
	}
	names, err := fs.Glob(embedded, "*")
	for _, name := range names {
		files = append(files, safefile.File{Name: name, Fill: func(w io.Writer) error {
			content, err := fs.ReadFile(embedded, name)
			if err == nil {
				_, err = w.Write(content)
			}
			return err
		}})
	}
	return files, sample.Options(folder), err
}
