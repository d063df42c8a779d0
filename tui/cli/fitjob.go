package cli

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/model"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/io/words"
)

// fitJob takes a command from its files and flags, and perhaps a saved model, to one procedure and its model.
type fitJob struct {
	app   *app
	cmd   *cobra.Command
	input inputFlags
	flags *modelFlags
	start string
	// Each command registers those of these flags that it takes.
	folds                             foldFlags
	goal                              goalFlags
	learnBlend, noExchanges, informed bool

	saved   *model.Model // nil without --start
	design  *engine.Design
	made    *validate.Model
	assumed caution.Caution // of a saved model that is kept, and records no procedure
	result  report.Fit
}

// newFitJob adds --start, the settings and the input flags to a command.
func newFitJob(a *app, cmd *cobra.Command) *fitJob {
	j := &fitJob{app: a, cmd: cmd}
	cmd.Flags().StringVar(&j.start, "start", "", "reopen a saved `MODEL`; with other settings or data, refit from it")
	j.flags = addModelFlags(cmd)
	j.input.register(cmd)
	return j
}

// registerBlend adds the flags that fit given settings as tuning and the explorer do.
func (j *fitJob) registerBlend() {
	j.cmd.Flags().BoolVar(&j.learnBlend, "learn-blend", false, "weigh and rescale the views' scores by cross-validation, as tuning and the explorer do")
	j.cmd.Flags().BoolVar(&j.noExchanges, "no-exchanges", false, "stop where GPNA converges, without trying to swap features, as tuning does")
	j.cmd.Flags().BoolVar(&j.informed, "informed", false, "say that the settings were picked by looking at this study, so that held-out figures are called optimistic")
}

// openStart reads the model of --start, if any, which supplies the input flags, the folds and the seed that were not typed.
func (j *fitJob) openStart() (err error) {
	if j.start == "" {
		return nil
	}
	if j.saved, err = model.Load(j.start); err != nil {
		return err
	}
	j.input.given, j.folds.saved = j.saved.StudyOptions(j.input.given), j.saved.Scheme()
	if !j.cmd.Flags().Changed("seed") {
		j.app.seed = j.saved.Seed()
	}
	return nil
}

// load reads the model and the study. labels are as for inputFlags.load.
func (j *fitJob) load(args []string, labels ...string) (err error) {
	began := time.Now()
	if err := j.openStart(); err != nil {
		return err
	}
	read := func() (*study.Study, error) {
		return j.input.load(j.app, j.cmd, args, append(j.folds.labels(), labels...)...)
	}
	if j.saved != nil && len(args) == 0 {
		if j.input.given, err = j.saved.Recipe().Locate(j.input.given, j.start); err != nil {
			return err
		}
	}
	j.result.Study, err = read()
	if wanted := j.folds.labels(); err != nil && j.cmd.Context().Err() == nil {
		// Other data need not have the columns that divided the model's own samples.
		if j.folds.saved.Columns = (validate.Columns{}); !slices.Equal(wanted, j.folds.labels()) {
			if j.result.Study, err = read(); err == nil {
				j.note(fmt.Sprintf("the samples of %s were divided by %s, which cannot be read here: if samples belong together, add --group", j.start, words.Some(wanted)))
			}
		}
	}
	if err != nil {
		return err
	}
	if j.saved != nil && len(args) == 0 {
		j.note(j.saved.Recipe().Changes(j.result.Study.Recipe).Words()...)
	}
	j.result.Times.Load = time.Since(began)
	j.app.warn(j.result.Study.Warnings...)
	return nil
}

// plan is what the flags ask of the loaded study.
type plan struct {
	validate.Procedure
	kept  *validate.Model // the model of --start, if it is already the procedure's
	start *engine.Fit     // or else its fit, to begin from
	notes []string        // on why that model is not kept
}

// plan makes the design, and puts the flags over the procedure of any saved model.
func (j *fitJob) plan() (p plan, err error) {
	st := j.result.Study
	if j.design, err = engine.NewDesign(j.cmd.Context(), st.Data); err != nil {
		return p, err
	}
	switch {
	case j.goal.chooses():
		if p.Settings, err = j.flags.held(st); err == nil {
			p.Procedure, err = j.goal.procedure(j.cmd, st, p.Settings)
		}
	case j.saved == nil:
		p.Settings, err = j.flags.settings(st)
		p.Procedure = j.plain(p.Procedure)
	default:
		p, err = j.reopen()
	}
	if err != nil {
		return p, err
	}
	p.Informed = p.Informed || j.informed
	if p.Scheme, err = j.folds.scheme(st, j.app.seed); p.kept != nil {
		p.kept.Procedure = p.Procedure
	}
	return p, err
}

// plain returns a procedure that learns its blend, or makes no exchanges, only if a flag says so.
func (j *fitJob) plain(p validate.Procedure) validate.Procedure {
	if p.LearnBlend, p.Search = j.learnBlend, engine.SearchThorough; j.noExchanges {
		p.Search = engine.SearchNone
	}
	return p
}

