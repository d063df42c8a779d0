package validate

import (
	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
)

// blender learns blends from the out-of-fold scores of one plan.
type blender struct {
	splits    []Split
	outcome   engine.Outcome // of every split's test rows, end to end
	weights   []float64
	intercept bool
	// penalty draws each weight towards ½. Out-of-fold scores can separate the
	// classes of a small study, and the weights would then grow without end.
	penalty float64
}

// blendPrior is the penalty's strength, in samples' worth of the baseline's loss.
var blendPrior = 0.25

func newBlender(data *engine.Data, splits []Split, intercept bool) *blender {
	var rows []int
	distinct := map[int]bool{}
	for _, split := range splits {
		rows = append(rows, split.Test...)
		for _, i := range split.Test {
			distinct[i] = true
		}
	}
	b := &blender{splits: splits, outcome: data.Outcome.Subset(rows), weights: metrics.Pick(data.Weights, rows), intercept: intercept}
	null := metrics.Pick(baselineScore(data, rows, intercept), rows)
	b.penalty = blendPrior * engine.NewLoss(b.outcome, b.weights).Value(null) / float64(len(distinct))
	return b
}

// learn returns the non-negative weights and the intercept that minimise the
// loss of the held-out rows. scores has an entry for each split.
func (b *blender) learn(scores [][2][]float64) engine.Blend {
	r := regression{loss: engine.NewLoss(b.outcome, b.weights)}
	var centre [2]float64
	for _, v := range engine.Views() {
		column := make([]float64, 0, len(b.outcome.Y))
		for k, split := range b.splits {
			for _, i := range split.Test {
				column = append(column, scores[k][v][i])
			}
		}
		if b.intercept {
			centre[v] = mean(column, b.weights)
		}
		r.terms = append(r.terms, term{column: centred(column, centre[v]), penalty: b.penalty, prior: 0.5, nonNegative: true})
	}
	beta := []float64{0.5, 0.5, (centre[engine.X] + centre[engine.Z]) / 2}
	if b.intercept {
		r.terms = append(r.terms, term{column: ones(len(b.outcome.Y))})
	}
	r.solve(beta[:len(r.terms)])
	return engine.Blend{
		Intercept: beta[2] - beta[engine.X]*centre[engine.X] - beta[engine.Z]*centre[engine.Z],
		Weight:    [2]float64(beta),
	}
}
