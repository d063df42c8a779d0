package engine

import (
	"math"
	"slices"
)

// draws sums over the subsets of d of a matched set's members.
//
// It draws each member independently, with the odds exp(tᵢ + c), and conditions on
// there being d. Any shift c gives the same answer. The one that makes d the expected
// number keeps every sum a probability of moderate size, whatever the scores.
type draws struct{ before, after []partial }

// partial is the chance that some members yield a given count, and that chance times the mean of their Σ zⱼxⱼ.
type partial struct{ chance, sum float64 }

// include adds to a distribution of counts a member with the given odds and x. Dst may be from.
func include(dst, from []partial, odds, x float64) {
	out := 1 / (1 + odds)
	in := odds * out
	for k := len(from) - 1; k > 0; k-- {
		same, fewer := from[k], from[k-1]
		dst[k] = partial{out*same.chance + in*fewer.chance, out*same.sum + in*(fewer.sum+x*fewer.chance)}
	}
	dst[0] = partial{out * from[0].chance, 0}
}

// none returns the distribution of the counts from 0 to d among no members.
func (s *draws) none(d int) []partial {
	s.after = append(s.after[:0], make([]partial, d+1)...)
	s.after[0].chance = 1
	return s.after
}

// loss returns −log of the chance that the d drawn are the first d, and stores the odds.
func (s *draws) loss(odds, scores []float64, d int) (loss float64) {
	const certain = 200 // log odds, beyond which only the loss grows
	shift, counts := centringShift(scores, d), s.none(d)
	for k, t := range scores {
		t += shift
		odds[k] = math.Exp(min(max(t, -certain), certain))
		include(counts, counts, odds[k], 0)
		if k < d {
			t = -t
		}
		loss += max(t, 0) + math.Log1p(min(odds[k], 1/odds[k]))
	}
	return loss + math.Log(counts[d].chance)
}

// centringShift bisects for a c at which the expected number drawn is about d.
func centringShift(scores []float64, d int) (c float64) {
	const near, halvings = 0.5, 400 // enough for any finite scores
	even := math.Log(float64(d) / float64(len(scores)-d))
	low, high := even-slices.Max(scores), even-slices.Min(scores)
	for range halvings {
		c = (low + high) / 2
		excess := -float64(d)
		for _, t := range scores {
			excess += sigmoid(t + c)
		}
		switch {
		case excess > near:
			high = c
		case excess < -near:
			low = c
		default:
			return c
		}
	}
	return c
}

// moments stores E zᵢ in shares and E(zᵢ·Σ zⱼxⱼ) in joint, given that d are drawn.
func (s *draws) moments(shares, joint, odds, x []float64, d int) {
	m, after := len(odds), s.none(d)
	s.before = slices.Grow(s.before[:0], (m+1)*(d+1))
	before := func(k int) []partial { return s.before[k*(d+1) : (k+1)*(d+1)] }
	copy(before(0), after)
	for k := range m {
		include(before(k+1), before(k), odds[k], x[k])
	}
	total := before(m)[d].chance
	for k := m - 1; k >= 0; k-- {
		var others partial // the rest yield d − 1
		for count, b := range before(k)[:d] {
			a := after[d-1-count]
			others.chance += b.chance * a.chance
			others.sum += b.sum*a.chance + b.chance*a.sum
		}
		scale := odds[k] / (1 + odds[k]) / total
		shares[k], joint[k] = scale*others.chance, scale*(others.sum+x[k]*others.chance)
		include(after, after, odds[k], x[k])
	}
}
