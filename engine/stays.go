package engine

import (
	"math"
	"math/bits"
	"sort"
)

// stays sums over risk sets that samples leave as well as join, as with delayed entry.
//
// Each place of a coxOrder is at risk for one stretch of the failures. Adding its risk
// at one end and subtracting it at the other would let one large risk wipe out the digits
// of all the rest. So each stretch is cut at a pivot, its roundest binary number. The
// stretches that share a pivot are nested on each side of it, and their sums need only
// additions. A pass costs O(n + f·log f) at worst, for f failures.
type stays struct {
	ends   [][2]int32 // by place: the cells at which its stretch begins and ends
	pivots []pivot
	last   []int // the last place of each failure

	cells, sums []float64 // scratch; the sums are by failure
}

// pivot is the stretches that are cut at one failure. They lie within [from, to),
// and their boundary b has the cell offset + b.
type pivot struct{ from, at, to, offset int }

// idle is the cell of the places that are at risk at no failure.
const idle = 0

// newStays returns nil if every sample is at risk from its stratum's first failure.
func newStays(c *coxOrder, o Outcome) *stays {
	if o.Entry == nil {
		return nil
	}
	s := &stays{ends: make([][2]int32, len(c.rows)), sums: make([]float64, len(c.failures))}
	for _, f := range c.failures {
		s.last = append(s.last, f.to-1)
	}
	stretches, late := make([]pivot, len(c.rows)), false
	spans := make([]pivot, len(c.failures)+1) // by pivot
	place := 0
	for _, end := range c.strata {
		beyond := sort.SearchInts(s.last, end)
		for ; place < end; place++ {
			from, entry := sort.SearchInts(s.last, place), o.Entry[c.rows[place]]
			to := from + sort.Search(beyond-from, func(k int) bool { return o.Y[c.rows[s.last[from+k]]] <= entry })
			late = late || to < beyond
			if to == from {
				continue
			}
			at := to &^ (1<<(bits.Len(uint(from^to))-1) - 1)
			stretches[place] = pivot{from: from, at: at, to: to}
			if span := spans[at]; span.at > 0 {
				from, to = min(from, span.from), max(to, span.to)
			}
			spans[at] = pivot{from: from, at: at, to: to}
		}
	}
	if !late {
		return nil
	}
	cells := idle + 1
	for at, span := range spans {
		if span.at > 0 {
			spans[at].offset = cells - span.from
			s.pivots, cells = append(s.pivots, spans[at]), cells+span.to-span.from+1
		}
	}
	s.cells = make([]float64, cells)
	for k, stretch := range stretches {
		offset := spans[stretch.at].offset
		s.ends[k] = [2]int32{int32(offset + stretch.from), int32(offset + stretch.to)}
	}
	return s
}

// subtractPeaks leaves each score less the largest in its stratum, which ends at one of the given places.
func (s *stays) subtractPeaks(scores []float64, strata []int) {
	// A lower score counts as this, so that the square of a risk set's sum stays above 0.
	const lowest = -300
	from := 0
	for _, to := range strata {
		peak := math.Inf(-1)
		for k := from; k < to; k++ {
			if s.ends[k][0] != idle {
				peak = max(peak, scores[k])
			}
		}
		for k := from; k < to; k++ {
			scores[k] = min(max(scores[k]-peak, lowest), 0)
		}
		from = to
	}
}

// accumulate stores, at the last place of each failure, Σ x·y over its risk set.
func (s *stays) accumulate(dst, x, y []float64) {
	clear(s.cells)
	for k, ends := range s.ends {
		s.cells[ends[0]] += x[k] * y[k]
		s.cells[ends[1]] += x[k] * y[k]
	}
	clear(s.sums)
	for _, p := range s.pivots {
		var before, after float64
		for f := p.from; f < p.at; f++ {
			before += s.cells[p.offset+f]
			s.sums[f] += before
		}
		for f := p.to - 1; f >= p.at; f-- {
			after += s.cells[p.offset+f+1]
			s.sums[f] += after
		}
	}
	for f, place := range s.last {
		dst[place] = s.sums[f]
	}
}

// spread takes a term x·y at the last place of each failure. It gives each place the terms of every risk set that it is in.
func (s *stays) spread(dst, x, y []float64) {
	for f, place := range s.last {
		s.sums[f] = x[place] * y[place]
	}
	s.cells[idle] = 0
	for _, p := range s.pivots {
		var before, after float64
		for f := p.at - 1; f >= p.from; f-- {
			before += s.sums[f]
			s.cells[p.offset+f] = before
		}
		s.cells[p.offset+p.at] = 0
		for f := p.at; f < p.to; f++ {
			after += s.sums[f]
			s.cells[p.offset+f+1] = after
		}
	}
	for k, ends := range s.ends {
		dst[k] = s.cells[ends[0]] + s.cells[ends[1]]
	}
}
