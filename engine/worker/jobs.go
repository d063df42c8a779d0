package worker

import (
	"cmp"
	"fmt"
	"time"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/compare"
	"github.com/gpna/gpna/engine/validate"
)

// builtIns has the definition of each Job.
type builtIns [jobCount]job

func newBuiltIns() *builtIns {
	return &builtIns{
		Fit: &Definition[*Fitted]{Activity: "fitting", Do: (*Run).settle,
			store: func(s *Snapshot, f *Fitted) { s.Fit = f }},
		Correlate: &Definition[[][]Correlation]{Activity: "correlating", Do: (*Run).correlate,
			Key:   func(r Request) string { return fmt.Sprint(r.Feature) },
			store: (*Snapshot).setSimilar},
		Explain: &Definition[*Explanation]{Activity: "recording the steps", Do: (*Run).explain,
			Key:   func(r Request) string { return fmt.Sprint(settingsKey(r), r.Solver) },
			store: func(s *Snapshot, e *Explanation) { s.Explanation = e }},
		HeldOut: &Definition[*validate.Result]{Activity: "validating", Do: (*Run).crossValidate,
			store: func(s *Snapshot, r *validate.Result) { s.HeldOut = r }},
		Path: &Definition[*validate.Path]{Activity: "tracing the path", Do: (*Run).tracePath,
			Key:   func(r Request) string { return fmt.Sprint(settingsKey(r), r.Axis) },
			store: func(s *Snapshot, p *validate.Path) { s.Path = p }},
		Compare: &Definition[*compare.Comparison]{Activity: "comparing", Do: (*Run).compare, Key: settingsKey,
			store: func(s *Snapshot, c *compare.Comparison) { s.Comparison = c }},
		Tune: &Definition[*validate.Tuning]{Activity: "tuning", Do: (*Run).tune, Key: searchKey, Resumable: true,
			store: func(s *Snapshot, t *validate.Tuning) { s.Tuning = t }},
		Nest: &Definition[*validate.Result]{Activity: "nested validation", Do: (*Run).nest, Key: searchKey, Resumable: true,
			store: func(s *Snapshot, r *validate.Result) { s.Nested = r }},
		Stability: &Definition[resampled]{Activity: "resampling", Do: (*Run).resample,
			store: func(s *Snapshot, r resampled) { s.Stability, s.StandIns = r.stability, r.standIns }},
	}
}

// of returns the job of a number. Before a worker's first snapshot there are no built-ins.
func (b *builtIns) of(number Job) job {
	switch {
	case number >= jobCount:
		return numbered[number-jobCount]
	case b == nil || number < 0:
		return nil
	}
	return b[number]
}

// Activity says what a job is doing, such as "validating".
func (j Job) Activity() string {
	if j < 0 {
		return "working"
	}
	return newBuiltIns().of(j).activity()
}

type resampled struct {
	stability *validate.Stability
	standIns  map[Feature]StandIns
}

// crossValidate starts every fold cold, so its figures do not depend on the
// way by which the sliders came, and equal those of the cv command.
func (r *Run) crossValidate() (*validate.Result, error) {
	if judged := r.request.Judged; judged != nil {
		return judged, nil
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
	p := r.request.procedure()
	p.Scheme = r.worker.scheme
	result, err := p.Validate(r.ctx, r.worker.design, validate.RunOptions{Folds: folds, Progress: r.Progress})
	if err == nil && r.request.takesLearnedBlend() {
		r.worker.publish(func(s *Snapshot) {
			if s.HeldOut = result; s.Fit != nil {
				s.Fit = r.score(s.Fit.staged, result)
			}
		})
	}
	return result, err
}

func (r *Run) resample() (resampled, error) {
	now, err := r.After(Fit)
	if err != nil {
		return resampled{}, err
	}
	model := validate.Model{Fit: now.Fit.Fit, Procedure: r.request.procedure()}
	model.Procedure.Scheme = r.worker.scheme
	stability, err := model.Stability(r.ctx, r.worker.design, validate.StabilityOptions{Progress: r.Progress})
	if err != nil {
		return resampled{}, err
	}
	standIns := map[Feature]StandIns{}
	for v, view := range now.Fit.Predictors() {
		for _, column := range view.Support() {
			features, together := stability.StandIns(engine.View(v), column)
			standIns[Feature{engine.View(v), column}] = StandIns{features, together}
		}
	}
	return resampled{stability, standIns}, nil
}

func (r *Run) tracePath() (*validate.Path, error) {
	now, err := r.After(Fit)
	if err != nil {
		return nil, err
	}
	from := now.Fit.staged.fit
	if r.request.Given != nil { // it may be rescaled or averaged, and would then be a spike among plain fits
		if from, err = engine.NewFitter(r.worker.design).Fit(r.ctx, from.Settings, engine.Options{Start: from, Search: engine.SearchNone}); err != nil {
			return nil, err
		}
	}
	return validate.TracePath(r.ctx, r.worker.design, from, validate.PathOptions{Axis: r.request.Axis, Progress: r.Progress})
}

func (r *Run) explain() (*Explanation, error) {
	settings, fitter, e := r.request.Settings, engine.NewFitter(r.worker.design), &Explanation{}
	settings.Solver = cmp.Or(r.request.Solver, settings.Solver)
	var err error
	if e.Fit, err = fitter.Fit(r.ctx, settings, engine.Options{Explain: func(step engine.Step) { e.Steps = append(e.Steps, step) }}); err != nil {
		return nil, err
	}
	e.Lipschitz, err = fitter.Lipschitz(r.ctx, settings)
	return e, err
}

func (r *Run) compare() (*compare.Comparison, error) {
	options := compare.Options{Scheme: r.worker.scheme, Observe: func(c *compare.Comparison) {
		r.showAt(c, validate.Progress{Done: c.Done, Total: c.Total})
	}}
	return compare.Run(r.ctx, r.worker.design, r.request.Settings, options)
}

// searched leaves open the settings that tuning chooses.
func searched(s engine.Settings) engine.Settings {
	for _, v := range engine.EachView(s.NumViews()) {
		s = s.WithView(v, engine.ViewSettings{Pinned: s.View(v).Pinned, Excluded: s.View(v).Excluded})
	}
	s.Agreement, s.Ridge, s.Joint = engine.Param{}, engine.Param{}, 0
	return s
}

func (r *Run) tune() (*validate.Tuning, error) {
	folds, err := r.Folds()
	if err != nil {
		return nil, err
	}
	return folds.Tune(r.ctx, searched(r.request.Settings), validate.TuneOptions{Observe: func(tuning *validate.Tuning) {
		r.showAt(tuning, tuning.Progress)
		r.waitUntilUrgent()
	}})
}

func (r *Run) nest() (*validate.Result, error) {
	folds, err := r.Folds()
	if err != nil {
		return nil, err
	}
	return folds.Nested(r.ctx, searched(r.request.Settings), validate.NestedOptions{Progress: r.Progress})
}
