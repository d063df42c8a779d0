package sets

import (
	"cmp"
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/rank"
)

// worth is what reporting a set gains on average, if a true one earns 1/size and a false one costs as much.
func (s Set) worth() float64 { return (2*s.Probability - 1) / float64(len(s.Features)) }

// excess is a set's chance of being false, beyond the rate allowed. Choosing favours sets whose
// probability came out too high, so each pays for its standard error: a quarter of the range of four chains.
func (s Set) excess(rate float64) float64 { return 1 - s.Probability + s.Range/4 - rate }

func (s Set) overlaps(t Set) bool {
	return slices.ContainsFunc(s.Features, func(feature int) bool { return slices.Contains(t.Features, feature) })
}

// slack absorbs rounding, so that a probability of exactly 0.9 meets a rate of 0.1.
const slack = 1e-12

// Choose returns disjoint sets whose mean chance of being false is within the
// rate, with as much worth in all as it can find. The most probable come first.
//
// It puts a price on error, packs the sets greedily by their worth at that price,
// and improves the result by exchanges. The best result over a range of prices wins.
func Choose(all []Set, rate float64) []Set {
	likely := slices.DeleteFunc(slices.Clone(all), func(s Set) bool { return s.worth() <= 0 })
	var best, previous []Set
	for price := 1.0 / 64; price <= 256; price *= math.Sqrt2 {
		value := func(s Set) float64 { return s.worth() - price*s.excess(rate) }
		chosen := pack(likely, nil, value, len(likely))
		if slices.EqualFunc(chosen, previous, func(s, t Set) bool { return slices.Equal(s.Features, t.Features) }) {
			continue
		}
		previous = slices.Clone(chosen)
		for total(chosen, func(s Set) float64 { return s.excess(rate) }) > slack {
			chosen = chosen[:len(chosen)-1]
		}
		if chosen = improve(chosen, likely, rate); total(chosen, Set.worth) > total(best, Set.worth)+slack {
			best = chosen
		}
	}
	slices.SortFunc(best, likelierFirst)
	return best
}

// Next returns up to count sets that share no feature with those chosen or with each other, the most probable first.
func Next(all, chosen []Set, count int) []Set {
	return pack(all, chosen, func(s Set) float64 { return s.Probability / math.Sqrt(float64(len(s.Features))) }, count)
}

func likelierFirst(s, t Set) int {
	return cmp.Or(cmp.Compare(t.Probability, s.Probability), len(s.Features)-len(t.Features), s.Features[0]-t.Features[0])
}

func total(sets []Set, of func(Set) float64) (sum float64) {
	for _, s := range sets {
		sum += of(s)
	}
	return sum
}

// pack takes up to limit disjoint sets in order of their value, avoiding those taken. It returns the most probable first.
func pack(all, taken []Set, value func(Set) float64, limit int) (packed []Set) {
	used := map[int]bool{}
	use := func(s Set) {
		for _, feature := range s.Features {
			used[feature] = true
		}
	}
	for _, s := range taken {
		use(s)
	}
	order, cost := make([]int, 0, len(all)), make([]float64, len(all))
	for k, s := range all {
		if cost[k] = -value(s); cost[k] < 0 {
			order = append(order, k)
		}
	}
	rank.Sort(order, cost)
	for _, k := range order {
		if s := all[k]; len(packed) < limit && !slices.ContainsFunc(s.Features, func(feature int) bool { return used[feature] }) {
			use(s)
			packed = append(packed, s)
		}
	}
	slices.SortFunc(packed, likelierFirst)
	return packed
}

// improve keeps making the best exchange of one set for those that it overlaps, within the rate.
func improve(chosen, all []Set, rate float64) []Set {
	for {
		owner, excess := map[int]int{}, 0.0
		for k, s := range chosen {
			excess += s.excess(rate)
			for _, feature := range s.Features {
				owner[feature] = k
			}
		}
		best, bestGain := -1, slack
		var displaced []int
		for c, s := range all {
			gain, after := s.worth(), excess+s.excess(rate)
			displaced = displaced[:0]
			for _, feature := range s.Features {
				if k, ok := owner[feature]; ok && !slices.Contains(displaced, k) {
					gain, after, displaced = gain-chosen[k].worth(), after-chosen[k].excess(rate), append(displaced, k)
				}
			}
			if gain > bestGain && after <= slack {
				best, bestGain = c, gain
			}
		}
		if best < 0 {
			return chosen
		}
		chosen = append(slices.DeleteFunc(chosen, all[best].overlaps), all[best])
	}
}
