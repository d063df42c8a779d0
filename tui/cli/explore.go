package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
	sampledata "github.com/gpna/gpna/sample_data"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui"
	"github.com/gpna/gpna/tui/internal/terminal"
)

func init() { registerRoot(addExplorer) }

// exploreJob is gpna without a command. It takes the flags of a fit, and leaves the reading and fitting to the explorer.
type exploreJob struct {
	*fitJob
	sample string
	look   *themes.Options
	folds  foldFlags
}

func addExplorer(a *app, root *cobra.Command) {
	j := &exploreJob{}
	addChoiceFlag(root, &j.sample, "study", "open the built-in study `NAME`: "+strings.Join(sampledata.Names(), ", "), sampledata.Names()...)
	j.look = addThemeFlags(root)
	j.fitJob = newFitJob(a, root)
	j.folds.register(root)
	root.Args, root.RunE = notMistypedCommand, j.run
}

// notMistypedCommand tells a misspelt command from a file.
func notMistypedCommand(cmd *cobra.Command, args []string) error {
	if len(args) == 0 || exists(args[0]) || strings.ContainsAny(args[0], `./\:`) || args[0] == "-" {
		return nil
	}
	if suggestions := cmd.SuggestionsFor(args[0]); len(suggestions) > 0 {
		return usagef("there is no command or file %q; did you mean 'gpna %s'?", args[0], suggestions[0])
	}
	if slices.Contains(sampledata.Names(), args[0]) {
		return usagef("there is no command or file %q; did you mean 'gpna --study %[1]s'?", args[0])
	}
	if len(args) == 1 {
		return usagef("there is no command or file %q", args[0])
	}
	return nil
}

func (j *exploreJob) run(cmd *cobra.Command, args []string) error {
	options, err := j.options(args)
	if err != nil {
		return err
	}
	result, err := tui.Run(cmd.Context(), j.app.stdout.Writer, options)
	if errors.Is(err, terminal.ErrDumb) {
		return usagef("%w. 'gpna fit' and the other commands work here", err)
	}
	if errors.Is(err, terminal.ErrAbsent) {
		return usagef("the explorer needs a terminal, and %v. In a script or a pipe, use 'gpna fit X Z Y'", err)
	}
	if _, mistake := errors.AsType[*study.OptionsError](err); mistake {
		return usageError{err}
	}
	if result.Fit != nil {
		j.app.warn(result.Fit.Warnings()...)
		if j.app.json {
			err = cmp.Or(err, j.app.printJSON(result.Fit.JSON()))
		} else {
			fmt.Fprint(j.app.stdout, themes.Plain(j.look.ASCII).Spell(result.Fit.Selection()))
		}
	}
	for _, path := range result.Written {
		j.app.notef("Wrote %s", path)
	}
	return err
}

// typedFoldFlags returns the fold flags that a command was given, as arguments.
func typedFoldFlags(cmd *cobra.Command) (args []string) {
	var folding cobra.Command
	new(foldFlags).register(&folding)
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if folding.Flags().Lookup(flag.Name) != nil {
			args = append(args, "--"+flag.Name, flag.Value.String())
		}
	})
	return args
}

func (j *exploreJob) options(args []string) (o tui.Options, err error) {
	o = tui.Options{Look: *j.look, Version: programVersion(), Settings: j.flags.settingsOver, FoldArgs: typedFoldFlags(j.cmd),
		Given: j.flags.held, JointGiven: j.cmd.Flags().Changed("joint")}
	o.Scheme = func(st *study.Study) (validate.Scheme, error) { return j.folds.scheme(st, j.app.seed) }
	if err := j.folds.check(j.cmd); err != nil {
		return o, err
	}
	readsFiles := j.input.isSet() || cmp.Or(j.folds.labels()...) != ""
	if err := j.openStart(); err != nil {
		return o, err
	}
	o.Start = j.saved
	switch {
	case len(args) > 0 && j.sample != "":
		return o, usagef("give either files or --study, not both")
	case len(args) > 0 || readsFiles:
		files, err := j.input.options(args, j.folds.labels()...)
		o.Files = &files
		return o, err
	case j.sample == "" && o.Start != nil:
		return o, usagef("--start needs the model's study too: give its files, or --study NAME")
	}
	o.Sample, err = sampledata.Find(cmp.Or(j.sample, sampledata.Names()[0]))
	return o, err
}
