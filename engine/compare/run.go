package compare

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/twoview"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
)

// Options adjust a comparison. The zero value runs every method that suits
// the outcome, with 5-fold cross-validation.
type Options struct {
	Scheme  validate.Scheme
	Methods []string // keys; none means all
	// Observe gets a snapshot at the start, after every fit, and about 30 times
	// a second while a curve grows. It is called from Run's goroutine.
	Observe func(*Comparison)
}

const (
	snapshotInterval = time.Second / 30
	// cancelling is the correlation of a merged predictor's halves below which the reader is told.
	cancelling = -0.9
)

// Run fits each method to all the design's rows, then to each fold. They run
// one at a time, so that their times compare. A method that fails is marked,
// and the others go on; a cancelled run returns its context's error.
//
// The paper's methods take two views of complete samples, one column of scores
// and t = 0. Any other problem is an error.
//
// The settings' tolerance and iteration limit apply to GPNA's solvers alone.
func Run(ctx context.Context, d *engine.Design, s engine.Settings, options Options) (*Comparison, error) {
	data := d.Data()
	if err := twoview.Check("the comparison", data, s); err != nil {
		return nil, err
	}
	s, err := s.Resolve(data)
	if err != nil {
		return nil, err
	}
	methods, skipped, err := Choose(data.Outcome, options.Methods)
	if err != nil {
		return nil, err
	}
	plan, err := options.Scheme.Plan(data, d.Rows())
	if err != nil {
		return nil, err
	}
	family := data.Outcome.Family
	r := &run{design: d, splits: plan.Splits, observe: options.Observe, Comparison: Comparison{
		Family: family, Settings: s, Skipped: skipped,
		Measure: metrics.Loss(family).Label, PaperMeasure: PaperMeasure(family),
		Folds: len(plan.Splits), Validation: plan.Description,
		Notes: slices.Concat(plan.Notes, notes(methods, s)),
	}}
	return r.complete(ctx, methods)
}

func (r *run) complete(ctx context.Context, methods []Method) (*Comparison, error) {
	r.Total = len(methods) * (1 + len(r.splits))
	for _, m := range methods {
		r.Results = append(r.Results, Result{Name: m.Name, Title: m.Title, Kind: m.Kind})
	}
	r.publish()
	for _, stage := range []func(context.Context, Method, *Result) error{r.fitAll, r.validate} {
		for k, m := range methods {
			if err := r.attempt(ctx, stage, m, &r.Results[k]); err != nil {
				return nil, err
			}
		}
	}
	return r.snapshot(), nil
}

func notes(methods []Method, s engine.Settings) (notes []string) {
	if slices.ContainsFunc(methods, func(m Method) bool { return m.Kind == Merged }) {
		notes = append(notes, fmt.Sprintf("A merged method takes %d features from X and Z side by side. "+
			"The paper scores each half of its predictor alone, which handicaps it.", s.Size[engine.X]+s.Size[engine.Z]))
	}
	if slices.ContainsFunc(methods, func(m Method) bool { return m.Key == "score" }) {
		notes = append(notes, "SCoRe's penalty is set to reach the same size, which can shrink it hard. "+
			"A lasso usually predicts best with more features.")
	}
	return append(notes,
		"CCV and the paper's MSE fall as samples are added, so their training and held-out figures do not compare.",
		"No method is tuned here: another size or ridge can change their order.")
}

// run is a comparison in the making.
type run struct {
	Comparison
	design *engine.Design
	splits []validate.Split
	folds  []*engine.Design // made when first needed, so that the curves come sooner

	observe   func(*Comparison)
	published time.Time
}

// snapshot can share the curves, because they only grow at their ends.
func (r *run) snapshot() *Comparison {
	c := r.Comparison
	c.Results = slices.Clone(c.Results)
	for k := range c.Results {
		c.Results[k].Curve = slices.Clip(c.Results[k].Curve)
	}
	return &c
}

func (r *run) publish() {
	if r.observe != nil {
		r.observe(r.snapshot())
		r.published = time.Now()
	}
}

// attempt runs a stage for one method, and returns an error only if the run was cancelled.
func (r *run) attempt(ctx context.Context, stage func(context.Context, Method, *Result) error, m Method, result *Result) error {
	if result.State == Failed {
		return nil
	}
	// Whatever fails, the count ends where it would have.
	finished := r.Done + len(r.splits)
	if result.State == Waiting {
		finished++
	}
	err := stage(ctx, m, result)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if err != nil {
		result.State, result.Err, r.Done = Failed, err, finished
	} else {
		r.Done++
	}
	r.publish()
	return nil
}

func (r *run) fitAll(ctx context.Context, m Method, result *Result) error {
	fit, err := m.Fit(ctx, r.design, r.Settings, func(p Point) {
		result.Curve = append(result.Curve, p)
		if time.Since(r.published) >= snapshotInterval {
			r.publish()
		}
	})
	if err != nil {
		return err
	}
	result.Iterations, result.Stop, result.Elapsed, result.Selected = fit.Iterations, fit.Stop, fit.Elapsed, fit.Selected
	scored := fit.score(r.design.Data())
	result.Training, result.Measures.Training = scored.judge(r.design.Rows())
	result.State = Fitted
	if m.Kind == Merged && metrics.Correlation(scored.halves[engine.X], scored.halves[engine.Z], nil, 1) < cancelling {
		r.Notes = append(slices.Clip(r.Notes), m.Name+"'s halves nearly cancel, as when it takes near copies "+
			"from X and Z with opposite signs. A larger ridge prevents that.")
	}
	return nil
}

// validate leaves its last fit for attempt to count, along with the result.
func (r *run) validate(ctx context.Context, m Method, result *Result) error {
	if err := r.makeFolds(ctx); err != nil {
		return err
	}
	data := r.design.Data()
	var folds []metrics.Fold
	var errors []Errors
	for k, split := range r.splits {
		if k > 0 {
			r.Done++
			r.publish()
		}
		fit, err := m.Fit(ctx, r.folds[k], r.Settings, nil)
		if err != nil {
			return fmt.Errorf("%s: %w", split.Name, err)
		}
		scored := fit.score(data)
		heldOut, _ := scored.judge(split.Test)
		folds = append(folds, metrics.Fold{Train: split.Train, Test: split.Test, Score: scored.whole})
		errors = append(errors, heldOut)
	}
	estimate, loss := metrics.HeldOut(data.Outcome, data.Weights, folds), metrics.Loss(r.Family)
	result.HeldOut, result.Measures.HeldOut = Mean(errors), estimate.Pooled
	result.HeldOut.Whole, result.Spread = estimate.Pooled.Of(loss), estimate.Spread.Of(loss)
	result.State = Validated
	for _, caveat := range metrics.Caveats(r.Family, estimate) {
		if note := "Warning: " + caveat + "."; !slices.Contains(r.Notes, note) {
			r.Notes = append(slices.Clip(r.Notes), note)
		}
	}
	return nil
}

func (r *run) makeFolds(ctx context.Context) (err error) {
	if r.folds != nil {
		return nil
	}
	rows := make([][]int, len(r.splits))
	for k, split := range r.splits {
		rows[k] = split.Train
	}
	r.folds, err = r.design.Subsets(ctx, rows)
	return err
}
