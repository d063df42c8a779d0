package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"
)

// efron is the loss as its definition has it, one risk set at a time.
func efron(o Outcome, weights, eta []float64) (loss float64) {
	for i, w := range weights {
		if w == 0 || !o.Event[i] {
			continue
		}
		var atRisk, tied []int
		earlier, meanWeight := 0.0, 0.0 // among the tied events
		for j, other := range weights {
			if other == 0 || o.Baseline[j] != o.Baseline[i] || o.Y[j] < o.Y[i] || o.Entry != nil && o.Entry[j] >= o.Y[i] {
				continue
			}
			if atRisk = append(atRisk, j); o.Y[j] == o.Y[i] && o.Event[j] {
				tied, meanWeight = append(tied, j), meanWeight+other
			}
			if j == i {
				earlier = float64(len(tied) - 1)
			}
		}
		peak, denominator := floats.Max(Pick(eta, atRisk)), 0.0
		for _, j := range atRisk {
			denominator += weights[j] * math.Exp(eta[j]-peak)
		}
		for _, j := range tied {
			denominator -= earlier / float64(len(tied)) * weights[j] * math.Exp(eta[j]-peak)
		}
		loss += meanWeight/float64(len(tied))*math.Log(denominator) + w*(peak-eta[i])
	}
	return loss
}

func TestCoxLossMatchesItsDefinition(t *testing.T) {
	for seed := range uint64(120) {
		random := rand.New(rand.NewPCG(seed, 1))
		n, times, strata := 1+random.IntN(150), []int{1, 6, 1000}[seed%3], []int{1, 3, 40}[seed/3%3]
		spread := []float64{1, 500}[seed/9%2]
		late := seed >= 60
		if late {
			spread = min(spread, 40) // subtracting the risks of those who leave would lose every digit
		}
		o, weights, eta, change := Outcome{Family: Cox}, make([]float64, n), make([]float64, n), make([]float64, n)
		for i := range n {
			o.Y, o.Event = append(o.Y, float64(random.IntN(times))), append(o.Event, random.IntN(3) > 0)
			o.Baseline = append(o.Baseline, random.IntN(strata))
			if late {
				o.Entry = append(o.Entry, o.Y[i]-1-float64(random.IntN(times)))
			}
			weights[i], eta[i], change[i] = 1, spread*random.NormFloat64(), random.NormFloat64()
			if seed%2 == 1 {
				weights[i] = float64(random.IntN(4)) / 2
			}
		}
		wantLoss(t, o, weights, eta, change, efron)
	}
}

// wantLoss checks a loss against its definition, and its derivatives along a change.
func wantLoss(t *testing.T, o Outcome, weights, eta, change []float64, define func(o Outcome, weights, eta []float64) float64) {
	t.Helper()
	n := len(eta)
	loss, gradient, image := NewLoss(o, weights), make([]float64, n), make([]float64, n)
	loss.Gradient(gradient, eta)
	loss.Value(change) // which must leave the Hessian where it is
	loss.Hessian(image, change)
	wantClose(t, "the loss", loss.Value(eta), define(o, weights, eta), 1e-11)

	along := func(length float64) []float64 { return floats.AddScaledTo(make([]float64, n), eta, length, change) }
	slope := fd.Derivative(func(length float64) float64 { return define(o, weights, along(length)) }, 0, &fd.Settings{Formula: fd.Central, Step: 1e-4})
	wantClose(t, "the slope", floats.Dot(gradient, change), slope, 1e-5)
	const step = 1e-5
	above, below := make([]float64, n), make([]float64, n)
	loss.Gradient(above, along(step))
	loss.Gradient(below, along(-step))
	for i := range image {
		wantClose(t, "the Hessian's product", image[i], (above[i]-below[i])/(2*step), 1e-6)
	}
}

// enumerated is the conditional likelihood as its definition has it, one subset at a time.
func enumerated(o Outcome, weights, eta []float64) (loss float64) {
	sets := map[int][]int{}
	for i, set := range o.Baseline {
		if weights[i] > 0 {
			sets[set] = append(sets[set], i)
		}
	}
	for _, rows := range sets {
		y, scores := Pick(o.Y, rows), Pick(eta, rows)
		var sums []float64
		for _, subset := range combin.Combinations(len(rows), int(floats.Sum(y))) {
			sums = append(sums, floats.Sum(Pick(scores, subset)))
		}
		loss += weights[rows[0]] * (floats.LogSumExp(sums) - floats.Dot(y, scores))
	}
	return loss
}

func TestMatchedLossMatchesItsDefinition(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 2))
		sets, spread := 1+random.IntN(8), []float64{1, 500}[seed%2]
		n := sets * (2 + random.IntN(9))
		o, weights, eta, change := Outcome{Family: Matched}, make([]float64, n), make([]float64, n), make([]float64, n)
		for i := range n {
			o.Y, o.Baseline = append(o.Y, float64(random.IntN(2))), append(o.Baseline, i%sets)
			weights[i], eta[i], change[i] = float64(1+i%sets), spread*random.NormFloat64(), random.NormFloat64()
			if random.IntN(10) == 0 {
				weights[i] = 0
			}
		}
		wantLoss(t, o, weights, eta, change, enumerated)
	}
}

func TestMatchedLossHoldsInALargeSet(t *testing.T) {
	const n, cases = 600, 250
	o := Outcome{Family: Matched, Y: make([]float64, n), Baseline: make([]int, n)}
	floats.AddConst(1, o.Y[:cases])
	wantClose(t, "the loss of equal scores", NewLoss(o, nil).Value(make([]float64, n)), combin.LogGeneralizedBinomial(n, cases), 1e-11)
}

func TestOutcomesThatMisuseEntryOrSetsAreRefused(t *testing.T) {
	y := []float64{1, 0}
	for want, o := range map[string]Outcome{
		"sample 2: entry at 0":      {Family: Cox, Y: y, Event: []bool{true, true}, Entry: []float64{0, 0}},
		"belong to a survival":      {Family: Linear, Y: y, Entry: y},
		"needs the matched set":     {Family: Matched, Y: y},
		"both a case and a control": {Family: Matched, Y: y, Baseline: []int{0, 1}},
		"as a covariate":            {Family: Matched, Y: slices.Repeat(y, 400), Baseline: make([]int, 800)},
	} {
		if err := o.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
