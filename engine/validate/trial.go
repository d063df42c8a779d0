package validate

import (
	"context"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/parallel"
	"github.com/gpna/gpna/engine/internal/perview"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate/internal/calibrate"
	"github.com/gpna/gpna/engine/validate/internal/constants"
)

// trial is one recipe, fitted to every split.
type trial struct {
	recipe
	start *trial // whose fits it begins from, or nil

	fits   []*engine.Fit // by split, with limits
	scores [][][]float64 // by split and view, of every sample; nil on a tall design
	whole  *engine.Fit   // to all the rows; made only if the views share a budget
}

// fit makes the trials' fits, in their order, with the splits side by side.
func (t *tuner) fit(ctx context.Context, trials []*trial) error {
	splits := len(t.folds.Splits)
	for _, trial := range trials {
		if trial.fits = make([]*engine.Fit, splits); !isTall(t.folds.design) {
			trial.scores = make([][][]float64, splits)
		}
	}
	folds := *t.withWhole
	folds.light = !slices.ContainsFunc(trials, func(tr *trial) bool { return tr.size+t.space.fixed > constants.SmallPanel })
	return folds.each(ctx, func(k int, train *engine.Design) error {
		fitter := t.fitters[k]
		if fitter == nil {
			fitter = engine.NewFitter(train)
		}
		for _, trial := range trials {
			if k == splits && !trial.shared {
				continue
			}
			sizes, budget := t.space.sizesOf(trial.recipe)
			s, o := t.space.settings(trial.recipe, sizes), engine.Options{Search: t.space.search, Budget: budget, Teacher: t.teacher(k)}
			if s.Tol == 0 && s.Solver == engine.Refined {
				s.Tol = constants.SearchTol
			}
			if trial.start != nil {
				o.Start = *trial.start.slot(k)
			}
			fit, err := fitter.Fit(ctx, s, o)
			if err == nil && budget > 0 && t.space.everyView {
				fit, err = t.withEveryView(ctx, fitter, fit, trial.recipe, o)
			}
			if err != nil {
				return err
			}
			*trial.slot(k) = calibrate.Steadied(fit, train)
			if k < len(trial.scores) {
				trial.scores[k] = trial.fits[k].ViewScores(train.Data())
			}
		}
		return nil
	})
}

// withEveryView fits again if a shared budget gave some view nothing, so that what is calibrated is what will be used.
func (t *tuner) withEveryView(ctx context.Context, fitter *engine.Fitter, fit *engine.Fit, r recipe, o engine.Options) (*engine.Fit, error) {
	used := sizesUsed(fit)
	sizes := t.space.withEveryView(slices.Clone(used))
	if slices.Equal(sizes, used) {
		return fit, nil
	}
	s := t.space.settings(r, sizes)
	s.Tol, o.Budget, o.Start = fit.Settings.Tol, 0, fit
	return fitter.Fit(ctx, s, o)
}

// sizesUsed counts each view's features, with any pins that have no effect.
func sizesUsed(fit *engine.Fit) []int {
	return perview.Make(fit.NumViews(), func(v engine.View) int {
		return len(colset.Union(fit.View(v).Support(), fit.Settings.View(v).Pinned))
	})
}

// scoresOf returns a trial's scores, which are made again if they were not kept.
func (t *tuner) scoresOf(trial *trial) [][][]float64 {
	if trial.scores == nil {
		return viewScores(t.folds.design.Data(), trial.fits)
	}
	return trial.scores
}

// slot is where the fit of split k is kept. One past the last split is all the rows.
func (t *trial) slot(k int) **engine.Fit {
	if k == len(t.fits) {
		return &t.whole
	}
	return &t.fits[k]
}

// andWhole returns the folds with a last split that trains on every row.
func (f *Folds) andWhole() *Folds {
	all := *f
	all.Splits = append(slices.Clip(f.Splits), Split{Train: f.design.Rows(), Name: "all the samples"})
	if f.subsets != nil {
		all.subsets = append(slices.Clip(f.subsets), f.design)
	}
	return &all
}

