package model_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/model"
	"github.com/gpna/gpna/io/study"
)

// Tune a model of a study, save it, and predict new samples from the saved file.
func Example() {
	ctx := context.Background()
	folder, err := os.MkdirTemp("", "gpna")
	check(err)
	defer os.RemoveAll(folder)
	write := func(name, content string) string {
		path := filepath.Join(folder, name)
		check(os.WriteFile(path, []byte(content), 0o600))
		return path
	}

	genes, proteins, outcome := "id,g1,g2\n", "id,p1,p2\n", "id,dose\n"
	for i := range 30 { // the dose is 2·g1 + 1
		genes += fmt.Sprintf("s%d,%d,%d\n", i, i%10, i*i%7)
		proteins += fmt.Sprintf("s%d,%d,%d\n", i, i*i%11, i%3)
		outcome += fmt.Sprintf("s%d,%d\n", i, 2*(i%10)+1)
	}

	var files study.Options
	files.SetViews([]study.ViewSource{
		{Source: study.Source{Path: write("genes.csv", genes)}},
		{Source: study.Source{Path: write("proteins.csv", proteins)}},
	})
	files.Outcome.Path = write("outcome.csv", outcome)
	st, err := study.Load(ctx, files)
	check(err)
	design, err := engine.NewDesign(ctx, st.Data)
	check(err)
	procedure := validate.Procedure{Choose: true, Goal: validate.Goal{MaxFeatures: 1}}
	tuned, err := procedure.Run(ctx, design, validate.RunOptions{})
	check(err)
	heldOut, err := procedure.Validate(ctx, design, validate.RunOptions{})
	check(err)
	fmt.Printf("skill %.2f (%v)\n", heldOut.Skill.Value, heldOut.Honesty)
	path := filepath.Join(folder, "model.json")
	check(model.Of(st, tuned).Save(path))

	saved, err := model.Load(path)
	check(err)
	// Features are matched by name. An empty path is a view that was not measured.
	cohort, err := study.LoadCohort(ctx, saved.CohortOptions([]string{write("new.csv", "id,g2,g1\nf,4,6\ng,1,2.5\n"), ""}, ""))
	check(err)
	predictions, err := saved.Predict(cohort, model.PredictOptions{})
	check(err)
	for i, sample := range cohort.Samples {
		fmt.Printf("%s: %.1f, from %v\n", sample, predictions.Mean[i], predictions.Used(i))
	}
	// Output:
	// skill 1.00 (honest)
	// f: 13.0, from [X]
	// g: 6.0, from [X]
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
