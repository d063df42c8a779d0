package cli

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"math"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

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
	sample  string
	force   bool
}

func newSimulateCommand(a *app) *cobra.Command {
	j := &simulateJob{app: a, options: simulate.Options{Family: engine.Linear, Samples: 200, Features: [2]int{500, 500}}}
	cmd := &cobra.Command{
		Use:   "simulate DIR",
		Short: "Write a simulated study whose true features are known",
		Long: `Write x.csv, z.csv, y.csv and truth.csv into DIR.

The logistic and linear studies are the paper's Examples 5.1 and 5.3, in which Z
is nearly a copy of X. With --study, write one of the built-in studies instead;
those are more like real data.`,
		Example: `  gpna simulate demo --family logistic --n 300 --p1 2000 --p2 2000 --rho 0.5
  gpna simulate demo --study survival`,
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE:              j.run,
	}
	o, flags := &j.options, cmd.Flags()
	addChoiceFlag(cmd, &o.Family, "family", "the `KIND` of outcome: linear, logistic, poisson or cox", engine.Families()...)
	flags.Var(intBetween(&o.Samples, 2, math.MaxInt32), "n", "draw `N` samples")
	for _, v := range engine.Views() {
		flags.Var(intBetween(&o.Features[v], 1, math.MaxInt32), fmt.Sprintf("p%d", v+1), fmt.Sprintf("give %v `N` features", v))
		flags.Var(intBetween(&o.Size[v], 1, math.MaxInt32), fmt.Sprintf("s%d", v+1), fmt.Sprintf("make `N` features of %v true (default 10)", v))
	}
	flags.Var(floatBetween(&o.Rho, 0, 1), "rho", "correlation `R` of neighbouring features, below 1 (default 0)")
	addChoiceFlag(cmd, &j.sample, "study", "write the built-in study `NAME`: "+strings.Join(sampledata.Names(), ", "), sampledata.Names()...)
	flags.BoolVar(&j.force, "force", false, "replace files of the same names, even if DIR holds no earlier simulation")
	for _, name := range []string{"family", "n", "p1", "p2", "s1", "s2", "rho"} {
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
	const defaultSize = 10
	o := j.options
	o.Seed = j.seed
	for v, size := range o.Size {
		if size == 0 {
			o.Size[v] = min(defaultSize, o.Features[v])
		}
	}
	if err := o.Check(); err != nil {
		return nil, reading, usageError{err}
	}
	if need, free := o.Bytes(), float64(table.AvailableMemory()); need > free {
		return nil, reading, fmt.Errorf("the study needs %.3g GB of memory, and %.3g GB is free for data: lower --n, --p1 or --p2", need/1e9, free/1e9)
	}
	result, err := simulate.Generate(ctx, o)
	if err != nil {
		return nil, reading, err
	}
	simulation := report.Simulation{Result: result}
	for _, v := range engine.Views() {
		name, rows := strings.ToLower(v.String())+".csv", 0
		reading.Views[v].Path = filepath.Join(folder, name)
		files = append(files, safefile.File{Name: name, Fill: func(w io.Writer) error {
			return simulation.WriteView(ctx, w, v, func() { rows++; bar.step("Writing "+name, rows, o.Samples) })
		}})
	}
	reading.Outcome.Path, reading.Family = filepath.Join(folder, "y.csv"), o.Family
	if result.Data.Outcome.Event != nil {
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
