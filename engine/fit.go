package engine

import (
	"slices"
	"time"

	"github.com/gpna/gpna/engine/internal/perview"
)

// Fit is a solver's answer, or its current point while Stop is Running.
// It is immutable, so goroutines may share it.
type Fit struct {
	Family    Family
	Settings  Settings // resolved
	Views     [2]ViewFit
	Objective float64

	// Initial is f at the (feasible) starting point, and Trace has one entry for
	// the end of each iteration after it.
	Initial float64
	Trace   []Iteration
	// Tolerance is the line that Iteration.Gradient has to get below.
	Tolerance float64
	Stop      Stop
	// Certificate is zero while Stop is Running.
	Certificate Certificate
	Warnings    []string

	Warm   bool   // it started from another fit
	Search Search // how hard exchanges were tried
	// First is the time until GPNA first converged at the requested sizes, or 0
	// before then. Elapsed is the whole time. Neither includes NewDesign.
	First, Elapsed time.Duration

	// More holds the views after the first two.
	//
	// Deprecated: use View or Predictors, which reach every view.
	More     []ViewFit
	Cautions []Warning // what Warnings puts into words

	learned *Blend          // or nil
	batches *batches        // of its Design
	budget  int             // of its Options
	watched [MaxViews][]int // the features nearest to entering, where a warm start looks first
}

// NumViews returns the number of views, those left out included.
func (f *Fit) NumViews() int { return f.Settings.NumViews() }

// View returns one view's predictor.
func (f *Fit) View(v View) ViewFit { return perview.At(f.Views, f.More, v) }

// Predictors returns every view's predictor.
func (f *Fit) Predictors() []ViewFit { return slices.Concat(f.Views[:], f.More)[:f.NumViews()] }

// SetPredictors gives a Fit that is being built its views.
func (f *Fit) SetPredictors(predictors []ViewFit) {
	f.Views, f.More = perview.Split(predictors)
	f.Settings.setNumViews(len(predictors))
}

// SetCautions gives a Fit that is being built its warnings, both typed and in words.
func (f *Fit) SetCautions(cautions []Warning) {
	f.Cautions, f.Warnings = slices.Clone(cautions), nil
	for k := range f.Cautions {
		f.Cautions[k].family, f.Cautions[k].views = f.Family, f.NumViews()
		f.Warnings = append(f.Warnings, f.Cautions[k].String())
	}
}

// StepKind is the last move that an iteration accepted.
type StepKind int

// The kinds of iteration.
const (
	GradientStep StepKind = iota // a gradient projection alone
	NewtonStep                   // a gradient projection, then an accepted Newton step
	ExchangeStep                 // features swapped, and the new support solved
)

// String returns "gradient", "newton" or "exchange".
func (k StepKind) String() string { return [...]string{"gradient", "newton", "exchange"}[k] }

// Iteration is the state at the end of one iteration.
type Iteration struct {
	Kind      StepKind
	Objective float64
	Alpha     float64 // the accepted step size; 0 if no gradient step was taken
	Gradient  float64 // the norm of ∇f on the support: the paper's tol
}

// Stop is why a solver stopped.
type Stop string

// The reasons for stopping. A cancelled fit returns its context's error instead.
const (
	Running        Stop = "running"
	Converged      Stop = "converged"
	IterationLimit Stop = "iteration limit"
	Stalled        Stop = "stalled" // no step lowers f, yet the gradient is above the tolerance
	// Averaged marks a model that tuning has put together from many fits. It does not minimise f.
	Averaged Stop = "averaged"
)

// Certificate is the α-stationarity check of Lemma 3.1, made against every feature.
type Certificate struct {
	// Gradient is the norm of ∇f on the support, which is 0 at a stationary point.
	Gradient float64
	// Alpha is the largest α for which the point is α-stationary: the least, over
	// the views, of Smallest/Steepest. It is +Inf when no outsider has a gradient,
	// and 0 when one does although its view has room.
	Alpha float64
	// Smallest is the least |θ| on each view's support, and Steepest the greatest |∇f| off it.
	Smallest, Steepest         [2]float64
	MoreSmallest, MoreSteepest [MaxViews - 2]float64 // of the views after Z
}

// Of returns one view's Smallest and Steepest.
func (c Certificate) Of(v View) (smallest, steepest float64) {
	return perview.At(c.Smallest, c.MoreSmallest[:], v), perview.At(c.Steepest, c.MoreSteepest[:], v)
}
