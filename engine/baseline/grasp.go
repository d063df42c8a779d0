package baseline

import (
	"context"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/vec"
)

// grasp is gradient support pursuit (Bahmani, Raj and Boufounos, 2013): add the
// 2s steepest features, minimise over them all, and keep the s largest without
// refitting. f can rise, so it returns the best iterate.
func grasp(ctx context.Context, m *merged) (*point, engine.Stop, error) {
	const maxIterations, flat, tolerance = 100, 1e-6, 1e-3
	w, g := m.null, make([]float64, m.count())
	var best *point
	var seen []float64
	for range maxIterations {
		if err := m.gradient(ctx, g, w); err != nil {
			return nil, "", err
		}
		if best != nil && vec.Norm(engine.Pick(g, m.top(g, 3*m.size))) < tolerance*m.unit {
			return best, engine.Converged, nil
		}
		wide, err := m.minimise(ctx, colset.Union(m.top(g, 2*m.size), w.support))
		if err != nil {
			return nil, "", err
		}
		u := m.project(m.dense(wide))
		m.record(u)
		if best == nil || u.f < best.f {
			best = u
		}
		if fall := w.f - u.f; fall >= 0 && fall < flat*m.unit*m.unit {
			return best, engine.Converged, nil
		}
		if slices.Contains(seen, u.f) {
			return best, Cycled, nil
		}
		w, seen = u, append(seen, u.f)
	}
	return best, engine.IterationLimit, nil
}
