package measure

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/survival"
	"github.com/gpna/gpna/engine/metrics"
)

// Range is the values that a measure can take, which shapes its interval.
type Range int

// The ranges.
const (
	Unbounded Range = iota
	Positive
	AtMostOne
	Share        // of the samples
	ShareOfPairs // of the pairs of samples that can be compared
)

type statistic func(weights []float64) float64

// prepared has the reweighable form of each of package metrics' measures, by its key.
var prepared = map[string]struct {
	Range
	prepare func(*Predictions) statistic
}{
	"rmse":               {Positive, meanLoss(func(halfSquare float64) float64 { return math.Sqrt(2 * halfSquare) })},
	"r2":                 {AtMostOne, (*Predictions).rSquared},
	"log_loss":           {Positive, meanLoss(func(loss float64) float64 { return loss })},
	"deviance":           {Positive, meanLoss(func(half float64) float64 { return 2 * half })},
	"error":              {Share, (*Predictions).errorRate},
	"balanced_error":     {Share, (*Predictions).balancedError},
	"auc":                {ShareOfPairs, (*Predictions).auc},
	"c_index":            {ShareOfPairs, (*Predictions).concordance},
	"partial_likelihood": {Positive, (*Predictions).partialLikelihood},

	"matched_auc":            {ShareOfPairs, (*Predictions).matchedAUC},
	"conditional_likelihood": {Positive, (*Predictions).conditionalLikelihood},
}

// RangeOf returns the range of one of a family's measures.
func RangeOf(m metrics.Measure) Range { return prepared[m.Key].Range }

// Performance equals the Pooled values of metrics.HeldOut.
func (p *Predictions) Performance() Statistics {
	var each []statistic
	for _, m := range metrics.Measures(p.Outcome.Family) {
		if known, ok := prepared[m.Key]; ok {
			each = append(each, known.prepare(p))
		} else {
			each = append(each, func(weights []float64) float64 { return metrics.HeldOut(p.all, weights, p.folds).Pooled.Of(m) })
		}
	}
	return func(weights []float64) []float64 {
		values := make([]float64, len(each))
		for k, s := range each {
			values[k] = s(weights)
		}
		return values
	}
}

// losses returns the engine's loss of each prediction.
func (p *Predictions) losses() []float64 {
	losses := make([]float64, len(p.Sample))
	for k := range losses {
		row := []int{k}
		losses[k] = engine.NewLoss(p.Outcome.Subset(row), nil).Value(engine.PickScores(p.Score, len(losses), row))
	}
	return losses
}

func meanLoss(finish func(float64) float64) func(*Predictions) statistic {
	return func(p *Predictions) statistic {
		losses := p.losses()
		return func(weights []float64) float64 { return finish(mean(losses, p.weigh(weights))) }
	}
}

func (p *Predictions) rSquared() statistic {
	halfSquares := p.losses()
	return func(weights []float64) float64 {
		weights = p.weigh(weights)
		centre, spread := mean(p.Outcome.Y, weights), 0.0
		for k, y := range p.Outcome.Y {
			spread += weights[k] * (y - centre) * (y - centre)
		}
		if spread == 0 {
			return math.NaN()
		}
		return 1 - 2*mean(halfSquares, weights)*total(weights)/spread
	}
}

// mistakes is 1 where the likeliest class is not the outcome, and otherwise 0.
func (p *Predictions) mistakes() []float64 {
	wrong := make([]float64, len(p.Sample))
	for k, likeliest := range metrics.Classify(p.Outcome, p.Score) {
		if float64(likeliest) != p.Outcome.Y[k] {
			wrong[k] = 1
		}
	}
	return wrong
}

func (p *Predictions) errorRate() statistic {
	wrong := p.mistakes()
	return func(weights []float64) float64 { return mean(wrong, p.weigh(weights)) }
}

// balancedError is the mean of the error rates of the classes that are present.
func (p *Predictions) balancedError() statistic {
	wrong := p.mistakes()
	classes := Partition(colset.Sequence(len(wrong)), func(k int) float64 { return p.Outcome.Y[k] })
	return func(weights []float64) float64 {
		weights = p.weigh(weights)
		var sum, present float64
		for _, rows := range classes {
			if rate := mean(engine.Pick(wrong, rows), engine.Pick(weights, rows)); !math.IsNaN(rate) {
				sum, present = sum+rate, present+1
			}
		}
		return sum / present
	}
}

func (p *Predictions) conditionalLikelihood() statistic {
	return func(weights []float64) float64 {
		weights = p.weigh(weights)
		return engine.NewLoss(p.Outcome, weights).Value(p.Score) / total(weights)
	}
}

// partialLikelihood is what each split's test rows add to the loss of its training rows.
func (p *Predictions) partialLikelihood() statistic {
	var whole, train []statistic
	ofEvents := make([]float64, len(p.all.Y)) // each event's centred scores, summed over the splits that test it
	for k, fold := range p.folds {
		eta := WithOffset(p.all, fold.Score)
		centre := Median(eta, slices.Concat(fold.Train, fold.Test))
		risk := RelativeRisks(eta, centre)
		for _, times := range p.followUp()[k].whole {
			whole = append(whole, times.LogDenominators(risk))
		}
		for _, times := range p.followUp()[k].train {
			train = append(train, times.LogDenominators(risk))
		}
		for _, i := range fold.Test {
			if p.all.Event[i] {
				ofEvents[i] += eta[i] - centre
			}
		}
	}
	return func(weights []float64) (sum float64) {
		for _, part := range whole {
			sum += part(weights)
		}
		for _, part := range train {
			sum -= part(weights)
		}
		for i, w := range weights {
			if w > 0 {
				sum -= w * ofEvents[i]
			}
		}
		return sum / survival.Sum(weights, p.Sample)
	}
}

// splitTimes is the follow-up in each stratum, of all a split's rows and of its training rows.
type splitTimes struct{ whole, train []*survival.Times }

func sortSplits(o engine.Outcome, folds []metrics.Fold) []splitTimes {
	byStratum := func(rows []int) (strata []*survival.Times) {
		for _, rows := range Strata(o, rows) {
			strata = append(strata, survival.Sort(o, rows))
		}
		return strata
	}
	splits := make([]splitTimes, len(folds))
	for k, fold := range folds {
		splits[k].train = byStratum(fold.Train)
		if k > 0 && len(fold.Train)+len(fold.Test) == len(o.Y) && len(folds[k-1].Train)+len(folds[k-1].Test) == len(o.Y) {
			splits[k].whole = splits[k-1].whole
		} else {
			splits[k].whole = byStratum(slices.Concat(fold.Train, fold.Test))
		}
	}
	return splits
}
