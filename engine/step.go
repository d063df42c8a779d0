package engine

import "slices"

// Step is the full account of one iteration, as the solver made it.
//
// Its θ and ∇f are in the solver's own coordinates. Those are the scaled
// features, except that Refined always works on standardised ones. It follows
// the first two views only, and for several classes gives the norms of rows.
type Step struct {
	Iteration         // what the trace records
	Number    int     // counted from 1
	Size      [2]int  // the sizes in force; a cold Refined fit reaches s through smaller ones
	Before    float64 // f at the start
	Sigma     float64 // the σ of both descent tests

	// Entries holds each view's support and its steepest outsiders, by ascending
	// column. Every column that a trial could keep is among them.
	Entries [2][]StepEntry
	// Trials are the backtracking trials in order. An exchange has none.
	Trials []Trial
	Switch Switch
	Newton NewtonTrial
}

// StepEntry follows one feature through an iteration.
type StepEntry struct {
	Column    int
	Theta     float64 // θᵏ
	Gradient  float64 // ∇f(θᵏ); 0 in an exchange
	Projected float64 // uᵏ, after the accepted trial; θᵏ if there was none
	After     float64 // θᵏ⁺¹
}

// Trial is one step size tried by the line search.
type Trial struct {
	Alpha float64
	// Length multiplies each view's gradient. It is α for Paper; Refined divides
	// α by the view's curvature.
	Length [2]float64
	// Threshold is the least magnitude of θ − Length·∇f that each view kept.
	Threshold [2]float64
	Objective float64 // f at the projected point
	Required  float64 // the most that the descent test allows
	Accepted  bool
}

// Switch is the test of whether to try a Newton step.
type Switch struct {
	SameSupport [2]bool    // Γ(θᵏ) = Γ(uᵏ), in each view
	Gradient    [2]float64 // ‖∇ⱼf(uᵏ)‖; Refined takes it over the features it is watching
	Epsilon     float64
	// Overdue is Refined's safeguard: it tries Newton, whatever the conditions
	// say, when the last iteration had none or the line search found nothing.
	Overdue bool
}

// Conditions returns the paper's four conditions, in its order.
func (s Switch) Conditions() [4]bool {
	flatX, flatZ := s.Gradient[X] < s.Epsilon, s.Gradient[Z] < s.Epsilon
	return [4]bool{
		s.SameSupport[X] && s.SameSupport[Z],
		flatX && s.SameSupport[Z],
		flatZ && s.SameSupport[X],
		flatX && flatZ,
	}
}

// switchTest makes that test on the way from θ to u. For any number of views it
// asks that each has kept its support or has a gradient below ϵ, which for two
// is the paper's four conditions.
func (p *problem) switchTest(theta, u *point, gradient []float64, epsilon float64) (s Switch, on bool) {
	same := make([]bool, len(p.views))
	on = true
	for v := range same {
		same[v] = slices.Equal(theta.columns[v], u.columns[v])
		on = on && (same[v] || gradient[v] < epsilon)
	}
	return Switch{SameSupport: firstTwo(p, same), Gradient: firstTwo(p, gradient), Epsilon: epsilon}, on
}

// firstTwo picks X's and Z's values from those of a problem's views.
func firstTwo[T any](p *problem, values []T) (pair [2]T) {
	for v, view := range p.views {
		if view.id <= Z {
			pair[view.id] = values[v]
		}
	}
	return pair
}

// NewtonTrial is the fate of an iteration's Newton step.
type NewtonTrial struct {
	Tried, Solved, Accepted bool
	Length                  float64 // 1, unless Refined damped the step
	Objective               float64 // f(vᵏ)
	Required                float64 // the most that the descent test allows
}
