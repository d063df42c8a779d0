package measure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/regress"
	"github.com/gpna/gpna/engine/internal/survival"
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
	// HorizonKnown is how many equally weighted samples the cases and controls are worth, as a share of all.
	HorizonKnown
)

// AtHorizon judges each prediction's risk of the event by a time, with the weights of
// survival.Times.Status. All is NaN outside the follow-up, and all but the observed risk if a risk is.
func (p *Predictions) AtHorizon(horizon float64, risk []float64) Statistics {
	times, late := survival.Sort(p.Outcome, colset.Sequence(len(risk))), p.Outcome.Entry != nil
	last := slices.Max(p.Outcome.Y)
	unknown := func([]float64) []float64 { return slices.Repeat([]float64{math.NaN()}, HorizonKnown+1) }
	if horizon > last || late && horizon < slices.Min(p.Outcome.Entry) {
		return unknown
	}
	status := func(weights []float64) (cases, controls []float64) { return times.Status(weights, horizon) }
	auc := p.aucOf(risk, status)
	return func(sampleWeights []float64) []float64 {
		const rounding = 1e-9
		weights := p.weigh(sampleWeights)
		cases, controls := status(weights)
		if horizon < last && total(controls) == 0 { // a draw whose own follow-up ends before the time
			return unknown(nil)
		}
		known, squares, whole := floats.AddTo(make([]float64, len(risk)), cases, controls), 0.0, total(weights)
		for k, r := range risk {
			squares += cases[k]*(1-r)*(1-r) + controls[k]*r*r
		}
		if late { // those who enter late are survivors, whose risks are lower than those of all who set out
			weights = known
		}
		values := []float64{
			HorizonBrier:     math.NaN(),
			HorizonAUC:       math.NaN(),
			HorizonObserved:  total(cases) / whole,
			HorizonPredicted: mean(risk, weights),
			HorizonKnown:     total(known) * total(known) / kernel.Dot(known, known) / float64(len(known)),
		}
		// Some weight is missing if there are survivors, but no control to stand for them.
		if total(known) > whole*(1-rounding) && !math.IsNaN(squares) {
			values[HorizonBrier], values[HorizonAUC] = squares/whole, auc(sampleWeights)
		}
		return values
	}
}
