package baseline

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/vec"
)

func TestMergedMethodsRecoverANoiselessSignal(t *testing.T) {
	data := draw(t, engine.Linear, 80, 100, 0)
	for _, name := range []string{"IIHT", "GraSP", "SP", "LNA"} {
		fit := mustFit(t, method(name), designOf(t, data), engine.Settings{Size: [2]int{2, 2}})
		for v, view := range fit.Views {
			// A half holds the other view at its mean.
			got, want := []float64{view.Intercept}, []float64{plantedIntercept}
			for _, c := range fit.Views[1-v].Selected {
				want[0] += planted[1-v][c.Column] * c.Mean
			}
			for _, c := range view.Selected {
				got, want = append(got, c.Value), append(want, planted[v][c.Column])
			}
			wantClose(t, name, got, want, 1e-4)
		}
		wantClose(t, name+"'s whole score", wholeScore(fit, data), data.Outcome.Y, 1e-3)
	}
}

// With every feature in, the problem is convex, and GPNA solves the same one
// when given X and Z as a single view with c = 0.
func TestMergedMethodsReachTheUnconstrainedOptimum(t *testing.T) {
	eachPair(t, func(t *testing.T, m Method, family engine.Family) {
		if !m.Merged() {
			return
		}
		const n, p = 150, 5
		data, random := draw(t, family, n, p, 1), rand.New(rand.NewPCG(1, 2))
		extra := drawColumns(random, n, 3)
		data.Covariates, data.Outcome.Offset = wrap(t, extra[:2]), extra[2]
		for i := range n {
			data.Weights = append(data.Weights, float64(i%4))
		}
		s := engine.Settings{Size: [2]int{p, p}, Ridge: engine.Fixed(0.05)}
		fit := mustFit(t, m, designOf(t, data), s)

		joined := *data
		both := wrap(t, slices.Concat(unwrap(data.Views[engine.X]), unwrap(data.Views[engine.Z])))
		joined.Views = [2]*engine.Matrix{both, both}
		s.Size, s.Weight, s.Agreement = [2]int{2 * p, 2 * p}, [2]engine.Param{engine.Fixed(1), engine.Fixed(1)}, engine.Fixed(0)
		want, err := engine.Solve(t.Context(), &joined, s)
		if err != nil {
			t.Fatal(err)
		}
		wantClose(t, "score", wholeScore(fit, data), want.ViewScores(&joined)[engine.X], 2e-3)
		if fit.Stop != engine.Converged {
			t.Errorf("stopped as %q", fit.Stop)
		}
	})
}

func TestMoreFeaturesThanSamplesGiveTheFitOfLeastNorm(t *testing.T) {
	const n, p = 12, 15
	data := draw(t, engine.Linear, n, p, 1)
	s := engine.Settings{Size: [2]int{p, p}, Scale: engine.ScaleNone, NoIntercept: true}
	var got []float64
	for _, view := range mustFit(t, method("SP"), designOf(t, data), s).Views {
		for _, c := range view.Selected {
			got = append(got, c.Value)
		}
	}
	transposed := mat.NewDense(2*p, n, slices.Concat(slices.Concat(unwrap(data.Views[engine.X]), unwrap(data.Views[engine.Z]))...))
	var want mat.VecDense
	if err := want.SolveVec(transposed.T(), mat.NewVecDense(n, data.Outcome.Y)); err != nil {
		t.Fatal(err)
	}
	wantClose(t, "w", got, want.RawVector().Data, 1e-8)
}

// Centred columns make BBᵀ singular, and the ridge and intercept must survive the change of variables.
func TestRowSpaceNewtonEqualsPlainNewton(t *testing.T) {
	d := designOf(t, draw(t, engine.Logistic, 20, 25, 0))
	s, err := engine.Settings{}.Resolve(d.Data())
	if err != nil {
		t.Fatal(err)
	}
	a, err := newColumns(t.Context(), d, s)
	if err != nil {
		t.Fatal(err)
	}
	m, err := newMerged(t.Context(), a, s)
	if err != nil {
		t.Fatal(err)
	}
	r := m.on(m.gather(m.top(vec.Ones(m.count()), m.features())))
	want, err := r.newton(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	got, err := r.newtonInRowSpace(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	// Each stops with a gradient below 10⁻⁶, and the curvature is at least the ridge, 10⁻².
	wantClose(t, "w", got, want, 2e-4)
}
