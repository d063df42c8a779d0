package model_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/model"
	"github.com/gpna/gpna/io/study"
)

// Fit a study, save the model, and predict new samples from the saved file.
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

	var files study.Options
	files.SetViews([]study.ViewSource{
		{Source: study.Source{Path: write("genes.csv", "id,g1,g2\na,1,5\nb,2,3\nc,3,6\nd,4,2\ne,5,4\n")}},
		{Source: study.Source{Path: write("proteins.csv", "id,p1,p2\na,7,10\nb,2,20\nc,9,30\nd,4,40\ne,6,50\n")}},
	})
	files.Outcome.Path = write("outcome.csv", "id,dose\na,3\nb,5\nc,7\nd,9\ne,11\n")
	st, err := study.Load(ctx, files)
	check(err)
	fit, err := engine.Solve(ctx, st.Data, engine.Settings{Size: [2]int{1, 1}})
	check(err)
	path := filepath.Join(folder, "model.json")
	check(model.New(st, fit, model.Options{}).Save(path))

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
	// f: 13.0, from [X]
	// g: 6.0, from [X]
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
