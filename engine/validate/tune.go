package validate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
)

// Tune searches s₁, s₂, c and λ by cross-validation, learns the blend of the
// views, and refits to all the design's rows. Whatever base sets by hand is
// held: a size above 0, or a manual Param. Otherwise a = b = ½.
//
// If the Scheme leaves Repeats at 0, a small study's K folds are drawn up to
// three times, because one draw would choose largely by chance.
func (f *Folds) Tune(ctx context.Context, base engine.Settings, o TuneOptions) (*Tuning, error) {
	t, err := f.newTuner(ctx, base, o)
	if err != nil {
		return nil, err
	}
	t.record(0)
	for _, stage := range []func(context.Context) error{t.climb, t.fadeRidge, t.raiseAgreement, t.adjustSizes, t.refit} {
		if err := stage(ctx); err != nil {
			return nil, err
		}
	}
	return t.record(t.state.Total - t.state.Done), nil
}

// tuner is the state of one search.
type tuner struct {
	folds   *Folds
	space   space
	blender *blender
	observe func(*Tuning)

	rungs int // of the size ladder, that the heat map shows
	tried []*Candidate
	// margin is the standard error of the best candidate's loss.
	margin float64
	state  Tuning
}

func (f *Folds) newTuner(ctx context.Context, base engine.Settings, o TuneOptions) (*tuner, error) {
	rule := cmp.Or(o.Rule, RuleMin)
	if err := rule.check(); err != nil {
		return nil, err
	}
	if data := f.design.Data(); data.NumViews() != 2 || data.Outcome.Columns() > 1 || data.Absent != nil {
		return nil, errors.New("tuning takes two complete views, and at most two classes")
	}
	space, err := newSpace(base, f.design)
	if err != nil {
		return nil, err
	}
	if scheme := f.scheme; scheme.Repeats == 0 && scheme.isKFold() {
		if scheme.Repeats = tuningRepeats(f.design); scheme.Repeats > 1 {
			if f, err = NewFolds(ctx, f.design, scheme); err != nil {
				return nil, err
			}
		}
	}
	t := &tuner{folds: f, space: space, observe: o.Observe, rungs: usualRungs}
	t.blender = t.newBlender()
	data := f.design.Data()
	t.state = Tuning{Plan: f.Plan, Rule: rule, Measure: metrics.Loss(data.Outcome.Family)}
	t.state.Baseline = metrics.HeldOut(data.Outcome, data.Weights, f.baseline(!space.base.NoIntercept)).Pooled.Of(t.state.Measure)
	// At most: the climb, the faint ridge, the rest of c, each view's sizes and the refit.
	t.state.Total = space.rungs()*len(space.ridges) + len(space.agreements) + space.rungs()*2
	return t, nil
}

// tuningRepeats aims at about 500 held-out predictions, where they come cheaply.
func tuningRepeats(design *engine.Design) int {
	const predictions, most = 500, 3
	if isLarge(design) {
		return 1
	}
	n := len(design.Rows())
	return min((predictions+n-1)/n, most)
}

func (t *tuner) newBlender() *blender {
	return newBlender(t.folds.design.Data(), t.folds.Splits, !t.space.base.NoIntercept)
}

func (t *tuner) sizes(v engine.View) []int {
	return t.space.sizes[v][:min(t.rungs, len(t.space.sizes[v]))]
}

// record takes in the candidates of some trials, and publishes a snapshot.
func (t *tuner) record(trials int, found ...*Candidate) *Tuning {
	s := &t.state
	t.tried = append(t.tried, found...)
	s.Done, s.Tried = s.Done+trials, len(t.tried)
	s.Sizes = [2][]int{t.sizes(engine.X), t.sizes(engine.Z)}
	s.Grid = make([][]*Candidate, len(s.Sizes[engine.X]))
	for i := range s.Grid {
		s.Grid[i] = make([]*Candidate, len(s.Sizes[engine.Z]))
	}
	for _, c := range t.tried {
		place := t.space.place(c.Settings.Size)
		cell := &s.Grid[place[engine.X]][place[engine.Z]]
		*cell, s.Best = better(*cell, c), better(s.Best, c)
	}
	if len(found) > 0 {
		t.choose()
	}
	snapshot := *s
	if t.observe != nil {
		t.observe(&snapshot)
	}
	return &snapshot
}

