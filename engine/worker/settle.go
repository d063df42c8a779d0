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
	fit    *engine.Fit
	stage  Stage
	terms  engine.Terms
	frames []Frame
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
	given, err := r.staged(fit, Settled, nil)
	if err != nil {
		return nil, err
	}
	if data := r.Design().Data(); fit.HasLearnedBlend() && fit.Stop != engine.Averaged && (data.Covariates != nil || data.Absent != nil) {
		if given.terms, err = r.solversTerms(fit); err != nil {
			return nil, err
		}
	}
	return amended.score(given, nil), nil
}

// solversTerms takes f apart as it was before calibration rescaled a fit's coefficients: at its least on the same features.
func (r *Run) solversTerms(fit *engine.Fit) (engine.Terms, error) {
	held := fit.Settings
	for v, predictor := range fit.Predictors() {
		view := held.View(engine.View(v))
		view.Pinned = predictor.Support()
		held = held.WithView(engine.View(v), view)
	}
	solved, err := engine.NewFitter(r.Design()).Fit(r.ctx, held, engine.Options{Start: fit, Search: engine.SearchNone})
	if err != nil {
		return engine.Terms{}, err
	}
	staged, err := r.staged(solved, Settled, nil)
	return staged.terms, err
}

// advance returns the fit of the next stage.
func (r *Run) advance(best stagedFit) (stagedFit, error) {
	o, stage := engine.Options{Start: r.worker.latest, Search: engine.SearchNone}, Settled
	switch {
	case r.request.NoExchanges:
	case best.fit == nil && r.worker.latest == nil:
		o = engine.Options{}
	case best.fit == nil:
		stage = Converged
	case best.stage == Converged:
		o, stage = engine.Options{Start: best.fit}, Refined
	default:
		o = engine.Options{}
	}
	var iterations reel
	o.Observe = func(fit *engine.Fit) {
		if stage == Refined {
			fit = continued(best.fit, fit)
		}
		iterations.add(fit)
		r.observe(best, fit)
	}
	fit, err := r.worker.fitter.Fit(r.ctx, r.request.Settings, o)
	if err != nil {
		return best, err
	}
	if best.fit != nil && lower(best.fit, fit) == best.fit {
		kept, err := r.staged(best.fit, stage, nil) // one that was cut short has no terms yet
		kept.frames = best.frames
		return kept, err
	}
	if stage == Refined {
		fit = continued(best.fit, fit)
	}
	next, err := r.staged(fit, stage, iterations.kept)
	if stage == Refined {
		next.frames = slices.Concat(best.frames, next.frames)
	}
	return next, err
}

// staged takes f apart at a fit, and at some iterations that led to it.
func (r *Run) staged(fit *engine.Fit, stage Stage, iterations []*engine.Fit) (stagedFit, error) {
	terms, err := r.worker.fitter.Terms(r.ctx, fit.Settings, append(iterations, fit)...)
	if err != nil {
		return stagedFit{}, err
	}
	best := stagedFit{fit: fit, stage: stage, terms: terms[len(iterations)]}
	for k, iteration := range iterations {
		best.frames = append(best.frames, Frame{iteration, terms[k]})
	}
	return best, nil
}

// mostFrames is what a screen can show in half a second.
const mostFrames = 16

// reel keeps evenly spaced iterations of a fit, however many it takes.
type reel struct {
	kept           []*engine.Fit
	seen, halvings int
}

func (r *reel) add(fit *engine.Fit) {
	if len(r.kept) == mostFrames {
		for k := range mostFrames / 2 {
			r.kept[k] = r.kept[2*k]
		}
		r.kept, r.halvings = r.kept[:mostFrames/2], r.halvings+1
	}
	if r.seen%(1<<r.halvings) == 0 {
		r.kept = append(r.kept, fit)
	}
	r.seen++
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

// observe shows the iterations of a fit that takes long enough to watch, unless it has yet to beat the best.
func (r *Run) observe(best stagedFit, fit *engine.Fit) {
	switch {
	case !r.worker.due():
	case best.fit == nil:
		r.show(stagedFit{fit: fit, stage: Solving})
	case best.stage == Converged && lower(best.fit, fit) == fit:
		// It has been seen, so a return to this setting must not show less.
		better := stagedFit{fit: fit, stage: Converged, frames: best.frames}
		r.worker.remember(r.request, better)
		r.show(better)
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
	w.fits.put(key, best, max(bytes*(1+len(best.frames)), fitBytes/mostFits))
}
