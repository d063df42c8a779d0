package validate

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/perview"
	"github.com/gpna/gpna/engine/metrics"
)

// Differences in held-out log likelihood. A candidate that trails by one fairLead
// has 1/e of the weight in an average. Among dozens, one often leads by that much
// through luck, so it takes twice as much to displace the safe choice.
const (
	fairLead  = 4
	clearLead = 2 * fairLead
)

// best returns the candidate of least loss, or nil. Ties, up to rounding, go to the earlier.
func best(candidates []*Candidate) (least *Candidate) {
	const tie = 1e-6
	for _, c := range candidates {
		if least == nil || c.loss < least.loss-tie {
			least = c
		}
	}
	return least
}

// safest returns the safe candidate, unless another clearly beats it: the best of a
// grid is largely luck. The safe one is the largest under one budget, with the firmest ridge.
func (t *tuner) safest(candidates []*Candidate) (chosen *Candidate, byDefault bool) {
	safe := slices.MaxFunc(candidates, func(a, b *Candidate) int {
		x, y := a.trial, b.trial
		switch {
		case x.shared && !y.shared:
			return 1
		case y.shared && !x.shared:
			return -1
		}
		return cmp.Or(cmp.Compare(x.ridge, y.ridge), x.size-y.size)
	})
	if challenger := best(candidates); t.clearlyBeats(challenger, safe) {
		return challenger, false
	}
	return safe, true
}

// clearlyBeats asks for a clear lead that holds across the splits: two standard
// errors of the paired differences.
func (t *tuner) clearlyBeats(challenger, safe *Candidate) bool {
	const standardErrors = 2
	if !(challenger.loss < safe.loss-clearLead) {
		return false
	}
	ahead, behind := t.estimate(challenger).Folds, t.estimate(safe).Folds
	gains := perview.Make(len(ahead), func(k int) float64 { return behind[k].Of(t.state.Measure) - ahead[k].Of(t.state.Measure) })
	gain, spread := stat.MeanStdDev(gains, nil)
	return !(gain <= standardErrors*spread*t.folds.errorShare()) // one split has no spread
}

// smallestNearBest returns the frontier's first candidate within one standard error of its best.
func (t *tuner) smallestNearBest() *Candidate {
	frontier := t.frontier()
	least := slices.MinFunc(frontier, func(a, b *Candidate) int { return cmp.Compare(a.Loss, b.Loss) })
	margin := least.SE
	if len(t.folds.Splits) == 1 {
		margin = t.estimate(least).Spread.Of(t.state.Measure)
	}
	return frontier[slices.IndexFunc(frontier, func(c *Candidate) bool { return c == least || c.Loss <= least.Loss+margin })]
}

func (c *Candidate) features() int { return c.Settings.TotalSize() }

// estimate returns a candidate's held-out measures, which are worked out once.
func (t *tuner) estimate(c *Candidate) metrics.Estimate {
	if known, ok := t.estimates[c]; ok {
		return known
	}
	data, folds := t.folds.design.Data(), slices.Clone(t.baselines)
	for k, score := range t.calibratedScores(c) {
		folds[k].Score = score
	}
	t.estimates[c] = metrics.HeldOut(data.Outcome, data.Weights, folds)
	return t.estimates[c]
}

// frontier returns a candidate for each budget, by growing size. It has the firmest
// ridge, unless another clearly beats all that this ridge reaches within the budget.
func (t *tuner) frontier() (frontier []*Candidate) {
	firm := t.paths[0].ridge
	for _, size := range t.paths[0].sizes.all() {
		rivals := t.triedWhere(func(c *Candidate) bool { return c.trial.structure == t.space.structures[0] && c.trial.size == size })
		if len(rivals) == 0 {
			continue
		}
		c := slices.MaxFunc(rivals, func(a, b *Candidate) int { return cmp.Compare(a.trial.ridge, b.trial.ridge) })
		within := t.triedWhere(func(o *Candidate) bool {
			return o == c || o.trial.structure == c.trial.structure && o.trial.ridge == firm && o.trial.size < size
		})
		if challenger := best(rivals); t.clearlyBeats(challenger, best(within)) {
			c = challenger
		}
		if len(frontier) == 0 || frontier[len(frontier)-1].features() < c.features() {
			frontier = append(frontier, c)
		}
	}
	return frontier
}

