package validate

import (
	"math"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/perview"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate/internal/calibrate"
)

var evenFit = &engine.Fit{Settings: engine.Settings{Weight: [2]engine.Param{engine.Fixed(1), engine.Fixed(1)}}}

// calibratorOf has a baseline that scores 0.
func calibratorOf(data *engine.Data, splits []Split) *calibrate.Calibrator {
	zeros := perview.Make(len(splits), func(k int) metrics.Fold { return splits[k].scored(make([]float64, data.Samples())) })
	return calibrate.NewStack(data, zeros, data.Outcome.Family.HasIntercept(), nil).Calibrator()
}

func TestBlend(t *testing.T) {
	x, z := []float64{-2, -1, 0.5, 1, 3, 4}, []float64{1, -1, 2, 0, 1, 5}
	learn := func(family engine.Family, outcome func(i int) float64) engine.Blend {
		data := &engine.Data{Outcome: engine.Outcome{Family: family}}
		for i := range x {
			data.Outcome.Y = append(data.Outcome.Y, outcome(i))
		}
		splits := []Split{{Train: []int{3, 4, 5}, Test: []int{0, 1, 2}}, {Train: []int{0, 1, 2}, Test: []int{3, 4, 5}}}
		found := calibratorOf(data, splits).Blend(evenFit, [][][]float64{{x, z}, {x, z}})
		return found.Apply(evenFit, calibrate.Baseline{{}}).Blend()
	}
	exact := learn(engine.Linear, func(i int) float64 { return 7 + 2*x[i] + 0.25*z[i] })
	near(t, "intercept", exact.Intercept, 7, 1e-9)
	near(t, "X's weight", exact.Weight[engine.X], 2, 1e-9)
	near(t, "Z's weight", exact.Weight[engine.Z], 0.25, 1e-9)

	// With Z held at 0, the answer is the regression on X alone: 2 − Sxz/Sxx.
	bounded := learn(engine.Linear, func(i int) float64 { return 2*x[i] - z[i] })
	near(t, "a harmful view's weight", bounded.Weight[engine.Z], 0, 0)
	near(t, "the other's weight", bounded.Weight[engine.X], 2-(23-5.5*8/6)/(31.25-5.5*5.5/6), 1e-9)

	separated := learn(engine.Logistic, func(i int) float64 { return math.Floor(float64(i) / 3) })
	if w := separated.Weight[engine.X]; !(w > 0.5 && w < 5) {
		t.Errorf("separated classes give the blend %v", separated)
	}
}
