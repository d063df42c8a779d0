package validate

import (
	"cmp"
	"context"
	"fmt"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate/internal/calibrate"
	"github.com/gpna/gpna/engine/validate/internal/constants"
)

// Tune chooses a model by cross-validation, and makes it from all the design's
// rows. Whatever base sets by hand is held: a size above 0, a view that is left
// out, a t above 0, or a manual Param.
//
// Its candidates are paths of growing sizes at several ridges, both for views that
// share one regression and for views that are fitted apart. Each is calibrated on its
// out-of-fold scores. The Goal says whether to take one of them, or their average.
//
// If the Scheme leaves Repeats at 0, a small study's K folds are drawn up to
// three times, because one draw would choose largely by chance. If it leaves
// Folds at 0, a study of over 10,000 samples gets three.
func (f *Folds) Tune(ctx context.Context, base engine.Settings, o TuneOptions) (*Tuning, error) {
	if o.along == nil { // otherwise the choices that take several draws of the folds have been made
		var err error
		if f, err = f.forTuning(ctx, o.Goal); err != nil {
			return nil, err
		}
	}
	if o.Goal.Deploys() {
		return f.deploy(ctx, base, o)
	}
	t, err := f.newTuner(base, o)
	if err != nil {
		return nil, err
	}
	return t.run(ctx)
}

// tuner is the state of one search.
type tuner struct {
	folds, withWhole *Folds
	fitters          []*engine.Fitter // by split of withWhole; nil where it is not kept
	space            *space
	observe          func(*Tuning)
	teachers         []*engine.Teacher // by split of withWhole, or nil

	base      calibrate.Baseline   // of all the rows
	bases     []calibrate.Baseline // by split
	baselines []metrics.Fold
	null      metrics.Estimate
	stack     *calibrate.Stack
	judges    judges

	paths     []*ridgePath
	tried     []*Candidate
	estimates map[*Candidate]metrics.Estimate
	state     Tuning
}

func (f *Folds) newTuner(base engine.Settings, o TuneOptions) (*tuner, error) {
	rule := cmp.Or(o.Rule, RuleMin)
	if err := cmp.Or(rule.check(), o.Goal.Check()); err != nil {
		return nil, err
	}
	if o.Goal.Average && rule != RuleMin {
		return nil, fmt.Errorf("an average takes every candidate, so the rule %s cannot choose among them", rule)
	}
	space, err := newSpace(base, f.design, o.Goal)
	if err != nil {
		return nil, err
	}
	if o.along != nil {
		space.narrow(*o.along)
	}
	data, intercept := f.design.Data(), !space.resolved.NoIntercept
	t := &tuner{folds: f, withWhole: f.andWhole(), space: space, observe: o.Observe, base: calibrate.FitBaseline(data, f.design.Rows(), intercept)}
	t.estimates = map[*Candidate]metrics.Estimate{}
	t.fitters = make([]*engine.Fitter, len(t.withWhole.Splits))
	for k, train := range t.withWhole.subsets {
		if !isTall(f.design) {
			t.fitters[k] = engine.NewFitter(train)
		}
	}
	for k, split := range f.Splits {
		t.bases = append(t.bases, calibrate.FitBaseline(data, split.Train, intercept))
		t.baselines = append(t.baselines, split.scored(t.bases[k].Score(data)))
	}
	t.stack = calibrate.NewStack(data, t.baselines, intercept, nil)
	t.null = t.heldOut(t.baselines)
	t.state = Tuning{Plan: f.Plan, Rule: rule, Goal: o.Goal, Measure: metrics.Loss(data.Outcome.Family)}
	t.state.Baseline = t.null.Pooled.Of(t.state.Measure)
	// At most: each rung, each further ridge, c, the heat map and the model itself.
	t.state.Total = len(budgetLadder.all()) + len(ridgeLadder.further) + 3
	return t, nil
}

// forTuning draws K folds again, until they give enough held-out predictions, where those come cheaply.
// A study with far more than enough gets fewer folds.
func (f *Folds) forTuning(ctx context.Context, goal Goal) (*Folds, error) {
	scheme, n := f.scheme, len(f.design.Rows())
	if scheme.Folds == 0 && scheme.isKFold() && n > constants.TallStudy {
		scheme.Folds = constants.TallFolds
		return NewFolds(ctx, f.design, scheme)
	}
	if scheme.Repeats > 0 || !scheme.isKFold() || goal.Suggest || isLarge(f.design) {
		return f, nil
	}
	if scheme.Repeats = min((constants.WantedPredictions+n-1)/n, constants.MostRepeats); scheme.Repeats == 1 {
		return f, nil
	}
	return NewFolds(ctx, f.design, scheme)
}

func (t *tuner) run(ctx context.Context) (*Tuning, error) {
	t.publish(0)
	for _, stage := range []func(context.Context) error{t.climb, t.fadeRidge, t.raiseAgreement, t.fillGrid, t.finish} {
		if err := stage(ctx); err != nil {
			return nil, err
		}
	}
	return t.publish(t.state.Total - t.state.Done), nil
}

// try fits and judges some trials, and takes in their candidates.
func (t *tuner) try(ctx context.Context, trials []*trial) ([]*Candidate, error) {
	if err := t.fit(ctx, trials); err != nil {
		return nil, err
	}
	found, err := t.judge(ctx, trials)
	if err != nil {
		return nil, err
	}
	t.tried = append(t.tried, found...)
	t.state.Tried, t.state.Best = len(t.tried), best(t.tried)
	t.state.Chosen, t.state.byDefault = t.safest(t.tried)
	t.state.Frontier = nil
	for _, c := range t.frontier() {
		t.state.Frontier = append(t.state.Frontier, FrontierPoint{c.features(), c.Loss, t.folds.skill(t.estimate(c), t.null), c.Settings, c.SE})
	}
	return found, nil
}

// publish hands out a snapshot, after some more rounds.
func (t *tuner) publish(rounds int) *Tuning {
	t.state.Done += rounds
	snapshot := t.state
	if t.observe != nil {
		t.observe(&snapshot)
	}
	return &snapshot
}
