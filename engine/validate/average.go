package validate

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
)

const (
	// negligibleWeight is a share of the best candidate's weight that is not worth its features.
	negligibleWeight = 0.01
	// A sparse model has at most this many features, or one for every so many samples if that is more.
	sparseFeatures, samplesPerFeature = 50, 10
	// A shorter list may give up this much log likelihood, and this share of the score's variance.
	negligibleLoss, negligibleShare = 0.5, 0.002
)

// average makes the model from the candidates, weighted by exp(−held-out loss/fairLead).
// It averages their fits to the splits, not to all the rows: hard thresholding is
// unsteady, and the mean over subsamples predicts better.
func (t *tuner) average(ctx context.Context) error {
	s, design := &t.state, t.folds.design
	leader := slices.MinFunc(t.tried, func(a, b *Candidate) int { return cmp.Compare(t.handicapped(a), t.handicapped(b)) })
	weight := func(c *Candidate) float64 { return math.Exp((t.handicapped(leader) - t.handicapped(c)) / fairLead) }
	members := t.triedWhere(func(c *Candidate) bool { return weight(c) >= negligibleWeight })
	total := 0.0
	for _, c := range members {
		total += weight(c)
	}
	whole, bySplit := newLinear(design), make([]*linear, len(t.folds.Splits))
	err := t.folds.each(ctx, func(k int, train *engine.Design) error {
		bySplit[k] = newLinear(train)
		for _, c := range members {
			fit, blend := c.apply(c.trial.fits[k], t.bases[k])
			bySplit[k].addFit(fit, blend, weight(c)/total)
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, part := range bySplit {
		whole.add(part, 1/float64(len(bySplit)))
	}
	if !s.Goal.Average {
		whole = t.shorten(whole)
	}
	if len(whole.effects) == 0 {
		return t.refit(ctx, t.tried[0])
	}

	settings := leader.Settings
	chosen := &Candidate{}
	if s.Fit, chosen.Blend, err = whole.evaluate(ctx, settings); err != nil {
		return err
	}
	fits := make([]*engine.Fit, len(bySplit))
	err = sideBySide(ctx, len(bySplit), func(k int) {
		fits[k] = blended(bySplit[k].cut(len(whole.effects), settings).fit(settings))
	})
	if err != nil {
		return err
	}
	s.Score = t.folds.judge(fits)
	if single := t.farBetterFit(); single != nil {
		s.byDefault = false
		return t.refit(ctx, single)
	}
	chosen.Settings, chosen.Loss = s.Fit.Settings, s.Score.Combined.Pooled.Of(s.Measure)
	if chosen.SE = s.Score.Combined.Spread.Of(s.Measure) * t.folds.errorShare(); len(fits) == 1 {
		chosen.SE = math.NaN()
	}
	s.Chosen, s.Averaged = chosen, len(members)
	return nil
}

// farBetterFit returns any single fit with under half the held-out error of the cut-down
// average. Where many features together leave almost no error, no short list stands in for
// them, and the differences in likelihood are too small for the weights to tell.
func (t *tuner) farBetterFit() *Candidate {
	s := &t.state
	single := best(t.triedWhere(func(c *Candidate) bool { return s.Goal.MaxFeatures == 0 || c.features() <= s.Goal.MaxFeatures }))
	if s.Goal.Average || single == nil || !(t.folds.skill(t.estimate(single), s.Score.Combined).Value > 0.5) {
		return nil
	}
	return single
}

// handicapped returns a candidate's loss. That of a small one turns on the luck of
// a feature or two, so it counts for much only if it leads clearly.
func (t *tuner) handicapped(c *Candidate) float64 {
	const steadySize = 10
	if c.features()-t.space.fixed < steadySize {
		return c.loss + clearLead
	}
	return c.loss
}

// shorten cuts the average down to the most features allowed, and then further for as long as next to nothing is lost.
func (t *tuner) shorten(average *linear) *linear {
	most := cmp.Or(t.state.Goal.MaxFeatures, max(sparseFeatures, len(t.folds.design.Rows())/samplesPerFeature, t.space.fixed))
	longest := average.cut(most, t.space.resolved)
	information := t.space.unit // of one sample, about its score
	if !t.space.data.Outcome.Family.HasLogScale() {
		information = 1 / (t.state.Best.Loss * t.state.Best.Loss)
	}
	short, signal := longest, longest.part(longest.features())
	allowed := min(2*negligibleLoss/information, negligibleShare*longest.dot(signal, signal))
	for size := len(short.effects) * 4 / 5; size >= max(t.space.fixed, 1); size = size * 4 / 5 {
		shorter := short.cut(size, t.space.resolved)
		if !(shorter.squaredDistance(longest) <= allowed) {
			break
		}
		short = shorter
	}
	return short
}

// Amend returns a tuned model with the pins and exclusions of some settings, and
// otherwise as it was. The remaining features stand in for those that are excluded. A
// newly pinned feature gets the effect that the model leaves for it, with a ridge of one unit.
func Amend(ctx context.Context, design *engine.Design, fit *engine.Fit, blend engine.Blend, s engine.Settings) (*engine.Fit, engine.Blend, error) {
	data, settings := design.Data(), fit.Settings
	for _, v := range engine.EachView(data.NumViews()) {
		view := settings.View(v)
		view.Pinned, view.Excluded, view.Size, view.Omitted = s.View(v).Pinned, s.View(v).Excluded, 0, false
		view.Weight.Manual = view.Weight.Manual && view.Weight.Value > 0
		settings = settings.WithView(v, view)
	}
	settings, err := settings.Resolve(data)
	if err != nil {
		return nil, blend, err
	}
	model := newLinear(design)
	model.addFit(fit, blend, 1)
	kept := slices.DeleteFunc(model.features(), func(f feature) bool { return colset.Contains(settings.View(f.view).Excluded, f.column) })
	var pinned []feature
	for _, v := range engine.EachView(data.NumViews()) {
		for _, j := range settings.View(v).Pinned {
			if _, sd := design.Moments(v, j); sd > 0 && model.effects[feature{v, j}] == nil {
				pinned = append(pinned, feature{v, j})
			}
		}
	}
	if len(pinned) == 0 && len(kept) == len(model.effects) {
		same := *fit
		for _, v := range engine.EachView(data.NumViews()) {
			view := fit.Settings.View(v)
			view.Pinned, view.Excluded = settings.View(v).Pinned, settings.View(v).Excluded
			view.Size = max(view.Size, len(view.Pinned))
			view.Omitted = view.Size == 0
			same.Settings = same.Settings.WithView(v, view)
		}
		return same.WithBlend(blend), blend, nil
	}
	model = model.keep(kept)
	model.include(pinned, curvature(data, design.Rows(), !settings.NoIntercept))
	if len(model.effects) == 0 {
		return nil, blend, errors.New("every feature of the tuned model is left out: tune again without them")
	}
	return model.evaluate(ctx, settings)
}
