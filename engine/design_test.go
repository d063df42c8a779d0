package engine_test

import (
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
)

func TestZeroWeightsAreBlamedForAnOutcomeThatTheyEmpty(t *testing.T) {
	view, err := engine.NewMatrix(3, [][]float64{{1, 2, 4}})
	if err != nil {
		t.Fatal(err)
	}
	for _, family := range engine.Families() {
		outcome := engine.Outcome{Family: family, Y: []float64{0, 0, 1}, Event: []bool{false, false, true}}
		data := &engine.Data{Views: [2]*engine.Matrix{view, view}, Outcome: outcome, Weights: []float64{1, 1, 0}}
		if _, err := engine.NewDesign(t.Context(), data); err == nil || !strings.Contains(err.Error(), "samples of weight 0") {
			t.Errorf("%s: the error is %v", family, err)
		}
	}
}
