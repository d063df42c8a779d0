package worker

import (
	"cmp"
	"slices"
	"unsafe"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
)

// stagedFit is the best fit that a setting has had.
type stagedFit struct {
	fit   *engine.Fit
	stage Stage
}

// settle takes a setting's fit through the stages that it has not been through, and shows each.
func (r *Run) settle() (*Fitted, error) {
	if r.request.Given != nil {
		return r.adopt()
	}
	best, known := r.worker.fits.get(fitKey(r.request))
	for ; best.stage < Settled; known = true {
		if known {
			r.show(best)
		}
		var err error
		if best, err = r.advance(best); err != nil {
			return nil, err
		}
		r.worker.remember(r.request, best)
	}
	r.worker.latest = best.fit
	return r.score(best, r.learnedBlend()), nil
}

// adopt shows the request's own model.
func (r *Run) adopt() (*Fitted, error) {
	fit, amended := r.request.Given, *r
	if !fit.Settings.Equal(r.request.Settings) {
		blend := *cmp.Or(r.request.Blend, new(fit.Blend()))
		var err error
		if fit, blend, err = validate.Amend(r.ctx, r.Design(), fit, blend, r.request.Settings); err != nil {
			return nil, err
		}
		amended.request.Settings, amended.request.Blend = fit.Settings, &blend
	}
	r.worker.latest = fit
	return amended.score(stagedFit{fit, Settled}, nil), nil
}

// advance returns the fit of the next stage.
func (r *Run) advance(best stagedFit) (stagedFit, error) {
	settings := r.request.Settings
	switch {
	case r.request.NoExchanges:
		fit, err := r.worker.fitter.Fit(r.ctx, settings, engine.Options{Start: r.worker.latest, Search: engine.SearchNone, Observe: r.observer(nil)})
		return stagedFit{fit, Settled}, err

	case best.fit == nil && r.worker.latest == nil:
		fit, err := r.worker.fitter.Fit(r.ctx, settings, engine.Options{Observe: r.observer(nil)})
		return stagedFit{fit, Settled}, err

	case best.fit == nil:
		fit, err := r.worker.fitter.Fit(r.ctx, settings, engine.Options{Start: r.worker.latest, Search: engine.SearchNone, Observe: r.observer(nil)})
		return stagedFit{fit, Converged}, err

	case best.stage == Converged:
		fit, err := r.worker.fitter.Fit(r.ctx, settings, engine.Options{Start: best.fit, Observe: r.observer(best.fit)})
		if err != nil {
			return best, err
		}
		return stagedFit{lower(best.fit, continued(best.fit, fit)), Refined}, nil
	}
	fit, err := r.worker.fitter.Fit(r.ctx, settings, engine.Options{})
	if err != nil {
		return best, err
	}
	return stagedFit{lower(best.fit, fit), Settled}, nil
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
func (r *Run) observer(before *engine.Fit) func(*engine.Fit) {
	return func(fit *engine.Fit) {
		switch {
		case !r.worker.due():
		case before == nil:
			r.show(stagedFit{fit, Solving})
		case lower(before, fit) == fit:
			// It has been seen, so a return to this setting must not show less.
			better := stagedFit{continued(before, fit), Converged}
			r.worker.remember(r.request, better)
			r.show(better)
		}
	}
}

// show publishes a fit, which the next request will then start from.
func (r *Run) show(best stagedFit) {
	r.worker.latest = best.fit
	r.Show(r.score(best, r.learnedBlend()))
}

func (w *Worker) remember(r Request, best stagedFit) {
	key, fit := fitKey(r), best.fit
	// However small the fits, no more than mostFits are kept.
	bytes := len(key) + int(unsafe.Sizeof(*fit)) + cap(fit.Trace)*int(unsafe.Sizeof(engine.Iteration{}))
	for _, view := range fit.Predictors() {
		bytes += (1 + len(view.Classes)) * (cap(view.Selected) + cap(view.Covariates)) * int(unsafe.Sizeof(engine.Coefficient{}))
	}
	w.fits.put(key, best, max(bytes, fitBytes/mostFits))
}
