package baseline

import (
	"context"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/kernel"
)

// merged is the problem of six of the methods:
//
//	minimise f(w) = ℓ(Aw)/n + (λ/2)‖w‖²  subject to ‖w‖₀ ≤ s
//
// The free columns are outside both the ridge and the count.
type merged struct {
	*columns
	ridge float64
	size  int
	// null is the fit with no features, where every method starts.
	null *point
	// unit is √|2f| at the null model, which for least squares is the outcome's
	// spread. Tolerances on w and ∇f are multiples of it, and those on f of its square.
	unit float64
	// record ends an iteration.
	record func(*point)

	// Scratch, with one entry for each column.
	keys, trial []float64
}

// search is a method that minimises a merged problem, from its null model.
type search func(context.Context, *merged) (*point, engine.Stop, error)

// point is a sparse w. It is immutable.
type point struct {
	support []int // ascending, so the free columns come last
	values  []float64
	eta     []float64 // Aw
	loss, f float64   // without and with the ridge
}

func fitMerged(ctx context.Context, a *columns, s engine.Settings, run search, record func(loss float64)) (*Fit, error) {
	m, err := newMerged(ctx, a, s)
	if err != nil {
		return nil, err
	}
	m.record = func(w *point) { record(w.loss) }
	m.record(m.null)
	w, stop, err := run(ctx, m)
	if err != nil {
		return nil, err
	}
	return m.answer(w, stop), nil
}

func newMerged(ctx context.Context, a *columns, s engine.Settings) (m *merged, err error) {
	m = &merged{
		columns: a,
		ridge:   s.Ridge.Value,
		size:    s.Size[engine.X] + s.Size[engine.Z],
		keys:    make([]float64, a.count()),
		trial:   make([]float64, a.count()),
	}
	m.null = m.at(m.free, make([]float64, len(m.free)))
	// The unit is still 0, so this goes on for as long as f falls.
	if m.null, err = m.minimise(ctx, m.free); err != nil {
		return nil, err
	}
	m.unit = math.Sqrt(2 * math.Abs(m.null.f))
	return m, nil
}

func (m *merged) answer(w *point, stop engine.Stop) *Fit {
	features := len(w.support) - len(m.free)
	split, _ := slices.BinarySearch(w.support, m.first[engine.Z])
	part := func(lo, hi int) engine.ViewFit {
		return m.viewFit(slices.Concat(w.support[lo:hi], m.free), slices.Concat(w.values[lo:hi], w.values[features:]))
	}
	shared := part(0, 0)
	return &Fit{
		Views: [2]engine.ViewFit{part(0, split), part(split, features)},
		Stop:  stop,
		whole: func(halves [2][]float64, data *engine.Data) []float64 {
			whole := shared.Score(data.Views[engine.X], data.Covariates)
			for i, countedTwice := range whole {
				whole[i] = halves[engine.X][i] + halves[engine.Z][i] - countedTwice
			}
			return whole
		},
	}
}

// at evaluates f, touching only the columns of the support.
func (m *merged) at(support []int, values []float64) *point {
	w := m.on(m.gather(support)).at(values)
	w.support = support
	return w
}

// gradient stores ∇f(w) in dst, in one pass over the features.
func (m *merged) gradient(ctx context.Context, dst []float64, w *point) error {
	slope := make([]float64, m.rows())
	m.loss.Gradient(slope, w.eta)
	if err := m.pullBack(ctx, dst, slope); err != nil {
		return err
	}
	m.addRidge(dst, 1, w)
	return nil
}

// pullBack stores Aᵀr in dst.
func (m *merged) pullBack(ctx context.Context, dst, r []float64) error {
	for _, j := range m.free {
		dst[j] = kernel.Dot(m.column(j), r)
	}
	return m.mulTrans(ctx, dst, [2][]float64{r, r})
}

// addRidge adds factor·λ·w to the features' entries of dst.
func (m *merged) addRidge(dst []float64, factor float64, w *point) {
	for k, j := range w.support[:len(w.support)-len(m.free)] {
		dst[j] += factor * m.ridge * w.values[k]
	}
}

// top returns the pinned features and the largest other entries of v, k in
// all, and then the free columns. Zeros are never chosen.
func (m *merged) top(v []float64, k int) []int {
	keys := m.keys[:m.features()]
	copy(keys, v)
	for _, j := range m.pinned {
		keys[j] = math.MaxFloat64
	}
	chosen := slices.DeleteFunc(engine.Largest(keys, min(k, len(keys))), func(j int) bool { return keys[j] == 0 })
	return colset.Union(colset.Of(chosen), m.free)
}

// step returns w − αg, in scratch space that the next call overwrites.
func (m *merged) step(w *point, alpha float64, g []float64) []float64 {
	clear(m.trial)
	for k, j := range w.support {
		m.trial[j] = w.values[k]
	}
	if g != nil {
		kernel.Axpy(m.trial, -alpha, g)
	}
	return m.trial
}

// dense returns w with its zeros, in step's scratch space.
func (m *merged) dense(w *point) []float64 { return m.step(w, 0, nil) }

// project keeps the s largest entries of v.
func (m *merged) project(v []float64) *point {
	support := m.top(v, m.size)
	return m.at(support, engine.Pick(v, support))
}

const (
	sufficient  = 1e-4 // σ, in every test of sufficient decrease
	maxHalvings = 50
)

// improves is the test f(u) ≤ f(w) − (σ/2)‖u − w‖².
func improves(u, w *point) bool { return u.f <= w.f-sufficient/2*squaredDistance(u, w) }

// descend halves α until the projection of w − αg improves on w. It returns
// nil if none does.
func (m *merged) descend(w *point, alpha float64, g []float64) *point {
	for range maxHalvings {
		if u := m.project(m.step(w, alpha, g)); improves(u, w) {
			return u
		}
		alpha /= 2
	}
	return nil
}

func squaredDistance(u, w *point) float64 {
	sum := 0.0
	for i, k := 0, 0; i < len(u.support) || k < len(w.support); {
		var gap float64
		switch {
		case k == len(w.support) || i < len(u.support) && u.support[i] < w.support[k]:
			gap, i = u.values[i], i+1
		case i == len(u.support) || w.support[k] < u.support[i]:
			gap, k = w.values[k], k+1
		default:
			gap, i, k = u.values[i]-w.values[k], i+1, k+1
		}
		sum += gap * gap
	}
	return sum
}
