package engine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine/internal/colset"
)

// Search is how hard Refined looks for a better support once GPNA has converged.
type Search int

// The searches, from the most effort to the least.
const (
	SearchThorough Search = iota // batches of exchanges, then single swaps and a tabu search
	SearchQuick                  // a few batches of exchanges
	SearchNone                   // stop where GPNA converges
)

const (
	// A thorough search may do this much work, which is a tenth of a second or two,
	// or as much as this many passes over the features if that is more.
	thoroughWork, thoroughPasses = 3e8, 8
	// A quick one may do this much.
	quickWork, quickPasses = 3.125e7, 0.5
	// An exchange must gain this share of f at θ = 0. Below perfectShare of it, nothing is left to gain.
	gainShare, perfectShare = 1e-10, 1e-6
	// Between batches the gradient on the support need only fall to this share of
	// the steepest outsider's, which is enough to rank the outsiders.
	rankingShare = 0.05
	// manyDropped features are too many to judge together, as each hides what the others add.
	manyDropped = 32
)

// exchange swaps features in and out for as long as f falls and the allowance
// lasts. GPNA resumes after each success, so it ends on a surveyed point.
func (r *run) exchange(stop Stop) Stop {
	if r.options.Search == SearchNone {
		return stop
	}
	r.workLimit = r.work + r.allowance()
	spliced := false
	for batch := (slices.Max(r.sizes) + 1) / 2; batch > 0 && r.mayExchange(); {
		interim := goal{tolerance: max(r.tolerance, rankingShare*r.steepestWatched()), thrifty: true}
		switch better := r.splice(batch, r.target()); {
		case better != nil:
			spliced = true
			r.resume(better, interim)
		case r.surveyedAt != r.at: // only the watch list may be used up, so renew it
			r.descend(goal{tolerance: interim.tolerance})
		default:
			batch /= 2
		}
	}
	if spliced {
		stop = r.descend(r.finalGoal())
	}
	for r.options.Search == SearchThorough && r.mayExchange() {
		better := r.swap(r.target())
		if better == nil {
			break
		}
		stop = r.resume(better, r.finalGoal())
	}
	return stop
}

func (r *run) allowance() int {
	pass := 0.0
	for _, view := range r.views {
		pass += float64(r.n * view.Cols() * r.width)
	}
	if r.options.Search == SearchQuick {
		return int(max(quickWork, quickPasses*pass))
	}
	return int(max(thoroughWork, thoroughPasses*pass))
}

// target is the f that an exchange must get below.
func (r *run) target() float64 { return r.at.objective - gainShare*math.Abs(r.nullObjective) }

// resume moves to the point that an exchange found, and descends from there.
func (r *run) resume(better *point, g goal) Stop {
	r.advance(Step{Iteration: Iteration{Kind: ExchangeStep}, Size: firstTwo(r.problem, r.sizes)}, r.watched, r.at, better)
	return r.descend(g)
}

// steepestWatched returns the least, over the views, of the steepest slope that is being watched.
func (r *run) steepestWatched() float64 {
	least := math.Inf(1)
	for _, watched := range r.watched {
		least = min(least, floats.Norm(watched.gradient, math.Inf(1)))
	}
	return least
}

func (r *run) mayExchange() bool {
	return r.mayWork() && !r.spent() && r.at.objective > perfectShare*r.nullObjective
}

func (r *run) mayWork() bool { return r.work < r.workLimit && !r.cancelled() }

// splice adds the steepest outsiders, solves, drops as many of the least useful
// features and solves again. A large batch is dropped by halves, with a solve
// after each. It returns nil unless f falls below target.
func (r *run) splice(batch int, target float64) *point {
	columns := make([][]int, len(r.views))
	for v, size := range r.sizesPlus(batch) {
		columns[v] = colset.Union(r.at.columns[v], r.outsiders(r.watched[v], r.at.columns[v], size-r.sizes[v]))
	}
	widened := r.supportOf(columns)
	wide, _ := r.roughNewton(r.evaluate(widened, r.at.carry(r.at.theta, widened)))
	for extra := batch; extra >= manyDropped && r.budget == 0; { // a shared budget is met in one cut
		extra /= 2
		wide, _ = r.roughNewton(r.truncate(wide.support, wide.theta, r.sizesPlus(extra)))
	}
	narrow := r.truncate(wide.support, wide.theta, r.sizes)
	if narrow.hasColumns(r.at.columns) {
		return nil
	}
	return r.beat(narrow, target)
}

// sizesPlus returns the sizes, with extra features in the largest view and their shares in the others.
func (r *run) sizesPlus(extra int) []int {
	sizes, largest := slices.Clone(r.sizes), slices.Max(r.sizes)
	for v, size := range sizes {
		sizes[v] += (extra*size + largest - 1) / largest
	}
	return sizes
}
