package worker

import (
	"slices"
	"unsafe"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
)

// rememberedFit is the best fit that a setting has had.
type rememberedFit struct {
	fit   *engine.Fit
	stage Stage
}

// settle takes a setting's fit through the stages that it has not been through, and shows each.
func (t *turn) settle() (func(*Snapshot), error) {
	best, known := t.fits.recall(problemKey(t.request.Settings))
	for ; best.stage < Settled; known = true {
		if known {
			t.show(best)
		}
		var err error
		if best, err = t.advance(best); err != nil {
			return nil, err
		}
		t.remember(best.fit, best.stage)
	}
	t.latest = best.fit
	fitted := t.score(best)
	return func(s *Snapshot) { s.Fit = fitted }, nil
}

// advance returns the fit of the next stage.
func (t *turn) advance(best rememberedFit) (rememberedFit, error) {
	settings := t.request.Settings
	switch {
	case best.fit == nil && t.latest == nil:
		fit, err := t.fitter.Fit(t.ctx, settings, engine.Options{Observe: t.observer(nil)})
		return rememberedFit{fit, Settled}, err

	case best.fit == nil:
		fit, err := t.fitter.Fit(t.ctx, settings, engine.Options{Start: t.latest, Search: engine.SearchNone, Observe: t.observer(nil)})
		return rememberedFit{fit, Converged}, err

	case best.stage == Converged:
		fit, err := t.fitter.Fit(t.ctx, settings, engine.Options{Start: best.fit, Observe: t.observer(best.fit)})
		if err != nil {
			return best, err
		}
		return rememberedFit{lower(best.fit, continued(best.fit, fit)), Refined}, nil
	}
	fit, err := t.fitter.Fit(t.ctx, settings, engine.Options{})
	if err != nil {
		return best, err
	}
	return rememberedFit{lower(best.fit, fit), Settled}, nil
}

// lower keeps the fit on screen unless the challenger beats it by more than rounding.
func lower(shown, challenger *engine.Fit) *engine.Fit {
	const rounding = 1e-11
	if challenger.Objective < shown.Objective*(1-rounding) {
		return challenger
	}
	return shown
}

// continued gives a fit the history of the one that it started from, so that they draw as one curve.
func continued(first, second *engine.Fit) *engine.Fit {
	joined := *second
	joined.Initial, joined.Trace = first.Initial, slices.Concat(first.Trace, second.Trace)
	joined.Warm, joined.First, joined.Elapsed = first.Warm, first.First, first.Elapsed+second.Elapsed
	return &joined
}

// observer shows the iterations of a fit that takes long enough to watch.
func (t *turn) observer(before *engine.Fit) func(*engine.Fit) {
	return func(fit *engine.Fit) {
		switch {
		case !t.due():
		case before == nil:
			t.show(rememberedFit{fit, Solving})
		case lower(before, fit) == fit:
			// It has been seen, so a return to this setting must not show less.
			better := rememberedFit{continued(before, fit), Converged}
			t.remember(better.fit, better.stage)
			t.show(better)
		}
	}
}

// show publishes a fit, which the next request will then start from.
func (t *turn) show(best rememberedFit) {
	t.latest = best.fit
	fitted := t.score(best)
	t.publish(func(s *Snapshot) { s.Fit = fitted })
}

func (t *turn) score(best rememberedFit) *Fitted {
	fit := *best.fit
	fit.Settings = t.request.Settings // equal, but other values may have been set by hand
	data, blend := t.design.Data(), fit.Blend()
	if t.request.Blend != nil {
		blend = *t.request.Blend
	}
	f := &Fitted{Fit: &fit, Stage: best.stage, Learned: t.request.Blend, ViewScores: fit.Scores(data)}
	f.Score, f.Agreement = blend.Combine(f.ViewScores), metrics.Agreement(f.ViewScores, data.Weights)
	f.Alone, f.Combined = metrics.ScoreViews(data.Outcome, data.Weights, f.ViewScores, blend)
	return f
}

func (w *Worker) remember(fit *engine.Fit, stage Stage) {
	key := problemKey(fit.Settings)
	// However small the fits, no more than mostFits are kept.
	bytes := len(key) + int(unsafe.Sizeof(*fit)) + cap(fit.Trace)*int(unsafe.Sizeof(engine.Iteration{}))
	for _, view := range fit.Views {
		bytes += (cap(view.Selected) + cap(view.Covariates)) * int(unsafe.Sizeof(engine.Coefficient{}))
	}
	w.fits.keep(key, rememberedFit{fit, stage}, max(bytes, fitBytes/mostFits))
}