// judge calibrates each trial, side by side.
func (t *tuner) judge(ctx context.Context, trials []*trial) ([]*Candidate, error) {
	found := make([]*Candidate, len(trials))
	return found, parallel.For(ctx, len(trials), math.MaxInt, func(lo, hi int) {
		j := t.borrowJudge()
		defer t.judges.put(j)
		for k := lo; k < hi; k++ {
			found[k] = t.candidate(j, trials[k])
		}
	})
}

// judge is the scratch space for judging candidates.
type judge struct {
	*calibrate.Calibrator
	heldOut *metrics.FoldLoss
}

// judges are those not in use. A sync.Pool would drop them at each collection, and they are slow to make.
type judges struct {
	mu   sync.Mutex
	idle []*judge
}

func (js *judges) put(j *judge) {
	js.mu.Lock()
	defer js.mu.Unlock()
	js.idle = append(js.idle, j)
}

// take returns nil if none is idle.
func (js *judges) take() (j *judge) {
	js.mu.Lock()
	defer js.mu.Unlock()
	if last := len(js.idle) - 1; last >= 0 {
		j, js.idle = js.idle[last], js.idle[:last]
	}
	return j
}

func (t *tuner) borrowJudge() *judge {
	if j := t.judges.take(); j != nil {
		return j
	}
	data := t.folds.design.Data()
	return &judge{t.stack.Calibrator(), metrics.NewFoldLoss(data.Outcome, data.Weights, t.baselines)}
}

// heldOut judges scores on the tuner's own splits.
func (t *tuner) heldOut(folds []metrics.Fold) metrics.Estimate {
	j := t.borrowJudge()
	defer t.judges.put(j)
	return j.heldOut.HeldOut(folds)
}

func (t *tuner) candidate(j *judge, trial *trial) *Candidate {
	c := &Candidate{trial: trial, Settings: trial.fits[0].Settings}
	scores := t.scoresOf(trial)
	if c.calibration = j.Blend(trial.fits[0], scores); t.teachers != nil {
		c.calibration = j.Scaled(trial.fits[0], scores, t.studentSlope(trial, scores, floats.Sum(c.calibration.Slopes)))
	}
	c.Settings.Tol = t.space.resolved.Tol
	c.Blend = c.calibration.Apply(trial.fits[0], t.base).Blend()
	if trial.shared {
		c.Settings, c.Blend = t.settle(c)
	}
	var spread float64
	if c.Loss, spread = j.heldOut.Value(t.calibratedScores(c, scores)); math.IsNaN(c.Loss) {
		c.Loss = math.Inf(1)
	}
	c.SE = spread * t.folds.errorShare()
	return c
}

// settle returns the plain settings of a candidate whose views shared a budget, and their blend.
func (t *tuner) settle(c *Candidate) (engine.Settings, engine.Blend) {
	_, budget := t.space.sizesOf(c.trial.recipe)
	used := sizesUsed(c.trial.whole)
	if budget == 0 || slices.Max(used) == 0 {
		return c.Settings, c.Blend
	}
	fit := &engine.Fit{Settings: t.space.settings(c.trial.recipe, t.space.withEveryView(used))}
	fit.SetPredictors(c.trial.whole.Predictors())
	return fit.Settings, c.calibration.Within(fit.Settings).Apply(fit, t.base).Blend()
}

// calibratedScores returns a candidate's combined score from each split, given its trial's scores.
func (t *tuner) calibratedScores(c *Candidate, bySplit [][][]float64) [][]float64 {
	combined := make([][]float64, len(bySplit))
	for k, scores := range bySplit {
		fit, data := c.calibration.Apply(c.trial.fits[k], t.bases[k]), t.folds.design.Data()
		if c.calibration.Rescales(t.bases[k]) {
			scores = fit.ViewScores(data)
		}
		combined[k] = fit.Blend().Apply(scores, data.Outcome.Columns())
	}
	return combined
}
