package validate

import (
	"math"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/regress"
	"github.com/gpna/gpna/engine/internal/vec"
	"github.com/gpna/gpna/engine/metrics"
)

// blender learns and judges blends on the out-of-fold scores of one plan. One
// goroutine uses it at a time.
type blender struct {
	splits    []Split
	intercept bool
	// loss and weights are of every split's test rows, end to end.
	loss    engine.Loss
	weights []float64
	// penalty is the cost of a view's part in the blend, for each unit of its variance.
	penalty float64
	heldOut *metrics.FoldLoss
	// errorShare turns the spread between splits into a standard error. It is 1/√K
	// for K folds, however often they are repeated: repeats add no new samples.
	errorShare float64
}

func newBlender(data *engine.Data, splits []Split, intercept bool) *blender {
	b := &blender{splits: splits, intercept: intercept}
	var rows []int
	var folds []metrics.Fold
	distinct := map[int]bool{}
	for _, split := range splits {
		rows, folds = append(rows, split.Test...), append(folds, split.scored(nil))
		for _, i := range split.Test {
			distinct[i] = true
		}
	}
	b.weights = engine.Pick(data.Weights, rows)
	b.loss, b.heldOut = engine.NewLoss(data.Outcome.Subset(rows), b.weights), metrics.NewFoldLoss(data.Outcome, data.Weights, folds)
	if data.Outcome.Family.HasLogScale() {
		// The prior counts once, whatever the repeats and the units of the weights.
		b.penalty = totalWeight(b.weights, len(rows)) / float64(len(distinct)) / (priorSpread * priorSpread)
	}
	b.errorShare = math.Sqrt(float64(len(rows)) / float64(len(splits)*splits[0].samples()))
	return b
}

// learn returns the non-negative weights and the intercept that minimise the
// loss of the held-out rows. scores[v][k] is view v's scores from split k. A
// good start only saves time.
func (b *blender) learn(scores [2][][]float64, start engine.Blend) engine.Blend {
	r := regress.Regression{Loss: b.loss}
	beta := []float64{start.Weight[engine.X], start.Weight[engine.Z], start.Intercept}
	var centre [2]float64
	for _, v := range engine.Views() {
		var column []float64
		for k, split := range b.splits {
			column = append(column, engine.Pick(scores[v][k], split.Test)...)
		}
		if b.intercept {
			centre[v] = mean(column, b.weights)
			column = centred(column, centre[v])
			beta[2] += beta[v] * centre[v]
		}
		r.Terms = append(r.Terms, regress.Term{Column: column, Penalty: b.penalty * meanSquare(column, b.weights), NonNegative: true})
	}
	if b.intercept {
		r.Terms = append(r.Terms, regress.Term{Column: vec.Ones(len(r.Terms[0].Column))})
	}
	r.Solve(beta[:len(r.Terms)])
	return engine.Blend{
		Intercept: beta[2] - beta[engine.X]*centre[engine.X] - beta[engine.Z]*centre[engine.Z],
		Weight:    [2]float64(beta),
	}
}

// reblend returns one model's folds, with their scores put through a learned blend.
func (b *blender) reblend(folds []metrics.Fold) []metrics.Fold {
	var scores [2][][]float64
	nothing := make([]float64, len(folds[0].Score))
	for _, fold := range folds {
		scores[engine.X], scores[engine.Z] = append(scores[engine.X], fold.Score), append(scores[engine.Z], nothing)
	}
	blend := b.learn(scores, evenBlend)
	blended := make([]metrics.Fold, len(folds))
	for k, fold := range folds {
		blended[k] = b.splits[k].scored(blend.Combine([2][]float64{fold.Score, nothing}))
	}
	return blended
}

// judge returns a blend's held-out loss and its standard error.
func (b *blender) judge(scores [2][][]float64, blend engine.Blend) (loss, se float64) {
	combined := make([][]float64, len(b.splits))
	for k := range combined {
		combined[k] = blend.Combine([2][]float64{scores[engine.X][k], scores[engine.Z][k]})
	}
	loss, spread := b.heldOut.Value(combined)
	return loss, spread * b.errorShare
}