// finish makes the model that the goal and the rule ask for.
func (t *tuner) finish(ctx context.Context) (err error) {
	s := &t.state
	if math.IsInf(s.Best.Loss, 1) {
		return errors.New("no setting has a finite held-out loss: check the weights, and look for extreme values")
	}
	informative := slices.ContainsFunc(t.tried, func(c *Candidate) bool { return slices.Max(c.slopes) > 0 })
	switch {
	case s.Rule == RuleOneSE:
		err = t.refit(ctx, t.smallestNearBest())
	case t.space.averages() && informative:
		err = t.average(ctx)
	case slices.Max(s.Chosen.slopes) == 0: // its features would have no effect, so take as few as may be
		err = t.refit(ctx, t.tried[0])
	default:
		err = t.refit(ctx, s.Chosen)
	}
	if err != nil {
		return err
	}
	s.Dropped = slices.DeleteFunc(slices.Clone(t.space.views), func(v engine.View) bool { return !s.Fit.Settings.View(v).Omitted })
	// Calibration alone lowers the held-out loss, so the baseline gets the same help. The
	// best of many gains about one standard error by chance, so two are asked for.
	null := t.stack.calibrator().learn([][]float64{make([]float64, len(t.stack.base))}, nil)
	s.MayBeNoise = s.Best.loss > null.loss-fairLead || s.Score.Skill.Value <= 2*s.Score.Skill.SE
	s.Score.Honesty, s.Cautions = Optimistic, s.cautions()
	s.Warnings = s.Cautions.Words()
	return nil
}

// refit makes one candidate the model, from all the rows.
func (t *tuner) refit(ctx context.Context, c *Candidate) error {
	design, s := t.folds.design, &t.state
	fitter, chosen := engine.NewFitter(design), *c
	before, o := c.trial.whole, engine.Options{Search: t.space.search}
	if before == nil {
		var err error
		if before, err = fitter.Fit(ctx, c.Settings, o); err != nil {
			return err
		}
		chosen.Settings = t.withoutIdleViews(c)
	}
	o.Start = before
	fit, err := fitter.Fit(ctx, chosen.Settings, o)
	if err != nil {
		return err
	}
	polished := *fit // it took the last few steps of the fit before, whose trace leads up to them
	polished.Initial, polished.Trace, fit = before.Initial, slices.Concat(before.Trace, fit.Trace), &polished
	// Leaving a view out can change the scale of the others' scores.
	final := c.within(fit.Settings)
	if after := final.spread(fit); after > 0 && slices.Max(c.slopes) > 0 {
		floats.Scale(c.spread(before)/after, final.slopes)
	}
	s.Fit, chosen.Blend = final.model(fit, design, t.base)
	s.Fit, s.Chosen = s.Fit.WithBlend(chosen.Blend), &chosen

	fits := make([]*engine.Fit, len(c.trial.fits))
	for k, fit := range c.trial.fits {
		fits[k] = blended(c.apply(fit, t.bases[k]))
	}
	s.Score = t.folds.judge(fits)
	return nil
}

// withoutIdleViews leaves out the views that a candidate's blend gives no weight,
// unless the user asked for their features or they shape the others' fits.
func (t *tuner) withoutIdleViews(c *Candidate) engine.Settings {
	if c.Settings.Joint > 0 || c.Settings.Agreement.Value > 0 || slices.Max(c.slopes) == 0 {
		return c.Settings
	}
	sizes, _ := t.space.sizesOf(c.trial.recipe)
	for _, v := range t.space.free {
		if c.slopes[v] == 0 && len(c.Settings.View(v).Pinned) == 0 {
			sizes[v] = 0
		}
	}
	return t.space.settings(c.trial.recipe, sizes)
}

// faintWeight is too small for a view's features to count, and keeps a view that the user asked for in the model.
const faintWeight = 1e-6

// within returns a copy of the calibration that gives weight to just the views that some settings use.
func (c calibration) within(s engine.Settings) calibration {
	total := floats.Sum(c.slopes)
	c.slopes = perview.Make(len(c.slopes), func(v engine.View) float64 {
		if s.View(v).Omitted {
			return 0
		}
		return max(c.slopes[v], faintWeight)
	})
	if s.Joint == 1 && total > 0 { // the mean is now over fewer views
		floats.Scale(total/floats.Sum(c.slopes), c.slopes)
	}
	return c
}

// spread is the size of the features' part in a fit's calibrated score.
func (c calibration) spread(fit *engine.Fit) float64 {
	squares := 0.0
	for v, slope := range c.slopes {
		for _, selected := range fit.View(engine.View(v)).Selected {
			squares += math.Pow(slope*selected.Value*selected.SD, 2)
		}
	}
	return math.Sqrt(squares)
}
