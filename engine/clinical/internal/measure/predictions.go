// Package measure prepares statistics of held-out predictions as functions of
// the samples' weights. The sorting and the exponentials are done once, so that
// resampling can evaluate each a thousand times.
package measure

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/rank"
	"github.com/gpna/gpna/engine/metrics"
)

// Statistics are functions of a weight for every sample. Goroutines may share them.
type Statistics func(weights []float64) []float64

// Predictions is every split's test rows, end to end. A sample has one for each
// split that held it out. A new cohort is one split with no training rows.
type Predictions struct {
	Outcome       engine.Outcome
	Sample, Split []int
	Score         []float64 // without the offset

	all   engine.Outcome
	folds []metrics.Fold
	shift int // from a prediction's split to that of its fit
	// followUp is by split. Every model's predictions of the same samples share it.
	followUp func() []splitTimes
}

// Stack gathers the folds' predictions.
func Stack(o engine.Outcome, folds []metrics.Fold) *Predictions {
	p := &Predictions{all: o, folds: folds, followUp: sync.OnceValue(func() []splitTimes { return sortSplits(o, folds) })}
	for split, fold := range folds {
		for _, i := range fold.Test {
			p.Sample, p.Split = append(p.Sample, i), append(p.Split, split)
		}
	}
	if o.Family.IsSurvival() { // the order that each of the engine's Cox losses would sort them into
		order, earliness := colset.Sequence(len(p.Sample)), engine.Pick(o.Y, p.Sample)
		floats.Scale(-1, earliness)
		rank.Sort(order, earliness)
		p.Sample, p.Split = engine.Pick(p.Sample, order), engine.Pick(p.Split, order)
	}
	p.Outcome = o.Subset(p.Sample)
	if o.Family.IsMatched() { // a set that two splits hold out is two sets
		for k, split := range p.Split {
			p.Outcome.Baseline[k] = p.Outcome.Baseline[k]*len(folds) + split
		}
	}
	return p.ScoredBy(folds)
}

// ScoredBy returns another model's predictions of the same rows. Of its folds, only the scores are read.
func (p *Predictions) ScoredBy(folds []metrics.Fold) *Predictions {
	other, n := *p, len(p.all.Y)
	other.folds, other.Score = slices.Clone(p.folds), make([]float64, 0, len(p.Sample)*p.all.Columns())
	for k := range other.folds {
		other.folds[k].Score = folds[k].Score
	}
	for column := range p.all.Columns() {
		for k, i := range p.Sample {
			other.Score = append(other.Score, folds[p.Split[k]].Score[column*n+i])
		}
	}
	return &other
}

// Swapped returns the predictions that each split's samples get from the next split's fit.
func (p *Predictions) Swapped() *Predictions {
	swapped := p.ScoredBy(slices.Concat(p.folds[1:], p.folds[:1]))
	swapped.shift = 1
	return swapped
}

// Fit returns the split whose fit made a prediction.
func (p *Predictions) Fit(k int) int { return (p.Split[k] + p.shift) % len(p.folds) }

// weigh gives each prediction its sample's weight.
func (p *Predictions) weigh(weights []float64) []float64 { return engine.Pick(weights, p.Sample) }

// Eta returns the scores with the offset added.
func (p *Predictions) Eta() []float64 { return WithOffset(p.Outcome, p.Score) }

// WithOffset adds an outcome's offset to its scores.
func WithOffset(o engine.Outcome, score []float64) []float64 {
	eta := slices.Clone(score)
	for i, offset := range o.Offset {
		eta[i] += offset
	}
	return eta
}

// Partition divides rows by a key, keeping their order and that in which the keys first appear.
func Partition[Key comparable](rows []int, key func(row int) Key) (parts [][]int) {
	place := map[Key]int{}
	for _, i := range rows {
		k, seen := place[key(i)]
		if !seen {
			k, place[key(i)], parts = len(parts), len(parts), append(parts, nil)
		}
		parts[k] = append(parts[k], i)
	}
	return parts
}

// Strata divides rows by their baseline hazard.
func Strata(o engine.Outcome, rows []int) [][]int {
	if o.Baseline == nil && len(rows) > 0 {
		return [][]int{rows}
	}
	return Partition(rows, func(i int) int { return o.Baseline[i] })
}

// Stratum returns the number of a row's baseline hazard.
func Stratum(o engine.Outcome, row int) int {
	if o.Baseline == nil {
		return 0
	}
	return o.Baseline[row]
}

func total(values []float64) (sum float64) {
	for _, value := range values {
		sum += value
	}
	return sum
}

// mean skips rows of weight 0, whatever their values.
func mean(values, weights []float64) float64 {
	var sum, weight float64
	for i, w := range weights {
		if w > 0 {
			sum, weight = sum+w*values[i], weight+w
		}
	}
	return sum / weight
}

// RelativeRisks returns exp(eta − centre), within bounds that keep their sums finite and above 0.
func RelativeRisks(eta []float64, centre float64) []float64 {
	const bound = 300
	risks := make([]float64, len(eta))
	for i := range risks {
		risks[i] = math.Exp(min(max(eta[i]-centre, -bound), bound))
	}
	return risks
}

// Median is that of the given rows, or 0 if there are none.
func Median(values []float64, rows []int) float64 {
	if len(rows) == 0 {
		return 0
	}
	rows = slices.Clone(rows)
	rank.Sort(rows, values)
	return values[rows[len(rows)/2]]
}
