package model

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
)

func madeFrom(t *testing.T, st *study.Study) (*engine.Fit, *Model) {
	two := engine.ViewSettings{Size: 2}
	procedure := validate.Procedure{Settings: engine.Settings{}.WithView(engine.X, two).WithView(engine.Z, two)}
	made := must(procedure.Run(t.Context(), must(engine.NewDesign(t.Context(), st.Data)), validate.RunOptions{}))
	return made.Fit, Of(st, made)
}

func TestRowsOfAStudyAreScoredAsTheFitScoresThem(t *testing.T) {
	rows := []int{3, 8, 9, 20, 21, 22}
	for _, family := range engine.Families() {
		fit, m := madeFrom(t, simulated(family, 1))
		other := simulated(family, 2)
		p := must(m.Predict(must(m.CohortOf(other, rows)), PredictOptions{}))
		want := engine.PickScores(fit.Blend().Apply(fit.ViewScores(other.Data), other.Data.Outcome.Columns()), len(other.Samples), rows)
		if _, judged := p.Judge(p.Score); judged != len(rows) || !floats.EqualApprox(p.Score, want, 1e-12) {
			t.Errorf("%s: %d judged, with scores %v, want %v", family, judged, p.Score, want)
		}
		if (p.CovariatesOnly != nil) != (len(other.Covariates) > 0) {
			t.Errorf("%s: the covariates %v score %v", family, other.Covariates, p.CovariatesOnly)
		}
	}
}

func TestASampleHasAViewIfAnyOfItsFeaturesIsKnown(t *testing.T) {
	st := simulated(engine.Linear, 1)
	_, m := madeFrom(t, st)
	c := must(m.CohortOf(st, []int{0, 1}))
	for j := range c.Views[engine.X].Cols() {
		column := c.Views[engine.X].Column(j) // a copy that only this test holds
		if column[1] = math.NaN(); j < 2 {
			column[0] = math.NaN()
		}
	}
	p := must(m.Predict(c, PredictOptions{}))
	if !slices.Equal(p.Used(0), []engine.View{engine.X, engine.Z}) || p.Filled[0] != 2 || !slices.Equal(p.Used(1), []engine.View{engine.Z}) {
		t.Errorf("the samples used %v and %v, with %v filled", p.Used(0), p.Used(1), p.Filled)
	}
}
