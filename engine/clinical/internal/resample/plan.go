// Package resample finds how a statistic varies with the samples, by giving
// them other weights: a bootstrap or a jackknife, over whole groups.
package resample

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine/internal/parallel"
)

// Plan is a fixed series of reweightings. Every statistic that it runs meets
// the same ones, so their differences are paired.
type Plan struct {
	Units      int // the samples, or their groups
	Replicates int

	weights []float64
	unitOf  []int // for each sample, or −1 for one that is not measured
	seed    uint64
	// blockOf is the replicate that leaves out each unit. It is nil for a bootstrap.
	blockOf []int
	overlap overlap
}

// newPlan takes the given rows of positive weight as its samples. Groups may be nil.
func newPlan(weights []float64, rows []int, groups []string, seed uint64) *Plan {
	p := &Plan{weights: weights, unitOf: slices.Repeat([]int{-1}, len(weights)), seed: seed}
	unitOfGroup := map[string]int{}
	for _, i := range rows {
		if p.unitOf[i] >= 0 || weights[i] == 0 {
			continue
		}
		unit, seen := p.Units, false
		if groups != nil {
			if unit, seen = unitOfGroup[groups[i]]; !seen {
				unit, unitOfGroup[groups[i]] = p.Units, p.Units
			}
		}
		if p.unitOf[i] = unit; !seen {
			p.Units++
		}
	}
	return p
}

const (
	// enoughForTails is the number of replicates whose percentiles can be trusted.
	enoughForTails = 1000
	// Beyond manyUnits an estimate is close to normal, and its standard error is all that is needed.
	manyUnits, enoughForSpread = 2000, 200
	// Beyond hugeUnits an interval is so narrow that a rough width will do.
	hugeUnits, enoughRoughly = 10_000, 50
	// A jackknife has mostBlocks up to hugeUnits. Beyond that its cost is held, down to leastBlocks.
	mostBlocks, leastBlocks = 100, 20
)

// Bootstrap draws units with replacement.
func Bootstrap(weights []float64, rows []int, groups []string, seed uint64) *Plan {
	p := newPlan(weights, rows, groups, seed)
	switch {
	case p.Units > hugeUnits:
		p.Replicates = enoughRoughly
	case p.Units > manyUnits:
		p.Replicates = enoughForSpread
	default:
		p.Replicates = enoughForTails
	}
	return p
}

// Jackknife leaves out each unit in turn, or each of some random blocks of units if there are over 100.
func Jackknife(weights []float64, rows []int, groups []string, seed uint64) *Plan {
	p := newPlan(weights, rows, groups, seed)
	p.Replicates = min(p.Units, mostBlocks, max(mostBlocks*hugeUnits/max(p.Units, 1), leastBlocks))
	p.blockOf = rand.New(rand.NewPCG(seed, 0)).Perm(p.Units)
	for unit := range p.blockOf {
		p.blockOf[unit] %= p.Replicates
	}
	return p
}

// reweigh returns the samples' weights in one replicate.
func (p *Plan) reweigh(replicate int) []float64 {
	counts := make([]float64, p.Units)
	if p.blockOf == nil {
		random := rand.New(rand.NewPCG(p.seed, uint64(replicate)+1))
		for range p.Units {
			counts[random.IntN(p.Units)]++
		}
	}
	for unit, block := range p.blockOf {
		if block != replicate {
			counts[unit] = 1
		}
	}
	weights := slices.Clone(p.weights)
	for i, unit := range p.unitOf {
		if unit >= 0 {
			weights[i] *= counts[unit]
		}
	}
	return weights
}

// Draws is a statistic's value, and its values in each replicate.
type Draws struct {
	Value      float64
	Replicates []float64
	// Swapped has the replicates of the same statistic when each split's samples are
	// scored by another split's fit. If it is nil, the fits are taken to be unstable.
	Swapped []float64
}

// Minus is the paired difference of two statistics from one Plan.
func (d Draws) Minus(other Draws) Draws {
	return Draws{d.Value - other.Value, minus(d.Replicates, other.Replicates), minus(d.Swapped, other.Swapped)}
}

func minus(a, b []float64) []float64 {
	if a == nil || b == nil {
		return nil
	}
	return floats.SubTo(make([]float64, len(a)), a, b)
}

// Run evaluates statistics of the samples' weights, which goroutines call side
// by side. If the context is cancelled, the replicates are left undefined.
func (p *Plan) Run(ctx context.Context, statistics func(weights []float64) []float64) []Draws {
	values := statistics(p.weights)
	draws := make([]Draws, len(values))
	for s, value := range values {
		draws[s] = Draws{Value: value, Replicates: slices.Repeat([]float64{math.NaN()}, p.Replicates)}
	}
	const costOfSample = 100
	_ = parallel.For(ctx, p.Replicates, costOfSample*len(p.weights), func(lo, hi int) { // the caller asks the context itself
		for k := lo; k < hi; k++ {
			for s, value := range statistics(p.reweigh(k)) {
				draws[s].Replicates[k] = value
			}
		}
	})
	return draws
}
