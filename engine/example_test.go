package engine_test

import (
	"context"
	"fmt"
	"log"

	"github.com/gpna/gpna/engine"
)

// Eight samples are measured twice. The outcome follows the second feature of X
// and, in reverse, the third of Z.
func Example() {
	x, err := engine.NewMatrix(8, [][]float64{
		{3, 1, 4, 1, 5, 9, 2, 6},
		{1, 2, 3, 4, 5, 6, 7, 8},
		{2, 7, 1, 8, 2, 8, 1, 8},
	})
	if err != nil {
		log.Fatal(err)
	}
	z, err := engine.NewMatrix(8, [][]float64{
		{1, 4, 1, 4, 2, 1, 3, 5},
		{1, 7, 3, 2, 0, 5, 0, 8},
		{16, 14, 12, 10, 8, 6, 4, 2},
	})
	if err != nil {
		log.Fatal(err)
	}
	outcome := engine.Outcome{Family: engine.Linear, Y: []float64{2.1, 3.9, 6.2, 7.8, 10.1, 12, 13.9, 16.1}}
	data := engine.NewData([]*engine.Matrix{x, z}, outcome)

	settings := engine.Settings{}.WithViews(engine.ViewSettings{Size: 1}, engine.ViewSettings{Size: 1})
	fit, err := engine.Solve(context.Background(), data, settings)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(fit.Stop)
	for _, v := range engine.EachView(data.NumViews()) {
		for _, c := range fit.View(v).Selected {
			fmt.Printf("%v: column %d, coefficient %.1f\n", v, c.Column, c.Value)
		}
	}
	// Output:
	// converged
	// X: column 1, coefficient 2.0
	// Z: column 2, coefficient -1.0
}
