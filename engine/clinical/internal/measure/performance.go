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
	n, eta := len(p.Sample), p.Eta()
	if p.Outcome.Columns() == 1 { // class 0 has a score of 0
		eta = append(make([]float64, n), eta...)
	}
	wrong := make([]float64, n)
	for k, y := range p.Outcome.Y {
		likeliest := 0
		for class := range len(eta) / n {
			if eta[class*n+k] > eta[likeliest*n+k] {
				likeliest = class
			}
		}
		if float64(likeliest) != y {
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
	for _, fold := range p.folds {
		rows, eta := slices.Concat(fold.Train, fold.Test), WithOffset(p.all, fold.Score)
		centre := Median(eta, rows)
		risk := RelativeRisks(eta, centre)
		lossOf := func(rows []int) statistic {
			var strata []survival.Times
			for _, rows := range Partition(rows, func(i int) int { return Stratum(p.all, i) }) {
				strata = append(strata, survival.Sort(p.all, rows))
			}
			return func(weights []float64) (loss float64) {
				for _, times := range strata {
					times.Efron(weights, risk, func(_, i int, meanWeight, denominator float64) {
						loss += meanWeight*math.Log(denominator) - weights[i]*(eta[i]-centre)
					})
				}
				return loss
			}
		}
		whole, train = append(whole, lossOf(rows)), append(train, lossOf(fold.Train))
	}
	return func(weights []float64) (sum float64) {
		for k := range whole {
			sum += whole[k](weights) - train[k](weights)
		}
		return sum / survival.Sum(weights, p.Sample)
	}
}
