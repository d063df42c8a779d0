package worker

import (
	"cmp"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/compare"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
)

// Job names a built-in piece of a request's work. Any other is a *Definition.
type Job int

// The jobs, most urgent first. Every request gets Fit, HeldOut and Stability.
const (
	Fit       Job = iota // the fit of the settings, until it is Settled
	Correlate            // the features most like Request.Feature
	Explain              // every step of a cold fit by Request.Solver
	HeldOut              // cross-validation of the settings
	Path                 // the coefficients along Request.Axis
	Compare              // the paper's other methods
	Tune                 // the search over s₁, s₂, c and λ
	Nest                 // nested cross-validation of that search
	Stability            // selection frequencies over subsamples

	jobCount
)

// Request is all that the screen wants to know.
type Request struct {
	Settings engine.Settings // resolved
	// Blend is one that tuning learned. Nil means the fit's own.
	Blend *engine.Blend
	// LearnBlend makes HeldOut learn a blend. Unless there is a Blend, the fit takes that one once it arrives.
	LearnBlend bool
	// NoExchanges settles on the warm refit, which keeps the list of features steady
	// but may leave f above a cold start's. HeldOut and Stability then make no exchanges either.
	NoExchanges bool
	// Given is a model to show as it stands, in place of a new fit. If the settings
	// pin or leave out other features than its own do, it is amended to suit,
	// and then comes back with the sizes that result.
	Given *engine.Fit
	// Procedure is what HeldOut validates. Nil means a fit of the Settings, as the fields above ask for it.
	Procedure *validate.Procedure
	// Judged is the result of HeldOut, if that is already known.
	Judged *validate.Result

	// Also lists further jobs. Nest needs Tune. Treat the slice as immutable.
	Also    []Job
	Feature Feature
	Solver  engine.Solver
	Axis    validate.Axis
	// Inputs holds those of numbered jobs.
	//
	// Deprecated: use Definition.Ask.
	Inputs map[Job]any
	asked  []asking // see Definition.Ask

	// Paused stops all work, and keeps the results so far.
	Paused bool
}

// Search is the one with which to validate the request's settings.
func (r Request) Search() engine.Search {
	if r.NoExchanges {
		return engine.SearchNone
	}
	return engine.SearchThorough
}

// procedure is the request's own, or else the one that its other fields describe.
func (r Request) procedure() validate.Procedure {
	if r.Procedure != nil {
		return *r.Procedure
	}
	p := validate.Procedure{Settings: r.Settings, LearnBlend: r.LearnBlend, Search: r.Search()}
	if !r.LearnBlend {
		p.Blend = r.Blend
	}
	return p
}

func (r Request) takesLearnedBlend() bool { return r.LearnBlend && r.Blend == nil && r.Given == nil }

// Feature is one column of one view.
type Feature struct {
	View   engine.View
	Column int
}

// Stage is how far a fit has come. Each stage keeps the lower objective.
type Stage int

// The stages.
const (
	Solving   Stage = iota // GPNA is still iterating
	Converged              // it has stopped, and exchanges come next
	Refined                // exchanges are done, and a cold start comes next
	Settled                // no worse than a cold start, unless the request has NoExchanges
)

// Fitted is a fit with its performance on the samples that it saw.
type Fitted struct {
	*engine.Fit
	Stage Stage
	// Learned is the request's Blend, or one that HeldOut learned. It is nil otherwise.
	Learned *engine.Blend

	// Combination is the blend behind Score and Combined.
	Combination engine.Blend
	Score       []float64 // combined
	Combined    metrics.Values
	ByView      []ViewResult
	Pairs       []metrics.Pair
	Agreement   float64 // the mean r of the Pairs

	// Terms are the parts of the solver's f. They are zero while it is still iterating.
	Terms engine.Terms
	// Frames are some of the iterations that led here, in order. A Given model has none.
	Frames []Frame

	staged stagedFit // before any learned blend adjusted it

	// Deprecated: use ByView, which has every view.
	ViewScores [2][]float64
	// Deprecated: use ByView, which has every view.
	Alone [2]metrics.Values
}

// Frame is a fit as it stood after one of its iterations.
type Frame struct {
	Fit   *engine.Fit
	Terms engine.Terms
}

// ViewResult is one view's own score of the samples, and its performance.
type ViewResult struct {
	Score    []float64
	Measures metrics.Values
}

// StandIns are the features that subsamples select in place of one, and the share of them that select it or any of those.
type StandIns struct {
	Features []validate.StandIn
	Together float64
}

// Explanation is the account of one cold fit.
type Explanation struct {
	Steps     []engine.Step
	Fit       *engine.Fit
	Lipschitz float64
}

// Snapshot is all that is known so far about one request. It is immutable, and
// each result in it is nil or belongs to that request's settings.
type Snapshot struct {
	ID      uint64 // as Submit returned it
	Request Request

	Fit         *Fitted
	HeldOut     *validate.Result
	Stability   *validate.Stability
	StandIns    map[Feature]StandIns // of the selected features; it comes with Stability
	Path        *validate.Path
	Explanation *Explanation
	Comparison  *compare.Comparison
	Similar     [][]Correlation // to Request.Feature in each view, strongest first
	// Deprecated: use Similar, which has every view.
	Correlated *[2][]Correlation
	// Tuning and Nested do not depend on the sizes, the weights or the ridge.
	Tuning *validate.Tuning
	Nested *validate.Result

	// Jobs has the Status of Fit to Stability. The method of that name knows every job.
	Jobs [jobCount]Status
	// Crash is a panic in a job, with its stack. The worker is of no more use.
	Crash error

	jobs     *builtIns
	queue    []job // those that are wanted, the most urgent first
	statuses map[job]Status
	results  map[job]any
}

// Status returns how far a job has come.
func (s *Snapshot) Status(job Job) Status {
	if 0 <= job && job < jobCount {
		return s.Jobs[job]
	}
	return s.statuses[s.jobs.of(job)]
}

func (s *Snapshot) setStatus(j job, status Status) {
	s.statuses = with(s.statuses, j, status)
	if number := slices.Index(s.jobs[:], j); number >= 0 {
		s.Jobs[number] = status
	}
}

// Status is how far a job has come.
type Status struct {
	validate.Progress // zero if unknown
	Finished          bool
	Err               error // why it finished without a result
}

// Pending says what the most urgent unfinished job is doing, and how far it has
// come. The activity is "" once the worker is idle.
func (s *Snapshot) Pending() (activity string, progress validate.Progress) {
	next := s.next()
	if next == nil {
		return "", progress
	}
	return cmp.Or(next.activity(), "working"), s.statuses[next].Progress
}

// next returns the most urgent job that is wanted and not yet finished, or nil.
func (s *Snapshot) next() job {
	for _, j := range s.queue {
		if !s.statuses[j].Finished {
			return j
		}
	}
	return nil
}
