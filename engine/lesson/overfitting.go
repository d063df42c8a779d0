package lesson

import (
	"context"

	"github.com/gpna/gpna/engine"
)

// Overfit is the fit with s features in each view.
type Overfit struct {
	Training, HeldOut Predicted
	Features          int // in each view
	TrueSize          int // how many of those matter
	Found             int // the true features that were selected, in both views together
}

// Predicted is the combined score of some samples.
type Predicted struct {
	Observed, Score []float64
	RMSE            float64
}

const overfittingSeed = 2

// Overfitting fits a study that has more features than samples, at every size up to half the samples.
func Overfitting(ctx context.Context) (Sweep[Overfit], error) { return Seed(1).Overfitting(ctx) }

// Overfitting is the function of that name, on the seed's data.
func (seed Seed) Overfitting(ctx context.Context) (Sweep[Overfit], error) {
	const samples, features, views, noise = 40, 60, 0.98, 1.5
	truth := []float64{2, -2, 1.5, -1.5}
	design, heldOut, err := drawTwice(ctx, seed.from(overfittingSeed), samples, func(s source) study {
		x := s.independent(features)
		var z [][]float64
		for _, column := range x {
			z = append(z, s.like(column, views))
		}
		return study{[2][][]float64{x, z}, s.response(x, truth, noise), engine.Linear}
	})
	if err != nil {
		return Sweep[Overfit]{}, err
	}
	fitter := engine.NewFitter(design)
	var fit *engine.Fit
	judge := func(data *engine.Data) Predicted {
		score := predict(fit, data)
		return Predicted{data.Outcome.Y, score, rmse(data.Outcome.Y, score)}
	}
	return sweep(wholeNumbers(1, samples/2), 1, func(s float64) (Overfit, error) {
		// With c fixed, every size has the same f, and each fit starts from the last.
		settings := engine.Settings{Size: both(int(s)), Agreement: engine.Fixed(0.1)}
		if fit, err = fitter.Fit(ctx, settings, engine.Options{Start: fit, Search: engine.SearchQuick}); err != nil {
			return Overfit{}, err
		}
		o := Overfit{Training: judge(design.Data()), HeldOut: judge(heldOut), Features: features, TrueSize: len(truth)}
		for _, view := range fit.Views {
			for _, j := range view.Support() {
				if j < len(truth) {
					o.Found++
				}
			}
		}
		return o, nil
	})
}
