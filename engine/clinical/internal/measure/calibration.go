package measure

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical/internal/survival"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/regress"
)

// Slope is the coefficient of the score in a regression of the outcome on it,
// in the outcome's own family. The regression is adjusted for any other models'
// predictions of the same folds. The given weights are the samples' own.
func (p *Predictions) Slope(weights []float64, others ...*Predictions) Statistics {
	terms := intercepts(p.Outcome)
	for _, model := range append(others, p) {
		terms = append(terms, regress.Term{Column: centred(model.Score, len(p.Sample))})
	}
	fit := refitter(p.Outcome, terms, nil, p.weigh(weights))
	return func(weights []float64) []float64 { return fit(p.weigh(weights))[len(terms)-1:] }
}

// Intercept is the constant that the scores need, with their slope held at 1.
func (p *Predictions) Intercept(weights []float64) Statistics {
	fit := refitter(p.Outcome, intercepts(p.Outcome), p.Score, p.weigh(weights))
	return func(weights []float64) []float64 { return fit(p.weigh(weights)) }
}

// Chances returns the predicted chance of class 1, or a column for each of several classes.
func (p *Predictions) Chances() []float64 {
	chances := p.Eta()
	if classes := p.Outcome.Columns(); classes > 1 {
		return engine.Softmax(chances, classes)
	}
	for k, eta := range chances {
		chances[k] = p.Outcome.Family.Mean(eta)
	}
	return chances
}

// isClass is 1 where the outcome is the class of one column of Chances, and otherwise 0.
func (p *Predictions) isClass(column int) []float64 {
	if p.Outcome.Columns() == 1 {
		return p.Outcome.Y
	}
	is := make([]float64, len(p.Sample))
	for k, y := range p.Outcome.Y {
		if int(y) == column {
			is[k] = 1
		}
	}
	return is
}

// Brier is the mean squared error of the chances, summed over the classes if there are several.
func (p *Predictions) Brier() Statistics {
	n, chances := len(p.Sample), p.Chances()
	squares := make([]float64, n)
	for column := range p.Outcome.Columns() {
		for k, is := range p.isClass(column) {
			squares[k] += (is - chances[column*n+k]) * (is - chances[column*n+k])
		}
	}
	return func(weights []float64) []float64 { return []float64{mean(squares, p.weigh(weights))} }
}

// The places of AtHorizon's statistics.
const (
	HorizonBrier = iota
	HorizonAUC
	HorizonObserved  // the Kaplan–Meier risk
	HorizonPredicted // the mean predicted risk
)

// AtHorizon judges each prediction's risk of the event by a time, with weights
// for censoring. All is NaN if a risk is, or if nobody outlasts that time.
func (p *Predictions) AtHorizon(horizon float64, risk []float64) Statistics {
	times := survival.Sort(p.Outcome.Y, p.Outcome.Event, colset.Sequence(len(risk)))
	status := func(weights []float64) (cases, controls []float64) { return times.Status(weights, horizon) }
	auc := p.aucOf(risk, status)
	return func(sampleWeights []float64) []float64 {
		weights := p.weigh(sampleWeights)
		cases, controls := status(weights)
		values := []float64{HorizonPredicted: mean(risk, weights)}
		if total(controls) == 0 || math.IsNaN(values[HorizonPredicted]) {
			return slices.Repeat([]float64{math.NaN()}, len(values))
		}
		squares := 0.0
		for k, r := range risk {
			squares += cases[k]*(1-r)*(1-r) + controls[k]*r*r
		}
		values[HorizonBrier], values[HorizonObserved] = squares/total(weights), total(cases)/total(weights)
		values[HorizonAUC] = auc(sampleWeights)
		return values
	}
}
