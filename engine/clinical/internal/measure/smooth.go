package measure

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/regress"
	"github.com/gpna/gpna/engine/internal/survival"
	"github.com/gpna/gpna/engine/internal/vec"
)

// Link takes predictions to the scale on which they are smoothed, and back.
type Link struct{ To, From func(float64) float64 }

// Chances this near to 0 or 1 are as good as certain, and would only stretch a spline.
const certain = 1e-6

func uncertain(chance float64) float64 { return min(max(chance, certain), 1-certain) }

var links = map[engine.Family]Link{
	engine.Linear:   {func(y float64) float64 { return y }, engine.Linear.Mean},
	engine.Poisson:  {math.Log, engine.Poisson.Mean},
	engine.Logistic: {func(p float64) float64 { return math.Log(uncertain(p) / (1 - uncertain(p))) }, engine.Logistic.Mean},
	engine.Cox: {
		func(risk float64) float64 { return math.Log(-math.Log1p(-uncertain(risk))) },
		func(x float64) float64 { return -math.Expm1(-math.Exp(x)) },
	},
}

// Target is one prediction for each of Predictions, with the outcome that it should match.
type Target struct {
	Link
	Predicted []float64

	from    *Predictions
	outcome engine.Outcome
	horizon float64 // for survival
}

// Target returns the predictions on the outcome's scale. Of several classes, it sets one against the rest.
func (p *Predictions) Target(column int) Target {
	n, family := len(p.Sample), p.Outcome.Family
	if p.Outcome.Columns() > 1 {
		family = engine.Logistic
	}
	return Target{links[family], p.Chances()[column*n:][:n], p, engine.Outcome{Family: family, Y: p.isClass(column)}, 0}
}

// RiskTarget sets risks of the event by a time against the follow-up until then.
func (p *Predictions) RiskTarget(horizon float64, risk []float64) Target {
	o := engine.Outcome{Family: p.Outcome.Family, Y: p.Outcome.Y, Event: slices.Clone(p.Outcome.Event), Entry: p.Outcome.Entry}
	for k, time := range o.Y {
		o.Event[k] = o.Event[k] && time <= horizon
	}
	return Target{links[o.Family], risk, p, o, horizon}
}

// Smooth regresses the outcome on a restricted cubic spline of the predictions,
// both on the link's scale (for survival: Austin, Harrell and van Klaveren, 2020).
// The statistics are the fitted values, on that scale, at an even grid of
// predictions that leaves out the outer 1% on each side.
func (t Target) Smooth(weights []float64, knots int) (grid []float64, fitted Statistics) {
	const points = 50
	sorted := slices.Sorted(slices.Values(t.Predicted))
	quantile := func(share float64) float64 { return sorted[int(math.Round(share*float64(len(sorted)-1)))] }
	for k := range points {
		grid = append(grid, quantile(0.01)+(quantile(0.99)-quantile(0.01))*float64(k)/(points-1))
	}
	outer := 0.05 // the knots are at Harrell's quantiles
	if knots <= 3 {
		outer = 0.1
	}
	var at []float64
	for k := range knots {
		at = append(at, t.To(quantile(outer+(1-2*outer)*float64(k)/float64(knots-1))))
	}
	at = slices.Compact(at)
	terms, onGrid := t.basis(t.Predicted, at), t.basis(grid, at)
	fit := refitter(t.outcome, terms, nil, t.from.weigh(weights))
	var times *survival.Times
	if t.outcome.Family.IsSurvival() {
		times = survival.Sort(t.outcome, colset.Sequence(len(t.Predicted)))
	}
	return grid, func(weights []float64) []float64 {
		weights = t.from.weigh(weights)
		beta := fit(weights)
		values := scoreOf(onGrid, beta)
		if t.outcome.Family.IsSurvival() {
			hazard := times.Hazard(weights, RelativeRisks(scoreOf(terms, beta), 0))
			kernel.Axpy(values, math.Log(hazard[len(hazard)-1]), vec.Ones(points))
		}
		return values
	}
}

// basis returns any intercept, the line, and a cubic term for each knot but the last two.
func (t Target) basis(predicted, knots []float64) (terms []regress.Term) {
	column := func(f func(x float64) float64) {
		values := make([]float64, len(predicted))
		for k, value := range predicted {
			values[k] = f(t.To(value))
		}
		terms = append(terms, regress.Term{Column: values})
	}
	if t.outcome.Family.HasIntercept() {
		column(func(float64) float64 { return 1 })
	}
	column(func(x float64) float64 { return x - knots[len(knots)/2] })
	for j := 0; j+2 < len(knots); j++ {
		before, last := knots[len(knots)-2], knots[len(knots)-1]
		cube := func(x float64) float64 { return math.Pow(max(x, 0)/(last-knots[0]), 3) }
		column(func(x float64) float64 {
			return cube(x-knots[j]) - (cube(x-before)*(last-knots[j])-cube(x-last)*(before-knots[j]))/(last-before)
		})
	}
	return terms
}

// Bins returns the mean prediction and outcome in equal groups of the predictions,
// from the lowest up. For survival the outcome is the Kaplan–Meier risk.
func (t Target) Bins(weights []float64, count int) (predicted, observed []float64) {
	weights = t.from.weigh(weights)
	n, bins, seen := len(t.Predicted), make([][]int, count), 0
	for rows := range newRanking(t.Predicted, [][]int{colset.Sequence(n)})[0].runs {
		bin := (seen + len(rows)/2) * count / n
		bins[bin], seen = append(bins[bin], rows...), seen+len(rows)
	}
	for _, rows := range slices.DeleteFunc(bins, func(rows []int) bool { return len(rows) == 0 }) {
		inBin := engine.Pick(weights, rows)
		outcome := mean(engine.Pick(t.outcome.Y, rows), inBin)
		if t.outcome.Family.IsSurvival() {
			cases, _ := survival.Sort(t.outcome, rows).Status(weights, t.horizon)
			outcome = total(cases) / total(inBin)
		}
		predicted, observed = append(predicted, mean(engine.Pick(t.Predicted, rows), inBin)), append(observed, outcome)
	}
	return predicted, observed
}

// Histogram returns both corners of each of some bars, which are shares of the weight.
func (t Target) Histogram(weights []float64, bars int) (x, y []float64) {
	weights = t.from.weigh(weights)
	least, width := slices.Min(t.Predicted), (slices.Max(t.Predicted)-slices.Min(t.Predicted))/float64(bars)
	if !(width > 0) || math.IsInf(width, 0) {
		return nil, nil
	}
	shares, all := make([]float64, bars), total(weights)
	for k, value := range t.Predicted {
		shares[min(int((value-least)/width), bars-1)] += weights[k] / all
	}
	for bar, share := range shares {
		x, y = append(x, least+width*float64(bar), least+width*float64(bar+1)), append(y, share, share)
	}
	return x, y
}
