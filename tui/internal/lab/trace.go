package lab

import (
	"context"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"

	"github.com/gpna/gpna/engine"
)

// Method is an algorithm whose iterations can be followed.
type Method int

// The methods.
const (
	Paper   Method = iota // the engine's, which is Algorithm 1 if t = 0
	Refined               // the engine's default
	Plain                 // textbook iterative hard thresholding: θ ← Π(θ − ∇f/L_f)
)

// Trace is a fit, with the account of its iterations.
type Trace struct {
	Method Method
	Steps  []engine.Step
	Fit    *engine.Fit
	// Lipschitz is L_f, or +Inf if the family has no bound.
	Lipschitz float64
	Warm      bool // the steps set out from another fit
	// Bridged says that the last step is not the solver's: it leads from the end of a cold start to the Fit.
	Bridged bool
}

// Record makes a cold fit.
func Record(ctx context.Context, d *engine.Design, s engine.Settings) (t Trace, err error) {
	fitter := engine.NewFitter(d)
	if err := t.extend(ctx, fitter, s, engine.Options{}); err != nil {
		return t, err
	}
	t.Lipschitz, err = fitter.Lipschitz(ctx, s)
	return t, err
}

// extend makes a fit, and adds its steps.
func (t *Trace) extend(ctx context.Context, fitter *engine.Fitter, s engine.Settings, o engine.Options) (err error) {
	if s.Solver != engine.Paper {
		t.Method = Refined
	}
	o.Explain = func(step engine.Step) {
		step.Number = len(t.Steps) + 1
		t.Steps = append(t.Steps, step)
	}
	t.Fit, err = fitter.Fit(ctx, s, o)
	return err
}

// Retrace returns steps that end exactly on a given fit. They are those of a cold start if that gets there,
// or else those of a warm start from the fit before, which may be nil. Failing both, as an average
// of many fits does, they are the cold start's and one more.
func Retrace(ctx context.Context, d *engine.Design, fit, before *engine.Fit) (t Trace, err error) {
	fitter := engine.NewFitter(d)
	if err := t.extend(ctx, fitter, fit.Settings, engine.Options{Search: fit.Search}); err != nil {
		return t, err
	}
	if before != nil && !sameFit(t.Fit, fit) {
		// The explorer converges first, and only then tries exchanges.
		warm := Trace{Warm: true}
		err := warm.extend(ctx, fitter, fit.Settings, engine.Options{Start: before, Search: engine.SearchNone})
		if err == nil && !sameFit(warm.Fit, fit) {
			err = warm.extend(ctx, fitter, fit.Settings, engine.Options{Start: warm.Fit, Search: fit.Search})
		}
		if err == nil && sameFit(warm.Fit, fit) { // an error means that the fit before does not suit these data
			t = warm
		}
	}
	if t.Bridged = !sameFit(t.Fit, fit); t.Bridged {
		t.Steps = append(t.Steps, bridge(t.Fit, fit, len(t.Steps)+1))
	}
	t.Fit = fit
	t.Lipschitz, err = fitter.Lipschitz(ctx, fit.Settings)
	return t, err
}

func sameFit(a, b *engine.Fit) bool {
	const rounding = 1e-9
	differs := func(v engine.View) bool { return !slices.Equal(a.View(v).Support(), b.View(v).Support()) }
	return scalar.EqualWithinAbsOrRel(a.Objective, b.Objective, rounding*math.Abs(a.Initial), rounding) &&
		!slices.ContainsFunc(engine.EachView(a.NumViews()), differs)
}

func bridge(from, to *engine.Fit, number int) engine.Step {
	step := engine.Step{Number: number, Size: to.Settings.Size, Before: from.Objective}
	step.Iteration = engine.Iteration{Kind: engine.ExchangeStep, Objective: to.Objective, Gradient: to.Certificate.Gradient}
	for v := range step.Entries {
		entries := map[int]engine.StepEntry{}
		for _, c := range from.Views[v].Selected {
			entries[c.Column] = engine.StepEntry{Column: c.Column, Theta: c.Scaled, Projected: c.Scaled}
		}
		for _, c := range to.Views[v].Selected {
			e := entries[c.Column]
			e.Column, e.After = c.Column, c.Scaled
			entries[c.Column] = e
		}
		for _, j := range slices.Sorted(maps.Keys(entries)) {
			step.Entries[v] = append(step.Entries[v], entries[j])
		}
	}
	return step
}

// Solve runs a method from θ = 0, with at most s features.
func (p Problem) Solve(ctx context.Context, method Method, s int) (t Trace, err error) {
	d, err := p.Design(ctx)
	if err != nil {
		return t, err
	}
	settings := p.Settings(s)
	if method == Refined {
		settings.Solver = engine.Refined
	}
	if method != Plain {
		return Record(ctx, d, settings)
	}
	fitter := engine.NewFitter(d)
	if t.Lipschitz, err = fitter.Lipschitz(ctx, settings); err != nil {
		return t, err
	}
	theta := make([]float64, len(p.Columns))
	t.Method, t.Steps = Plain, p.plainSteps(theta, s, 1/t.Lipschitz)
	t.Fit, err = fitter.EvaluatePredictors(ctx, settings, predictors(theta))
	return t, err
}

// Plain stops as Algorithm 1 does.
const (
	plainTolerance  = 1e-4
	plainIterations = 1000
)

// plainSteps repeats θ ← Π(θ − α∇f), in place, until the gradient vanishes on the support.
func (p Problem) plainSteps(theta []float64, s int, alpha float64) (steps []engine.Step) {
	for len(steps) < plainIterations {
		gradient, moved := p.Gradient(theta), p.Downhill(theta, alpha)
		u := Hard(moved, s)
		step := engine.Step{Number: len(steps) + 1, Size: [2]int{s}, Before: p.Loss(theta)}
		step.Alpha, step.Objective, step.Gradient = alpha, p.Loss(u), floats.Norm(engine.Pick(p.Gradient(u), Support(u)), 2)
		step.Trials = []engine.Trial{{
			Alpha: alpha, Length: [2]float64{alpha}, Threshold: [2]float64{Cut(moved, s)}, Objective: step.Objective, Accepted: true,
		}}
		for j := range theta {
			entry := engine.StepEntry{Column: j, Theta: theta[j], Gradient: gradient[j], Projected: u[j], After: u[j]}
			step.Entries[engine.X] = append(step.Entries[engine.X], entry)
		}
		steps = append(steps, step)
		copy(theta, u)
		if step.Gradient <= plainTolerance {
			break
		}
	}
	return steps
}

// Point is one view's coefficients at each stage of an iteration.
type Point struct {
	Theta, Gradient, Projected, After []float64
}

// PointOf spreads a step's entries for X over all of its features.
func PointOf(step engine.Step, features int) Point {
	zeros := func() []float64 { return make([]float64, features) }
	p := Point{zeros(), zeros(), zeros(), zeros()}
	for _, e := range step.Entries[engine.X] {
		j := e.Column
		p.Theta[j], p.Gradient[j], p.Projected[j], p.After[j] = e.Theta, e.Gradient, e.Projected, e.After
	}
	return p
}
