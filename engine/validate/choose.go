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
	"github.com/gpna/gpna/engine/validate/internal/constants"
)

// best returns the candidate of least loss, or nil. Ties, up to rounding, go to the earlier.
func best(candidates []*Candidate) (least *Candidate) {
	for _, c := range candidates {
		if least == nil || c.calibration.Misfit < least.calibration.Misfit-constants.Tie {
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
	challenger := best(candidates)
	if !t.clearlyBeats(challenger, safe) {
		return safe, true
	}
	if t.space.everyView { // the features of a view with next to no weight cost nothing, so the loss cannot keep its list short
		return t.smallestWithin(constants.FairLead, challenger), false
	}
	return challenger, false
}

// smallestWithin returns the candidate of fewest features that has a leader's ridge, and trails it by at most a lead.
func (t *tuner) smallestWithin(lead float64, leader *Candidate) *Candidate {
	return slices.MinFunc(t.triedWhere(func(c *Candidate) bool {
		return c.trial.ridge == leader.trial.ridge && c.calibration.Misfit <= leader.calibration.Misfit+lead
	}), func(a, b *Candidate) int { return a.features() - b.features() })
}

// clearlyBeats asks for a clear lead that holds across the splits: two standard
// errors of the paired differences.
func (t *tuner) clearlyBeats(challenger, safe *Candidate) bool {
	if !(challenger.calibration.Misfit < safe.calibration.Misfit-constants.ClearLead) {
		return false
	}
	ahead, behind := t.estimate(challenger).Folds, t.estimate(safe).Folds
	gains := perview.Make(len(ahead), func(k int) float64 { return behind[k].Of(t.state.Measure) - ahead[k].Of(t.state.Measure) })
	gain, spread := stat.MeanStdDev(gains, nil)
	return !(gain <= constants.ClearErrors*spread*t.folds.errorShare()) // one split has no spread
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
	folds := slices.Clone(t.baselines)
	for k, score := range t.calibratedScores(c, t.scoresOf(c.trial)) {
		folds[k].Score = score
	}
	t.estimates[c] = t.heldOut(folds)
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
	informative := slices.ContainsFunc(t.tried, func(c *Candidate) bool { return slices.Max(c.calibration.Slopes) > 0 })
	switch {
	case s.Rule == RuleOneSE:
		err = t.refit(ctx, t.smallestNearBest())
	case t.space.averages() && informative:
		err = t.average(ctx)
	case slices.Max(s.Chosen.calibration.Slopes) == 0: // its features would have no effect, so take as few as may be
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
	s.MayBeNoise = s.Best.calibration.Misfit > t.stack.Calibrator().Null()-constants.FairLead || s.Score.Skill.Value <= constants.ClearErrors*s.Score.Skill.SE
	s.MayBeNoise = s.MayBeNoise && !t.ranksClearly()
	s.Score.Honesty, s.Cautions = Optimistic, append(s.cautions(), t.folds.batchCautions()...)
	s.Warnings = s.Cautions.Words()
	return nil
}

// ranksClearly reports whether the model orders two classes far better than the baseline. In a small
// study, one confident mistake can leave the loss in doubt although the AUC is not.
func (t *tuner) ranksClearly() bool {
	family, score := t.state.Fit.Family, t.state.Score
	if !family.IsBinary() {
		return false
	}
	auc := metrics.Headline(family)
	gains := perview.Make(len(score.Splits), func(k int) float64 { return score.Combined.Folds[k].Of(auc) - score.Baseline.Folds[k].Of(auc) })
	gain, spread := stat.MeanStdDev(gains, nil)
	// Between few splits the spread can be small by luck, so it counts as at least that of an AUC of noise.
	return gain > constants.RankingErrors*max(spread*t.folds.errorShare(), t.chanceSpreadOfAUC())
}

// chanceSpreadOfAUC is √((n + 1)/(12·n₀·n₁)), the standard deviation of the AUC of a score that knows nothing.
func (t *tuner) chanceSpreadOfAUC() float64 {
	var counts [2]float64
	for _, i := range t.state.Score.OutOfFold.Rows {
		if o := t.space.data.Outcome; o.Known(i) {
			counts[int(o.Y[i])]++
		}
	}
	return math.Sqrt((counts[0] + counts[1] + 1) / (12 * counts[0] * counts[1]))
}

// refit makes one candidate the model, from all the rows.
func (t *tuner) refit(ctx context.Context, c *Candidate) error {
	design, s := t.folds.design, &t.state
	fitter, chosen := engine.NewFitter(design), *c
	before, o := c.trial.whole, engine.Options{Search: t.space.search, Teacher: t.teacher(len(t.folds.Splits))}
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
	final := c.calibration.Within(fit.Settings)
	if after := final.Spread(fit); after > 0 && slices.Max(c.calibration.Slopes) > 0 {
		floats.Scale(c.calibration.Spread(before)/after, final.Slopes)
	}
	s.Fit = final.Model(fit, design, t.base)
	s.Chosen, chosen.Blend, s.leader = &chosen, s.Fit.Blend(), &c.trial.recipe

	fits := make([]*engine.Fit, len(c.trial.fits))
	for k, fit := range c.trial.fits {
		fits[k] = c.calibration.Apply(fit, t.bases[k])
	}
	s.Score = t.folds.judge(fits)
	return nil
}

// withoutIdleViews leaves out the views that a candidate's blend gives no weight,
// unless the user asked for their features or they shape the others' fits.
func (t *tuner) withoutIdleViews(c *Candidate) engine.Settings {
	if c.Settings.Joint > 0 || c.Settings.Agreement.Value > 0 || slices.Max(c.calibration.Slopes) == 0 {
		return c.Settings
	}
	sizes, _ := t.space.sizesOf(c.trial.recipe)
	for _, v := range t.space.free {
		if c.calibration.Slopes[v] == 0 && len(c.Settings.View(v).Pinned) == 0 {
			sizes[v] = 0
		}
	}
	return t.space.settings(c.trial.recipe, sizes)
}