// reopen keeps the model of --start unless its data or settings have changed.
// A tuned model takes in new pins and exclusions, and stays tuned.
func (j *fitJob) reopen() (p plan, err error) {
	ctx, st := j.cmd.Context(), j.result.Study
	reopened, err := j.saved.Reopen(ctx, st, engine.NewFitter(j.design))
	if err != nil {
		return p, fmt.Errorf("%s: %w", j.start, err)
	}
	saved, base := reopened.Model, reopened.Fit.Settings
	s, err := j.flags.settingsOver(base, st)
	if err != nil {
		return p, err
	}
	learned, searchless := saved.Fit.HasLearnedBlend(), saved.Procedure.Holding(base).Search == engine.SearchNone
	usable := reopened.Exact && (learned || !j.learnBlend) && (searchless || !j.noExchanges)
	switch {
	case usable && s.Equal(base):
		p.kept = saved
	case usable && learned && j.flags.onlyConstrains(base, st):
		if p.kept, err = saved.Amend(ctx, j.design, s); err != nil {
			return p, err
		}
		j.app.notef("Kept the tuned model of %s, with the new pins and exclusions worked in", j.start)
	case !reopened.Exact:
		p.notes = []string{fmt.Sprintf("%s was fitted on other data, so this is a new fit that started from it", j.start)}
	case learned && !j.learnBlend:
		p.notes = []string{fmt.Sprintf("the settings differ from those of %s, so the blend that tuning learned is not used", j.start)}
	}
	if p.kept == nil {
		p.Procedure, p.start = j.plain(saved.Procedure.Holding(s)), saved.Fit
		return p, nil
	}
	p.Procedure, j.assumed = p.kept.Procedure, reopened.Assumed
	return p, nil
}

// solve makes the model that the flags ask for, or reopens the saved one if nothing has changed.
func (j *fitJob) solve() error {
	r, began := &j.result, time.Now()
	activity := "Fitting"
	if j.goal.chooses() {
		activity = "Tuning"
	}
	bar := j.app.startProgress(activity)
	defer bar.stop()
	p, err := j.plan()
	if err != nil {
		return err
	}
	if j.made = p.kept; p.kept == nil {
		if j.made, err = j.follow(p, bar); err != nil {
			return err
		}
	}
	r.Fit, r.Procedure = j.made.Fit, &j.made.Procedure
	r.Times.Fit = time.Since(began)
	if r.Times.First = r.Times.Fit - (r.Fit.Elapsed - r.Fit.First); r.Fit.First == 0 {
		r.Times.First = r.Times.Fit
	}
	j.note(p.notes...)
	j.app.warn(r.Fit.Warnings...)
	if t := j.made.Tuning; t != nil {
		j.note(slices.Concat(t.Notes, t.Warnings)...)
	}
	return nil
}

func (j *fitJob) follow(p plan, bar *progress) (*validate.Model, error) {
	if p.Choose && p.Scheme.Holdout != nil && j.cmd.Name() != "report" {
		j.note("the --holdout samples choose the settings and join the final fit; to test on them instead, use 'gpna cv --tune --holdout', or keep them out with --subset")
	}
	return p.Run(j.cmd.Context(), j.design, validate.RunOptions{Start: p.start, Progress: bar.follow, Iteration: func(fit *engine.Fit) {
		bar.step(fmt.Sprintf("Fitting: iteration %d, objective %s", len(fit.Trace), report.Digits(fit.Objective, 6)), 0, 0)
	}})
}

// noteHonesty says what a held-out figure of a saved model does not allow for.
func (j *fitJob) noteHonesty(r *validate.Result) {
	if j.assumed != nil {
		j.note(fmt.Sprintf("%s: %v", j.start, j.assumed))
	}
	if r.Honesty == validate.Optimistic {
		j.note("the settings were chosen on these samples, so these figures are optimistic: 'gpna cv --tune' allows for choosing")
	}
}

// note prints warnings, and keeps them for the result.
func (j *fitJob) note(warnings ...string) {
	j.result.Notes = append(j.result.Notes, warnings...)
	j.app.warn(warnings...)
}

// finish adds any stability, writes the files and prints the model.
func (j *fitJob) finish(outputs fitOutputs) error {
	if outputs.stability {
		if err := j.addStability(); err != nil {
			return err
		}
	}
	if err := outputs.write(j.app, j.result, j.made); err != nil {
		return err
	}
	if j.made.Tuning != nil {
		return j.app.printResult(report.Tuning{Fit: j.result, Search: j.made.Tuning})
	}
	return j.app.printResult(j.result)
}

func (j *fitJob) addStability() (err error) {
	bar := j.app.startProgress("Measuring stability")
	defer bar.stop()
	j.result.Stability, err = j.made.Stability(j.cmd.Context(), j.design, validate.StabilityOptions{Progress: bar.follow})
	if errors.Is(err, validate.ErrDense) || errors.Is(err, validate.ErrTaught) {
		j.note("no stability figures: " + err.Error())
		return nil
	}
	return err
}
