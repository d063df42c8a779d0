package metrics

import (
	"math"
	"slices"
	"testing"

	"github.com/gpna/gpna/engine"
)

// holdOut tests the given rows of score, and trains on the others.
func holdOut(score []float64, test ...int) Fold {
	fold := Fold{Test: test, Score: score}
	for i := range score {
		if !slices.Contains(test, i) {
			fold.Train = append(fold.Train, i)
		}
	}
	return fold
}

func TestHeldOutPartialLikelihoodEqualsR(t *testing.T) {
	r := readRecord(t)
	var test []int
	for _, row := range r["test"] {
		test = append(test, int(row))
	}
	folds, want := []Fold{holdOut(r["score"], test...)}, r["held_out_partial_likelihood"][0]
	near(t, "HeldOut", HeldOut(r.outcome(engine.Cox), r["weights"], folds).Pooled.Of(partialLikelihood.Measure), want)
}

func TestFoldLossAgreesWithHeldOut(t *testing.T) {
	r := readRecord(t)
	other := r["offset"]
	folds := []Fold{holdOut(r["score"], 0, 5, 6, 30), holdOut(other, 1, 2, 3, 4, 40, 50), holdOut(other, 7)}
	for _, family := range recorded {
		want := HeldOut(r.outcome(family), r["weights"], folds)
		loss, spread := NewFoldLoss(r.outcome(family), r["weights"], folds).Value([][]float64{r["score"], other, other})
		near(t, "loss", loss, want.Pooled.Of(Loss(family)))
		near(t, "spread", spread, want.Spread.Of(Loss(family)))
	}
}

func TestHeldOutPoolsSamplesAndSpreadsFolds(t *testing.T) {
	o := engine.Outcome{Family: engine.Linear, Y: []float64{0, 0, 6}}
	e := HeldOut(o, nil, []Fold{holdOut([]float64{1, 1, 99}, 0, 1), holdOut([]float64{99, 99, 2}, 2)})
	near(t, "RMSE", e.Pooled.Of(rmse.Measure), math.Sqrt((1.0+1+16)/3))
	near(t, "R²", e.Pooled.Of(rSquared.Measure), 1-18.0/24)
	near(t, "the second fold's RMSE", e.Folds[1].Of(rmse.Measure), 4)
	near(t, "spread", e.Spread.Of(rmse.Measure), 3/math.Sqrt2)
}

func TestAUCComparesWithinFolds(t *testing.T) {
	o := engine.Outcome{Family: engine.Logistic, Y: []float64{0, 1, 0, 1}}
	score := []float64{0, 1, 10, 11}
	near(t, "AUC", HeldOut(o, nil, []Fold{holdOut(score, 0, 1), holdOut(score, 2, 3)}).Pooled.Of(auc.Measure), 1)
	single := []Fold{holdOut(score, 0), holdOut(score, 1), holdOut(score, 2), holdOut(score, 3)}
	near(t, "AUC of single samples", HeldOut(o, nil, single).Pooled.Of(auc.Measure), 0.75)
}

// The jackknife of a mean is its usual standard error.
func TestSpreadOfOneFoldIsItsStandardError(t *testing.T) {
	o := engine.Outcome{Family: engine.Logistic, Y: []float64{0, 0, 0, 1, 1}}
	e := HeldOut(o, nil, []Fold{holdOut([]float64{-1, -1, -1, -1, 1}, 0, 1, 2, 3)})
	near(t, "standard error", e.Spread.Of(errorRate.Measure), 0.25)
}
