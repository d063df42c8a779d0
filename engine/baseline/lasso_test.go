package baseline

import (
	"encoding/json"
	"math"
	"os"
	"testing"

	"github.com/gpna/gpna/engine"
)

// glmnetPath is the last fit of at most the given size, and the end of the path.
type glmnetPath struct {
	Steps      int
	Theta, End []float64
}

// The answers are glmnet 4.1-6's, from testdata/glmnet.R.
func TestLassoMatchesGlmnet(t *testing.T) {
	var r struct {
		A, B, C          float64
		Size             int
		Views            [2][][]float64
		Y, Class         []float64
		Linear, Logistic glmnetPath
	}
	text, err := os.ReadFile("testdata/glmnet.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(text, &r); err != nil {
		t.Fatal(err)
	}
	s := engine.Settings{
		Size:   [2]int{r.Size / 2, r.Size / 2},
		Weight: [2]engine.Param{engine.Fixed(r.A), engine.Fixed(r.B)}, Agreement: engine.Fixed(r.C),
	}
	theta := func(views [2]engine.ViewFit) []float64 {
		dense := make([]float64, len(r.Linear.Theta))
		for v, view := range views {
			for _, c := range view.Selected {
				dense[v*len(r.Views[engine.X])+c.Column] = c.Scaled
			}
		}
		return dense
	}
	for _, c := range []struct {
		outcome engine.Outcome
		want    glmnetPath
	}{
		{engine.Outcome{Family: engine.Linear, Y: r.Y}, r.Linear},
		{engine.Outcome{Family: engine.Logistic, Y: r.Class}, r.Logistic},
	} {
		d := designOf(t, &engine.Data{Views: [2]*engine.Matrix{wrap(t, r.Views[0]), wrap(t, r.Views[1])}, Outcome: c.outcome})
		fit := mustFit(t, method("SCoRe"), d, s)
		if fit.Iterations != c.want.Steps {
			t.Errorf("%s: the path took %d steps, and glmnet's %d", c.outcome.Family, fit.Iterations, c.want.Steps)
		}
		wantClose(t, "θ at the default threshold", theta(fit.Views), c.want.Theta, 2e-3)

		// Run to glmnet's precision, one jump reaches the end of its path.
		resolved, err := s.Resolve(d.Data())
		if err != nil {
			t.Fatal(err)
		}
		a, err := newColumns(t.Context(), d, resolved)
		if err != nil {
			t.Fatal(err)
		}
		l := newLasso(a, resolved)
		l.threshold = 1e-22
		greatest, err := l.start(t.Context())
		if err == nil {
			err = l.solve(t.Context(), [2]float64{greatest[engine.X] / 100, greatest[engine.Z] / 100})
		}
		if err != nil {
			t.Fatal(err)
		}
		wantClose(t, "θ at the end", theta(l.viewFits()), c.want.End, 1e-7)
	}
}

func TestLassoScoresClassesAsLogOdds(t *testing.T) {
	got := fromTarget(engine.Logistic, []float64{0, 0.5, -0.5, 7})
	wantClose(t, "log odds", got, []float64{0, math.Log(3), -math.Log(3), math.Log(99)}, 1e-12)
}
