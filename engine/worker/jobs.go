package worker

import (
	"cmp"
	"fmt"
	"time"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/compare"
	"github.com/gpna/gpna/engine/validate"
)

// definitions has an entry for each Job.
var definitions = []definition{
	Fit: {activity: "fitting", key: modelKey, do: (*Run).settle, clear: func(s *Snapshot) { s.Fit = nil }},
	Correlate: {activity: "correlating", key: func(r Request) string { return fmt.Sprint(r.Feature) },
		do: (*Run).correlate, clear: func(s *Snapshot) { s.Similar, s.Correlated = nil, nil }},
	Explain: {activity: "recording the steps", key: func(r Request) string { return fmt.Sprint(settingsKey(r), r.Solver) },
		do: (*Run).explain, clear: func(s *Snapshot) { s.Explanation = nil }},
	HeldOut: {activity: "validating", key: modelKey, do: (*Run).crossValidate, clear: func(s *Snapshot) { s.HeldOut = nil }},
	Path: {activity: "tracing the path", key: func(r Request) string { return fmt.Sprint(settingsKey(r), r.Axis) },
		do: (*Run).tracePath, clear: func(s *Snapshot) { s.Path = nil }},
	Compare:   {activity: "comparing", key: settingsKey, do: (*Run).compare, clear: func(s *Snapshot) { s.Comparison = nil }},
	Tune:      {activity: "tuning", key: searchKey, do: (*Run).tune, clear: func(s *Snapshot) { s.Tuning = nil }, resumable: true},
	Nest:      {activity: "nested validation", key: searchKey, do: (*Run).nest, clear: func(s *Snapshot) { s.Nested = nil }, resumable: true},
	Stability: {activity: "stability", key: modelKey, do: (*Run).resample, clear: func(s *Snapshot) { s.Stability, s.StandIns = nil, nil }},
}

// byUrgency lists every job, the most urgent first.
var byUrgency = []Job{Fit, Correlate, Explain, HeldOut, Path, Compare, Tune, Nest, Stability}

// Activity says what a job is doing, such as "validating".
func (j Job) Activity() string { return definitions[j].activity }

// crossValidate starts every fold cold, so its figures do not depend on the
// way by which the sliders came, and equal those of the cv command.
func (r *Run) crossValidate() (func(*Snapshot), error) {
	if judged := r.request.Judged; judged != nil {
		return func(s *Snapshot) { s.HeldOut = judged }, nil
	}
	// A held key repeats sooner than this, so the idle work waits for the hand to rest.
	const rest = 60 * time.Millisecond
	select {
	case <-time.After(rest):
	case <-r.ctx.Done():
		return nil, r.ctx.Err()
	}
	folds, err := r.Folds()
	if err != nil {
		return nil, err
	}
	options := validate.Options{LearnBlend: r.request.LearnBlend, Search: r.request.Search(), Progress: r.Progress}
	if !options.LearnBlend {
		options.Blend = r.request.Blend
	}
	result, err := folds.CrossValidate(r.ctx, r.request.Settings, options)
	return func(s *Snapshot) {
		if s.HeldOut = result; s.Fit != nil && r.request.takesLearnedBlend() {
			s.Fit = r.score(stagedFit{s.Fit.solved, s.Fit.Stage}, result)
		}
	}, err
}

func (r *Run) resample() (func(*Snapshot), error) {
	stability, err := validate.MeasureStability(r.ctx, r.worker.design, r.request.Settings,
		validate.StabilityOptions{Seed: r.worker.scheme.Seed, Groups: r.worker.scheme.Groups, Search: r.request.Search(), Progress: r.Progress})
	if err != nil {
		return nil, err
	}
	now, err := r.After(Fit)
	if err != nil {
		return nil, err
	}
	standIns := map[Feature]StandIns{}
	for v, view := range now.Fit.Predictors() {
		for _, column := range view.Support() {
			features, together := stability.StandIns(engine.View(v), column)
			standIns[Feature{engine.View(v), column}] = StandIns{features, together}
		}
	}
	return func(s *Snapshot) { s.Stability, s.StandIns = stability, standIns }, nil
}

func (r *Run) tracePath() (func(*Snapshot), error) {
	now, err := r.After(Fit)
	if err != nil {
		return nil, err
	}
	from := now.Fit.solved
	if r.request.Given != nil { // it may be rescaled or averaged, and would then be a spike among plain fits
		if from, err = engine.NewFitter(r.worker.design).Fit(r.ctx, from.Settings, engine.Options{Start: from, Search: engine.SearchNone}); err != nil {
			return nil, err
		}
	}
	path, err := validate.TracePath(r.ctx, r.worker.design, from, validate.PathOptions{Axis: r.request.Axis, Progress: r.Progress})
	return func(s *Snapshot) { s.Path = path }, err
}

func (r *Run) explain() (func(*Snapshot), error) {
	settings, fitter, e := r.request.Settings, engine.NewFitter(r.worker.design), &Explanation{}
	settings.Solver = cmp.Or(r.request.Solver, settings.Solver)
	var err error
	if e.Fit, err = fitter.Fit(r.ctx, settings, engine.Options{Explain: func(step engine.Step) { e.Steps = append(e.Steps, step) }}); err != nil {
		return nil, err
	}
	e.Lipschitz, err = fitter.Lipschitz(r.ctx, settings)
	return func(s *Snapshot) { s.Explanation = e }, err
}

func (r *Run) compare() (func(*Snapshot), error) {
	options := compare.Options{Scheme: r.worker.scheme, Observe: func(c *compare.Comparison) {
		r.worker.publish(func(s *Snapshot) {
			s.Comparison, s.Jobs[Compare].Progress = c, validate.Progress{Done: c.Done, Total: c.Total}
		})
	}}
	comparison, err := compare.Run(r.ctx, r.worker.design, r.request.Settings, options)
	return func(s *Snapshot) { s.Comparison = comparison }, err
}

// searched leaves open the settings that tuning chooses.
func searched(s engine.Settings) engine.Settings {
	for _, v := range engine.EachView(s.NumViews()) {
		s = s.WithView(v, engine.ViewSettings{Pinned: s.View(v).Pinned, Excluded: s.View(v).Excluded})
	}
	s.Agreement, s.Ridge, s.Joint = engine.Param{}, engine.Param{}, 0
	return s
}

func (r *Run) tune() (func(*Snapshot), error) {
	folds, err := r.Folds()
	if err != nil {
		return nil, err
	}
	tuning, err := folds.Tune(r.ctx, searched(r.request.Settings), validate.TuneOptions{Observe: func(tuning *validate.Tuning) {
		r.worker.publish(func(s *Snapshot) { s.Tuning, s.Jobs[Tune].Progress = tuning, tuning.Progress })
		r.waitUntilUrgent()
	}})
	return func(s *Snapshot) { s.Tuning = tuning }, err
}

func (r *Run) nest() (func(*Snapshot), error) {
	folds, err := r.Folds()
	if err != nil {
		return nil, err
	}
	result, err := folds.Nested(r.ctx, searched(r.request.Settings), validate.NestedOptions{Progress: r.Progress})
	return func(s *Snapshot) { s.Nested = result }, err
}
