package metrics

import (
	"slices"

	"github.com/gpna/gpna/engine"
)

// FoldLoss is HeldOut for the family's Loss alone, prepared once so that it can
// judge many scores on the same folds. One goroutine uses it at a time.
type FoldLoss struct {
	measure *definition
	folds   []preparedFold
	buffer  []float64
}

// preparedFold's loss is the sum of its parts.
type preparedFold struct {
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
		return lossPart{sign, rows, engine.NewLoss(o.Subset(rows), engine.Pick(all.weights, rows))}
	}
	l := &FoldLoss{measure: tableOf(o.Family).loss}
	for _, fold := range folds {
		parts := []lossPart{part(1, fold.Test)}
		if l.measure.coupled {
			parts = []lossPart{part(1, slices.Concat(fold.Train, fold.Test)), part(-1, fold.Train)}
		}
		l.folds = append(l.folds, preparedFold{parts, total(engine.Pick(all.weights, fold.Test))})
	}
	return l
}

// Value takes a Fold's Score for each fold. It returns the pooled loss, and the
// standard deviation between folds, which is NaN for a single one.
func (l *FoldLoss) Value(scores [][]float64) (pooled, spread float64) {
	var sum tally
	each := make([]float64, len(l.folds))
	for k, fold := range l.folds {
		t := tally{count: fold.weight}
		for _, part := range fold.parts {
			l.buffer = l.buffer[:0]
			for _, i := range part.rows {
				l.buffer = append(l.buffer, scores[k][i])
			}
			t.sum += part.sign * part.loss.Value(l.buffer)
		}
		sum, each[k] = sum.plus(t), l.measure.value(t)
	}
	return l.measure.value(sum), deviation(each)
}
