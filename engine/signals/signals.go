// Package signals says which features are probably real.
//
// A signal is a small set of correlated features, from any views, that probably
// holds a true effect given all the other features. [Sample] draws sparse
// regressions from their posterior, which takes a moment. [Posterior.Select] then
// chooses the signals for any false discovery rate, at once.
package signals

import (
	"context"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/signals/internal/sampler"
)

// Options say what to sample. The zero value tests every feature, with independent samples.
type Options struct {
	// Settings give each view's Omitted, Pinned and Excluded; the rest is not read.
	// Pinned features are adjusted for as covariates are, and so are not tested.
	Settings engine.Settings
	// Groups labels the samples, so that those of one person do not count as independent. Nil means none.
	Groups []string
	Seed   uint64
	// Effort multiplies the number of draws. 0 means 1.
	Effort int
	// Progress, unless nil, is called at the start and after each stage of the work, in Sample's own goroutine.
	Progress func(Progress)
	// Observe, unless nil, is likewise given the posterior of the draws so far, once the burn-in is over.
	Observe func(*Posterior)
}

// Progress counts the stages that are done. Total grows if the chains do not yet agree.
type Progress struct{ Done, Total int }

const (
	// The draws are kept for one to three periods of stages. After the first, they go on a step at a time until the chains agree.
	period, step = 8, 2
	mostPeriods  = 3
	// The chains' estimates of a probability are close if their range is below agreed, which makes the
	// standard error of their mean about 0.05 at worst. That is asked of the sets that could be
	// reported, and nearlyAgreed of the rest. Beyond disagreed, the chains earn a caution.
	agreed, nearlyAgreed, disagreed = 0.2, 0.3, 0.35
)

// Sample draws from the posterior, on the design's rows that have an outcome.
// Equal input and seed give an equal result at any thread count.
func Sample(ctx context.Context, design *engine.Design, o Options) (*Posterior, error) {
	problem, err := sampler.NewProblem(ctx, design, o.Settings, o.Groups)
	if err != nil {
		return nil, err
	}
	s, err := sampler.New(problem, o.Seed)
	if err != nil {
		return nil, err
	}
	stages := period * max(1, o.Effort)
	total, limit := sampler.BurnIn+stages, sampler.BurnIn+mostPeriods*stages
	var posterior *Posterior
	report := func() {
		if o.Progress != nil {
			o.Progress(Progress{s.Stage, total})
		}
	}
	for report(); s.Stage < total; report() {
		if err := s.Advance(ctx); err != nil {
			return nil, err
		}
		observed := o.Observe != nil && s.Stage > sampler.BurnIn
		if observed || s.Stage == total {
			posterior = newPosterior(s)
			posterior.design = design
		}
		if observed {
			o.Observe(posterior)
		}
		if s.Stage == total && !posterior.settled() {
			total = min(total+stages*step/period, limit)
		}
	}
	return posterior, nil
}
