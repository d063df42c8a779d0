package worker

import (
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
)

// score judges a fit on the samples that it saw. HeldOut, which may be nil, has a learned blend for it.
func (r *Run) score(best stagedFit, heldOut *validate.Result) *Fitted {
	fit := *best.fit
	fit.Settings = r.request.Settings // equal, but other values may have been set by hand
	best.fit = &fit
	f := &Fitted{Fit: &fit, staged: best, Stage: best.stage, Terms: best.terms, Frames: best.frames, Learned: r.request.Blend, Combination: fit.Blend()}
	if heldOut != nil {
		var learned engine.Blend
		f.Fit, learned = heldOut.Calibrated(&fit)
		f.Learned = &learned
	}
	if f.Learned != nil {
		f.Combination = *f.Learned
	}
	f.measure(r.Design().Data())
	return f
}

func (f *Fitted) measure(data *engine.Data) {
	scores := f.Fit.ViewScores(data)
	measures, combined := metrics.ScoreEach(data.Outcome, data.Weights, scores, f.Combination)
	for v, score := range scores {
		f.ByView = append(f.ByView, ViewResult{score, measures[v]})
	}
	copy(f.ViewScores[:], scores)
	copy(f.Alone[:], measures)
	f.Score, f.Combined = f.Combination.Apply(scores, data.Outcome.Columns()), combined
	f.Pairs = metrics.Agreements(scores, data.Weights, data.Outcome.Columns())
	f.Agreement = metrics.MeanAgreement(f.Pairs)
}

// learnedBlend returns the result whose blend a new fit is to take, or nil for its own. Until
// these settings' has arrived, it is the last with the same views, so that the effects do not jump twice.
func (r *Run) learnedBlend() *validate.Result {
	if !r.request.takesLearnedBlend() {
		return nil
	}
	w := r.worker
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.current.HeldOut != nil {
		return w.current.HeldOut
	}
	differs := func(v engine.View) bool { return w.learnedFor.View(v).Omitted != r.request.Settings.View(v).Omitted }
	if slices.ContainsFunc(engine.EachView(r.request.Settings.NumViews()), differs) {
		return nil
	}
	return w.learned
}
