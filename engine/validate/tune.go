package validate

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
)

// Tune searches s₁, s₂, c and λ by cross-validation, learns the blend of the
// views, and refits to all the design's rows. Whatever base sets by hand is
// held: a size above 0, or a manual Param. Otherwise a = b = ½.
func (f *Folds) Tune(ctx context.Context, base engine.Settings, o TuneOptions) (*Tuning, error) {
	o.Rule = cmp.Or(o.Rule, RuleMin)
	if err := o.Rule.check(); err != nil {
		return nil, err
	}
	data := f.design.Data()
	space, err := newSpace(base, data, len(f.Splits[0].Train)+len(f.Splits[0].Test))
	if err != nil {
		return nil, err
	}
	intercept := !space.base.NoIntercept
	t := &tuner{Folds: f, space: space, observe: o.Observe, blender: newBlender(data, f.Splits, intercept)}
	t.state = Tuning{Plan: f.Plan, Rule: o.Rule, Measure: metrics.Loss(data.Outcome.Family), Sizes: space.sizes}
	t.state.Total = space.rungs()*len(space.ridges) + len(space.agreements)
	t.state.Baseline, _ = metrics.HeldOutLoss(data.Outcome, data.Weights, f.baseline(intercept))
	t.publish()
	previous := make([][]*engine.Fit, len(space.ridges))
	for rung := range space.rungs() {
		for r, ridge := range space.ridges {
			if previous[r], err = t.try(ctx, space.settings(space.diagonal(rung), space.agreements[0], ridge), previous[r]); err != nil {
				return nil, err
			}
		}
	}
	best := t.state.Best
	t.state.Curve = []*Candidate{best}
	for _, c := range space.agreements[1:] {
		last := t.state.Curve[len(t.state.Curve)-1]
		if _, err = t.try(ctx, space.settings(best.Settings.Size, c, best.Settings.Ridge.Value), last.fits); err != nil {
			return nil, err
		}
		t.state.Curve = append(t.state.Curve, t.tried[len(t.tried)-1])
	}
	chosen := t.state.Chosen
	if t.state.Fit, err = engine.NewFitter(f.design).Fit(ctx, chosen.Settings, engine.Options{}); err != nil {
		return nil, err
	}
	t.state.Score = f.judge(chosen.fits, slices.Repeat([]engine.Blend{chosen.Blend}, len(f.Splits)))
	t.state.Done = t.state.Total
	return t.publish(), nil
}

type tuner struct {
	*Folds
	space   space
	blender *blender
	observe func(*Tuning)
	tried   []*Candidate
	state   Tuning
}

func (t *tuner) try(ctx context.Context, s engine.Settings, starts []*engine.Fit) ([]*engine.Fit, error) {
	data := t.design.Data()
	fits, scores := make([]*engine.Fit, len(t.Splits)), make([][2][]float64, len(t.Splits))
	err := t.each(ctx, 1, func(_, k int, train *engine.Design) (err error) {
		o := engine.Options{Search: engine.SearchNone}
		if starts != nil {
			o.Start = starts[k]
		}
		if fits[k], err = engine.NewFitter(train).Fit(ctx, s, o); err == nil {
			scores[k] = fits[k].Scores(data)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	c := &Candidate{Settings: s, Blend: t.blender.learn(scores), fits: fits, SE: math.NaN()}
	folds := make([]metrics.Fold, len(t.Splits))
	for k, split := range t.Splits {
		folds[k] = split.scored(c.Blend.Combine(scores[k]))
	}
	c.Loss, _ = metrics.HeldOutLoss(data.Outcome, data.Weights, folds)
	t.tried = append(t.tried, c)
	t.state.Done++
	t.publish()
	return fits, nil
}

func (t *tuner) publish() *Tuning {
	s := &t.state
	s.Tried, s.Grid = len(t.tried), make([][]*Candidate, len(s.Sizes[engine.X]))
	for i := range s.Grid {
		s.Grid[i] = make([]*Candidate, len(s.Sizes[engine.Z]))
	}
	for _, c := range t.tried {
		cell := &s.Grid[slices.Index(s.Sizes[engine.X], c.Settings.Size[engine.X])][slices.Index(s.Sizes[engine.Z], c.Settings.Size[engine.Z])]
		for _, best := range []**Candidate{cell, &s.Best} {
			if *best == nil || c.Loss < (*best).Loss {
				*best = c
			}
		}
	}
	s.Chosen = s.Best
	snapshot := *s
	if t.observe != nil {
		t.observe(&snapshot)
	}
	return &snapshot
}
