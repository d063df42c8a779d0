package sampler

import (
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine/internal/kernel"
)

// tails makes a feature need more evidence where chance alone gives it more.
//
// A feature's evidence is about z²/2, for z = Σ xᵢuᵢ with Σx² = 1 and residuals u of variance 1.
// The likelihood takes z to be normal, but it is not if the residuals are skewed and a few
// samples carry the feature. Were the u dealt out at random, z would have the cumulant
// generating function Σ K(t·xᵢ), where K is that of one residual. By Chernoff's bound,
// it exceeds z* = min (L + Σ K(t·xᵢ))/t with a chance below e⁻ᴸ. A normal z has z*²/2 = L.
// So the feature's log prior odds are lowered by z*²/2 − L, with L about what a signal needs.
type tails struct {
	problem *Problem
	level   float64 // L
	// ratios holds K(s)/s², from s = −reach to reach.
	ratios []float64
	reach  float64
	// factors multiply the features' prior odds. They are the bits of a float32, and 0 until needed.
	factors []atomic.Uint32
}

const (
	// A signal needs about this much more evidence than the log of the number of features.
	signalMargin = 5
	ratioSteps   = 4  // entries of tails.ratios to a unit
	mostPenalty  = 30 // which keeps a factor well above negligible
)

// tilts are the t at which the bound is tried, as multiples of the best for a normal z.
var tilts = []float64{0.3, 0.45, 0.7, 1, 1.5, 2.5}

// shape returns the skewness and excess kurtosis of standardised values.
func shape(u []float64) (skewness, kurtosis float64) {
	for _, x := range u {
		skewness, kurtosis = skewness+x*x*x, kurtosis+x*x*x*x
	}
	return skewness / float64(len(u)), kurtosis/float64(len(u)) - 3
}

// plausiblyNormal judges standardised values by their skewness and kurtosis.
func plausiblyNormal(u []float64) bool {
	const standardErrors = 2.5
	skewness, kurtosis := shape(u)
	n := float64(len(u))
	return !(math.Abs(skewness) > standardErrors*math.Sqrt(6/n) || kurtosis > standardErrors*math.Sqrt(24/n))
}

// newTails takes standardised residuals.
func newTails(p *Problem, u []float64) *tails {
	t := &tails{problem: p, level: math.Log(float64(len(p.Features))) + signalMargin, factors: make([]atomic.Uint32, len(p.Features))}
	t.reach = math.Ceil(slices.Max(tilts)*math.Sqrt(2*t.level)) + 1
	terms := make([]float64, len(u))
	for s := -t.reach; s <= t.reach; s += 1.0 / ratioSteps {
		peak := slices.Max(floats.ScaleTo(terms, s, u))
		floats.AddConst(-peak, terms)
		kernel.Decay(terms)
		t.ratios = append(t.ratios, (peak+math.Log(sum(terms)/float64(len(u))))/(s*s))
	}
	t.ratios[len(t.ratios)/2] = 0.5 // the limit at 0
	return t
}

// cumulant returns K(s).
func (t *tails) cumulant(s float64) float64 {
	at := (s + t.reach) * ratioSteps
	k := int(at)
	return s * s * (t.ratios[k] + (at-float64(k))*(t.ratios[k+1]-t.ratios[k]))
}

// factor returns what multiplies the prior odds of a feature with the values x. Goroutines may share it.
func (t *tails) factor(feature int, x []float64) float64 {
	if t == nil {
		return 1
	}
	bits := t.factors[feature].Load()
	if bits == 0 {
		bits = math.Float32bits(float32(math.Exp(-t.penalty(t.problem.byUnit(x)))))
		t.factors[feature].Store(bits)
	}
	return float64(math.Float32frombits(bits))
}

func (t *tails) penalty(x []float64) float64 {
	// Each bin of similar values counts as so many of its root mean square.
	const binsEachSide = 12
	var bins [2 * binsEachSide]struct{ count, squares float64 }
	total := kernel.Dot(x, x)
	if total < dependent {
		return 0
	}
	scale := binsEachSide / (largest(x) * (1 + 1e-9))
	for _, value := range x {
		bin := &bins[int(value*scale+binsEachSide)]
		bin.count, bin.squares = bin.count+1, bin.squares+value*value
	}
	worst := 0.0
	for _, direction := range [...]float64{-1, 1} {
		bound := math.Inf(1)
		for _, tilt := range tilts {
			tilt *= math.Sqrt(2 * t.level)
			exponent := t.level
			for b, bin := range bins {
				if bin.count > 0 {
					value := math.Copysign(math.Sqrt(bin.squares/bin.count/total), float64(b-binsEachSide))
					exponent += bin.count * t.cumulant(direction*tilt*value)
				}
			}
			bound = min(bound, exponent/tilt)
		}
		worst = max(worst, bound)
	}
	return min(max(worst*worst/2-t.level, 0), mostPenalty)
}

// byUnit returns x with each group's values replaced by their mean, in its first row alone:
// one person's samples have much the same residual, and together weigh about as one.
func (p *Problem) byUnit(x []float64) []float64 {
	if len(p.groups) == 0 {
		return x
	}
	x = slices.Clone(x)
	for _, rows := range p.groups {
		for _, i := range rows[1:] {
			x[rows[0]], x[i] = x[rows[0]]+x[i], 0
		}
		x[rows[0]] /= float64(len(rows))
	}
	return x
}
