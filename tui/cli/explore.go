package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/study"
	sampledata "github.com/gpna/gpna/sample_data"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui"
	"github.com/gpna/gpna/tui/internal/resume"
	"github.com/gpna/gpna/tui/internal/terminal"
)

func init() { registerRoot(func(a *app, root *cobra.Command) { addExplorer(a, root) }) }

// exploreJob is gpna without a command. It takes the flags of a fit, and leaves the reading and fitting to the explorer.
type exploreJob struct {
	*fitJob
	sample string
	look   *themes.Options
	from   fromFlag
	resume bool
	lesson lessonFlags
}

func addExplorer(a *app, root *cobra.Command) *exploreJob {
	j := &exploreJob{}
	addChoiceFlag(root, &j.sample, "study", "open the built-in study `NAME`: "+strings.Join(sampledata.Names(), ", "), sampledata.Names()...)
	j.look = addThemeFlags(root)
	j.fitJob = newFitJob(a, root)
	j.folds.register(root)
	j.registerBlend()
	j.from.register(root)
	j.goal.register(root)
	root.Flags().BoolVar(&j.goal.given.Suggest, "suggest", false, "open on the quick, safe choice of settings (the default)")
	root.Flags().BoolVar(&j.goal.tune, "tune", false, "open on the model of 'gpna tune' instead")
	root.Flags().BoolVar(&j.resume, "resume", false, "go on where the explorer last left off in this folder")
	j.lesson.register(root)
	root.Args, root.RunE = notMistypedCommand, j.run
	return j
}

// reopen reads the arguments of another run of the explorer.
func (a *app) reopen(args []string) (tui.Options, error) {
	other, cmd := &app{stdin: a.stdin, stdout: a.stdout, stderr: a.stderr}, &cobra.Command{}
	cmd.Flags().Uint64Var(&other.seed, "seed", 1, "")
	j := addExplorer(other, cmd)
	if err := cmd.Flags().Parse(args); err != nil {
		return tui.Options{}, err
	}
	return j.options(cmd.Flags().Args())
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
	stateFile, err := resume.Path()
	if err != nil {
		stateFile = ""
	}
	if j.resume {
		if args, err = j.resumedArgs(args, stateFile); err != nil {
			return err
		}
	}
	options, err := j.options(args)
	if err := cmp.Or(err, j.lesson.apply(&options)); err != nil {
		return err
	}
	options.StateFile, options.Resume, options.Reopen = stateFile, j.resume, j.app.reopen
	result, err := tui.Run(cmd.Context(), j.app.stdout.Writer, options)
	if errors.Is(err, terminal.ErrDumb) {
		return usagef("%w. 'gpna fit' and the other commands work here", err)
	}
	if errors.Is(err, terminal.ErrAbsent) {
		return usagef("the explorer needs a terminal, and %v. In a script or a pipe, use 'gpna fit X Z Y'", err)
	}
	if _, mistake := errors.AsType[*study.OptionsError](err); mistake || isLessonError(err) {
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
	if result.Unsaved != nil {
		j.app.warn("--resume will not find this state: " + result.Unsaved.Error())
	}
	for _, command := range result.Lessons {
		j.app.notef("To reopen the lesson:")
		j.app.notef("%s", command)
	}
	if result.Command != nil {
		j.app.notef("To repeat this analysis:")
		j.app.notef("%s", report.ShellCommand(result.Command...))
	}
	return err
}

// resumedArgs gives the command the flags of the saved state, and returns its files.
func (j *exploreJob) resumedArgs(typed []string, stateFile string) ([]string, error) {
	var analysing []string
	j.cmd.Flags().Visit(func(flag *pflag.Flag) {
		if !slices.Contains([]string{"resume", "theme", "ascii", "threads", "json"}, flag.Name) {
			analysing = append(analysing, "--"+flag.Name)
		}
	})
	if extra := append(analysing, typed...); len(extra) > 0 {
		return nil, usagef("--resume brings back the files and the settings, so it cannot take %s", extra[0])
	}
	state, err := resume.Load(stateFile)
	if err != nil {
		return nil, err
	}
	if err := j.cmd.Flags().Parse(state.Args); err != nil {
		return nil, fmt.Errorf("cannot resume from %s: %w", stateFile, err)
	}
	return j.cmd.Flags().Args(), nil
}

func (j *exploreJob) options(args []string) (o tui.Options, err error) {
	j.goal.given.Suggest = j.goal.given.Suggest || !j.goal.tune && j.start == "" && !j.holdsSettings()
	if err := cmp.Or(j.folds.check(j.cmd), j.goal.check(j.cmd)); err != nil {
		return o, err
	}
	o = tui.Options{Look: *j.look, Version: programVersion(), Settings: j.flags.settingsOver, From: j.from.start, StartPath: j.start,
		Given: j.flags.held, JointGiven: j.cmd.Flags().Changed("joint")}
	o.Scheme = func(st *study.Study) (validate.Scheme, error) { return j.folds.scheme(st, j.app.seed) }
	switch {
	case j.goal.chooses():
		o.Procedure = func(st *study.Study) (validate.Procedure, error) {
			return j.goal.procedure(j.cmd, st, engine.Settings{})
		}
	case j.holdsSettings():
		o.Procedure = func(*study.Study) (validate.Procedure, error) {
			return j.plain(validate.Procedure{Informed: j.informed}), nil
		}
	}
	namesColumns := j.input.isSet() || cmp.Or(j.folds.labels()...) != ""
	if err := j.openStart(); err != nil {
		return o, err
	}
	switch o.Start = j.saved; {
	case len(args) > 0 && j.sample != "":
		return o, usagef("give either files or --study, not both")
	case len(args) > 0 || j.sample == "" && namesColumns && o.Start == nil:
	case j.sample == "" && o.Start != nil:
		if j.input.given, err = o.Start.Recipe().Locate(j.input.given, j.start); err != nil {
			return o, usagef("--start needs the model's study too, so give its files or --study NAME: %w", err)
		}
	default:
		if o.Sample, err = sampledata.Find(cmp.Or(j.sample, sampledata.Names()[0])); err != nil || !namesColumns && o.Start == nil {
			return o, err
		}
		args = j.overSample(o.Sample)
	}
	files, err := j.input.options(args, j.folds.labels()...)
	o.Files = &files
	return o, err
}

// holdsSettings reports whether a flag says that the settings are a model already, and not where a search is to start.
func (j *exploreJob) holdsSettings() bool {
	return j.learnBlend || j.noExchanges || j.informed || len(j.from) > 0
}

// overSample fills in what the input flags leave open of a built-in study, and returns its files.
func (j *exploreJob) overSample(sample sampledata.Sample) (files []string) {
	own, given := sample.Options(sample.Name), &j.input.given
	if given.Response == "" && given.Event == "" {
		given.Response, given.Time, given.Event, given.Family = own.Response, own.Time, own.Event, cmp.Or(given.Family, own.Family)
	}
	given.KeepIncomplete = given.KeepIncomplete || own.KeepIncomplete
	for _, v := range engine.EachView(own.NumViews()) {
		files = append(files, own.View(v).Path)
	}
	return append(files, own.Outcome.Path)
}
