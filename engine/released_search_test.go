package engine_test

import (
	"fmt"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/simulate"
)

// These searches are long, and most use up their allowance, so any change to the order of
// the moves or to the count of work sends some of them to a worse support. The objectives
// are those that release 7760a10 reached.
func TestLongSearchesEndNoHigherThanTheReleaseDid(t *testing.T) {
	if testing.Short() {
		t.Skip("makes 12 thorough searches")
	}
	for _, c := range []struct {
		family     engine.Family
		n, p, size int
		rho        float64
		bySeed     []float64
	}{
		{engine.Linear, 300, 2000, 60, 0.9, []float64{0.68985188863, 0.508657393378, 0.656747331917}},
		{engine.Logistic, 600, 3000, 120, 0.8, []float64{0.213686010314, 0.211573545996, 0.219597259986}},
		{engine.Logistic, 200, 10000, 50, 0.5, []float64{0.10501863451, 0.105924420077, 0.10540433998}},
		{engine.Cox, 400, 2000, 40, 0.8, []float64{3.10600888371, 3.1987522171, 3.18565087037}},
	} {
		for k, released := range c.bySeed {
			t.Run(fmt.Sprintf("%s, %d samples, seed %d", c.family, c.n, k+1), func(t *testing.T) {
				size := [2]int{c.size, c.size}
				study, err := simulate.Generate(t.Context(), simulate.Options{
					Family: c.family, Samples: c.n, Features: [2]int{c.p, c.p}, Size: size, Rho: c.rho, Seed: uint64(k + 1),
				})
				if err != nil {
					t.Fatal(err)
				}
				fit, err := engine.Solve(t.Context(), study.Data, engine.Settings{Size: size})
				if err != nil {
					t.Fatal(err)
				}
				if fit.Stop != engine.Converged || fit.Objective > released*(1+1e-8) {
					t.Errorf("%s at f = %.12g, want at most %.12g", fit.Stop, fit.Objective, released)
				}
			})
		}
	}
}
