package engine

import (
	"cmp"
	"math"
	"slices"
)

// coxOrder lines up the samples that are at risk at any event: by stratum, then
// latest first, and at one time with the events last. A risk set is then all of a
// stratum's places up to some point. Its slices are by place.
type coxOrder struct {
	rows                  []int
	weights, eventWeights []float64 // the second is 0 for a censored sample
	// joinsAt is the first of the places that come into the risk set with this one.
	joinsAt []int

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
	n := len(o.Y)
	stratum, order := o.Baseline, make([]int, 0, n)
	if stratum == nil {
		stratum = make([]int, n)
	}
	for i, w := range weights {
		if w > 0 {
			order = append(order, i)
		}
	}
	compare := func(i, j int) int {
		return cmp.Or(stratum[i]-stratum[j], cmp.Compare(o.Y[j], o.Y[i]), eventStatus(o, i)-eventStatus(o, j))
	}
	slices.SortStableFunc(order, compare)

	c := coxOrder{rows: make([]int, 0, n), weights: make([]float64, 0, n), eventWeights: make([]float64, 0, n),
		joinsAt: make([]int, 0, n), failures: make([]coxFailure, 0, n)}
	waiting := 0 // the first in order that has not joined
	for from, to := 0, 0; from < len(order); from = to {
		for to < len(order) && compare(order[from], order[to]) == 0 {
			to++
		}
		if o.Event[order[from]] {
			c.join(order[waiting:to], to-from, weights)
			waiting = to
		}
		if to == len(order) || stratum[order[to]] != stratum[order[from]] {
			c.strata, waiting = append(c.strata, len(c.rows)), to
		}
	}
	return c
}

// join adds samples to the risk set, the last few of which fail.
func (c *coxOrder) join(rows []int, events int, weights []float64) {
	first := len(c.rows)
	for _, i := range rows {
		c.rows, c.joinsAt = append(c.rows, i), append(c.joinsAt, first)
		c.weights, c.eventWeights = append(c.weights, weights[i]), append(c.eventWeights, 0)
	}
	f := coxFailure{from: len(c.rows) - events, to: len(c.rows)}
	f.meanWeight = f.sum(c.weights) / float64(events)
	copy(c.eventWeights[f.from:], c.weights[f.from:])
	c.failures = append(c.failures, f)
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
				start := c.joinsAt[k]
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

// accumulate stores at each place the sum of the values in the risk set that ends there.
func (s *riskSets) accumulate(dst, values []float64) {
	if s.stays != nil {
		s.stays.accumulate(dst, values)
		return
	}
	total := 0.0
	for _, run := range s.runs {
		total *= run.rescale
		sums := dst[run.from:run.to]
		for k, value := range values[run.from:run.to] {
			total += value
			sums[k] = total
		}
	}
}

// spread replaces each term with its place's risk, times the terms of every risk set that it is in.
func (s *riskSets) spread(terms []float64) {
	if s.stays != nil {
		s.stays.spread(terms, s.risk)
		return
	}
	total := 0.0
	for _, run := range slices.Backward(s.runs) {
		part, risk := terms[run.from:run.to], s.risk[run.from:run.to]
		for k := len(part) - 1; k >= 0; k-- {
			total += part[k]
			part[k] = risk[k] * total
		}
		total *= run.rescale
	}
}
