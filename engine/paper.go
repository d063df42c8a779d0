package engine

import (
	"gonum.org/v1/gonum/mat"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// The constants of Algorithm 1.
const (
	alpha0   = 1.0  // α₀, the first step size tried
	gamma    = 0.5  // γ, by which a failed step shrinks
	sigma    = 1e-4 // σ, the descent that a step must make
	epsilon  = 1e-3 // ϵ, below which a gradient switches Newton on
	paperTol = 1e-4 // ε, the stopping tolerance
)

// euclidean is the metric of Algorithm 1, which treats the views alike.
func (p *problem) euclidean() []float64 { return vec.Ones(len(p.views)) }

// solvePaper is Algorithm 1 of Sun, Kong and Zhou, line for line.
func (r *run) solvePaper() Stop {
	r.watched, _ = r.fullGradient(r.at)
	for !r.spent() {
		theta := r.at
		step := Step{Size: firstTwo(r.problem, r.sizes)}

		// Gradient projection: the smallest q with f(θ(α₀γ^q)) ≤ f(θ) − (σ/2)‖θ(α₀γ^q) − θ‖².
		u := r.backtrack(&step)
		if u == nil {
			return Stalled
		}
		next := u

		// Newton step, if one of the four conditions holds.
		watched, norms := r.fullGradient(u)
		step.Switch, step.Newton.Tried = r.switchTest(theta, u, norms, epsilon)
		if step.Newton.Tried {
			// If H(v − u) = −∇f(u) is solvable on the support, and f(v) ≤ f(u) − (σ/2)‖v − u‖², take v.
			if v := r.exactNewton(u); v != nil {
				step.Newton = NewtonTrial{Tried: true, Solved: true, Length: 1, Objective: v.objective, Required: requiredFall(u, v, r.euclidean())}
				if step.Newton.Accepted = v.objective <= step.Newton.Required; step.Newton.Accepted {
					next = v
					watched, _ = r.fullGradient(v)
				}
			}
		}

		// tol is the norm of ∇f(θᵏ⁺¹) on the support.
		r.advance(step, r.watched, u, next)
		r.watched = watched
		if vec.Norm(next.gradient) <= r.tolerance {
			return Converged
		}
	}
	return IterationLimit
}

// backtrack returns the first projected point that passes the descent test, or nil if none does.
func (r *run) backtrack(step *Step) *point {
	// Unscaled features can need a step far below any that Refined would try.
	for alpha := alpha0; alpha > 1/(MaxMagnitude*MaxMagnitude) && !r.cancelled(); alpha *= gamma {
		projected := r.project(r.at, r.watched, stepLength(alpha, r.euclidean()), r.sizes)
		u, trial := r.try(r.at, projected, alpha, r.euclidean())
		step.Trials = append(step.Trials, trial)
		if trial.Accepted {
			return u
		}
	}
	return nil
}

// exactNewton returns the full Newton step from u, or nil if H is singular.
func (p *problem) exactNewton(u *point) *point {
	m := p.differentiate(u).size()
	if m == 0 {
		return nil
	}
	if m > maxFormedSize {
		if direction, solved := p.iterateDirection(u, rounding*vec.Norm(u.gradient)); solved {
			return p.fullStep(u, 1, direction)
		}
		return nil
	}
	h := p.hessianLower(u.support)
	for i := range m { // gonum reads the upper triangle
		for j := range i {
			h[j*m+i] = h[i*m+j]
		}
	}
	var factor mat.Cholesky
	var ascent mat.VecDense
	if p.cancelled() || !factor.Factorize(mat.NewSymDense(m, h)) || factor.SolveVecTo(&ascent, mat.NewVecDense(m, u.gradient)) != nil {
		return nil
	}
	return p.fullStep(u, -1, ascent.RawVector().Data)
}

// fullStep is along, for a Newton step. Under a tight tolerance, rounding error alone would otherwise reject the last one.
func (p *problem) fullStep(u *point, sign float64, direction []float64) *point {
	v := p.along(u, sign, direction)
	lostInRounding(u, v, -sign*kernel.Dot(u.gradient, direction))
	return v
}
