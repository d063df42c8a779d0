package engine

import (
	"errors"
	"fmt"
	"math"
	"slices"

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
	v := vec.Blocks(6, len(order.rows))
	stays := newStays(&order, o)
	return &coxLoss{coxOrder: order, offset: Pick(o.Offset, order.rows),
		risks: riskSets{risk: v[0], stays: stays}, trial: riskSets{risk: v[1], stays: stays},
		hazard: v[2], inverse: v[3], sums: v[4], terms: v[5]}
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

func (l *coxLoss) Hessian(dst, column []float64) {
	n := len(l.rows)
	risk, terms, hazard := l.risks.risk[:n], l.terms[:n], l.hazard[:n]
	for k, i := range l.rows {
		terms[k] = risk[k] * column[i]
	}
	l.risks.accumulate(l.sums, terms)
	for k := range l.ties {
		l.ties[k].relief = l.ties[k].sum(terms)
	}
	clear(terms)
	kernel.AddProduct(terms, 0, 1, l.sums, l.inverse)
	for k := range l.ties {
		tie := &l.ties[k]
		failing := tie.relief
		terms[tie.to-1] -= failing * tie.second[0]
		tie.relief = l.sums[tie.to-1]*tie.second[0] - failing*tie.second[1]
	}
	l.risks.spread(terms)
	for _, tie := range l.ties {
		kernel.Axpy(terms[tie.from:tie.to], -tie.relief, risk[tie.from:])
	}
	clear(dst)
	for k, i := range l.rows {
		dst[i] = hazard[k]*column[i] - terms[k]
	}
}
