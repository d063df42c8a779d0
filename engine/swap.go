package engine

import (
	"fmt"
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/tableau"
)

const (
	// The pool of features that may be swapped in holds at most this many values
	// of each view, and costs at most this share of a thorough search to set up.
	poolValues, poolShare = 1 << 19, 40
	// patience is how many swaps in a row the tabu search may make without a gain.
	patience = 150
	// trialSubsets is how many of the model's favourites are tried on a loss that is not quadratic.
	// At most fromEach of them move the same feature.
	trialSubsets, fromEach = 40, 4
)

// swapSearch looks for a better support on f's second-order model, where the
// effect of every single swap is known exactly, and tests what it finds on f.
type swapSearch struct {
	*run
	pool   support
	slots  []tableau.Slot
	rows   [][]float64 // of H, as far as they have been formed
	used   []bool      // by row
	blocks []float64   // of H, on each term of the pool
	target float64
	tried  map[string]bool
}

// swap returns a point below target that single swaps lead to, or nil.
func (r *run) swap(target float64) *point {
	s := swapSearch{run: r, pool: r.swapPool(), target: target, tried: map[string]bool{fmt.Sprint(r.at.columns): true}}
	if s.pool.size() == r.at.size() || !s.setUp() {
		return nil
	}
	if r.width > 1 { // a feature has a row of coefficients, which the tabu search cannot move
		return s.firstBetter(r.tableau.RowNeighbours(r.ctx, trialSubsets, fromEach, r.width, s.blocks))
	}
	if r.family.quadratic { // the model is f itself
		return s.firstBetter(tableau.Best(s.walk(patience), 1))
	}
	neighbours := r.tableau.Neighbours(trialSubsets, fromEach)
	// The model is trusted less the further it has led, so fall back by halves.
	var downhill []tableau.Subset
	for path := s.walk(0); len(path) > 0; path = path[:len(path)/2] {
		downhill = append(downhill, path[len(path)-1])
	}
	if better := s.firstBetter(append(downhill, neighbours...)); better != nil {
		return better
	}
	return s.firstBetter(tableau.Best(s.walk(patience), trialSubsets))
}

// swapPool returns the support with as many of the steepest outsiders as are affordable.
func (r *run) swapPool() support {
	affordable := min(poolValues, thoroughWork/poolShare*gramSpeedup/max(2, len(r.views))/max(1, r.at.size())) / r.n
	columns := make([][]int, len(r.views))
	for v := range columns {
		count := max(affordable, r.sizes[v]/2, 8)
		if r.width > 1 { // with no walk to take it further, the search has use only for the nearest
			count = watchSize(r.sizes[v])
		}
		var outsiders []int
		if count <= watchSize(r.sizes[v]) {
			outsiders = r.outsiders(r.watched[v], r.at.columns[v], count)
		} else {
			r.work += r.surveyCost(v)
			outsiders = r.steepest(r.at, v, r.views[v].Scaled, count)
		}
		columns[v] = colset.Union(r.at.columns[v], outsiders)
	}
	return r.supportOf(columns)
}

// setUp loads the tableau with the model around the current point. It reports false if that cannot be afforded.
func (s *swapSearch) setUp() bool {
	s.makeSlots()
	m, n := len(s.slots), s.pool.size()
	s.work += 2 * m * m * n
	if s.width > 1 {
		s.work += 3 * s.width * m * (n - m) / len(s.views)
	}
	if !s.mayWork() {
		return false
	}
	s.differentiate(s.at)
	var inside []int
	for _, slot := range s.slots {
		if slot.Variable != tableau.Empty {
			inside = append(inside, slot.Variable)
		}
	}
	slices.Sort(inside)
	s.rows, s.used = make([][]float64, n), make([]bool, n)
	s.formRows(inside)

	// The tableau wants the model's gradient at 0, which is ∇f − H·θ.
	theta, gradient := s.at.carry(s.at.theta, s.pool), make([]float64, n)
	s.eachView(s.pool, 0, func(v int) { s.onTerms(s.pool, v, gradient, s.at.residual[v], theta) })
	for _, variable := range inside {
		kernel.Axpy(gradient, -theta[variable], s.rows[variable])
		s.used[variable] = true
	}
	s.blocks = s.termCurvatures(s.pool)
	diagonal := make([]float64, n)
	for k := range diagonal {
		diagonal[k] = s.blocks[k*s.width+k%s.width]
	}
	s.tableau.Reset(s.ctx, tableau.Quadratic{Gradient: gradient, Diagonal: diagonal, Row: s.row}, s.slots)
	return !s.cancelled()
}

