package engine

import (
	"math"
	"slices"
	"time"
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

	watched [2][]int // the features nearest to entering, where a warm start looks first
}

// ViewFit is one view's predictor.
type ViewFit struct {
	// Intercept is in the data's own units. Where no intercept is fitted, it is
	// the constant that centring the features leaves behind.
	Intercept  float64
	Selected   []Coefficient // by ascending column
	Covariates []Coefficient // one for each covariate, in order
	// Next is the unselected column with the steepest gradient, or −1 if there is none.
	Next int
}

// Coefficient is one column's part in a predictor.
type Coefficient struct {
	Column int     // counted from 0
	Value  float64 // for one unit of the column as it was given
	Scaled float64 // θ, on the scaled column
	// Mean and SD are of the training rows. Mean fills missing values, and
	// Value·SD is the effect per standard deviation.
	Mean, SD float64
}

// Support returns the selected columns, ascending.
func (v ViewFit) Support() []int {
	columns := make([]int, len(v.Selected))
	for k, c := range v.Selected {
		columns[k] = c.Column
	}
	return columns
}

// Score returns η, without any offset, for every row of features.
// Covariates may be nil if the fit has none.
func (v ViewFit) Score(features, covariates *Matrix) []float64 {
	score := slices.Repeat([]float64{v.Intercept}, features.Rows())
	add := func(m *Matrix, coefficients []Coefficient) {
		for _, c := range coefficients {
			for i, x := range m.Column(c.Column) {
				if math.IsNaN(x) {
					x = c.Mean
				}
				score[i] += c.Value * x
			}
		}
	}
	add(features, v.Selected)
	add(covariates, v.Covariates)
	return score
}

// Scores returns η₁ and η₂ for every sample of data, held-out ones included.
func (f *Fit) Scores(data *Data) (scores [2][]float64) {
	for _, v := range Views() {
		scores[v] = f.Views[v].Score(data.Views[v], data.Covariates)
	}
	return scores
}

// Blend combines the two views' scores as Intercept + Weight[X]·η₁ + Weight[Z]·η₂.
type Blend struct {
	Intercept float64
	Weight    [2]float64
}

// Blend returns (a·η₁ + b·η₂)/(a + b), which serves until tuning has learned a better one.
func (f *Fit) Blend() Blend {
	a, b := f.Settings.Weight[X].Value, f.Settings.Weight[Z].Value
	return Blend{Weight: [2]float64{a / (a + b), b / (a + b)}}
}

// Combine returns the combined score of each sample.
func (b Blend) Combine(scores [2][]float64) []float64 {
	combined := make([]float64, len(scores[X]))
	for i := range combined {
		combined[i] = b.Intercept + b.Weight[X]*scores[X][i] + b.Weight[Z]*scores[Z][i]
	}
	return combined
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
	Smallest, Steepest [2]float64
}
