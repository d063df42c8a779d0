package baseline

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// ntgp is Newton greedy pursuit (Yuan and Liu, 2017): each iteration moves to
// a sparse minimiser of f's second-order model. If that raises f, the model's
// curvature is doubled and the iteration tried again.
func ntgp(ctx context.Context, m *merged) (*point, engine.Stop, error) {
	const maxIterations, maxDoublings, flat = 50, 20, 1e-6
	w := m.null
	for range maxIterations {
		q := quadratic{m: m, centre: w, slope: make([]float64, m.rows())}
		m.loss.Gradient(q.slope, w.eta)
		var v *point
		for doublings := 0; v == nil || !(v.f <= w.f); doublings++ {
			if doublings > maxDoublings {
				return w, engine.Stalled, nil
			}
			q.tau = math.Ldexp(1, doublings)
			var err error
			if v, err = q.minimise(ctx); err != nil {
				return nil, "", err
			}
		}
		m.record(v)
		if w.f-v.f <= flat*(m.unit*m.unit+w.f) {
			return v, engine.Converged, nil
		}
		w = v
	}
	return w, engine.IterationLimit, nil
}

// quadratic is Q(v) = gᵀ(v − w) + (τ/2)(v − w)ᵀH(v − w), about the centre w.
type quadratic struct {
	m      *merged
	centre *point
	slope  []float64 // ∂ℓ/∂η at the centre
	tau    float64
}

// minimise runs iterative hard thresholding on Q, from the centre.
func (q quadratic) minimise(ctx context.Context) (*point, error) {
	const maxSteps, tolerance = 100, 1e-6
	m := q.m
	v, length, g := q.centre, 1.0, make([]float64, m.count())
	for range maxSteps {
		if err := q.gradient(ctx, g, v); err != nil {
			return nil, err
		}
		length *= 2
		next := m.project(m.step(v, length, g))
		for !q.isSafe(next, v, length) {
			length /= 2
			if length == 0 {
				return v, nil
			}
			next = m.project(m.step(v, length, g))
		}
		if math.Sqrt(squaredDistance(next, v)) <= tolerance*max(m.unit, vec.Norm(v.values)) {
			return next, nil
		}
		v = next
	}
	return v, nil
}

// gradient stores ∇Q(v) = g + τH(v − w) in dst.
func (q quadratic) gradient(ctx context.Context, dst []float64, v *point) error {
	_, r := q.bend(v, q.centre)
	floats.Scale(q.tau, r)
	floats.Add(r, q.slope)
	if err := q.m.pullBack(ctx, dst, r); err != nil {
		return err
	}
	q.m.addRidge(dst, q.tau, v)
	q.m.addRidge(dst, 1-q.tau, q.centre)
	return nil
}

// isSafe reports whether Q's curvature from v to next is at most 1/length.
func (q quadratic) isSafe(next, v *point, length float64) bool {
	distance := squaredDistance(next, v)
	return q.tau*(kernel.Dot(q.bend(next, v))+q.m.ridge*distance) <= distance/length
}

// bend returns A(u − v), and its product with the loss's Hessian at the centre.
func (q quadratic) bend(u, v *point) (change, curved []float64) {
	change, curved = make([]float64, len(u.eta)), make([]float64, len(u.eta))
	q.m.loss.Hessian(curved, floats.SubTo(change, u.eta, v.eta))
	return change, curved
}
