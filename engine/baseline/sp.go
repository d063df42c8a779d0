package baseline

import (
	"context"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
)

// subspacePursuit is the method of Dai and Milenkovic (2009): add the s
// features most correlated with the residual, fit, keep the s largest and fit
// again, for as long as the residual shrinks.
func subspacePursuit(ctx context.Context, m *merged) (*point, engine.Stop, error) {
	const maxIterations, exact = 100, 1e-12
	w, g := m.null, make([]float64, m.count())
	for range maxIterations {
		if err := m.gradient(ctx, g, w); err != nil {
			return nil, "", err
		}
		u, err := m.minimise(ctx, colset.Union(m.top(g, m.size), w.support))
		if err == nil && len(u.support) > m.size+len(m.free) {
			u, err = m.minimise(ctx, m.top(m.dense(u), m.size))
		}
		if err != nil {
			return nil, "", err
		}
		if !(u.f < w.f) {
			return w, engine.Converged, nil
		}
		w = u
		m.record(w)
		if w.f <= exact*exact*m.null.f {
			return w, engine.Converged, nil
		}
	}
	return w, engine.IterationLimit, nil
}