// lossTie is the relative difference below which two losses are equal.
const lossTie = 1e-7

// better returns the candidate of less loss. A view that the blend ignores
// makes ties, up to rounding, and those go to the fewer features and then to a.
func better(a, b *Candidate) *Candidate {
	switch {
	case a == nil:
		return b
	case math.Abs(a.Loss-b.Loss) <= lossTie*min(math.Abs(a.Loss), math.Abs(b.Loss)):
		if b.features() < a.features() {
			return b
		}
	case b.Loss < a.Loss:
		return b
	}
	return a
}

func (t *tuner) choose() {
	s := &t.state
	t.margin = s.Best.SE
	if len(s.Splits) == 1 {
		t.margin = t.score(s.Best).Combined.Spread.Of(s.Measure)
	}
	s.Chosen = s.Best
	if s.Rule == RuleMin {
		return
	}
	for _, c := range t.tried {
		if c.Loss <= s.Best.Loss+t.margin && cmp.Or(c.features()-s.Chosen.features(), cmp.Compare(c.Loss, s.Chosen.Loss)) < 0 {
			s.Chosen = c
		}
	}
}

func (t *tuner) score(c *Candidate) *Result {
	fits := make([]*engine.Fit, len(t.folds.Splits))
	for k := range fits {
		fits[k] = c.fit(k)
	}
	return t.folds.judge(fits, slices.Repeat([]engine.Blend{c.Blend}, len(fits)))
}

func (t *tuner) refit(ctx context.Context) (err error) {
	s := &t.state
	if math.IsInf(s.Chosen.Loss, 1) {
		return errors.New("no setting has a finite held-out loss: check the weights, and look for extreme values")
	}
	if s.Fit, err = engine.NewFitter(t.folds.design).Fit(ctx, s.Chosen.Settings, engine.Options{}); err != nil {
		return err
	}
	s.Score = t.score(s.Chosen)
	s.Warnings = s.Score.caveats(t.folds.design.Data().Outcome.Family)
	if !t.beatsBaseline() {
		s.Warnings = append(s.Warnings, "no setting clearly beats the model with no features, so the selected features may be noise")
	}
	for _, v := range engine.Views() {
		if s.Chosen.Blend.Weight[v] == 0 {
			s.Warnings = append(s.Warnings, fmt.Sprintf("the blend gives %v no weight: its features add nothing on held-out samples", v))
		}
	}
	return nil
}

// beatsBaseline compares the best candidate with the baseline, split by split.
// It asks for two standard errors, since the best of many gains about one by chance.
//
// A blend is learned from the held-out rows, which alone lowers their loss. So
// the candidate must also beat a baseline that has had the same help.
func (t *tuner) beatsBaseline() bool {
	data, best := t.folds.design.Data(), t.score(t.state.Best)
	blended := t.blender.reblend(t.folds.baseline(!t.space.base.NoIntercept))
	return t.clearlyBelow(best.Combined, best.Baseline) && t.clearlyBelow(best.Combined, metrics.HeldOut(data.Outcome, data.Weights, blended))
}

func (t *tuner) clearlyBelow(candidate, baseline metrics.Estimate) bool {
	measure, se := t.state.Measure, t.margin
	if len(candidate.Folds) > 1 {
		gains := make([]float64, len(candidate.Folds))
		for k := range gains {
			gains[k] = baseline.Folds[k].Of(measure) - candidate.Folds[k].Of(measure)
		}
		se = stat.StdDev(gains, nil) * t.blender.errorShare
	}
	loss := baseline.Pooled.Of(measure)
	return loss-candidate.Pooled.Of(measure) > 2*se+lossTie*math.Abs(loss)
}
