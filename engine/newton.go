package engine

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/linsolve"
	"github.com/gpna/gpna/engine/internal/vec"
)

const (
	// directSize is the most terms for which forming H is cheaper than iterating.
	directSize = 64
	// maxFormedSize is the most terms for which H is ever formed, at 8 bytes an entry.
	maxFormedSize = 4096
	// maxHalvings takes a step down to the last digit of a float64.
	maxHalvings = 60
	// rounding is the share of f that its own rounding error could reach.
	rounding = 1e-13
)

// newtonDirection solves H·d = −∇f on a point's support, to within the given
// norm of residual or better. H may be singular.
func (p *problem) newtonDirection(pt *point, accuracy float64) []float64 {
	p.differentiate(pt)
	m := pt.size()
	if m > directSize {
		if direction, solved := p.iterateDirection(pt, accuracy); solved || m > maxFormedSize || p.cancelled() {
			return direction
		}
	}
	direction := floats.ScaleTo(make([]float64, m), -1, pt.gradient)
	p.work += m * m * (m/6 + 20)
	linsolve.Cholesky(p.ctx, p.hessianLower(pt.support), direction)
	return direction
}

// iterateDirection solves by conjugate gradients. It gives up where a
// factorisation would have been cheaper, and then still points downhill.
func (p *problem) iterateDirection(pt *point, accuracy float64) (direction []float64, solved bool) {
	direction = floats.ScaleTo(make([]float64, pt.size()), -1, pt.gradient)
	system := linsolve.System{Multiply: p.hessianTimes(pt.support, accuracy/vec.Norm(pt.gradient)), Diagonal: p.preconditioner(pt.support)}
	solved, err := p.cg.Solve(system, direction, accuracy, min(pt.size(), maxFormedSize)/3)
	return direction, solved && err == nil
}

func (p *problem) preconditioner(s support) []float64 {
	diagonal, typical := make([]float64, s.size()), p.typicalCurvature()
	for v := range p.views {
		part := s.part(diagonal, v)
		for k := range part {
			part[k] = typical[v] + p.settings.Ridge.Value*max(s.termOf(v, k).penalty-1, 0)
		}
	}
	return diagonal
}

// dampedNewton takes a Newton step from u, halved until f falls enough. It
// returns u itself if no length does.
func (p *problem) dampedNewton(u *point, accuracy float64) (*point, NewtonTrial) {
	direction := p.newtonDirection(u, accuracy)
	slope := kernel.Dot(u.gradient, direction)
	trial := NewtonTrial{Tried: true, Solved: slope < 0, Length: 1}
	for halvings := 0; trial.Solved && !p.cancelled(); halvings++ {
		v := p.along(u, trial.Length, direction)
		trial.Required = u.objective + sigma*trial.Length*slope
		lost := lostInRounding(u, v, -slope*trial.Length)
		if lost {
			trial.Required = u.objective
		}
		trial.Objective = v.objective
		if trial.Accepted = v.objective <= trial.Required; trial.Accepted {
			return v, trial
		}
		if lost || halvings == maxHalvings {
			break
		}
		trial.Length *= gamma
	}
	return u, trial
}

// lostInRounding reports whether a step from u to v promises too small a fall for f to show.
// The gradient still gains by such a step, so a rise within rounding error is taken out of f(v).
func lostInRounding(u, v *point, promised float64) bool {
	noise := rounding * math.Abs(u.objective)
	if promised <= noise && v.objective <= u.objective+noise {
		v.objective = min(v.objective, u.objective)
	}
	return promised <= noise
}

// roughAccuracy is the share of the gradient that a Newton step may leave, while the support is still in doubt.
const roughAccuracy = 0.1

func (p *problem) roughNewton(u *point) (*point, NewtonTrial) {
	return p.dampedNewton(u, roughAccuracy*vec.Norm(p.differentiate(u).gradient))
}

// beat takes Newton steps on a point's support until f is below target. It
// returns nil as soon as the steps have grown too small to get there.
func (p *problem) beat(pt *point, target float64) *point {
	const maxSteps = 12
	for step := 0; step < maxSteps && !math.IsInf(pt.objective, 1); step++ {
		next, trial := p.roughNewton(pt)
		if next.objective < target {
			return next
		}
		fall := pt.objective - next.objective
		if !trial.Accepted || trial.Length == 1 && next.objective-target > fall/2 {
			break
		}
		pt = next
	}
	return nil
}
