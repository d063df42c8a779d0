package lab

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
)

// The study in which a costly view, Z, teaches a cheap one, X.
const (
	TaughtSamples  = 200
	TaughtOutcomes = 15 // the samples whose outcome is known
	TaughtSize     = 3  // the true features of each view, which come first
)

// Taught is the cheap view's panel at one value of c.
type Taught struct {
	Found   int     // of its true features
	HeldOut float64 // the RMSE of its score alone
}

// Teach fits that study at each value of c. Z measures the causes of y closely, and has few other
// features. X measures them roughly, among many. Samples without an outcome enter only through c.
func Teach(ctx context.Context, seed uint64, agreements []float64) ([]Taught, error) {
	const heldOutSamples, cheapFeatures, costlyFeatures, rough, sharp, noise = 2000, 60, 4, 0.9, 0.99, 0.7
	random := newRandom(seed)
	draw := func(samples int) (x, z [][]float64, y []float64) {
		y = random.normal(samples, noise)
		for range TaughtSize {
			cause := random.normal(samples, 1)
			floats.Add(y, cause)
			x, z = append(x, random.like(cause, rough)), append(z, random.like(cause, sharp))
		}
		for len(x) < cheapFeatures {
			x = append(x, random.normal(samples, 1))
		}
		for len(z) < costlyFeatures {
			z = append(z, random.normal(samples, 1))
		}
		return x, z, y
	}
	x, z, y := draw(TaughtSamples)
	unknown := make([]bool, len(y))
	for i := TaughtOutcomes; i < len(y); i++ {
		y[i], unknown[i] = 0, true
	}
	d, err := design(ctx, engine.Outcome{Family: engine.Linear, Y: y, Unknown: unknown}, x, z)
	if err != nil {
		return nil, err
	}
	x, _, y = draw(heldOutSamples)
	heldOut, err := engine.NewMatrix(len(y), x)
	if err != nil {
		return nil, err
	}
	// The teacher has nearly all the weight, so that agreement moves X and hardly moves Z.
	settings := engine.Settings{Size: [2]int{TaughtSize, TaughtSize}, Weight: [2]engine.Param{engine.Fixed(10), engine.Fixed(1000)}}
	panels, fitter := make([]Taught, len(agreements)), engine.NewFitter(d)
	for k, c := range agreements {
		settings.Agreement = engine.Fixed(c)
		fit, err := fitter.Fit(ctx, settings, engine.Options{Search: engine.SearchQuick})
		if err != nil {
			return nil, err
		}
		panel := fit.View(engine.X)
		panels[k].HeldOut = floats.Distance(y, panel.Score(heldOut, nil), 2) / math.Sqrt(heldOutSamples)
		for _, j := range panel.Support() {
			if j < TaughtSize {
				panels[k].Found++
			}
		}
	}
	return panels, nil
}
