package engine

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/vec"
)

// run is one solver's progress on one problem.
type run struct {
	*problem
	options   Options
	warm      bool
	tolerance float64
	// nullObjective is f with no features, which sets the scale of a worthwhile gain.
	nullObjective float64
	workLimit     int

	at *point
	watchList

	initial float64
	trace   []Iteration
	began   time.Time
	first   time.Duration
}

func newRun(p *problem, o Options, began time.Time) *run {
	r := &run{problem: p, options: o, began: began, tolerance: cmp.Or(p.settings.Tol, paperTol)}
	if s := p.settings; s.Solver == Refined {
		// A very large weight makes rounding error in the gradient as large.
		total := 0.0
		for _, view := range p.views {
			total += view.Weight.Value
		}
		floor := rounding * p.unit * (total + s.Agreement.Value)
		r.tolerance = max(cmp.Or(s.Tol, refinedTol)*p.gradientUnit(), floor)
	}
	return r
}

// gradientUnit is the size of a typical gradient in the view with least weight.
func (p *problem) gradientUnit() float64 {
	least := math.Inf(1)
	for _, view := range p.views {
		least = min(least, view.Weight.Value)
	}
	return 2 * least * p.unit
}

// spent reports whether the solver may take no further iteration.
func (r *run) spent() bool { return len(r.trace) >= r.settings.MaxIter || r.cancelled() }

// withinTolerance judges a point from which no step can be made. Unless the
// user has set the tolerance, it forgives the little gradient that Refined
// cannot remove from nearly dependent columns.
func (r *run) withinTolerance() bool {
	gradient := vec.Norm(r.differentiate(r.at).gradient)
	return gradient <= r.tolerance || r.settings.Solver == Refined && r.settings.Tol == 0 && gradient <= 1e3*r.tolerance
}

func (r *run) markFirst() { r.first = max(time.Since(r.began), 1) }

// advance ends an iteration that saw the given gradients and went by way of u
// to next. It tells the observers.
func (r *run) advance(step Step, seen []candidates, u, next *point) {
	before := r.at
	r.at = r.differentiate(next)
	r.forgetAllBut(r.at)
	if r.cancelled() {
		return
	}
	step.Objective, step.Gradient = next.objective, vec.Norm(next.gradient)
	if step.Newton.Accepted {
		step.Kind = NewtonStep
	}
	if last := len(step.Trials) - 1; last >= 0 && step.Trials[last].Accepted {
		step.Alpha = step.Trials[last].Alpha
	}
	r.trace = append(r.trace, step.Iteration)
	if r.options.Explain != nil {
		step.Number, step.Before, step.Sigma = len(r.trace), before.objective, sigma
		for v, view := range r.views {
			if view.id <= Z {
				step.Entries[view.id] = stepEntries(v, step.Kind, seen[v], before, u, next)
			}
		}
		r.options.Explain(step)
	}
	if r.options.Observe != nil {
		r.options.Observe(r.snapshot(Running))
	}
}

func stepEntries(v int, kind StepKind, watched candidates, before, u, next *point) []StepEntry {
	columns := colset.Union(watched.columns, next.columns[v])
	entries := make([]StepEntry, len(columns))
	for k, j := range columns {
		entries[k] = StepEntry{Column: j, Theta: before.coefficient(v, j), Projected: u.coefficient(v, j), After: next.coefficient(v, j)}
		if at, found := slices.BinarySearch(watched.columns, j); found && kind != ExchangeStep {
			entries[k].Gradient = scalarOf(watched.gradient[at*next.width:][:next.width])
		}
	}
	return entries
}
