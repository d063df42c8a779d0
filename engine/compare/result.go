// Package compare runs both GPNA solvers beside the paper's other methods, on
// the same samples, folds and settings, and scores them all the same way.
package compare

import (
	"time"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
)

// Comparison is every method's result so far. It is immutable, so goroutines
// may share it.
type Comparison struct {
	Family   engine.Family
	Settings engine.Settings // resolved

	// Results has the methods that suit the outcome, GPNA's solvers first. Their
	// order is fixed from the first snapshot on.
	Results []Result
	Skipped []Skipped

	// Measure names Errors.Whole, such as "RMSE" or "log loss". PaperMeasure
	// names Errors.Paper, and is empty for a family that the paper leaves out.
	Measure, PaperMeasure string
	// Folds is the number of fits behind each held-out figure, and Validation a
	// phrase such as "stratified 5-fold cross-validation".
	Folds      int
	Validation string
	// Notes are sentences that a reader of the table needs.
	Notes []string

	// Done counts the finished fits, of Total.
	Done, Total int
}

// Finished reports whether no more is to come.
func (c *Comparison) Finished() bool { return c.Done == c.Total }

// State is how far a method has got.
type State int

// The states. Every method is fitted to all the samples before any is validated.
const (
	Waiting   State = iota // only Name, Title, Kind and any start of Curve are set
	Fitted                 // all but the held-out figures are set
	Validated              // those are set too
	Failed                 // Err says why
)

// Kind is how a method uses the two views.
type Kind string

// The kinds.
const (
	Collaborative Kind = "collaborative" // each view predicts the outcome; the whole is their blend
	Merged        Kind = "merged"        // X and Z side by side; the whole is the sum of the halves
)

// Result is one method's fit to all the samples, and its held-out errors.
type Result struct {
	Name  string // short, such as "GraSP"
	Title string // such as "gradient support pursuit"
	Kind  Kind
	State State
	Err   error

	// Curve starts at the method's starting point, then has a point for each iteration.
	Curve      []Point
	Iterations int
	Stop       engine.Stop
	Elapsed    time.Duration
	Selected   [2][]int // columns, ascending

	Training Errors
	// HeldOut pools Whole over the folds, as cross-validation does. The paper's
	// measures are means over the folds.
	HeldOut Errors
	// Spread is the standard deviation of HeldOut.Whole between folds, or its
	// standard error if there is only one.
	Spread float64
	// Measures has every measure of the family, for the whole predictor.
	Measures struct{ Training, HeldOut metrics.Values }
}

// Iterates returns Curve as columns, without the starting point, which has no place on a log axis.
func (r Result) Iterates() (iterations, seconds, losses []float64) {
	for k, p := range r.Curve {
		if k > 0 {
			iterations, seconds, losses = append(iterations, float64(k)), append(seconds, p.Elapsed.Seconds()), append(losses, p.Loss)
		}
	}
	return iterations, seconds, losses
}

// CurveLabel describes Point.Loss, for the axis of a plot.
const CurveLabel = "training loss of the whole predictor"

// Point is a method's state at the end of an iteration.
type Point struct {
	// Loss is ℓ/n of the whole predictor on the training samples. Each method
	// minimises an objective of its own, so this is what can share an axis. It
	// need not fall at every step, and the lowest need not predict best.
	Loss    float64
	Elapsed time.Duration
}

// Errors scores a fit on some samples. Lower is better, and NaN is undefined.
type Errors struct {
	Whole float64 // Comparison.Measure, of the whole predictor
	// Paper is the paper's CER or MSE, a sum over the two halves of the predictor.
	// It handicaps a merged method, whose halves were not meant to stand alone.
	Paper float64
	// PaperWhole is the same measure with the whole predictor in place of each half.
	PaperWhole float64
	CCV        float64 // ‖η₁ − η₂‖/n
}

// Skipped is a method that does not suit the outcome.
type Skipped struct {
	Name, Reason string
}
