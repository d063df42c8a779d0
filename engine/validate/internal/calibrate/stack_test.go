package calibrate

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/simulate"
)

// Nearly equal views, one of them often harmful, are where a bounded search can jam.
func TestTheBlendDoesNotDependOnItsStart(t *testing.T) {
	const n = 40
	for _, family := range engine.Families() {
		for seed := range uint64(300) {
			drawn, err := simulate.Generate(t.Context(), simulate.Options{Family: family, Samples: n, Features: [2]int{1, 1}, Size: [2]int{1, 1}, Seed: seed})
			if err != nil {
				t.Fatal(err)
			}
			random := rand.New(rand.NewPCG(seed, 3))
			x, z, gap := drawn.Data.View(engine.X).Column(0), make([]float64, n), math.Pow(10, -3*random.Float64())
			for i := range z {
				z[i] = x[i] + gap*random.NormFloat64()
			}
			zeros := []metrics.Fold{{Test: colset.Sequence(n), Score: make([]float64, n)}}
			c := NewStack(drawn.Data, zeros, family.HasIntercept(), nil).Calibrator()
			parts := [][]float64{c.part(func(int) []float64 { return x }), c.part(func(int) []float64 { return z })}
			want := c.learn(parts, nil).Misfit / n
			for _, start := range [][]float64{{0.5, 0.5}, {1e-9, 3}, {3, 1e-9}, {40, 0}} {
				if got := c.learn(parts, start).Misfit / n; !(math.Abs(got-want) <= 1e-5) {
					t.Errorf("%s, seed %d: from %v the loss is %g, not %g", family, seed, start, got, want)
				}
			}
		}
	}
}
