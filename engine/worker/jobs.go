package worker

import (
	"cmp"
	"time"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/compare"
	"github.com/gpna/gpna/engine/validate"
)

// jobs says how to do each job.
var jobs = [jobCount]struct {
	// do returns a function that stores the result.
	do    func(*turn) (func(*Snapshot), error)
	clear func(*Snapshot)
	// A resumable job that is no longer wanted waits to be wanted again. Any other is cancelled.
	resumable bool
}{
	Fit:       {do: (*turn).settle, clear: func(s *Snapshot) { s.Fit = nil }},
	Correlate: {do: (*turn).correlate, clear: func(s *Snapshot) { s.Correlated = nil }},
	Explain:   {do: (*turn).explain, clear: func(s *Snapshot) { s.Explanation = nil }},
	HeldOut:   {do: (*turn).crossValidate, clear: func(s *Snapshot) { s.HeldOut = nil }},
	Path:      {do: (*turn).tracePath, clear: func(s *Snapshot) { s.Path = nil }},
	Compare:   {do: (*turn).compare, clear: func(s *Snapshot) { s.Comparison = nil }},
	Tune:      {do: (*turn).tune, clear: func(s *Snapshot) { s.Tuning = nil }, resumable: true},
	Nest:      {do: (*turn).nest, clear: func(s *Snapshot) { s.Nested = nil }, resumable: true},
	Stability: {do: (*turn).resample, clear: func(s *Snapshot) { s.Stability = nil }},
}

// sharedFolds divides the samples when a job first needs that.
func (t *turn) sharedFolds() (folds *validate.Folds, err error) {
	t.foldsMu.Lock()
	defer t.foldsMu.Unlock()
	if t.folds == nil {
		t.folds, err = validate.NewFolds(t.ctx, t.design, t.scheme)
	}
	return t.folds, err
}

// crossValidate starts every fold cold, so its figures do not depend on the
// way by which the sliders came, and equal those of the cv command.
func (t *turn) crossValidate() (func(*Snapshot), error) {
	// A held key repeats sooner than this, so the idle work waits for the hand to rest.
	const rest = 60 * time.Millisecond
	select {
	case <-time.After(rest):
	case <-t.ctx.Done():
		return nil, t.ctx.Err()
	}
	folds, err := t.sharedFolds()
	if err != nil {
		return nil, err
	}
	result, err := folds.CrossValidate(t.ctx, t.request.Settings, validate.Options{Blend: t.request.Blend, Progress: t.progress})
	return func(s *Snapshot) { s.HeldOut = result }, err
}

func (t *turn) resample() (func(*Snapshot), error) {
	stability, err := validate.MeasureStability(t.ctx, t.design, t.request.Settings,
		validate.StabilityOptions{Seed: t.scheme.Seed, Groups: t.scheme.Groups, Progress: t.progress})
	return func(s *Snapshot) { s.Stability = stability }, err
}

func (t *turn) tracePath() (func(*Snapshot), error) {
	now := t.wait()
	if err := cmp.Or(t.ctx.Err(), now.Jobs[Fit].Err); err != nil {
		return nil, err
	}
	path, err := validate.TracePath(t.ctx, t.design, now.Fit.Fit, validate.PathOptions{Axis: t.request.Axis, Progress: t.progress})
	return func(s *Snapshot) { s.Path = path }, err
}

func (t *turn) explain() (func(*Snapshot), error) {
	settings, fitter, e := t.request.Settings, engine.NewFitter(t.design), &Explanation{}
	settings.Solver = cmp.Or(t.request.Solver, settings.Solver)
	var err error
	if e.Fit, err = fitter.Fit(t.ctx, settings, engine.Options{Explain: func(step engine.Step) { e.Steps = append(e.Steps, step) }}); err != nil {
		return nil, err
	}
	e.Lipschitz, err = fitter.Lipschitz(t.ctx, settings)
	return func(s *Snapshot) { s.Explanation = e }, err
}

func (t *turn) compare() (func(*Snapshot), error) {
	options := compare.Options{Scheme: t.scheme, Observe: func(c *compare.Comparison) {
		t.publish(func(s *Snapshot) {
			s.Comparison, s.Jobs[Compare].Progress = c, validate.Progress{Done: c.Done, Total: c.Total}
		})
	}}
	comparison, err := compare.Run(t.ctx, t.design, t.request.Settings, options)
	return func(s *Snapshot) { s.Comparison = comparison }, err
}

// searched leaves open the settings that tuning chooses.
func searched(s engine.Settings) engine.Settings {
	s.Size, s.Weight, s.Agreement, s.Ridge = [2]int{}, [2]engine.Param{}, engine.Param{}, engine.Param{}
	return s
}

func (t *turn) tune() (func(*Snapshot), error) {
	folds, err := t.sharedFolds()
	if err != nil {
		return nil, err
	}
	tuning, err := folds.Tune(t.ctx, searched(t.request.Settings), validate.TuneOptions{Observe: func(tuning *validate.Tuning) {
		t.publish(func(s *Snapshot) { s.Tuning, s.Jobs[Tune].Progress = tuning, tuning.Progress })
		t.wait()
	}})
	return func(s *Snapshot) { s.Tuning = tuning }, err
}

func (t *turn) nest() (func(*Snapshot), error) {
	folds, err := t.sharedFolds()
	if err != nil {
		return nil, err
	}
	result, err := folds.Nested(t.ctx, searched(t.request.Settings), validate.NestedOptions{Progress: t.progress})
	return func(s *Snapshot) { s.Nested = result }, err
}
