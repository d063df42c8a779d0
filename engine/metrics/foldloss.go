package metrics

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
)

// FoldLoss is HeldOut for the family's Loss alone, prepared once so that it can
// judge many scores on the same folds. One goroutine uses it at a time.
type FoldLoss struct {
	measure *definition
	all     samples
	folds   []preparedFold
	buffer  []float64
}

// preparedFold's loss is the sum of its parts.
type preparedFold struct {
	Fold
	parts  []lossPart
	weight float64 // of the test rows
}

type lossPart struct {
	sign float64
	rows []int
	loss engine.Loss
}

// NewFoldLoss prepares the folds' rows. It ignores their scores.
func NewFoldLoss(o engine.Outcome, weights []float64, folds []Fold) *FoldLoss {
	all := newSamples(o, weights, nil)
	part := func(sign float64, rows []int) lossPart {
		if len(rows) == 0 {
			return lossPart{}
		}
		return lossPart{sign, rows, engine.NewLoss(o.Subset(rows), engine.Pick(all.weights, rows))}
	}
	l := &FoldLoss{measure: tableOf(o.Family).loss, all: all}
	for _, fold := range folds {
		fold = Fold{Train: all.usable(fold.Train), Test: all.usable(fold.Test)}
		parts := []lossPart{part(1, fold.Test)}
		if l.measure.coupled {
			parts = []lossPart{part(1, slices.Concat(fold.Train, fold.Test)), part(-1, fold.Train)}
		}
		parts = slices.DeleteFunc(parts, func(p lossPart) bool { return len(p.rows) == 0 })
		l.folds = append(l.folds, preparedFold{fold, parts, total(engine.Pick(all.weights, fold.Test))})
	}
	return l
}

// Value takes a Fold's Score for each fold. It returns the pooled loss, and the
// standard deviation between folds, which is NaN for a single one.
func (l *FoldLoss) Value(scores [][]float64) (pooled, spread float64) {
	var sum tally
	each := make([]float64, len(l.folds))
	for k, fold := range l.folds {
		t := l.tally(fold, scores[k])
		sum, each[k] = sum.plus(t), l.measure.value(t)
	}
	return l.measure.value(sum), deviation(each)
}

func (l *FoldLoss) tally(fold preparedFold, score []float64) tally {
	if l.measure == &undefined {
		return tally{}
	}
	t, n := tally{count: fold.weight}, len(l.all.Y)
	for _, part := range fold.parts {
		l.buffer = l.buffer[:0]
		for column := range l.all.Columns() {
			for _, i := range part.rows {
				l.buffer = append(l.buffer, score[column*n+i])
			}
		}
		if slices.ContainsFunc(l.buffer, math.IsNaN) {
			// The prepared losses are of samples that this score lacks.
			fold.Score = score
			return l.measure.heldOut(l.all, fold.Fold)
		}
		t.sum += part.sign * part.loss.Value(l.buffer)
	}
	return t
}
