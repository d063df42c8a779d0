package baseline

import (
	"context"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/kernel"
)

// lna is the Lagrange-Newton algorithm (Zhao, Xiu, Qi and Luo, 2022). With no
// equality constraints and least squares, its Newton step is the fit on the s
// largest entries of w − βg, and its equations hold once that set repeats.
// β is halved whenever the step does not lower f.
func lna(ctx context.Context, m *merged) (*point, engine.Stop, error) {
	const maxIterations = 1000
	curvature, err := meanCurvature(ctx, m.columns)
	if err != nil || curvature == 0 {
		return m.null, engine.Converged, err
	}
	w, beta, g := m.null, 1/curvature, make([]float64, m.count())
	for range maxIterations {
		if err := m.gradient(ctx, g, w); err != nil {
			return nil, "", err
		}
		for halvings := 0; ; halvings++ {
			support := m.top(m.step(w, beta, g), m.size)
			if slices.Equal(support, w.support) {
				return w, engine.Converged, nil
			}
			if halvings == maxHalvings {
				return w, engine.Stalled, nil
			}
			u, err := m.minimise(ctx, support)
			if err != nil {
				return nil, "", err
			}
			if u.f < w.f {
				w = u
				break
			}
			beta /= 2
		}
		m.record(w)
	}
	return w, engine.IterationLimit, nil
}

// meanCurvature returns ‖A‖²/(np), the mean of the least-squares Hessian's diagonal.
func meanCurvature(ctx context.Context, a *columns) (float64, error) {
	sum, column := 0.0, make([]float64, a.rows())
	for j := range a.features() {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		view, k := a.locate(j)
		view.Column(column, k)
		sum += kernel.Summarise(column, 0, a.weights).Squares
	}
	return sum / float64(a.features()), nil
}