// formRows forms the rows of H for some ascending variables.
func (s *swapSearch) formRows(variables []int) {
	n := s.pool.size()
	block := make([]float64, len(variables)*n)
	s.hessianRows(block, s.pool, variables, false)
	for k, variable := range variables {
		s.rows[variable] = block[k*n:][:n]
	}
}

// row returns a row of H. Its work counts when it is first used, however it came to be formed.
func (s *swapSearch) row(variable int) []float64 {
	if !s.used[variable] {
		s.used[variable] = true
		s.differentiate(s.at)
		work := s.work + s.rowsCost(s.pool, 1)
		if s.rows[variable] == nil {
			s.formRows(s.withLikelyRows(variable))
		}
		s.work = work
	}
	return s.rows[variable]
}

// withLikelyRows returns a variable with those of its view that are likeliest to be wanted
// next. Forming a row reads the whole pool, and a few more cost little on top.
func (s *swapSearch) withLikelyRows(variable int) []int {
	const together = 4
	v := 0
	for s.pool.offset(v+1) <= variable {
		v++
	}
	from := s.pool.offset(v)
	promise := make([]float64, s.pool.offset(v+1)-from)
	for k := range promise {
		if s.rows[from+k] == nil {
			promise[k] = s.tableau.Promise(from + k)
		}
	}
	promise[variable-from] = math.Inf(1)
	wanted := s.largestNonzero(promise, together)
	for k := range wanted {
		wanted[k] += from
	}
	return wanted
}

// makeSlots gives each view a row of slots for every feature that it may have. Free
// terms and pinned features come first, so that they are never the ones found redundant.
func (s *swapSearch) makeSlots() {
	var open []tableau.Slot
	for v, view := range s.views {
		from, features := s.pool.offset(v), len(s.pool.columns[v])
		to := from + features*s.width
		for k := range len(s.basis.free) * s.width {
			s.slots = append(s.slots, tableau.Slot{Variable: to + k})
		}
		for k := from; k < to; k++ {
			if j := s.pool.termOf(v, k-from).column; colset.Contains(view.Pinned, j) {
				s.slots = append(s.slots, tableau.Slot{Variable: k})
			} else if colset.Contains(s.at.columns[v], j) {
				open = append(open, tableau.Slot{Variable: k, From: from, To: to})
			}
		}
		for range min(s.room(v), features-len(s.at.columns[v])) * s.width {
			open = append(open, tableau.Slot{Variable: tableau.Empty, From: from, To: to})
		}
	}
	s.slots = append(s.slots, open...)
}

// walk goes on with the tabu search for as long as half the remaining allowance pays for.
func (s *swapSearch) walk(patience int) []tableau.Subset {
	m, n := len(s.slots), s.pool.size()
	cost := 6 * m * n
	limits := tableau.Limits{Swaps: (s.workLimit - s.work) / 2 / (cost + n*s.n), Patience: patience, Noise: s.at.objective - s.target}
	path := s.tableau.Walk(s.ctx, limits)
	s.work += cost * len(path)
	return path
}

// firstBetter tests subsets on f in turn, and returns the first that gets below the target.
func (s *swapSearch) firstBetter(subsets []tableau.Subset) *point {
	for k, subset := range subsets {
		if k > 0 && !s.mayWork() {
			break
		}
		theta := make([]float64, s.pool.size())
		for slot, variable := range subset.Variables {
			if variable != tableau.Empty {
				theta[variable] = subset.Theta[slot]
			}
		}
		start := s.truncate(s.pool, theta, s.sizes)
		if key := fmt.Sprint(start.columns); !s.tried[key] {
			s.tried[key] = true
			if better := s.beat(start, s.target); better != nil {
				return better
			}
		}
		s.forgetAllBut(s.at)
	}
	return nil
}
