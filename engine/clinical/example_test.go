package clinical_test

import (
	"context"
	"fmt"
	"log"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical"
)

// A model has scored twelve new patients, of whom five turned out to be cases.
func Example() {
	cohort := clinical.Cohort{
		Outcome: engine.Outcome{Family: engine.Logistic, Y: []float64{0, 0, 0, 0, 1, 0, 0, 1, 1, 0, 1, 1}},
		Score:   []float64{-3, -2.2, -1.5, -1.1, -0.6, -0.4, -0.1, 0.3, 0.8, 1.2, 1.9, 2.6},
	}
	e, err := cohort.Evaluate(context.Background(), clinical.Options{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	for _, m := range e.Performance {
		fmt.Printf("%s %.2f (%.2f to %.2f)\n", m.Label, m.Value, m.Low, m.High)
	}
	decision, _ := e.DecisionAt(0.3)
	fmt.Printf("slope %.2f, sensitivity %.2f\n", e.Calibration.Of(clinical.Slope).Value, decision.Sensitivity.Value)
	// Output:
	// log loss 0.45 (0.25 to 0.83)
	// AUC 0.86 (0.63 to 1.00)
	// error rate 0.17 (0.04 to 0.49)
	// slope 1.27, sensitivity 1.00
}

// The baseline hazard turns a Cox model's score into a chance of survival.
func ExampleHazard() {
	followUp := engine.Outcome{Family: engine.Cox, Y: []float64{2, 5, 6, 9, 12}, Event: []bool{true, true, false, true, false}}
	hazard := clinical.NewHazard(followUp, nil, []float64{1, 0.2, 0.4, -0.5, -1})
	for _, time := range []float64{1, 6, 24} {
		fmt.Printf("by %g: %.2f\n", time, hazard.Survival(0, 0.2, time))
	}
	// Output:
	// by 1: 1.00
	// by 6: 0.59
	// by 24: NaN
}
