package audit

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/parallel"
	"github.com/gpna/gpna/engine/internal/vec"
)

const (
	// A duplicate's squared distance is at most this share of an ordinary
	// neighbour's, over all the views or in a single one.
	nearInAll, nearInOne = 0.2, 0.1
	// falseAlarms is the number of pairs that may be so near by chance.
	falseAlarms = 0.001
	// The ordinary neighbour is the neighbourRank-th nearest of these references.
	references, neighbourRank = 256, 8
	// Beyond mostByView samples, the views are searched only together.
	mostByView    = 20_000
	fewestSamples = 12
)

// Duplicates returns the sets of rows that are copies or technical replicates
// of one sample, each in ascending order. They are far nearer to each other
// than to their neighbours, over all the views or in any one.
func (p *Profiles) Duplicates() (sets [][]int) {
	if p.n < fewestSamples {
		return nil
	}
	first := spread(p.n, p.n) // leads to the first row of each row's set
	find := func(i int) int {
		for first[i] != i {
			first[i] = first[first[i]]
			i = first[i]
		}
		return i
	}
	join := func(partners []int) {
		for i, partner := range partners {
			if partner >= 0 {
				a, b := find(i), find(partner)
				first[max(a, b)] = min(a, b)
			}
		}
	}
	join(slices.Concat(p.views...).duplicates(p.n, nearInAll))
	for _, view := range p.views {
		if len(p.views) > 1 && p.n <= mostByView && view.isFine() {
			join(view.duplicates(p.n, nearInOne))
		}
	}
	members := make([][]int, p.n)
	for i := range p.n {
		if root := find(i); root != i {
			members[root] = append(members[root], i)
		}
	}
	for root, rest := range members {
		if rest != nil {
			sets = append(sets, append([]int{root}, rest...))
		}
	}
	return sets
}

// isFine tells whether a view could tell a duplicate without the others. One
// of mutations or copy numbers, where most values are tied, could not.
func (s space) isFine() bool {
	const fewestFeatures, leastSurprise = 20, 2 // as from about 7 equally common values
	fine := 0
	for _, f := range s {
		if f.surprise >= leastSurprise {
			fine++
		}
	}
	return fine >= max(fewestFeatures, len(s)/2)
}

// duplicates gives each sample an earlier one that it duplicates, or −1.
func (s space) duplicates(n int, near float64) []int {
	if len(s) == 0 {
		return nil
	}
	partners := s.candidates(n)
	if slices.Max(partners) < 0 {
		return nil
	}
	around := newNeighbourhood(s.rows(n))
	pairs := float64(n) * float64(n) / 2
	near = min(near, around.shareByChance(falseAlarms/pairs))
	const block = 64
	parallel.Each((n+block-1)/block, block*references*len(s), func(part int) {
		distances := make([]float64, len(around.references))
		for i := part * block; i < min((part+1)*block, n); i++ {
			if partners[i] < 0 {
				continue
			}
			neighbour, far := around.nth(i, around.rank, distances)
			if around.distance(i, partners[i]) >= near*far || s.evidence(i, neighbour) < math.Log(pairs/falseAlarms) {
				partners[i] = -1
			}
		}
	})
	return partners
}

// evidence is about −log of the chance that samples as near as these two would
// have all their values equal. It keeps coarse features, and the first
// sample's missing values, from making duplicates.
func (s space) evidence(a, b int) (sum float64) {
	for _, f := range s {
		if f.ranks[a] != f.ranks[b] && f.ranks[a] != 0 {
			sum += f.surprise
		}
	}
	return sum
}

// neighbourhood measures how far a sample is from a fixed set of references.
type neighbourhood struct {
	rows       [][]float64
	references []int
	placed     [][]float64 // the references' rows
	norms      []float64   // and their squared lengths
	rank       int         // of an ordinary neighbour among them
}

func newNeighbourhood(rows [][]float64) *neighbourhood {
	h := &neighbourhood{rows: rows, references: spread(len(rows), references), rank: min(neighbourRank, len(rows)/4)}
	h.placed = engine.Pick(rows, h.references)
	for _, row := range h.placed {
		h.norms = append(h.norms, vec.SquaredNorm(row))
	}
	return h
}

func (h *neighbourhood) distance(a, b int) (sum float64) {
	for j, x := range h.rows[a] {
		sum += (x - h.rows[b][j]) * (x - h.rows[b][j])
	}
	return sum
}

// nth returns a sample's rank-th nearest reference, and its squared distance. It overwrites distances.
func (h *neighbourhood) nth(i, rank int, distances []float64) (row int, distance float64) {
	kernel.Gram(distances, len(distances), h.rows[i:i+1], h.placed)
	nearest := make([]int, 0, 3*neighbourRank+1)
	for r, product := range distances {
		distances[r] = h.norms[r] - 2*product // less the sample's own length, which is the same for all
		if h.references[r] == i || len(nearest) == rank && distances[r] >= distances[nearest[rank-1]] {
			continue
		}
		k := len(nearest)
		for k > 0 && distances[nearest[k-1]] > distances[r] {
			k--
		}
		nearest = slices.Insert(nearest, k, r)
		nearest = nearest[:min(len(nearest), rank)]
	}
	row = h.references[nearest[rank-1]]
	return row, h.distance(i, row)
}

// shareByChance returns the share of an ordinary neighbour's squared distance
// within which two distinct samples lie with the given probability. In m
// dimensions that probability grows as distance^(m/2), and m is read from how
// much further three times as many neighbours reach.
func (h *neighbourhood) shareByChance(probability float64) float64 {
	const probes, wider = 32, 3
	distances := make([]float64, len(h.references))
	var growth []float64
	for _, i := range spread(len(h.rows), probes) {
		_, inner := h.nth(i, h.rank, distances)
		if _, outer := h.nth(i, wider*h.rank, distances); inner > 0 {
			growth = append(growth, math.Log(outer/inner))
		}
	}
	if growth == nil {
		return 0
	}
	within := float64(h.rank) / float64(len(h.references))
	return math.Pow(probability/within, median(growth)/math.Log(wider))
}
