package baseline

import (
	"context"
	"math"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/vec"
)

// iiht is improved iterative hard thresholding (Pan, Zhou, Xiu and Qi, 2017):
// projected gradient steps, each halved from √k until f falls enough.
func iiht(ctx context.Context, m *merged) (*point, engine.Stop, error) {
	const maxIterations, flat = 5000, 1e-12
	tolerance := 1e-6 * math.Sqrt(float64(m.features()))
	w, g := m.null, make([]float64, m.count())
	if err := m.gradient(ctx, g, w); err != nil {
		return nil, "", err
	}
	for k := 1; k <= maxIterations; k++ {
		u := m.descend(w, math.Sqrt(float64(k)), g)
		if u == nil {
			return w, engine.Stalled, nil
		}
		m.record(u)
		if err := m.gradient(ctx, g, u); err != nil {
			return nil, "", err
		}
		if vec.Norm(engine.Pick(g, u.support)) < tolerance*max(m.unit, vec.Norm(u.values[:len(u.values)-len(m.free)])) ||
			w.f-u.f <= flat*(m.unit*m.unit+math.Abs(u.f)) {
			return u, engine.Converged, nil
		}
		w = u
	}
	return w, engine.IterationLimit, nil
}
