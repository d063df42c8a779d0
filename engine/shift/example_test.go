package shift_test

import (
	"context"
	"fmt"
	"log"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/shift"
)

// A second laboratory reports a marker 10 units higher. Package io/model does all this for a saved model.
func ExampleReference_Align() {
	marker, y := []float64{1, 2, 3, 4, 5, 6, 7, 8}, []float64{1, 3, 2, 5, 4, 7, 6, 8}
	x, _ := engine.NewMatrix(8, [][]float64{marker})
	data := engine.NewData([]*engine.Matrix{x}, engine.Outcome{Family: engine.Linear, Y: y})
	fit, err := engine.Solve(context.Background(), data, engine.Settings{}.WithView(engine.X, engine.ViewSettings{Size: 1}))
	if err != nil {
		log.Fatal(err)
	}
	reference, _ := shift.Summarise(data, fit)

	second, _ := engine.NewMatrix(8, [][]float64{{11, 12, 13, 14, 15, 16, 17, 18}})
	views := []*engine.Matrix{second}
	fmt.Println("shifted:", reference.Diagnose(views, nil, fit.Predictors()).IsShifted())
	aligned, _, err := reference.Align(views, []int{0, 1, 2, 3, 4, 5, 6, 7})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f\n", aligned[engine.X].Column(0))
	// Output:
	// shifted: true
	// [1 2 3 4 5 6 7 8]
}
