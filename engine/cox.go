package engine

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
)

var coxRules = familyRules{
	family:         Cox,
	ridge:          0.01,
	ratio:          "hazard ratio",
	logRatios:      true,
	survival:       true,
	shiftInvariant: true,
	unbounded:      "the events can be ranked perfectly",
	mean:           math.Exp,
	stratum:        eventStatus,
	check: func(o Outcome) error {
		for i, time := range o.Y {
			if time < 0 {
				return &SampleError{i, fmt.Sprintf("time %g is negative", time)}
			}
			if o.Entry != nil && o.Entry[i] >= time {
				return &SampleError{i, fmt.Sprintf("entry at %g is not before the end of follow-up, at %g", o.Entry[i], time)}
			}
		}
		if !slices.Contains(o.Event, true) {
			return errors.New("there are no events: every time is censored")
		}
		return nil
	},
	start:   startAtZero,
	newLoss: newCoxLoss,
}

// startAtZero suits a loss that ignores a constant.
func startAtZero(Outcome, []float64) (score []float64, unit float64) { return []float64{0}, 1 }

func eventStatus(o Outcome, row int) int {
	if o.Event[row] {
		return 1
	}
	return 0
}

// coxLoss is the negative log partial likelihood, with Efron's handling of
// ties and case weights as in R's coxph. The k-th of d events at one time has
// the denominator R − (k/d)·D, where R sums w·eᵗ over those at risk and D over
// the d events. Its slices are by place in the coxOrder.
type coxLoss struct {
	coxOrder
	offset []float64

	// The rest is as at the last Gradient, so Value has risks of its own.
	risks, trial riskSets
	hazard       []float64 // the expected events of each sample: the Hessian's diagonal part
	// inverse is Σₖ meanWeight/denominatorₖ², at the last place of each failure.
	inverse []float64
	ties    []coxTie

	sums, terms []float64 // scratch
}

// coxTie is what several events at one time add to Breslow's form.
type coxTie struct {
	coxFailure
	// first is Σₖ (k/d)·meanWeight/denominatorₖ, and second[m] is Σₖ (k/d)ᵐ⁺¹·meanWeight/denominatorₖ².
	first  float64
	second [2]float64
	relief float64 // scratch: what the Hessian takes back from the events
}

func newCoxLoss(o Outcome, weights []float64) Loss {
	order := newCoxOrder(o, weights)
	v := vec.Blocks(2, len(order.rows))
	return &coxLoss{coxOrder: order, offset: Pick(o.Offset, order.rows), trial: riskSets{risk: v[0], stays: newStays(&order, o)}, sums: v[1]}
}

// makeRoom serves the derivatives, which a loss that only judges scores never takes.
func (l *coxLoss) makeRoom() {
	v := vec.Blocks(3, len(l.rows))
	l.risks, l.hazard, l.inverse = riskSets{risk: v[0], stays: l.trial.stays}, v[1], v[2]
	l.terms = l.trial.risk
}

// assess stores the risks at η, and their sums over the risk sets. It returns Σ w·(peak − t) over the events.
func (l *coxLoss) assess(s *riskSets, eta []float64) (shortfall float64) {
	for k, i := range l.rows {
		s.risk[k] = eta[i] + l.offset[k]
	}
	s.subtractPeaks(&l.coxOrder)
	shortfall = -kernel.Dot(l.eventWeights, s.risk)
	kernel.Decay(s.risk)
	for k, w := range l.weights {
		s.risk[k] *= w
	}
	s.accumulate(l.sums, s.risk)
	return shortfall
}

func (l *coxLoss) Value(eta []float64) float64 {
	sum, logs := l.assess(&l.trial, eta), logProduct{product: 1}
	for _, f := range l.failures {
		atRisk := l.sums[f.to-1]
		logs = logs.plus(f.meanWeight, atRisk)
		if f.isTie() {
			each := f.sum(l.trial.risk) / float64(f.to-f.from)
			for k := 1; k < f.to-f.from; k++ {
				logs = logs.plus(f.meanWeight, atRisk-float64(k)*each)
			}
		}
	}
	return sum + logs.total()
}

// logProduct is Σ w·log x, with one logarithm for many terms of equal weight.
type logProduct struct{ closed, weight, product float64 }

func (s logProduct) plus(weight, x float64) logProduct {
	if product := s.product * x; weight == s.weight && product > 1e-100 && product < 1e100 {
		return logProduct{s.closed, weight, product}
	}
	return logProduct{s.total(), weight, x}
}

func (s logProduct) total() float64 { return s.closed + s.weight*math.Log(s.product) }

