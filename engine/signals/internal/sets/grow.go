// Package sets turns posterior draws into small sets of correlated features
// that probably hold an effect, and chooses among those at an error rate.
package sets

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/parallel"
)

const (
	// minCorrelation is the least absolute correlation between any two features of a set.
	minCorrelation = 0.5
	// A set grows beyond maxSize only by near copies, such as markers that are always inherited together.
	maxSize, nearCopy = 25, 0.99

	// A set that is more likely than not has a member of this probability, so only those start one.
	seedProbability = 0.5 / maxSize
	leastSeeds      = 10 // so that there are candidates to show when nothing is likely
	// A feature joins a set only if it adds this much probability.
	leastGain = 0.002
)

// Set is some features and the chance that a model holds at least one.
type Set struct {
	Features    []int // the most probable first
	Probability float64
	// Range is the difference between the chains' highest and lowest estimates of Probability.
	Range float64
	// Correlations are those of each of the Features with the first.
	Correlations []float64
}

// Summary is what the draws say of the features that they often hold.
type Summary struct {
	Draws int
	// Counts is the number of draws that hold each feature, up to the last that any holds.
	Counts []int
	Sets   []Set
}

// draws marks the draws that hold a feature, or any of a set. Each chain starts a new word.
type draws []uint64

func (d draws) count() (n int) {
	for _, word := range d {
		n += bits.OnesCount64(word)
	}
	return n
}

// beyond counts the draws that are not among the others.
func (d draws) beyond(others draws) (n int) {
	for k, word := range d {
		n += bits.OnesCount64(word &^ others[k])
	}
	return n
}

// Summarise grows sets from the likely features. models has as many for each
// chain, and column returns the values of a feature.
func Summarise(models [][][]int32, column func(feature int) []float64) *Summary {
	length := len(models[0])
	s := &Summary{Draws: len(models) * length, Counts: countFeatures(models)}
	var features []int
	for feature, count := range s.Counts {
		if count > 0 {
			features = append(features, feature)
		}
	}
	slices.SortFunc(features, s.likelierFirst)
	seeds := s.atLeast(features, seedProbability)
	features = features[:s.atLeast(features, leastGain)]

	words := (length + 63) / 64
	g := grower{Summary: s, features: features, chains: len(models), seen: map[string]bool{}, columns: make([]standardised, len(features))}
	holding, values := make([]draws, len(s.Counts)), make([][]float64, len(features))
	for k, feature := range features {
		holding[feature], values[k] = make(draws, len(models)*words), column(feature)
		g.holding, g.columns[k] = append(g.holding, holding[feature]), standardise(values[k])
	}
	for c, chain := range models {
		for t, model := range chain {
			for _, feature := range model {
				if held := holding[feature]; held != nil {
					held[c*words+t/64] |= 1 << (t % 64)
				}
			}
		}
	}
	for seed, near := range g.neighbours(values, seeds) {
		g.grow(seed, near)
	}
	return s
}

func countFeatures(models [][][]int32) (counts []int) {
	for _, model := range slices.Concat(models...) {
		for _, feature := range model {
			if int(feature) >= len(counts) {
				counts = append(counts, make([]int, int(feature)+1-len(counts))...)
			}
			counts[feature]++
		}
	}
	return counts
}

// neighbours lists, for each of the first few features, those that correlate with it enough to share a set.
func (g *grower) neighbours(values [][]float64, seeds int) [][]int {
	const band = 12
	near := make([][]int, seeds)
	parallel.Each((seeds+band-1)/band, math.MaxInt32, func(b int) {
		own := values[b*band : min((b+1)*band, seeds)]
		products := make([]float64, len(own)*len(values))
		kernel.Gram(products, len(values), own, values)
		for row := range own {
			seed := b*band + row
			for k, product := range products[row*len(values):][:len(values)] {
				if math.Abs(g.columns[seed].correlation(&g.columns[k], product)) >= minCorrelation {
					near[seed] = append(near[seed], k)
				}
			}
		}
	})
	return near
}

func (s *Summary) likelierFirst(a, b int) int { return cmp.Or(s.Counts[b]-s.Counts[a], a-b) }

// atLeast counts the sorted features that reach a probability, or else are among the first few.
func (s *Summary) atLeast(features []int, probability float64) int {
	count := min(leastSeeds, len(features))
	for count < len(features) && float64(s.Counts[features[count]]) >= probability*float64(s.Draws) {
		count++
	}
	return count
}

// standardised is a column whose mean is already so near 0 that its products need only a correction, and no copy.
type standardised struct {
	values       []float64
	mean, length float64
}

func standardise(x []float64) standardised {
	s := standardised{values: x}
	for _, value := range x {
		s.mean += value
	}
	s.mean /= float64(len(x))
	s.length = math.Sqrt(kernel.Dot(x, x) - float64(len(x))*s.mean*s.mean)
	return s
}

// correlation takes the product of the two columns.
func (s *standardised) correlation(t *standardised, product float64) float64 {
	return (product - float64(len(s.values))*s.mean*t.mean) / (s.length * t.length)
}

// grower adds sets to a Summary. It numbers the features by their rank.
type grower struct {
	*Summary
	features []int
	holding  []draws
	chains   int
	seen     map[string]bool
	columns  []standardised
}

func (g *grower) correlation(a, b int) float64 {
	if a == b {
		return 1
	}
	x, y := &g.columns[a], &g.columns[b]
	return max(-1, min(1, x.correlation(y, kernel.Dot(x.values, y.values))))
}

// grow starts from one feature, and keeps adding the near one that adds most probability. Every stage is a set.
func (g *grower) grow(next int, near []int) {
	var members []int
	held := make(draws, len(g.holding[next]))
	for {
		last := next
		members = append(members, last)
		for k, word := range g.holding[last] {
			held[k] |= word
		}
		g.keep(members, held)
		least := minCorrelation
		if len(members) >= maxSize {
			least = nearCopy
		}
		near = slices.DeleteFunc(near, func(k int) bool {
			return k == last || math.Abs(g.correlation(k, last)) < least
		})
		best := 0
		for _, k := range near {
			if gain := g.holding[k].beyond(held); gain > best {
				best, next = gain, k
			}
		}
		if float64(best) < leastGain*float64(g.Draws) {
			return
		}
	}
}

func (g *grower) keep(members []int, held draws) {
	members = slices.Sorted(slices.Values(members))
	var key []byte
	for _, member := range members {
		key = binary.AppendUvarint(key, uint64(member))
	}
	if g.seen[string(key)] {
		return
	}
	g.seen[string(key)] = true
	var counts []int
	for chain := range slices.Chunk(held, len(held)/g.chains) {
		counts = append(counts, chain.count())
	}
	total, correlations := float64(g.Draws), make([]float64, len(members))
	for k, member := range members {
		correlations[k] = g.correlation(members[0], member)
	}
	g.Sets = append(g.Sets, Set{engine.Pick(g.features, members), float64(held.count()) / total, float64(g.chains*(slices.Max(counts)-slices.Min(counts))) / total, correlations})
}
