package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/linsolve"
	"github.com/gpna/gpna/engine/internal/tableau"
)

// Solve makes one fit to all the samples, from a cold start.
func Solve(ctx context.Context, data *Data, s Settings) (*Fit, error) {
	d, err := NewDesign(ctx, data)
	if err != nil {
		return nil, err
	}
	return NewFitter(d).Fit(ctx, s, Options{})
}

// Fitter makes fits to one Design. It keeps buffers and recently used columns
// between them, but a result never depends on an earlier call. One goroutine
// may use it at a time.
type Fitter struct {
	design *Design
	workspace
}

// workspace is the memory that outlasts a fit.
type workspace struct {
	basis         *basis
	losses        lossShelf
	slopes        [MaxViews][]float64 // one for each feature of a view
	bounds        [MaxViews][]float64 // on the slopes, from the last use of each sketch
	residuals     [MaxViews]laidOut
	gradients     [MaxViews]knownGradient
	shortlists    [MaxViews]shortlist
	damped        [MaxViews]candidates // searchLine's
	singleScratch [MaxViews]kernel.Single
	spare         [][]float64 // scores that no point holds
	hessian       []float64
	signs         []float64
	rowBuffers    [MaxViews]rowBuffer
	cg            linsolve.CG
	tableau       tableau.Tableau
	projector
}

// NewFitter returns a Fitter for a design.
func NewFitter(d *Design) *Fitter { return &Fitter{design: d} }

// Options say how a fit is made. The zero value is a cold start with a thorough search.
type Options struct {
	// Start is a fit to begin from, made under any settings on the same features.
	// If it already solves this problem, it comes back with no iterations.
	Start  *Fit
	Search Search // Paper makes no exchanges, and ignores it
	// Budget, if above 0, also limits the features of all the views together, which
	// then compete for it by the size of their coefficients.
	Budget int
	// Teacher, if set, is a score for the fit to agree with. A Start is then never taken as already solved.
	Teacher *Teacher
	// Observe, if set, gets the fit so far after each iteration.
	Observe func(*Fit)
	// Explain, if set, gets the full account of each iteration.
	Explain func(Step)
}

// Fit solves the problem that the settings pose. If the context is cancelled,
// it returns that error within about one pass over the features.
func (f *Fitter) Fit(ctx context.Context, s Settings, o Options) (*Fit, error) {
	if o.Start != nil {
		if err := checkPredictors(f.design.data, o.Start.Predictors()); err != nil {
			return nil, err
		}
	}
	r, err := f.begin(ctx, s, o)
	if err != nil {
		return nil, err
	}
	defer r.forgetAllBut(nil)
	r.startFrom(o.Start)
	if math.IsInf(r.at.objective, 1) {
		return nil, errors.New("the loss overflows before any feature is chosen: check the outcome and its offset")
	}
	var stop Stop
	switch {
	case o.Teacher == nil && r.alreadySolved(o.Start):
		same := *o.Start
		same.Settings, same.Initial, same.Trace, same.Warm, same.learned = r.settings, same.Objective, nil, true, nil
		r.markFirst()
		same.First, same.Elapsed = r.first, r.first
		return &same, nil
	case r.settings.Solver == Paper:
		stop = r.solvePaper()
		r.markFirst()
	default:
		stop = r.solveRefined()
	}
	return r.finish(stop)
}

// EvaluatePredictors returns the fit that has exactly the given predictors, such as those
// of a saved model, with its objective and certificate on this design. It takes
// no step. Its Stop is Converged only if the gradient on its support is within tolerance.
func (f *Fitter) EvaluatePredictors(ctx context.Context, s Settings, views []ViewFit) (*Fit, error) {
	if err := checkPredictors(f.design.data, views); err != nil {
		return nil, err
	}
	r, err := f.begin(ctx, s, Options{Search: SearchNone})
	if err != nil {
		return nil, err
	}
	r.at, r.warm = r.evaluate(r.coordinatesOf(views)), true
	if math.IsInf(r.at.objective, 1) {
		return nil, errors.New("the loss of these coefficients overflows on this data")
	}
	r.initial = r.at.objective
	r.survey(r.sizes) // even for Paper, whose iterations would have made one
	r.markFirst()
	stop := IterationLimit
	if r.withinTolerance() {
		stop = Converged
	}
	fit, err := r.finish(stop)
	if err != nil {
		return nil, err
	}
	views = slices.Clone(views)
	for v := range views {
		views[v].Next = fit.View(View(v)).Next
	}
	fit.SetPredictors(views)
	return fit, nil
}

// Objective returns f at the given predictors. Unlike EvaluatePredictors, it reads only their features.
func (f *Fitter) Objective(ctx context.Context, s Settings, views []ViewFit) (float64, error) {
	if err := checkPredictors(f.design.data, views); err != nil {
		return 0, err
	}
	r, err := f.begin(ctx, s, Options{Search: SearchNone})
	if err != nil {
		return 0, err
	}
	return r.evaluate(r.coordinatesOf(views)).objective, nil
}

func (f *Fitter) begin(ctx context.Context, s Settings, o Options) (*run, error) {
	began := time.Now()
	s, err := s.Resolve(f.design.data)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(ctx.Err(), o.Teacher.check(f.design.data, s)); err != nil {
		return nil, err
	}
	p := newProblem(ctx, f.design, &f.workspace, s, o.Teacher)
	p.budget = max(o.Budget, 0)
	pinned := 0
	for _, view := range p.views {
		pinned += len(view.Pinned)
	}
	if p.budget > 0 && pinned > p.budget {
		return nil, fmt.Errorf("%d features are pinned, but at most %d may be used", pinned, p.budget)
	}
	return newRun(p, o, began), nil
}
