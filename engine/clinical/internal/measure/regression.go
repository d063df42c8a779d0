package measure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/regress"
	"github.com/gpna/gpna/engine/internal/vec"
)

// refitter fits a regression with the given weights, and returns a function that
// refits it from there with others. Coefficients are NaN where no finite fit exists.
func refitter(o engine.Outcome, terms []regress.Term, offset, weights []float64) func(weights []float64) []float64 {
	// A step that changes the scores by this share of their size leaves an error of about its square.
	const atMinimum, nearEnough = 1e-3, 0.02
	undefined := slices.Repeat([]float64{math.NaN()}, len(terms))
	weighed := func(weights []float64) *regress.Regression {
		return &regress.Regression{Loss: engine.NewLoss(o, weights), Terms: terms, Offset: offset}
	}
	// finish takes one Newton step, and reports whether it was the last that is needed.
	finish := func(r *regress.Regression, beta []float64, tolerance float64) ([]float64, bool) {
		step, size := r.Step(beta), func(beta []float64) float64 { return floats.Norm(scoreOf(terms, beta), math.Inf(1)) }
		return floats.SubTo(make([]float64, len(beta)), beta, step), size(step) <= tolerance*max(1, size(beta))
	}
	solve := func(r *regress.Regression, start []float64) []float64 {
		beta := slices.Clone(start)
		r.Solve(beta)
		beta, found := finish(r, beta, atMinimum)
		if uninformed := offset == nil && beta[len(beta)-1] == 0; uninformed || !found {
			return undefined
		}
		return beta
	}
	fitted := solve(weighed(weights), make([]float64, len(terms)))
	return func(weights []float64) []float64 {
		if math.IsNaN(fitted[0]) {
			return undefined
		}
		r := weighed(weights)
		if beta, found := finish(r, fitted, nearEnough); found {
			return beta
		}
		return solve(r, fitted)
	}
}

func scoreOf(terms []regress.Term, beta []float64) []float64 {
	score := make([]float64, len(terms[0].Column))
	(&regress.Regression{Terms: terms}).Score(score, beta)
	return score
}

// intercepts returns the terms of an outcome's intercepts, if its family has any.
func intercepts(o engine.Outcome) []regress.Term {
	if !o.Family.HasIntercept() {
		return nil
	}
	return regress.ByClass(vec.Ones(len(o.Y)), o.Columns())
}

// centred takes from each of a score's columns its median, which only moves a
// regression's intercepts and keeps its equations well conditioned.
func centred(score []float64, n int) []float64 {
	shifted := slices.Clone(score)
	for column := range slices.Chunk(shifted, n) {
		centre := Median(column, colset.Sequence(n))
		for k := range column {
			column[k] -= centre
		}
	}
	return shifted
}
