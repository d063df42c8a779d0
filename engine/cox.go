package engine

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/colset"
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

	// inOrder reports that each place holds the row of its own number, so nothing need be gathered.
	inOrder   bool
	placeless []int // the rows that are at risk at no event

	// These are at the score last asked about. shortfall is Σ w·(peak − t) over the events.
	at        lastScore
	trial     riskSets
	atRisk    []float64 // the sum over the risk set that ends at each place
	shortfall float64

	// The rest is as at the last Gradient.
	risks  riskSets
	hazard []float64 // the expected events of each sample: the Hessian's diagonal part
	// inverse is Σₖ meanWeight/denominatorₖ², at the last place of each failure.
	inverse []float64
	ties    []coxTie

	sums, placed []float64 // scratch
}

// coxTie is what several events at one time add to Breslow's form.
type coxTie struct {
	coxFailure
	// first is Σₖ (k/d)·meanWeight/denominatorₖ, and second[m] is Σₖ (k/d)ᵐ⁺¹·meanWeight/denominatorₖ².
	first  float64
	second [2]float64
	pull   float64 // how far the risk set's sum falls, on average, for each unit of the events' own
	relief float64 // scratch: what the Hessian takes back from the events
}

func newCoxLoss(o Outcome, weights []float64) Loss {
	order := newCoxOrder(o, weights)
	v, inOrder := vec.Blocks(2, len(order.rows)), true
	all := colset.Sequence(len(o.Y))
	for k, i := range order.rows {
		inOrder, all[i] = inOrder && i == k, -1
	}
	placeless := slices.Clone(slices.DeleteFunc(all, func(i int) bool { return i < 0 }))
	trial := riskSets{risk: v[0], stays: newStays(&order, o)}
	return &coxLoss{coxOrder: order, offset: Pick(o.Offset, order.rows), inOrder: inOrder, placeless: placeless, trial: trial, atRisk: v[1]}
}

// makeRoom serves the derivatives, which a loss that only judges scores never takes.
func (l *coxLoss) makeRoom() {
	v := vec.Blocks(5, len(l.rows))
	l.risks, l.hazard, l.inverse, l.sums, l.placed = riskSets{risk: v[0], stays: l.trial.stays}, v[1], v[2], v[3], v[4]
}

// gather stores a column by place.
func (l *coxLoss) gather(dst, column []float64) []float64 {
	if l.inOrder {
		copy(dst, column)
		return dst
	}
	dst = dst[:len(l.rows)]
	for k, i := range l.rows {
		dst[k] = column[i]
	}
	return dst
}

// scatter stores by row what is by place. A sample that has no place gets 0.
func (l *coxLoss) scatter(dst, byPlace []float64) {
	if l.inOrder {
		clear(dst[copy(dst, byPlace):])
		return
	}
	for _, i := range l.placeless {
		dst[i] = 0
	}
	byPlace = byPlace[:len(l.rows)]
	for k, i := range l.rows {
		dst[i] = byPlace[k]
	}
}

// visit stores the risks at η, and their sums over the risk sets.
func (l *coxLoss) visit(eta []float64) {
	if !l.at.movesTo(eta) {
		return
	}
	s := &l.trial
	kernel.Axpy(l.gather(s.risk, eta), 1, l.offset)
	s.subtractPeaks(&l.coxOrder)
	l.shortfall = -kernel.Dot(l.eventWeights, s.risk)
	kernel.Decay(s.risk)
	s.accumulate(l.atRisk, s.risk, l.weights)
	kernel.Multiply(s.risk, s.risk, l.weights)
}

func (l *coxLoss) Value(eta []float64) float64 {
	l.visit(eta)
	logs := logProduct{product: 1}
	for _, f := range l.failures {
		atRisk := l.atRisk[f.to-1]
		logs = logs.plus(f.meanWeight, atRisk)
		if f.isTie() {
			each := f.sum(l.trial.risk) / float64(f.to-f.from)
			for k := 1; k < f.to-f.from; k++ {
				logs = logs.plus(f.meanWeight, atRisk-float64(k)*each)
			}
		}
	}
	return l.shortfall + logs.total()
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
	l.visit(eta)
	copy(l.risks.risk, l.trial.risk)
	l.risks.runs, l.ties = append(l.risks.runs[:0], l.trial.runs...), l.ties[:0]
	// A failure's term in the hazard is its inverse times its sum.
	copy(l.sums, l.atRisk)
	for _, f := range l.failures {
		last := f.to - 1
		if l.inverse[last] = f.meanWeight / l.sums[last] / l.sums[last]; f.isTie() {
			l.addTie(f)
		}
	}
	l.risks.spread(l.hazard, l.sums, l.inverse)
	kernel.Multiply(l.hazard, l.hazard, l.risks.risk)
	for _, tie := range l.ties {
		kernel.Axpy(l.hazard[tie.from:tie.to], -tie.first, l.risks.risk[tie.from:])
	}
	kernel.Axpy(l.placed[:copy(l.placed, l.hazard)], -1, l.eventWeights)
	l.scatter(dst, l.placed)
}

// addTie adds the terms of all but the first of a failure's events.
func (l *coxLoss) addTie(f coxFailure) {
	tie, last, failing := coxTie{coxFailure: f}, f.to-1, f.sum(l.risks.risk)
	for k := 1; k < f.to-f.from; k++ {
		share := float64(k) / float64(f.to-f.from)
		denominator := l.sums[last] - share*failing
		first := f.meanWeight / denominator
		second := first / denominator
		l.inverse[last] += second
		tie.first += share * first
		tie.second[0] += share * second
		tie.second[1] += share * share * second
	}
	tie.pull = tie.second[0] / l.inverse[last]
	l.sums[last] -= failing * tie.pull
	l.ties = append(l.ties, tie)
}

// Hessian gives each sample hazard·x − risk·Σ inverse·(Σ risk·x over a risk set), summed over the sets that it is in.
func (l *coxLoss) Hessian(dst, column []float64) {
	// A column that is in order is read and written where it lies.
	n, risk := len(l.rows), l.risks.risk
	x, image := column[:n], dst[:n]
	if !l.inOrder {
		x, image = l.gather(l.placed, column), l.placed
	}
	l.risks.accumulate(l.sums, risk, x)
	for t := range l.ties { // Efron's denominators
		tie, failing := &l.ties[t], 0.0
		for k := tie.from; k < tie.to; k++ {
			failing += risk[k] * x[k]
		}
		tie.relief = l.sums[tie.to-1]*tie.second[0] - failing*tie.second[1]
		l.sums[tie.to-1] -= failing * tie.pull
	}
	l.risks.spread(l.sums, l.sums, l.inverse)
	kernel.Multiply(image, l.hazard, x)
	kernel.AddProduct(image, 1, -1, risk, l.sums)
	for t := range l.ties {
		tie := &l.ties[t]
		for k := tie.from; k < tie.to; k++ {
			image[k] += tie.relief * risk[k]
		}
	}
	if l.inOrder {
		clear(dst[n:])
	} else {
		l.scatter(dst, image)
	}
}
