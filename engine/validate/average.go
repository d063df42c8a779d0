package validate

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate/internal/average"
	"github.com/gpna/gpna/engine/validate/internal/constants"
)

// average makes the model from the candidates, weighted by exp(−held-out loss/fairLead).
// It averages their fits to the splits, not to all the rows: hard thresholding is
// unsteady, and the mean over subsamples predicts better.
func (t *tuner) average(ctx context.Context) error {
	s, design := &t.state, t.folds.design
	leader := slices.MinFunc(t.tried, func(a, b *Candidate) int { return cmp.Compare(t.handicapped(a), t.handicapped(b)) })
	weight := func(c *Candidate) float64 {
		return math.Exp((t.handicapped(leader) - t.handicapped(c)) / constants.FairLead)
	}
	members := t.triedWhere(func(c *Candidate) bool { return weight(c) >= constants.NegligibleWeight })
	total := 0.0
	for _, c := range members {
		total += weight(c)
	}
	whole, bySplit := average.New(design), make([]*average.Model, len(t.folds.Splits))
	err := t.folds.each(ctx, func(k int, train *engine.Design) error {
		bySplit[k] = average.New(train)
		for _, c := range members {
			bySplit[k].AddFit(c.calibration.Apply(c.trial.fits[k], t.bases[k]), weight(c)/total)
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, part := range bySplit {
		whole.Add(part, 1/float64(len(bySplit)))
	}
	if !s.Goal.Average {
		whole = t.shorten(whole)
	}
	if whole.Size() == 0 {
		return t.refit(ctx, t.tried[0])
	}

	settings := leader.Settings
	if s.Fit, err = whole.Evaluate(ctx, settings); err != nil {
		return err
	}
	if separating(design.Data(), design.Rows()) != nil {
		s.Fit.SetCautions([]engine.Warning{{Kind: engine.WarnSeparableCovariate}})
	}
	fits := make([]*engine.Fit, len(bySplit))
	err = t.folds.sideBySide(ctx, len(bySplit), func(k int) {
		fits[k] = bySplit[k].Cut(whole.Size(), settings).Fit(settings)
	})
	if err != nil {
		return err
	}
	s.Score = t.folds.judge(fits)
	if single := t.farBetterFit(); single != nil {
		s.byDefault = false
		return t.refit(ctx, single)
	}
	chosen := &Candidate{Settings: s.Fit.Settings, Blend: s.Fit.Blend(), Loss: s.Score.Combined.Pooled.Of(s.Measure)}
	if chosen.SE = s.Score.Combined.Spread.Of(s.Measure) * t.folds.errorShare(); len(fits) == 1 {
		chosen.SE = math.NaN()
	}
	s.Chosen, s.Averaged, s.leader = chosen, len(members), &leader.trial.recipe
	return nil
}

// farBetterFit returns any single fit with under half the held-out error of the cut-down
// average. Where many features together leave almost no error, no short list stands in for
// them, and the differences in likelihood are too small for the weights to tell.
func (t *tuner) farBetterFit() *Candidate {
	s := &t.state
	single := best(t.triedWhere(func(c *Candidate) bool { return s.Goal.MaxFeatures == 0 || c.features() <= s.Goal.MaxFeatures }))
	if s.Goal.Average || single == nil || !(t.folds.skill(t.estimate(single), s.Score.Combined).Value > constants.FarBetter) {
		return nil
	}
	return single
}

// handicapped returns a candidate's loss. That of a small one turns on the luck of
// a feature or two, so it counts for much only if it leads clearly.
func (t *tuner) handicapped(c *Candidate) float64 {
	if c.features()-t.space.fixed < constants.SteadySize {
		return c.calibration.Misfit + constants.ClearLead
	}
	return c.calibration.Misfit
}

// shorten cuts the average down to the most features allowed, and then further for as long as next to nothing is lost.
func (t *tuner) shorten(whole *average.Model) *average.Model {
	most := cmp.Or(t.state.Goal.MaxFeatures, max(constants.SparseFeatures, len(t.folds.design.Rows())/constants.SamplesPerFeature, t.space.fixed))
	information := t.space.unit
	if !t.space.data.Outcome.Family.HasLogScale() {
		information = 1 / (t.state.Best.Loss * t.state.Best.Loss)
	}
	return whole.Cut(most, t.space.resolved).Shorten(t.space.fixed, information, t.space.resolved)
}
