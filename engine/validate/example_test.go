package validate_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
)

// threeViews draws a study whose outcome follows feature 0 of the first view and feature 1 of the third.
func threeViews() *engine.Data {
	const n = 120
	random, views := rand.New(rand.NewPCG(1, 2)), make([]*engine.Matrix, 3)
	for v := range views {
		columns := make([][]float64, 20)
		for j := range columns {
			for range n {
				columns[j] = append(columns[j], random.NormFloat64())
			}
		}
		var err error
		if views[v], err = engine.NewMatrix(n, columns); err != nil {
			log.Fatal(err)
		}
	}
	y := make([]float64, n)
	for i := range y {
		y[i] = views[0].At(i, 0) - views[2].At(i, 1) + 0.5*random.NormFloat64()
	}
	return engine.NewData(views, engine.Outcome{Family: engine.Linear, Y: y})
}

func Example() {
	ctx := context.Background()
	design, err := engine.NewDesign(ctx, threeViews())
	if err != nil {
		log.Fatal(err)
	}
	procedure := validate.Procedure{Choose: true, Goal: validate.Goal{MaxFeatures: 2}, Scheme: validate.Scheme{Seed: 1}}
	model, err := procedure.Run(ctx, design, validate.RunOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, v := range engine.EachView(3) {
		fmt.Println(v, model.Fit.View(v).Support())
	}

	// Tuning's own score is optimistic, so repeat it inside each training set.
	honest, err := procedure.Validate(ctx, design, validate.RunOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("held-out skill %.1f\n", honest.Skill.Value)
	// Output:
	// X [0]
	// Z []
	// V3 [1]
	// held-out skill 0.9
}
