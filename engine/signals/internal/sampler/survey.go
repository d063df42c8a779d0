package sampler

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"sync"

	"github.com/gpna/gpna/engine/internal/parallel"
)

// evenShare is the part of a pool that is drawn without regard to the data, so that any feature can enter.
const evenShare = 0.25

// poolChances is each feature's chance of joining a pool. Nil means that every feature is in every pool.
type poolChances struct {
	chance []float64
	// running sums the chances, so that a pool is drawn without visiting every feature.
	running []float64
}

// newPoolChances shares out size places, in proportion to the features' promise.
func newPoolChances(promise []float64, size int) *poolChances {
	even, places := evenShare*float64(size)/float64(len(promise)), (1-evenShare)*float64(size)
	// What the sure features cannot take passes to the others.
	scale := 0.0
	for range 8 {
		sure, rest := 0.0, 0.0
		for _, x := range promise {
			if x*scale >= 1 {
				sure++
			} else {
				rest += x
			}
		}
		if rest < dependent || sure >= places {
			break
		}
		scale = (places - sure) / rest
	}
	c := &poolChances{make([]float64, len(promise)), make([]float64, len(promise))}
	total := 0.0
	for j, x := range promise {
		c.chance[j] = min(1, even+x*scale)
		// A feature joins if a Poisson process hits its stretch of this line.
		total += min(negligible, -math.Log1p(-c.chance[j]))
		c.running[j] = total
	}
	return c
}

// draw returns the model, followed by each other feature independently with its chance.
func (c *poolChances) draw(random *rand.Rand, model []int, features int) []int {
	drawn := slices.Clone(model)
	for j := 0; j < features; j++ {
		if c != nil {
			hit := random.ExpFloat64()
			if j > 0 {
				hit += c.running[j-1]
			}
			j += sort.SearchFloat64s(c.running[j:], hit)
		}
		if j < features && !slices.Contains(model, j) {
			drawn = append(drawn, j)
		}
	}
	return drawn
}

func (c *poolChances) boost(p *pool) {
	if c == nil {
		return
	}
	for j, feature := range p.features {
		p.boost(j, 1/c.chance[feature])
	}
}

// surveyBlock is how many features a survey gathers at a time: fewer, if their columns are long.
func (p *Problem) surveyBlock() int {
	const least, most, values = 64, 512, 1 << 20
	return min(max(values/p.n, least), most)
}

// surveyor is one goroutine's space for a survey.
type surveyor struct {
	pool       pool
	regression regression
	choices    choices
}

// survey reads every feature once, and returns about how likely each is to
// enter one of the chains' models in a sweep.
func (s *Sampler) survey(ctx context.Context) ([]float64, error) {
	// The models' features lead every block.
	var shared []int
	members, logTotals := make([][]int, len(s.chains)), make([][]float64, len(s.chains))
	for k, c := range s.chains {
		for _, feature := range c.model() {
			if !slices.Contains(shared, feature) {
				shared = append(shared, feature)
			}
			members[k] = append(members[k], slices.Index(shared, feature))
		}
		// With its boosts, the chain's own pool estimates each slot's total over all the features.
		for a := none; a < len(members[k]); a++ {
			c.occupied.weigh(&c.regression, a, len(c.slots)+1, c.plainNoise())
			logTotals[k] = append(logTotals[k], c.occupied.shift+math.Log(c.occupied.total))
		}
	}
	inSingles := !slices.ContainsFunc(s.chains, func(c *chain) bool { return !c.singlesServe() })
	promise := make([]float64, len(s.Features))
	surveyors := sync.Pool{New: func() any {
		return &surveyor{pool: pool{problem: s.Problem}}
	}}
	surveyBlock := s.surveyBlock()
	blocks := (len(promise) + surveyBlock - 1) / surveyBlock
	err := parallel.For(ctx, blocks, math.MaxInt32, func(first, end int) {
		w := surveyors.Get().(*surveyor)
		defer surveyors.Put(w)
		lent := s.workspaces.take()
		defer s.workspaces.put(lent)
		block := promise[first*surveyBlock : min(end*surveyBlock, len(promise))]
		features := slices.Clone(shared)
		for j := range block {
			features = append(features, first*surveyBlock+j)
		}
		w.pool.load(lent.quadratic, features, inSingles)
		w.pool.prepare(0, len(shared))
		for k, c := range s.chains {
			w.regression.fit(&w.pool, members[k], c.precision)
			for a := none; a < len(members[k]); a++ {
				w.choices.weigh(&w.regression, a, len(c.slots)+1, c.plainNoise())
				scale := math.Exp(min(w.choices.shift-logTotals[k][a+1], negligible)) / float64(len(s.chains))
				if a == none {
					scale *= float64(len(c.slots) + 1 - len(members[k]))
				}
				for j := range block {
					block[j] += scale * w.choices.weight(len(shared)+j)
				}
			}
		}
		for j, x := range block {
			block[j] = math.Log1p(x) // a feature far better than any in a pool must not crowd out the rest
		}
	})
	return promise, err
}
