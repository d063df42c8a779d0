package engine

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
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
			if other == 0 || o.Baseline[j] != o.Baseline[i] || o.Y[j] < o.Y[i] {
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
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 1))
		n, times, strata := 1+random.IntN(150), []int{1, 6, 1000}[seed%3], []int{1, 3, 40}[seed/3%3]
		spread := []float64{1, 500}[seed/9%2]
		o, weights, eta, change := Outcome{Family: Cox}, make([]float64, n), make([]float64, n), make([]float64, n)
		for i := range n {
			o.Y, o.Event = append(o.Y, float64(random.IntN(times))), append(o.Event, random.IntN(3) > 0)
			o.Baseline = append(o.Baseline, random.IntN(strata))
			weights[i], eta[i], change[i] = 1, spread*random.NormFloat64(), random.NormFloat64()
			if seed%2 == 1 {
				weights[i] = float64(random.IntN(4)) / 2
			}
		}
		loss, gradient, image := NewLoss(o, weights), make([]float64, n), make([]float64, n)
		loss.Gradient(gradient, eta)
		loss.Value(change) // which must leave the Hessian where it is
		loss.Hessian(image, change)
		wantClose(t, "the loss", loss.Value(eta), efron(o, weights, eta), 1e-11)

		along := func(length float64) []float64 { return floats.AddScaledTo(make([]float64, n), eta, length, change) }
		slope := fd.Derivative(func(length float64) float64 { return efron(o, weights, along(length)) }, 0, &fd.Settings{Formula: fd.Central, Step: 1e-4})
		wantClose(t, "the slope", floats.Dot(gradient, change), slope, 1e-5)
		const step = 1e-5
		above, below := make([]float64, n), make([]float64, n)
		loss.Gradient(above, along(step))
		loss.Gradient(below, along(-step))
		for i := range image {
			wantClose(t, "the Hessian's product", image[i], (above[i]-below[i])/(2*step), 1e-6)
		}
	}
}
