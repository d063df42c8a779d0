package engine

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

var coxRules = familyRules{
	family:         Cox,
	ridge:          0.01,
	ratio:          "hazard ratio",
	logRatios:      true,
	shiftInvariant: true,
	unbounded:      "the events can be ranked perfectly",
	mean:           math.Exp,
	stratum:        eventStatus,
	check: func(o Outcome) error {
		for i, time := range o.Y {
			if time < 0 {
				return &SampleError{i, fmt.Sprintf("time %g is negative", time)}
			}
		}
		if i := slices.IndexFunc(o.Baseline, func(stratum int) bool { return stratum < 0 }); i >= 0 {
			return &SampleError{i, "its stratum is negative"}
		}
		if !slices.Contains(o.Event, true) {
			return errors.New("there are no events: every time is censored")
		}
		return nil
	},
	start:   func(Outcome, []float64) (score []float64, unit float64) { return []float64{0}, 1 },
	newLoss: newCoxLoss,
}

func eventStatus(o Outcome, row int) int {
	if o.Event[row] {
		return 1
	}
	return 0
}

// coxLoss is the negative log partial likelihood, with Efron's handling of
// ties and case weights as in R's coxph. The k-th of d events at one time has
// the denominator R − (k/d)·D, where R sums w·eᵗ over those at risk and D over
// the d events.
//
// Each time's sums are held relative to the largest score then at risk, so no
// spread of scores overflows, or empties a risk set.
type coxLoss struct {
	offset, weights []float64
	times           []coxTime // by stratum, and then latest first, so that the risk set only grows
	risk            []float64 // w·exp(t − peak), with the peak of the sample's own time
	hazard          []float64 // the expected events of each sample: the Hessian's diagonal part
}

// coxTime is the samples that share one time.
type coxTime struct {
	rows   []int // events first
	events int
	// latest marks the first time of a stratum, where a new risk set begins.
	latest     bool
	meanWeight float64 // of the events

	rescale float64 // converts the sums of the next later time to this time's peak
	// inverse[m] is meanWeight · Σₖ (k/d)ᵐ / denominatorₖ², which is all that the Hessian needs.
	inverse [3]float64
	// What this time adds for everyone at risk, and takes back from its own events.
	forAll, forEvents float64
}

func newCoxLoss(o Outcome, weights []float64) Loss {
	n := len(o.Y)
	l := &coxLoss{offset: o.Offset, weights: weights, risk: make([]float64, n), hazard: make([]float64, n)}
	var order []int
	for i, w := range weights {
		if w > 0 {
			order = append(order, i)
		}
	}
	stratum := o.Baseline
	if stratum == nil {
		stratum = make([]int, n)
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(stratum[i]-stratum[j], cmp.Compare(o.Y[j], o.Y[i]), eventStatus(o, j)-eventStatus(o, i))
	})
	for previous := -1; len(order) > 0; {
		time := coxTime{latest: stratum[order[0]] != previous}
		previous = stratum[order[0]]
		size := 0
		for ; size < len(order) && o.Y[order[size]] == o.Y[order[0]] && stratum[order[size]] == previous; size++ {
			if o.Event[order[size]] {
				time.events++
				time.meanWeight += weights[order[size]]
			}
		}
		time.meanWeight /= float64(max(time.events, 1))
		time.rows, order = order[:size], order[size:]
		l.times = append(l.times, time)
	}
	return l
}

// coxSums carries the risk set from one time to the next earlier one.
type coxSums struct{ peak, rescale, atRisk, failing float64 }

// admit adds one time's samples to the risk set. It stores their risks if risk is not nil.
func (l *coxLoss) admit(s *coxSums, time *coxTime, eta, risk []float64) {
	if time.latest {
		*s = coxSums{peak: math.Inf(-1)} // which makes the rescale 0, and so parts the strata
	}
	peak := s.peak
	for _, i := range time.rows {
		peak = max(peak, eta[i]+l.offset[i])
	}
	s.rescale = 1
	if peak > s.peak {
		s.rescale = math.Exp(s.peak - peak)
	}
	s.peak, s.atRisk, s.failing = peak, s.atRisk*s.rescale, 0
	for k, i := range time.rows {
		r := l.weights[i] * math.Exp(eta[i]+l.offset[i]-peak)
		s.atRisk += r
		if k < time.events {
			s.failing += r
		}
		if risk != nil {
			risk[i] = r
		}
	}
}

func (l *coxLoss) Value(eta []float64) float64 {
	sums, sum := coxSums{}, 0.0
	for t := range l.times {
		time := &l.times[t]
		l.admit(&sums, time, eta, nil)
		for k, i := range time.rows[:time.events] {
			denominator := sums.atRisk - float64(k)/float64(time.events)*sums.failing
			sum += time.meanWeight*math.Log(denominator) + l.weights[i]*(sums.peak-eta[i]-l.offset[i])
		}
	}
	return sum
}

func (l *coxLoss) Gradient(dst, eta []float64) {
	var sums coxSums
	for t := range l.times {
		time := &l.times[t]
		l.admit(&sums, time, eta, l.risk)
		time.rescale, time.forAll, time.forEvents, time.inverse = sums.rescale, 0, 0, [3]float64{}
		for k := range time.events {
			share := float64(k) / float64(time.events)
			denominator := sums.atRisk - share*sums.failing
			first := time.meanWeight / denominator
			second := first / denominator
			time.forAll += first
			time.forEvents += share * first
			time.inverse[0] += second
			time.inverse[1] += share * second
			time.inverse[2] += share * share * second
		}
	}
	l.spread(l.hazard)
	copy(dst, l.hazard)
	for t := range l.times {
		for _, i := range l.times[t].rows[:l.times[t].events] {
			dst[i] -= l.weights[i]
		}
	}
}

func (l *coxLoss) Hessian(dst, column []float64) {
	atRisk := 0.0
	for t := range l.times {
		time := &l.times[t]
		atRisk *= time.rescale
		failing := 0.0
		for k, i := range time.rows {
			atRisk += l.risk[i] * column[i]
			if k < time.events {
				failing += l.risk[i] * column[i]
			}
		}
		time.forAll = atRisk*time.inverse[0] - failing*time.inverse[1]
		time.forEvents = atRisk*time.inverse[1] - failing*time.inverse[2]
	}
	l.spread(dst)
	for i, h := range l.hazard {
		dst[i] = h*column[i] - dst[i]
	}
}

// spread gives each sample its risk times the terms of every time at which it was at risk.
func (l *coxLoss) spread(dst []float64) {
	clear(dst)
	total := 0.0
	for t := len(l.times) - 1; t >= 0; t-- {
		time := &l.times[t]
		total += time.forAll
		for k, i := range time.rows {
			if k < time.events {
				dst[i] = l.risk[i] * (total - time.forEvents)
			} else {
				dst[i] = l.risk[i] * total
			}
		}
		total *= time.rescale
	}
}
