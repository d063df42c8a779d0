package cli

import (
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/model"
	"github.com/gpna/gpna/io/report"
)

// fitJob takes a command from its files, and perhaps a saved model, to one fit.
type fitJob struct {
	app   *app
	cmd   *cobra.Command
	input inputFlags
	flags *modelFlags
	start string

	saved  *model.Model // nil without --start
	design *engine.Design
	result report.Fit
}

// newFitJob adds --start, the settings and the input flags to a command.
func newFitJob(a *app, cmd *cobra.Command) *fitJob {
	j := &fitJob{app: a, cmd: cmd}
	cmd.Flags().StringVar(&j.start, "start", "", "reopen a saved `MODEL`; with other settings or data, refit from it")
	j.flags = addModelFlags(cmd)
	j.input.register(cmd)
	return j
}

// openStart reads the model of --start, if any, which supplies the input flags and the seed that were not typed.
func (j *fitJob) openStart() (err error) {
	if j.start == "" {
		return nil
	}
	if j.saved, err = model.Load(j.start); err != nil {
		return err
	}
	j.input.given = j.saved.StudyOptions(j.input.given)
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
	if j.result.Study, err = j.input.load(j.app, j.cmd, args, labels...); err != nil {
		return err
	}
	j.result.Times.Load = time.Since(began)
	j.app.warn(j.result.Study.Warnings...)
	return nil
}

// solve fits the loaded study, or reopens the saved fit if nothing has changed.
func (j *fitJob) solve() (err error) {
	ctx, r, began := j.cmd.Context(), &j.result, time.Now()
	bar := j.app.startProgress("Fitting")
	defer bar.stop()
	if j.design, err = engine.NewDesign(ctx, r.Study.Data); err != nil {
		return err
	}
	fitter := engine.NewFitter(j.design)
	reopened, settings, err := j.reopen(fitter)
	if err != nil {
		return err
	}
	prepared := time.Since(began)

	if reopened.Exact && settings.Equal(reopened.Fit.Settings) {
		r.Fit, r.Blend = reopened.Fit, reopened.Blend
	} else {
		r.Fit, err = fitter.Fit(ctx, settings, engine.Options{Start: reopened.Fit, Observe: func(fit *engine.Fit) {
			bar.step(fmt.Sprintf("Fitting: iteration %d, objective %s", len(fit.Trace), report.Digits(fit.Objective, 6)), 0, 0)
		}})
		if err != nil {
			return err
		}
		j.explainRefit(reopened)
	}
	r.Times.Fit = time.Since(began)
	if r.Times.First = prepared + r.Fit.First; r.Fit.First == 0 {
		r.Times.First = r.Times.Fit
	}
	j.app.warn(r.Fit.Warnings...)
	return nil
}

// reopen returns the model of --start, if any, and the settings with the flags
// put over its own. A tuned model takes in new pins and exclusions, and stays tuned.
func (j *fitJob) reopen(fitter *engine.Fitter) (reopened model.Reopened, s engine.Settings, err error) {
	ctx, st := j.cmd.Context(), j.result.Study
	if j.saved == nil {
		s, err = j.flags.settings(st)
		return reopened, s, err
	}
	if reopened, err = j.saved.Reopen(ctx, st, fitter); err != nil {
		return reopened, s, fmt.Errorf("%s: %w", j.start, err)
	}
	base := reopened.Fit.Settings
	if s, err = j.flags.settingsOver(base, st); err != nil || reopened.Blend == nil || s.Equal(base) || !j.flags.onlyConstrains(base, st) {
		return reopened, s, err
	}
	fit, blend, err := validate.Amend(ctx, j.design, reopened.Fit, *reopened.Blend, s)
	if err != nil {
		return reopened, s, err
	}
	j.app.notef("Kept the tuned model of %s, with the new pins and exclusions worked in", j.start)
	return model.Reopened{Fit: fit, Exact: true, Blend: &blend}, fit.Settings, nil
}

func (j *fitJob) explainRefit(reopened model.Reopened) {
	switch {
	case j.saved != nil && !reopened.Exact:
		j.note(fmt.Sprintf("%s was fitted on other data, so this is a new fit that started from it", j.start))
	case reopened.Blend != nil:
		j.note(fmt.Sprintf("the settings differ from those of %s, so the blend that tuning learned is not used", j.start))
	}
}

// tune is solve, with the settings chosen by cross-validation.
func (j *fitJob) tune(flags *foldFlags, goal *goalFlags) (*validate.Tuning, error) {
	if flags.holdout != "" {
		j.note("the --holdout samples choose the settings and join the final fit; to test on them instead, use 'gpna cv --tune --holdout', or keep them out with --subset")
	}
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
	tuning, err := folds.Tune(ctx, base, validate.TuneOptions{Rule: goal.rule, Goal: goal.goal(j.cmd), Observe: func(t *validate.Tuning) { bar.follow(t.Progress) }})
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
	if j.result.Stability, err = j.result.MeasureStability(j.cmd.Context(), j.design, o); errors.Is(err, report.ErrDense) {
		j.note("no stability figures: " + err.Error())
		return nil
	}
	return err
}