func (l *coxLoss) Gradient(dst, eta []float64) {
	if l.hazard == nil {
		l.makeRoom()
	}
	l.assess(&l.risks, eta)
	clear(l.hazard)
	l.ties = l.ties[:0]
	for _, f := range l.failures {
		last := f.to - 1
		l.hazard[last] = f.meanWeight / l.sums[last]
		l.inverse[last] = l.hazard[last] / l.sums[last]
		if f.isTie() {
			l.addTie(f)
		}
	}
	l.risks.spread(l.hazard)
	for _, tie := range l.ties {
		kernel.Axpy(l.hazard[tie.from:tie.to], -tie.first, l.risks.risk[tie.from:])
	}
	clear(dst)
	for k, i := range l.rows {
		dst[i] = l.hazard[k] - l.eventWeights[k]
	}
}

// addTie adds the terms of all but the first of a failure's events.
func (l *coxLoss) addTie(f coxFailure) {
	tie, last, failing := coxTie{coxFailure: f}, f.to-1, f.sum(l.risks.risk)
	for k := 1; k < f.to-f.from; k++ {
		share := float64(k) / float64(f.to-f.from)
		denominator := l.sums[last] - share*failing
		first := f.meanWeight / denominator
		second := first / denominator
		l.hazard[last] += first
		l.inverse[last] += second
		tie.first += share * first
		tie.second[0] += share * second
		tie.second[1] += share * share * second
	}
	l.ties = append(l.ties, tie)
}

// Hessian gives each sample hazard·x − risk·Σ inverse·(Σ risk·x over a risk set), summed over the sets that it is in.
func (l *coxLoss) Hessian(dst, column []float64) {
	if len(l.rows) < len(dst) {
		clear(dst)
	}
	if l.risks.stays != nil {
		l.hessianOfStays(dst, column)
		return
	}
	// These two passes are hessianOfStays in short, as fits spend most of their time here.
	total := 0.0
	for _, run := range l.risks.runs {
		total = gatherSums(l.sums[run.from:run.to], l.risks.risk[run.from:], column, l.rows[run.from:], total*run.rescale)
	}
	l.relieveTies(column)
	total = 0
	for _, run := range slices.Backward(l.risks.runs) {
		total = l.scatterSums(dst, column, run, total) * run.rescale
	}
	l.addRelief(dst)
}

// gatherSums stores the running sums of risk·x, from a total, and returns the last.
// Inlined, its loop would run out of registers.
//
//go:noinline
func gatherSums(sums, risk, x []float64, rows []int, total float64) float64 {
	risk, rows = risk[:len(sums)], rows[:len(sums)]
	for k := range sums {
		total += risk[k] * x[rows[k]]
		sums[k] = total
	}
	return total
}

// scatterSums finishes the Hessian's product for one run, given the terms of the runs after it. It adds its own to those.
func (l *coxLoss) scatterSums(dst, x []float64, run peakRun, total float64) float64 {
	rows := l.rows[run.from:run.to]
	n := len(rows)
	sums, inverse, hazard, risk := l.sums[run.from:][:n], l.inverse[run.from:][:n], l.hazard[run.from:][:n], l.risks.risk[run.from:][:n]
	for k := n - 1; k >= 0; k-- {
		total += sums[k] * inverse[k]
		i := rows[k]
		dst[i] = hazard[k]*x[i] - risk[k]*total
	}
	return total
}

func (l *coxLoss) hessianOfStays(dst, column []float64) {
	for k, i := range l.rows {
		l.terms[k] = l.risks.risk[k] * column[i]
	}
	l.risks.accumulate(l.sums, l.terms)
	l.relieveTies(column)
	floats.MulTo(l.terms, l.sums, l.inverse)
	l.risks.spread(l.terms)
	for k, i := range l.rows {
		dst[i] = l.hazard[k]*column[i] - l.terms[k]
	}
	l.addRelief(dst)
}

// relieveTies corrects the sums of the Hessian's risk sets for Efron's denominators, and finds each tie's relief.
func (l *coxLoss) relieveTies(column []float64) {
	for t := range l.ties {
		tie, failing := &l.ties[t], 0.0
		for k := tie.from; k < tie.to; k++ {
			failing += l.risks.risk[k] * column[l.rows[k]]
		}
		last := tie.to - 1
		tie.relief = l.sums[last]*tie.second[0] - failing*tie.second[1]
		l.sums[last] -= failing * tie.second[0] / l.inverse[last]
	}
}

func (l *coxLoss) addRelief(dst []float64) {
	for t := range l.ties {
		tie := &l.ties[t]
		for k := tie.from; k < tie.to; k++ {
			dst[l.rows[k]] += tie.relief * l.risks.risk[k]
		}
	}
}
