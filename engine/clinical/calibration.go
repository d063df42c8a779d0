package clinical

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/gpna/gpna/engine/clinical/internal/measure"
	"github.com/gpna/gpna/engine/metrics"
)

func (j *judge) calibration(ctx context.Context) (estimates Estimates) {
	add := func(m metrics.Measure, within measure.Range, prepare func(*measure.Predictions) measure.Statistics) {
		estimates = append(estimates, j.estimate(m, within, j.run(ctx, j.predictions, prepare)[0]))
	}
	add(Slope, measure.Unbounded, func(p *measure.Predictions) measure.Statistics { return p.Slope(j.weights) })
	if j.outcome.Family.HasIntercept() && j.outcome.Columns() == 1 {
		add(Intercept, measure.Unbounded, func(p *measure.Predictions) measure.Statistics { return p.Intercept(j.weights) })
	}
	if j.outcome.Family.HasClasses() {
		estimates = append(estimates, j.brier(j.run(ctx, j.predictions, (*measure.Predictions).Brier)[0]))
	}
	return estimates
}

// curve takes as much detail as the samples can bear.
func (j *judge) curve(ctx context.Context, t measure.Target) (c Curve) {
	knots, bins := 4, 10
	if j.information() < enoughEvents {
		knots, bins = 3, 5
	}
	if j.outcome.Family.IsSurvival() { // only some of the events come before any one time
		knots = 3
	}
	c.Bins.X, c.Bins.Y = t.Bins(j.weights, bins)
	c.Histogram.X, c.Histogram.Y = t.Histogram(j.weights, 2*bins)
	grid, fitted := t.Smooth(j.weights, knots)
	c.Predicted = grid
	for _, d := range j.plan.Run(ctx, fitted) {
		low, high := j.plan.Interval(d)
		c.Observed, c.Low, c.High = append(c.Observed, t.From(d.Value)), append(c.Low, t.From(low)), append(c.High, t.From(high))
	}
	return c
}

// information is the count that limits precision: of events where there are such, or else of samples.
func (j *judge) information() int {
	if family := j.outcome.Family; family.HasClasses() || family.IsSurvival() || family.IsMatched() {
		return j.events()
	}
	return len(j.samples)
}

// survivalFunc is the chance of no event by a time, from the model of one split.
type survivalFunc func(split, stratum int, score, time float64) float64

var (
	aucMeasure    = metrics.Measure{Key: "auc", Label: "AUC", Higher: true}
	observedRisk  = metrics.Measure{Key: "observed", Label: "observed risk"}
	predictedRisk = metrics.Measure{Key: "predicted", Label: "predicted risk"}
)

func (j *judge) horizons(ctx context.Context, survival survivalFunc) (horizons []Horizon) {
	times := j.Times
	if times == nil {
		times = j.typicalTimes()
	}
	for _, time := range times {
		risks := func(p *measure.Predictions) []float64 {
			risk := p.Eta()
			for k, eta := range risk {
				risk[k] = 1 - survival(p.Fit(k), measure.Stratum(p.Outcome, k), eta, time)
			}
			return risk
		}
		draws := j.run(ctx, j.predictions, func(p *measure.Predictions) measure.Statistics { return p.AtHorizon(time, risks(p)) })
		h := Horizon{
			Time:      time,
			Brier:     j.brier(draws[measure.HorizonBrier]),
			AUC:       j.estimate(aucMeasure, measure.ShareOfPairs, draws[measure.HorizonAUC]),
			Observed:  j.share(observedRisk, draws[measure.HorizonObserved], draws[measure.HorizonKnown].Value),
			Predicted: j.estimate(predictedRisk, measure.Share, draws[measure.HorizonPredicted]),
		}
		if j.Curves && !math.IsNaN(h.AUC.Value) {
			h.Curve = new(j.curve(ctx, j.predictions.RiskTarget(time, risks(j.predictions))))
		}
		horizons = append(horizons, h)
	}
	return horizons
}

// typicalTimes are the quartiles of the event times, to two digits, where somebody outlasts them.
func (j *judge) typicalTimes() (times []float64) {
	var events []float64
	last := 0.0
	for _, i := range j.samples {
		if last = max(last, j.outcome.Y[i]); j.outcome.Event[i] {
			events = append(events, j.outcome.Y[i])
		}
	}
	slices.Sort(events)
	for quarter := 1; quarter <= 3 && len(events) > 0; quarter++ {
		time, _ := strconv.ParseFloat(strconv.FormatFloat(events[quarter*len(events)/4], 'g', 2, 64), 64)
		if time >= events[0] && time < last {
			times = append(times, time)
		}
	}
	return slices.Compact(times)
}
