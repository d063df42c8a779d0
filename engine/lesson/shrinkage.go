package lesson

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/baseline"
)

// Shrunk is hard and soft thresholding, each allowed the same number of features.
type Shrunk struct {
	Truth      []float64
	Hard, Soft Estimate // GPNA, and the ℓ₁ method
}

// Estimate is one method's coefficients.
type Estimate struct {
	Coefficients []float64
	// Size is the true features that were kept, as a share of their true size: the
	// slope of the coefficients on the truth.
	Size    float64
	HeldOut float64 // RMSE
}

const shrinkageSeed = 4

// Shrinkage fits one regression both ways, at every size s. Z is a copy of X,
// so the two views' coefficients are equal and there is one set to show.
//
// Deprecated: the course no longer shows it.
func Shrinkage(ctx context.Context) (Sweep[Shrunk], error) {
	const samples, noise = 50, 2
	truth := []float64{4, -3, 2.5, -2, 0, 0, 0, 0, 0, 0}
	design, heldOut, err := drawTwice(ctx, shrinkageSeed, samples, func(s source) study {
		x := s.independent(len(truth))
		return study{both(x), s.response(x, truth, noise), engine.Linear}
	})
	if err != nil {
		return Sweep[Shrunk]{}, err
	}
	estimate := func(view engine.ViewFit) Estimate {
		e := Estimate{Coefficients: dense(view, len(truth))}
		squares := 0.0
		for _, j := range view.Support() {
			squares += truth[j] * truth[j]
		}
		e.Size = floats.Dot(e.Coefficients, truth) / squares
		e.HeldOut = rmse(heldOut.Outcome.Y, view.Score(heldOut.Views[engine.X], nil))
		return e
	}
	fitter := engine.NewFitter(design)
	return sweep(wholeNumbers(1, len(truth)), 4, func(s float64) (Shrunk, error) {
		settings := engine.Settings{Size: both(int(s)), Agreement: engine.Fixed(0)}
		hard, err := fitter.Fit(ctx, settings, engine.Options{Search: engine.SearchQuick})
		if err != nil {
			return Shrunk{}, err
		}
		soft, err := fitBaseline(ctx, "SCoRe", design, settings, nil)
		if err != nil {
			return Shrunk{}, err
		}
		return Shrunk{truth, estimate(hard.Views[engine.X]), estimate(soft.Views[engine.X])}, nil
	})
}

func fitBaseline(ctx context.Context, name string, d *engine.Design, s engine.Settings, observe func(loss float64)) (*baseline.Fit, error) {
	methods := baseline.Methods()
	k := slices.IndexFunc(methods, func(m baseline.Method) bool { return m.Name == name })
	if k < 0 {
		return nil, fmt.Errorf("there is no method %s", name)
	}
	return methods[k].Fit(ctx, d, s, observe)
}
