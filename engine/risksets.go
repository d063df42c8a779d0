package engine

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/rank"
)

// coxOrder lines up the samples that are at risk at any event: by stratum, then
// latest first, and at one time with the events last. A risk set is then all of a
// stratum's places up to some point. Its slices are by place.
type coxOrder struct {
	rows                  []int
	weights, eventWeights []float64 // the second is 0 for a censored sample
	// joinsAt is the first of the places that come into the risk set with this one.
	joinsAt []int32

	failures []coxFailure
	strata   []int // where each ends
}

// coxFailure is the places of the events at one time.
type coxFailure struct {
	from, to   int
	meanWeight float64
}

func (f coxFailure) isTie() bool { return f.to-f.from > 1 }

func (f coxFailure) sum(byPlace []float64) (sum float64) {
	for _, value := range byPlace[f.from:f.to] {
		sum += value
	}
	return sum
}

func newCoxOrder(o Outcome, weights []float64) coxOrder {
	order := latestFirst(o, weights)
	n, events := len(order), 0
	for _, i := range order {
		if o.Event[i] {
			events++
		}
	}
	c := coxOrder{rows: order[:0], joinsAt: make([]int32, 0, n), failures: make([]coxFailure, 0, events)}
	times, failed, strata := Pick(o.Y, order), Pick(o.Event, order), Pick(o.Baseline, order)
	sameStratum := func(k, l int) bool { return strata == nil || strata[k] == strata[l] }
	waiting := 0 // the first in order that has not joined
	for from, to := 0, 1; from < n; from, to = to, to+1 {
		for to < n && times[to] == times[from] && failed[to] == failed[from] && sameStratum(to, from) {
			to++
		}
		if failed[from] {
			c.join(order[waiting:to], to-from)
			waiting = to
		}
		if to == n || !sameStratum(to, from) {
			c.strata, waiting = append(c.strata, len(c.rows)), to
		}
	}
	c.weights, c.eventWeights = Pick(weights, c.rows), make([]float64, len(c.rows))
	for k, f := range c.failures {
		c.failures[k].meanWeight = f.sum(c.weights) / float64(f.to-f.from)
		for place := f.from; place < f.to; place++ {
			c.eventWeights[place] = c.weights[place]
		}
	}
	return c
}

// latestFirst lists the samples of any weight by stratum, then latest first, and at one time with the events last.
func latestFirst(o Outcome, weights []float64) []int {
	rows := slices.DeleteFunc(colset.Sequence(len(weights)), func(i int) bool { return !(weights[i] > 0) })
	order := rank.LatestFirst(rows, o.Y, o.Event)
	if o.Baseline != nil {
		key := make([]float64, len(o.Y))
		for i, stratum := range o.Baseline {
			key[i] = float64(stratum)
		}
		rank.Sort(order, key)
	}
	return order
}

// join adds samples to the risk set, the last few of which fail.
func (c *coxOrder) join(rows []int, events int) {
	first := int32(len(c.rows))
	for _, i := range rows {
		c.rows, c.joinsAt = append(c.rows, i), append(c.joinsAt, first)
	}
	c.failures = append(c.failures, coxFailure{from: len(c.rows) - events, to: len(c.rows)})
}

// riskSets holds each risk relative to a peak near the largest score then at risk, so
// no spread of scores overflows, or empties a risk set.
type riskSets struct {
	risk []float64 // w·exp(t − peak), by place
	runs []peakRun
	// stays takes the place of the runs where samples enter late. It is nil otherwise.
	stays *stays
}

// peakRun is the places that share a peak.
type peakRun struct {
	from, to int
	peak     float64
	// rescale converts the sums of the run before to this peak. It is 0 where a stratum begins.
	rescale float64
}

// subtractPeaks takes scores in risk, and leaves each less its run's peak.
func (s *riskSets) subtractPeaks(c *coxOrder) {
	if s.stays != nil {
		s.stays.subtractPeaks(s.risk, c.strata)
		return
	}
	// A run's peak may be this far above that of its first risk set, whose sum can then still be squared.
	const headroom = 60
	s.runs = s.runs[:0]
	from := 0
	for _, to := range c.strata {
		run, before := peakRun{from: from, peak: math.Inf(-1)}, math.Inf(-1)
		first := run.peak
		for k := from; k < to; k++ {
			if score := s.risk[k]; score > run.peak {
				start := int(c.joinsAt[k])
				if start > run.from && score > first+headroom {
					s.close(run, start, before)
					run.from, before = start, run.peak
				}
				if start == run.from {
					first = score
				}
				run.peak = score
			}
		}
		if to > from {
			s.close(run, to, before)
		}
		from = to
	}
}

func (s *riskSets) close(run peakRun, to int, peakBefore float64) {
	run.to, run.rescale = to, math.Exp(peakBefore-run.peak)
	scores := s.risk[run.from:to]
	for k := range scores {
		scores[k] -= run.peak
	}
	s.runs = append(s.runs, run)
}

// accumulate stores at each place Σ x·y over the risk set that ends there.
func (s *riskSets) accumulate(dst, x, y []float64) {
	if s.stays != nil {
		s.stays.accumulate(dst, x, y)
		return
	}
	total := 0.0
	for _, run := range s.runs {
		total = kernel.RunningSums(dst[run.from:run.to], x[run.from:], y[run.from:], total*run.rescale)
	}
}

// spread stores at each place Σ x·y over the ends of the risk sets that it is in. Elsewhere x·y must be 0. dst may be x.
func (s *riskSets) spread(dst, x, y []float64) {
	if s.stays != nil {
		s.stays.spread(dst, x, y)
		return
	}
	total := 0.0
	for _, run := range slices.Backward(s.runs) {
		total = kernel.RunningSumsBack(dst[run.from:run.to], x[run.from:], y[run.from:], total) * run.rescale
	}
}
