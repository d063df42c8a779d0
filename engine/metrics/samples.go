package metrics

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
)

// samples is an outcome with a weight and a score for each sample.
type samples struct {
	engine.Outcome
	weights, score []float64
	centre         float64 // the mean outcome that R² compares with
}

// newSamples keeps every row, so that a fold's rows can be picked from it.
func newSamples(o engine.Outcome, weights, score []float64) samples {
	if weights == nil {
		weights = slices.Repeat([]float64{1}, len(o.Y))
	}
	return samples{Outcome: o, weights: weights, score: score}
}

// judged keeps the samples that have both an outcome and a score.
func judged(o engine.Outcome, weights, score []float64) samples {
	return newSamples(o, weights, score).subset(allRows(len(o.Y)))
}

func allRows(n int) []int {
	rows := make([]int, n)
	for i := range rows {
		rows[i] = i
	}
	return rows
}

// usable drops the rows that have no outcome, or a score of NaN.
func (s samples) usable(rows []int) []int {
	lacking := func(i int) bool { return !s.Known(i) || s.score != nil && math.IsNaN(s.score[i]) }
	if !slices.ContainsFunc(rows, lacking) {
		return rows
	}
	return slices.DeleteFunc(slices.Clone(rows), lacking)
}

// subset returns those of the rows that are usable.
func (s samples) subset(rows []int) samples {
	rows = s.usable(rows)
	picked := samples{Outcome: s.Subset(rows), weights: engine.Pick(s.weights, rows), centre: s.centre}
	if len(s.score) > 0 {
		picked.score = engine.PickScores(s.score, len(s.Y), rows)
	}
	return picked
}

// byBaseline splits the rows into those that share a baseline hazard, or a matched set.
func (s samples) byBaseline() [][]int {
	if len(s.Baseline) == 0 {
		return [][]int{allRows(len(s.Y))}
	}
	members := make([][]int, slices.Max(s.Baseline)+1)
	for i, stratum := range s.Baseline {
		members[stratum] = append(members[stratum], i)
	}
	return slices.DeleteFunc(members, func(rows []int) bool { return len(rows) == 0 })
}

// eta returns the scores with the offset added.
func (s samples) eta() []float64 { return withOffset(s.Outcome, s.score) }

func meanOutcome(sets []samples) float64 {
	var t tally
	for _, s := range sets {
		for i, w := range s.weights {
			t = t.plus(tally{w * s.Y[i], w})
		}
	}
	return t.sum / t.count
}

// total adds in order. floats.Sum would round differently from one run to the next.
func total(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += value
	}
	return sum
}
