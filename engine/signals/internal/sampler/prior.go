package sampler

import (
	"math"
	"math/rand/v2"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/kernel"
)

// viewCounts is how many features a model has from each view.
type viewCounts [engine.MaxViews]int

// anotherEffect makes the number of effects geometric, with a mean of 4 if there are any.
const anotherEffect = 0.75

// modelPrior is the prior on sets of features.
//
// Half of all models have no effect, and each further one has the chance anotherEffect.
// Which features have them follows one of two rules, at even odds, so that the
// data can tell whether a small view is richer than a large one: either all
// features are alike, or every way to share the effects among the views is.
// Under both, a feature is never more likely in than out.
type modelPrior struct {
	// The logs of the numbers of ways to choose k features of all, k of each view, and to share k among the views.
	all, shares []float64
	views       [][]float64
}

func newModelPrior(viewSizes viewCounts) (p modelPrior) {
	table := func(ratio func(k float64) float64) []float64 {
		logs := make([]float64, mostSlots+2)
		for k := 1; k < len(logs); k++ {
			logs[k] = logs[k-1] + math.Log(ratio(float64(k)))
		}
		return logs
	}
	subsets := func(size int) []float64 {
		return table(func(k float64) float64 { return max(1, (float64(size)+1-k)/k) })
	}
	features, used := 0, 0
	for v, size := range viewSizes {
		if size > 0 {
			p.views = append(p.views, make([][]float64, v+1-len(p.views))...)
			p.views[v], features, used = subsets(size), features+size, used+1
		}
	}
	p.all, p.shares = subsets(features), table(func(k float64) float64 { return (k + float64(used) - 1) / k })
	return p
}

// slotOdds returns, for each view, the prior odds of one of its features against
// nothing, in a slot whose fellows hold the others.
func (p *modelPrior) slotOdds(others viewCounts, slots int) (odds [engine.MaxViews]float64) {
	k, byView := 0, 0.0
	for v, ways := range p.views {
		if ways != nil {
			k, byView = k+others[v], byView+ways[others[v]]
		}
	}
	alike := 1 / (1 + math.Exp(p.all[k]-p.shares[k]-byView)) // the first rule's chance, given the others
	oneMore := anotherEffect
	if k == 0 {
		oneMore = 1 - anotherEffect
	}
	oneMore /= float64(slots - k) // any of the empty slots could take the feature
	ifAlike := alike * math.Exp(p.all[k]-p.all[k+1])
	for v, ways := range p.views {
		if ways != nil {
			odds[v] = oneMore * (ifAlike + (1-alike)*math.Exp(p.shares[k]-p.shares[k+1]+ways[others[v]]-ways[others[v]+1]))
		}
	}
	return odds
}

const (
	// The effects' prior spread is at least this many standard errors: the data cannot speak of smaller ones.
	leastSpread = 3
	// mostVariance keeps the algebra sound when the features give the outcome exactly.
	mostVariance = 1e5
)

// precisionPrior is the prior on λ, which is flat in log λ until the effects' spread, 1/√λ, nears 1.
// A linear outcome's effects are in units of the noise, which may be tiny, so there it fades slowly.
// A log ratio is seldom much above 1, and a prior that allowed it would favour any model that separates the classes.
type precisionPrior struct {
	low, high   float64
	linear      bool
	information float64 // of a standardised feature
}

// newPrecisionPrior takes the information that a standardised feature carries, at a score with no features.
func newPrecisionPrior(p *Problem, e evidence, null []float64) precisionPrior {
	l := newLikelihood(p, e.weights)
	l.gradient(make([]float64, len(null)), null)
	// Random signs give a diagonal Hessian's trace exactly, and that of Cox's closely.
	random, probe, curved := rand.New(rand.NewPCG(0, 0)), make([]float64, p.n), make([]float64, p.n)
	const probes = 8
	curvature, information := l.curvature(), 0.0
	for range probes {
		for i := range probe {
			probe[i] = float64(2*random.IntN(2) - 1)
		}
		curvature(curved, probe)
		information += kernel.Dot(probe, curved) / probes
	}
	return precisionPrior{1 / mostVariance, max(1, information/(leastSpread*leastSpread)), p.quadratic(), information}
}

// logDensity is that of log λ, up to a constant.
func (p precisionPrior) logDensity(precision float64) float64 {
	if precision < p.low || precision > p.high {
		return math.Inf(-1)
	}
	if p.linear {
		return -math.Log1p(1 / precision)
	}
	return -1 / (2 * precision)
}
