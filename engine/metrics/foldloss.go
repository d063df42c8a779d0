package metrics

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
)

// FoldLoss is HeldOut prepared once, so that it can judge
// many scores on the same folds. One goroutine uses it at a time.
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
	var whole lossPart // the folds of one study share it
	for _, fold := range folds {
		fold = Fold{Train: all.usable(fold.Train), Test: all.usable(fold.Test)}
		var parts []lossPart
		if l.measure.coupled {
			if rows := merged(len(o.Y), fold.Train, fold.Test); !slices.Equal(rows, whole.rows) {
				whole = part(1, rows)
			}
			parts = []lossPart{whole, part(-1, fold.Train)}
		} else {
			parts = []lossPart{part(1, fold.Test)}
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

// merged lists, ascending, the rows of some lists as often as they appear.
func merged(n int, lists ...[]int) []int {
	counts, rows := make([]int32, n), make([]int, 0, n)
	for _, list := range lists {
		for _, i := range list {
			counts[i]++
		}
	}
	for i, count := range counts {
		for range count {
			rows = append(rows, i)
		}
	}
	return rows
}
