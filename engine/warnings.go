package engine

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine/internal/vec"
)

// WarningKind is a reason to doubt a fit.
type WarningKind int

// The kinds of warning, with the meaning of any Count and Limit.
const (
	WarnIterationLimit     WarningKind = iota // not converged after Count iterations
	WarnStalled                               // no step lowers f
	WarnFewSamples                            // Count features, but Limit samples
	WarnSeparable                             // the minimum is at infinity
	WarnSeparableCovariate                    // likewise, because of a covariate
	WarnConstantPins                          // Count of the View's pinned features are constant
	WarnFewUseful                             // the View has Count features, of a size of Limit
)

// Warning is something that a user should know before trusting a fit.
type Warning struct {
	Kind         WarningKind
	View         View
	Count, Limit int

	family Family
	views  int
}

// String puts the warning into words.
func (w Warning) String() string {
	unbounded := w.family.mustRules().unbounded
	switch w.Kind {
	case WarnIterationLimit:
		return fmt.Sprintf("the solver had not converged after %d iterations: raise the limit, or use the refined solver", w.Count)
	case WarnStalled:
		return "no step lowers the objective, yet the gradient is above the tolerance: loosen that, or add a ridge"
	case WarnFewSamples:
		total := "s"
		if w.views == 2 {
			total = "s1 + s2"
		}
		return fmt.Sprintf("%s = %d is more than the %d samples: the training fit can look perfect by chance, so trust only held-out figures", total, w.Count, w.Limit)
	case WarnSeparable:
		return unbounded + ", so the size of the coefficients means little: set a ridge above 0"
	case WarnSeparableCovariate:
		return unbounded + " by a covariate, so its coefficient means little: merge its rare levels, or drop it"
	case WarnConstantPins:
		return fmt.Sprintf("%v has constant features among those pinned (%d), which cannot be selected", w.View, w.Count)
	case WarnFewUseful:
		return fmt.Sprintf("%v has %d features selected, not %d: the others are constant, left out or add nothing", w.View, w.Count, w.Limit)
	}
	return fmt.Sprintf("warning of unknown kind %d", w.Kind)
}

func (r *run) warnings(fit *Fit) (warnings []Warning) {
	warn := func(w Warning) { warnings = append(warnings, w) }
	switch fit.Stop {
	case IterationLimit:
		if len(fit.Trace) > 0 {
			warn(Warning{Kind: WarnIterationLimit, Count: len(fit.Trace)})
		}
	case Stalled:
		warn(Warning{Kind: WarnStalled})
	}
	if total := r.settings.TotalSize(); total > r.n && r.budget == 0 {
		warn(Warning{Kind: WarnFewSamples, Count: total, Limit: r.n})
	}
	if ridge := r.settings.Ridge.Value; fit.Stop == Converged && r.family.unbounded != "" {
		if ridge == 0 && (r.anySeparates() || r.runningAway()) {
			warn(Warning{Kind: WarnSeparable})
		} else if ridge > 0 && r.basis.covariates.Cols() > 0 && r.runningAway() {
			warn(Warning{Kind: WarnSeparableCovariate})
		}
	}
	for v, view := range r.views {
		if constant := len(view.Pinned) - len(r.selectable(v, view.Pinned)); constant > 0 {
			warn(Warning{Kind: WarnConstantPins, View: view.id, Count: constant})
		}
		if r.room(v) > 0 && fit.Stop == Converged {
			warn(Warning{Kind: WarnFewUseful, View: view.id, Count: len(r.at.columns[v]), Limit: view.Size})
		}
	}
	return warnings
}

func (r *run) anySeparates() bool {
	for v, m := range r.coupling.members {
		if m.loss != nil && r.separates(m.loss, r.at.eta[v]) {
			return true
		}
	}
	return r.coupling.isJoint() && r.separates(r.coupling.jointLoss, r.coupling.average(r.at.eta))
}

// separates reports whether a loss would only fall if its scores were blown up.
func (r *run) separates(loss Loss, eta []float64) bool {
	const far = 1e4
	base, scores := make([]float64, r.width), slices.Clone(eta)
	r.toSolver(base, r.base())
	for i := range scores {
		scores[i] += base[i/r.n]
	}
	size := floats.Norm(scores, math.Inf(1))
	if size == 0 || size > far {
		return size > far
	}
	for i := range scores {
		scores[i] = scores[i]*(far/size) - base[i/r.n]
	}
	return loss.Value(scores) < loss.Value(eta)
}

// runningAway reports whether Newton would still move a score a long way. With
// the gradient already near 0, that means that the minimum is at infinity.
func (r *run) runningAway() bool {
	const long = 0.25
	direction := r.newtonDirection(r.at, roughAccuracy*vec.Norm(r.differentiate(r.at).gradient))
	change := r.coupling.newScores()
	for v := range r.views {
		r.at.combine(change[v], direction, v)
	}
	if r.settings.Joint == 1 {
		change = [][]float64{r.coupling.average(change)}
	}
	return slices.ContainsFunc(change, func(x []float64) bool { return floats.Norm(x, math.Inf(1)) > long })
}
