package baseline

import (
	"context"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/vec"
)

// gpgn is the greedy projected gradient-Newton method (Wang, Xiu and Zhang,
// 2020): a projected gradient step, then a full Newton step on its support once
// that has settled. The constants are GPNA's.
func gpgn(ctx context.Context, m *merged) (*point, engine.Stop, error) {
	const maxIterations, switchTolerance, tolerance = 1000, 1e-3, 1e-4
	w, g := m.null, make([]float64, m.count())
	if err := m.gradient(ctx, g, w); err != nil {
		return nil, "", err
	}
	for range maxIterations {
		u := m.descend(w, 1, g)
		if u == nil {
			return w, engine.Stalled, nil
		}
		if err := m.gradient(ctx, g, u); err != nil {
			return nil, "", err
		}
		if slices.Equal(u.support, w.support) || vec.Norm(g) < switchTolerance*m.unit {
			r := m.on(m.gather(u.support))
			d, err := r.direction(ctx, r.gradient(u))
			if err != nil {
				return nil, "", err
			}
			if v := r.moved(u, 1, d); improves(v, u) {
				u = v
				if err := m.gradient(ctx, g, u); err != nil {
					return nil, "", err
				}
			}
		}
		w = u
		m.record(w)
		if vec.Norm(engine.Pick(g, w.support)) <= tolerance*m.unit {
			return w, engine.Converged, nil
		}
	}
	return w, engine.IterationLimit, nil
}
