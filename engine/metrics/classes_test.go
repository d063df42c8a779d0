package metrics

import (
	"math"
	"reflect"
	"testing"

	"github.com/gpna/gpna/engine"
)

// threeClasses predicts 0, 0, 1, 1 and 0 for samples of the classes 0, 0, 0, 1 and 2.
func threeClasses() (engine.Outcome, []float64) {
	score := []float64{
		0.7, 0.5, 0.2, 0.1, 0.45,
		0.2, 0.25, 0.6, 0.8, 0.15,
		0.1, 0.25, 0.2, 0.1, 0.4,
	}
	for k, p := range score {
		score[k] = math.Log(p) + float64(k%5) // a constant for a sample changes nothing
	}
	return engine.Outcome{Family: engine.Multinomial, Classes: 3, Y: []float64{0, 0, 0, 1, 2}}, score
}

func TestMeasuresOfSeveralClasses(t *testing.T) {
	o, score := threeClasses()
	values := Score(o, nil, score)
	near(t, "log loss", values.Of(logLoss.Measure), -math.Log(0.7*0.5*0.2*0.8*0.4)/5)
	near(t, "error", values.Of(errorRate.Measure), 0.4)
	near(t, "balanced error", values.Of(balancedError.Measure), (1.0/3+0+1)/3)
	near(t, "probability", Predictions(o, score)[7], 0.6)

	got := NewConfusion(o, []float64{1, 2, 1, 1, 4}, score)
	if want := (Confusion{{3, 1, 0}, {0, 1, 0}, {4, 0, 0}}); !reflect.DeepEqual(got, want) {
		t.Errorf("the confusion matrix is %v, want %v", got, want)
	}
	for class, want := range []float64{5.0 / 6, 1, 1} {
		near(t, "AUC", ClassCurves(o, nil, score)[class].AUC, want)
	}
}

func TestFoldsOfSeveralClassesPoolToTheWhole(t *testing.T) {
	o, score := threeClasses()
	folds := []Fold{{Train: []int{1, 2, 4}, Test: []int{3, 0}, Score: score}, {Train: []int{0, 3}, Test: []int{1, 2, 4}, Score: score}}
	want := Score(o, nil, score)
	for _, got := range HeldOut(o, nil, folds).Pooled {
		near(t, got.Key, got.Value, want.Of(got.Measure))
	}
	loss, _ := NewFoldLoss(o, nil, folds).Value([][]float64{score, score})
	near(t, "FoldLoss", loss, want.Of(logLoss.Measure))
}

func TestRoundingDoesNotPartTiedClasses(t *testing.T) {
	outcome := engine.Outcome{Family: engine.Multinomial, Classes: 3, Y: []float64{0, 0}}
	if got := Classify(outcome, []float64{-0.2, -0.2, 0.1, 0.1, 0.1 + 1e-15, 0.1 + 1e-6}); !reflect.DeepEqual(got, []int{1, 2}) {
		t.Errorf("got %v", got)
	}
}
