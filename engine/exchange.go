package engine

import (
	"math"
	"slices"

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
	// A thorough search may do this much work, which is a few tenths of a second,
	// or as much as this many passes over the features if that is more.
	thoroughWork, thoroughPasses = 5e8, 8
	// A quick one may do this share of it.
	quickShare = 16
	// An exchange must gain this share of f at θ = 0. Below perfectShare of it, nothing is left to gain.
	gainShare, perfectShare = 1e-10, 1e-6
)

// exchange swaps features in and out for as long as f falls and the allowance
// lasts. GPNA resumes after each success, so it ends on a surveyed point.
func (r *run) exchange(stop Stop) Stop {
	if r.options.Search == SearchNone {
		return stop
	}
	features := 0
	for _, view := range r.views {
		features += view.Cols()
	}
	allowance := max(thoroughWork, thoroughPasses*r.n*features*r.width)
	if r.options.Search == SearchQuick {
		allowance /= quickShare
	}
	r.workLimit = r.work + allowance
	batch := (slices.Max(r.sizes) + 1) / 2
	for r.mayWork() && !r.spent() && r.at.objective > perfectShare*r.nullObjective {
		target := r.at.objective - gainShare*math.Abs(r.nullObjective)
		var better *point
		if batch > 0 {
			if better = r.splice(batch, target); better == nil {
				batch /= 2
				continue
			}
		} else if r.options.Search == SearchThorough {
			better = r.swap(target)
		}
		if better == nil {
			break
		}
		r.advance(Step{Iteration: Iteration{Kind: ExchangeStep}, Size: firstTwo(r.problem, r.sizes)}, r.watched, r.at, better)
		stop = r.descend()
	}
	return stop
}

func (r *run) mayWork() bool { return r.work < r.workLimit && !r.cancelled() }

// splice adds the steepest outsiders, solves, drops as many of the least useful
// features and solves again. The largest view takes in batch features, and the
// others their shares. It returns nil unless f falls below target.
func (r *run) splice(batch int, target float64) *point {
	size, largest := r.sizes, slices.Max(r.sizes)
	columns := make([][]int, len(r.views))
	for v := range columns {
		count := (batch*size[v] + largest - 1) / largest
		columns[v] = colset.Union(r.at.columns[v], r.outsiders(r.watched[v], r.at.columns[v], count))
	}
	widened := r.supportOf(columns)
	wide, _ := r.roughNewton(r.evaluate(widened, r.at.carry(r.at.theta, widened)))
	narrow := r.truncate(wide.support, wide.theta, size)
	if narrow.hasColumns(r.at.columns) {
		return nil
	}
	return r.beat(narrow, target)
}
