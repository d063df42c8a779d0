package worker

import (
	"slices"
	"unsafe"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
)

// stagedFit is the best fit that a setting has had.
type stagedFit struct {
	fit   *engine.Fit
	stage Stage
}

// settle takes a setting's fit through the stages that it has not been through, and shows each.
func (r *Run) settle() (func(*Snapshot), error) {
	best, known := r.worker.fits.get(problemKey(r.request.Settings))
	for ; best.stage < Settled; known = true {
		if known {
			r.show(best)
		}
		var err error
		if best, err = r.advance(best); err != nil {
			return nil, err
		}
		r.worker.remember(best.fit, best.stage)
	}
	r.worker.latest = best.fit
	fitted := r.score(best)
	return func(s *Snapshot) { s.Fit = fitted }, nil
}

// advance returns the fit of the next stage.
func (r *Run) advance(best stagedFit) (stagedFit, error) {
	settings := r.request.Settings
	switch {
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
			r.worker.remember(better.fit, better.stage)
			r.show(better)
		}
	}
}

// show publishes a fit, which the next request will then start from.
func (r *Run) show(best stagedFit) {
	r.worker.latest = best.fit
	fitted := r.score(best)
	r.worker.publish(func(s *Snapshot) { s.Fit = fitted })
}

func (r *Run) score(best stagedFit) *Fitted {
	fit := *best.fit
	fit.Settings = r.request.Settings // equal, but other values may have been set by hand
	data, blend := r.worker.design.Data(), fit.Blend()
	if r.request.Blend != nil {
		blend = *r.request.Blend
	}
	f := &Fitted{Fit: &fit, Stage: best.stage, Learned: r.request.Blend}
	scores := fit.ViewScores(data)
	for v, score := range scores {
		f.ByView = append(f.ByView, ViewResult{score, metrics.Score(data.Outcome, data.Weights, score)})
		if v < len(f.Alone) {
			f.ViewScores[v], f.Alone[v] = score, f.ByView[v].Measures
		}
	}
	f.Pairs = metrics.Agreements(scores, data.Weights, data.Outcome.Columns())
	f.Agreement = metrics.MeanAgreement(f.Pairs)
	return f.blended(data, blend)
}

// blended returns the fit with its views combined by a blend.
func (f Fitted) blended(data *engine.Data, blend engine.Blend) *Fitted {
	scores := make([][]float64, len(f.ByView))
	for v, view := range f.ByView {
		scores[v] = view.Score
	}
	f.Combination, f.Score = blend, blend.Apply(scores, data.Outcome.Columns())
	f.Combined = metrics.Score(data.Outcome, data.Weights, f.Score)
	return &f
}

func (w *Worker) remember(fit *engine.Fit, stage Stage) {
	key := problemKey(fit.Settings)
	// However small the fits, no more than mostFits are kept.
	bytes := len(key) + int(unsafe.Sizeof(*fit)) + cap(fit.Trace)*int(unsafe.Sizeof(engine.Iteration{}))
	for _, view := range fit.Predictors() {
		bytes += (1 + len(view.Classes)) * (cap(view.Selected) + cap(view.Covariates)) * int(unsafe.Sizeof(engine.Coefficient{}))
	}
	w.fits.put(key, stagedFit{fit, stage}, max(bytes, fitBytes/mostFits))
}
