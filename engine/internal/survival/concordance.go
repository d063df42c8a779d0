package survival

import (
	"cmp"
	"slices"

	"github.com/gpna/gpna/engine/internal/rank"
)

// Levels stores in dst each row's place among the distinct scores of the rows, from 0, and returns their number.
func Levels(dst []int, score []float64, rows []int) (count int) {
	order := slices.Clone(rows)
	rank.Sort(order, score)
	for k, i := range order {
		if k == 0 || score[i] != score[order[k-1]] {
			count++
		}
		dst[i] = count - 1
	}
	return count
}

// Concordance weighs the pairs of an event and a row that was at risk then and outlasted
// it, and those of them in which the event had the higher of some Levels, in O(n log n).
//
// It follows R's survival::concordance. A pair weighs the product of its
// weights, equal levels count a half, two events at one time are not compared,
// and a time censored at an event's time is taken to be the later.
func (t *Times) Concordance(level []int, levels int, weights []float64) (ordered, pairs float64) {
	later, stays := levelWeights{tree: make([]float64, levels+1), at: make([]float64, levels)}, t.stays
	for k, m := range slices.Backward(t.Moments) {
		for _, i := range t.Censored(m) {
			later.add(level[i], weights[i])
		}
		for _, i := range t.Events(m) {
			if later.rows > 0 { // or else its sums are what rounding left
				ordered += weights[i] * (later.below(level[i]) + later.at[level[i]]/2)
				pairs += weights[i] * later.total
			}
		}
		for _, i := range t.Events(m) {
			later.add(level[i], weights[i])
		}
		for ; len(stays) > 0 && stays[len(stays)-1].first == k; stays = stays[:len(stays)-1] {
			i := t.rows[stays[len(stays)-1].place]
			later.add(level[i], -weights[i])
		}
	}
	return ordered, pairs
}

// levelWeights holds weight by level of score, as a binary indexed tree.
type levelWeights struct {
	tree, at []float64 // at is the weight of each level alone
	total    float64
	rows     int
}

// add takes a row out again if its weight is negative.
func (l *levelWeights) add(level int, weight float64) {
	l.total, l.rows = l.total+weight, l.rows+cmp.Compare(weight, 0)
	l.at[level] += weight
	for node := level + 1; node < len(l.tree); node += node & -node {
		l.tree[node] += weight
	}
}

func (l *levelWeights) below(level int) (weight float64) {
	for ; level > 0; level &= level - 1 {
		weight += l.tree[level]
	}
	return weight
}
