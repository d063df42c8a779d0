package signals_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/signals"
)

func Example() {
	// The outcome follows features 0 and 1, and feature 2 is nearly a copy of feature 1.
	const n = 100
	random, columns, y := rand.New(rand.NewPCG(1, 2)), make([][]float64, 50), make([]float64, n)
	for i := range n {
		for j := range columns {
			columns[j] = append(columns[j], random.NormFloat64())
		}
		columns[2][i] = columns[1][i] + 0.01*columns[2][i]
		y[i] = columns[0][i] - columns[1][i] + random.NormFloat64()
	}
	view, err := engine.NewMatrix(n, columns)
	if err != nil {
		log.Fatal(err)
	}

	ctx := context.Background()
	design, err := engine.NewDesign(ctx, engine.NewData([]*engine.Matrix{view}, engine.Outcome{Family: engine.Linear, Y: y}))
	if err != nil {
		log.Fatal(err)
	}
	posterior, err := signals.Sample(ctx, design, signals.Options{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	for _, signal := range posterior.Select(0.05).Signals {
		fmt.Printf("a set of %d, with a probability of %.2f\n", len(signal.Members), signal.Probability)
	}
	// Output:
	// a set of 1, with a probability of 1.00
	// a set of 2, with a probability of 1.00
}
