package engine

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

var matchedRules = familyRules{
	family:         Matched,
	ridge:          0.01,
	ratio:          "odds ratio",
	logRatios:      true,
	matched:        true,
	shiftInvariant: true,
	unbounded:      "the cases can be told from their controls perfectly",
	mean:           math.Exp,
	stratum:        func(o Outcome, row int) int { return int(o.Y[row]) },
	check:          checkMatched,
	start:          startAtZero,
	newLoss:        newMatchedLoss,
}

// largestMatchedSet bounds a set's members times its cases or controls, whichever are
// fewer, which is what its likelihood costs. It allows 350 cases with 350 controls.
const largestMatchedSet = 250_000

func checkMatched(o Outcome) error {
	if err := logisticRules.check(o); err != nil {
		return err
	}
	sets := matchedSets(o, nil)
	if len(sets) == 0 {
		return errors.New("no matched set has both a case and a control")
	}
	for _, set := range sets {
		if len(set.rows)*set.chosen > largestMatchedSet {
			return &SampleError{set.rows[0], fmt.Sprintf("its matched set has %d samples, too many to condition on: "+
				"adjust for strata of that size as a covariate", len(set.rows))}
		}
	}
	return nil
}

// matchedSet is one set with both cases and controls. The first few rows are the chosen:
// its cases, or with a sign of −1 its controls if those are fewer. The likelihood is the same.
type matchedSet struct {
	rows         []int
	chosen       int
	sign, weight float64

	// As at the last Gradient: each member's chance of being chosen, and its odds for draws.
	shares, odds []float64
}

// matchedSets leaves out samples of weight 0. A set weighs the mean of the others' weights. Nil weights are 1.
func matchedSets(o Outcome, weights []float64) (sets []matchedSet) {
	var order []int
	for i := range o.Y {
		if weights == nil || weights[i] > 0 {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(i, j int) int { return 2*(o.Baseline[i]-o.Baseline[j]) + int(o.Y[j]-o.Y[i]) })
	shares, odds := make([]float64, len(order)), make([]float64, len(order))
	for from, to := 0, 0; from < len(order); from = to {
		set := matchedSet{sign: 1}
		for ; to < len(order) && o.Baseline[order[to]] == o.Baseline[order[from]]; to++ {
			set.chosen += int(o.Y[order[to]])
			if weights != nil {
				set.weight += weights[order[to]]
			}
		}
		set.rows, set.shares, set.odds = order[from:to], shares[from:to], odds[from:to]
		set.weight /= float64(len(set.rows))
		if controls := len(set.rows) - set.chosen; controls < set.chosen {
			slices.Reverse(set.rows)
			set.chosen, set.sign = controls, -1
		}
		if set.chosen > 0 {
			sets = append(sets, set)
		}
	}
	return sets
}

// matchedLoss is the negative log of the exact conditional likelihood, as in R's clogit.
// A set with d cases adds log Σ_S exp(Σ_{i∈S} tᵢ) − Σ_cases tᵢ, over its subsets S of d members.
// With one case that is Cox's loss at a single time. With more, a set of m costs O(m·d).
type matchedLoss struct {
	sets   []matchedSet
	offset []float64

	draws          draws
	scores, values []float64 // scratch, for one set
}

func newMatchedLoss(o Outcome, weights []float64) Loss {
	l := &matchedLoss{sets: matchedSets(o, weights), offset: o.Offset}
	largest := 0
	for _, set := range l.sets {
		largest = max(largest, len(set.rows))
	}
	l.scores, l.values = make([]float64, largest), make([]float64, largest)
	return l
}

// assess returns one set's loss. It stores each member's odds for draws, or, if one is chosen, its chance.
func (l *matchedLoss) assess(set *matchedSet, odds, eta []float64) float64 {
	scores := l.scores[:len(set.rows)]
	for k, i := range set.rows {
		scores[k] = set.sign * (eta[i] + l.offset[i])
	}
	if set.chosen > 1 {
		return l.draws.loss(odds, scores, set.chosen)
	}
	peak, total := slices.Max(scores), 0.0
	for k, t := range scores {
		odds[k] = math.Exp(t - peak)
		total += odds[k]
	}
	floats.Scale(1/total, odds)
	return math.Log(total) + (peak - scores[0])
}

func (l *matchedLoss) Value(eta []float64) (sum float64) {
	for s := range l.sets {
		set := &l.sets[s]
		sum += set.weight * l.assess(set, l.values[:len(set.rows)], eta)
	}
	return sum
}

func (l *matchedLoss) Gradient(dst, eta []float64) {
	clear(dst)
	for s := range l.sets {
		set := &l.sets[s]
		l.assess(set, set.odds, eta)
		if set.chosen > 1 {
			l.draws.moments(set.shares, l.values, set.odds, l.scores, set.chosen)
		} else {
			copy(set.shares, set.odds)
		}
		for k, i := range set.rows {
			residual := set.shares[k]
			if k < set.chosen {
				residual--
			}
			dst[i] = set.sign * set.weight * residual
		}
	}
}

// Hessian uses Cov(zᵢ, Σ zⱼxⱼ) = E(zᵢ·Σ zⱼxⱼ) − E zᵢ·Σ xⱼ·E zⱼ, where z marks the chosen.
func (l *matchedLoss) Hessian(dst, column []float64) {
	clear(dst)
	for s := range l.sets {
		set := &l.sets[s]
		x, joint, mean := l.scores[:len(set.rows)], l.values, 0.0
		for k, i := range set.rows {
			x[k] = column[i]
			joint[k] = set.shares[k] * x[k]
			mean += joint[k]
		}
		if set.chosen > 1 {
			l.draws.moments(set.shares, joint, set.odds, x, set.chosen)
		}
		for k, i := range set.rows {
			dst[i] = set.weight * (joint[k] - set.shares[k]*mean)
		}
	}
}
