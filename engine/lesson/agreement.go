package lesson

import (
	"context"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
)

// Source is what a feature measures.
type Source string

// The sources of the agreement lesson's features.
const (
	Shared Source = "shared" // a cause of y that both views see
	Own    Source = "own"    // a cause of y that the other view cannot see
	Noise  Source = "noise"
)

// Agreed is the fit at one value of c.
type Agreed struct {
	Sources      []Source // of each view's features
	Coefficients [2][]float64
	Scores       [2][]float64 // η₁ and η₂ of the training samples
	Correlation  float64      // of the scores
	HeldOut      float64      // RMSE of the combined score
}

const agreementSeed = 2

// Agreement fits a study in which each view has causes of its own, which are
// the stronger, and causes that it shares with the other.
func Agreement(ctx context.Context) (Sweep[Agreed], error) { return Seed(1).Agreement(ctx) }

// Agreement is the function of that name, on the seed's data.
func (seed Seed) Agreement(ctx context.Context) (Sweep[Agreed], error) {
	const samples, size, own, shared, noise = 120, 2, 1.0, 0.7, 0.5
	sources := []Source{Shared, Shared, Own, Own, Noise}
	design, heldOut, err := drawTwice(ctx, seed.from(agreementSeed), samples, func(s source) (drawn study) {
		common := s.independent(2)
		causes := common
		for _, v := range engine.EachView(2) {
			private := s.independent(2)
			drawn.views[v] = [][]float64{s.like(common[0], 0.98), s.like(common[1], 0.98), private[0], private[1], s.normal()}
			causes = append(causes, private...)
		}
		drawn.y, drawn.family = s.response(causes, []float64{shared, -shared, own, -own, own, -own}, noise), engine.Linear
		return drawn
	})
	if err != nil {
		return Sweep[Agreed]{}, err
	}
	fitter := engine.NewFitter(design)
	return sweep([]float64{0, 0.05, 0.1, 0.2, 0.3, 0.5, 1, 2, 5, 10}, 0, func(c float64) (Agreed, error) {
		fit, err := fitter.Fit(ctx, engine.Settings{Size: both(size), Agreement: engine.Fixed(c)}, engine.Options{})
		if err != nil {
			return Agreed{}, err
		}
		a := Agreed{Sources: sources, Scores: [2][]float64(fit.ViewScores(design.Data())), HeldOut: rmse(heldOut.Outcome.Y, predict(fit, heldOut))}
		a.Correlation = metrics.Correlation(a.Scores[engine.X], a.Scores[engine.Z], nil, 1)
		for _, v := range engine.EachView(2) {
			a.Coefficients[v] = dense(fit.Views[v], len(sources))
		}
		return a, nil
	})
}
