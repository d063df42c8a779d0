package engine

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

// warnings lists what a user should know before trusting a fit.
func (r *run) warnings(fit *Fit) (warnings []string) {
	warn := func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }
	s := r.settings
	switch fit.Stop {
	case IterationLimit:
		if len(fit.Trace) > 0 {
			warn("the solver had not converged after %d iterations: raise the limit, or use the refined solver", len(fit.Trace))
		}
	case Stalled:
		warn("no step lowers the objective, yet the gradient is above the tolerance: loosen that, or add a ridge")
	}
	if total := s.Size[X] + s.Size[Z]; total > r.n {
		warn("s1 + s2 = %d is more than the %d samples: the training fit can look perfect by chance, so trust only held-out figures", total, r.n)
	}
	if fit.Stop == Converged && r.family.unbounded != "" {
		if s.Ridge.Value == 0 && (r.separates(X) || r.separates(Z) || r.runningAway()) {
			warn("%s, so the size of the coefficients means little: set a ridge above 0", r.family.unbounded)
		} else if s.Ridge.Value > 0 && r.covariates.Cols() > 0 && r.runningAway() {
			warn("%s by a covariate, so its coefficient means little: merge its rare levels, or drop it", r.family.unbounded)
		}
	}
	for _, v := range Views() {
		if constant := len(s.Pinned[v]) - len(r.selectable(v, s.Pinned[v])); constant > 0 {
			warn("%v has constant features among those pinned (%d), which cannot be selected", v, constant)
		}
		if selected := len(fit.Views[v].Selected); selected < s.Size[v] && fit.Stop == Converged {
			warn("%v has %d features selected, not %d: the others are constant, left out or add nothing", v, selected, s.Size[v])
		}
	}
	return warnings
}

// separates reports whether a view's loss would only fall if its scores were blown up.
func (r *run) separates(v View) bool {
	const far = 1e4
	scores := make([]float64, r.n)
	for i, eta := range r.at.eta[v] {
		scores[i] = eta + r.base
	}
	size := floats.Norm(scores, math.Inf(1))
	if size == 0 || size > far {
		return size > far
	}
	floats.Scale(far/size, scores)
	floats.AddConst(-r.base, scores)
	return r.loss[v].Value(scores) < r.loss[v].Value(r.at.eta[v])
}

// runningAway reports whether Newton would still move a score a long way. With
// the gradient already near 0, that means that the minimum is at infinity.
func (r *run) runningAway() bool {
	const long = 0.25
	direction := r.newtonDirection(r.at, roughAccuracy*norm(r.differentiate(r.at).gradient))
	change := make([]float64, r.n)
	for _, v := range Views() {
		r.at.combine(change, direction, v)
		if floats.Norm(change, math.Inf(1)) > long {
			return true
		}
	}
	return false
}
