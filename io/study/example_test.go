package study_test

import (
	"context"
	"fmt"
	"log"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
)

// Three tables, in any orientation and order, become data that the engine can fit.
func ExampleLoad() {
	o := study.Options{Outcome: study.Source{Path: "testdata/clinical.csv"}, Response: "status", KeepIncomplete: true}
	o.SetViews([]study.ViewSource{
		{Source: study.Source{Path: "testdata/rna.csv"}, Transform: study.Log2},
		{Source: study.Source{Path: "testdata/protein.csv"}},
	})
	s, err := study.Load(context.Background(), o)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Samples, s.Data.Outcome.Y, "where 1 is", s.Classes[1])
	for _, v := range engine.EachView(s.NumViews()) {
		fmt.Println(s.View(v).Name, s.View(v).Features, s.Data.View(v).Column(0))
	}
	// Output:
	// [s1 s2 s3 s4] [1 0 0 1] where 1 is tumour
	// rna [TP53 EGFR] [0 1 2 3]
	// protein [p53] [0.5 NaN 1.5 2.5]
}

// New samples are prepared by the recipe of the training samples.
func ExampleLoadCohort() {
	o := study.CohortOptions{Recipe: study.Recipe{Family: engine.Logistic}}
	o.Recipe.SetViews([]study.ViewRecipe{{Transform: study.Log2}})
	o.SetViews([]study.CohortSource{{Source: study.Source{Path: "testdata/rna.csv"}, Features: []string{"EGFR"}}})
	c, err := study.LoadCohort(context.Background(), o)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Samples, c.View(engine.X).Values.Column(0))
	// Output: [s1 s2 s3 s4] [4 2 0 1]
}
