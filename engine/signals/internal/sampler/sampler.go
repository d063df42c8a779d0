package sampler

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/parallel"
)

// These set the effort, and have no bearing on what is sampled.
const (
	// Chains is the number of independent chains.
	Chains = 4
	// BurnIn is the number of stages whose draws are dropped. One that raises the slots is repeated.
	BurnIn = 6

	stageRounds = 4   // pools in a stage; half as many in the burn-in
	roundSteps  = 160 // slot updates in a round
	leastSweeps = 4   // in a round, however many the slots
	surveyEvery = 4   // stages, after the burn-in

	// A pool holds one feature in poolShare, within these bounds, but at least poolPerSlot for each slot.
	poolShare, leastPool, widePool, poolPerSlot = 6, 128, 320, 5
)

const (
	firstSlots = 10
	mostSlots  = 320
	// The slots double once more than this share of a stage's models fill them.
	fullShare = 0.05
)

// Sampler runs the chains a stage at a time. Between stages they share what
// they have learned about where to look.
type Sampler struct {
	*Problem
	chains []*chain
	// Stage counts the stages that are done.
	Stage int
	// Slots is the most effects that a model can have now.
	Slots int
	// Full reports that the models fill the slots, and that no more are allowed.
	Full bool

	null             []float64 // the score with no features
	score            []float64 // the chains' mean score, around which the loss is approximated
	terms            float64   // the mean number of columns behind it
	evidence         evidence
	workspaces       *workspaces
	correlationKnown bool
	promise          []float64
	chances          *poolChances
	poolSize         func(slots int) int
}

// New starts every chain from the model with no features, each expecting effects of another size.
func New(p *Problem, seed uint64) (*Sampler, error) {
	null := mode{coefficients: make([]float64, len(p.fixed)*p.dims())}
	newLaplace(p, p.weights).solve(&null, columns{}, 1)
	if math.IsInf(null.evidence, 0) || math.IsNaN(null.evidence) {
		return nil, errors.New("the model with no features has no finite fit: check the offset and the covariates")
	}
	s := &Sampler{Problem: p, null: null.score, score: slices.Clone(null.score), terms: float64(len(p.fixed))}
	s.poolSize = func(slots int) int {
		return max(min(len(p.Features)/poolShare, widePool), leastPool, poolPerSlot*slots)
	}
	s.Slots = min(firstSlots, len(p.Features))
	s.evidence = p.weighSamples(s.score, s.terms, 1)
	prior := newPrecisionPrior(p, s.evidence, s.null)
	for k := range Chains {
		s.chains = append(s.chains, &chain{
			Problem: p, random: rand.New(rand.NewPCG(seed, uint64(k))), pool: pool{problem: p}, noise: 1, sharpNoise: 1,
			precision: math.Pow(prior.high, float64(k)/Chains),
			current:   mode{coefficients: slices.Clone(null.coefficients)},
			effects:   map[int][]float64{},
		})
	}
	return s, nil
}

// Advance runs one stage. After an error the Sampler is of no further use.
func (s *Sampler) Advance(ctx context.Context) error {
	burning, rounds := s.Stage < BurnIn, stageRounds
	if burning {
		// The weights are part of the posterior, so they settle before any draw is kept.
		s.evidence, rounds = s.weighSamples(s.score, s.terms, s.leastCorrelation()), stageRounds/2
	}
	if burning || (s.Stage-BurnIn)%surveyEvery == 0 {
		if err := s.adapt(ctx); err != nil {
			return err
		}
	}
	if err := s.eachChain(ctx, func(c *chain) { c.run(ctx, s.chances, rounds, burning) }); err != nil {
		return err
	}
	s.learn()
	raised := s.raiseSlots()
	if !raised || !burning {
		s.Stage++
	}
	return nil
}

// leastCorrelation keeps features that merely fit each person's own level from
// hiding the correlation within groups. Each group counts as one sample for half
// the burn-in. The estimate from those cautious fits can then only rise.
func (s *Sampler) leastCorrelation() float64 {
	switch {
	case s.Stage < BurnIn/2:
		return 1
	case !s.correlationKnown:
		s.correlationKnown = true
		return 0
	}
	return s.evidence.Correlation
}

func (s *Sampler) eachChain(ctx context.Context, job func(*chain)) error {
	return parallel.For(ctx, len(s.chains), math.MaxInt32, func(k, _ int) {
		c, w := s.chains[k], s.workspaces.take()
		defer s.workspaces.put(w)
		c.laplace, c.pool.quadratic = w.laplace, w.quadratic
		job(c)
		c.laplace, c.pool.quadratic = nil, nil
	})
}

// memory is the weight of the latest stage in what the chains have learned. It fades, so that they converge.
func (s *Sampler) memory() float64 { return 1 / float64(2+max(0, s.Stage-BurnIn)/surveyEvery) }

// adapt moves the quadratic to the mean score, and steers the pools towards the promising features.
func (s *Sampler) adapt(ctx context.Context) error {
	size := s.poolSize(s.Slots)
	if err := s.keepColumns(ctx, size); err != nil {
		return err
	}
	if len(s.Features) <= size*3/2 { // one pool of everything keeps its products
		s.chances = nil
	} else if s.promise == nil {
		s.promise = make([]float64, len(s.Features))
		s.chances = newPoolChances(s.promise, size)
	}
	prior := newPrecisionPrior(s.Problem, s.evidence, s.null)
	sharpNoise, moved := s.sharpNoise(), s.Stage < BurnIn || !s.quadratic()
	if moved {
		s.workspaces = &workspaces{problem: s.Problem, weights: s.evidence.weights, score: slices.Clone(s.score)}
	}
	err := s.eachChain(ctx, func(c *chain) {
		c.sharpNoise = sharpNoise
		c.prior, c.precision = prior, min(max(c.precision, prior.low), prior.high)
		c.tails = s.evidence.tails
		c.addSlots(s.Slots)
		if moved {
			c.usePool(s.chances)
			c.refit()
		}
	})
	if err != nil || s.chances == nil {
		return err
	}
	latest, err := s.survey(ctx)
	if err != nil {
		return err
	}
	floats.Scale(1-s.memory(), s.promise)
	kernel.Axpy(s.promise, s.memory(), latest)
	s.chances = newPoolChances(s.promise, size)
	return nil
}

// sharpNoise returns the divisor with which the quadratic would have rated the latest stage's proposals fairly.
// Where classes nearly separate it underrates features, so that few are proposed to join, and many in vain to leave.
func (s *Sampler) sharpNoise() float64 {
	const sharpest = 2
	explained, underrated := 1.0, 0.0
	for _, c := range s.chains {
		explained, underrated = explained+c.tally.explained, underrated+c.tally.underrated
	}
	return 1 / min(max(1+underrated/explained, 1), sharpest)
}

// learn averages the latest stage into the mean score.
func (s *Sampler) learn() {
	floats.Scale(1-s.memory(), s.score)
	s.terms *= 1 - s.memory()
	for _, c := range s.chains {
		share := s.memory() / Chains
		kernel.Axpy(s.score, share/float64(c.tally.scores), c.tally.score)
		s.terms += share * (float64(len(s.fixed)) + float64(c.tally.members)/float64(c.tally.sweeps))
	}
}

func (s *Sampler) raiseSlots() (raised bool) {
	full := 0.0
	for _, c := range s.chains {
		full += float64(c.tally.full) / float64(c.tally.sweeps) / Chains
	}
	wanted := full > fullShare && s.Slots < len(s.Features)
	// Beyond one effect to two samples, the data cannot tell models apart.
	slots := min(2*s.Slots, mostSlots, len(s.Features), (s.n-len(s.fixed))/2)
	s.Full = wanted && slots <= s.Slots
	if !wanted || s.Full {
		return false
	}
	s.Slots = slots
	for _, c := range s.chains {
		c.addSlots(slots)
	}
	return true
}

// addSlots deals the members among more slots, at random.
func (c *chain) addSlots(count int) {
	if len(c.slots) < count {
		c.slots = append(c.slots, slices.Repeat([]int{none}, count-len(c.slots))...)
		c.random.Shuffle(count, func(i, j int) { c.slots[i], c.slots[j] = c.slots[j], c.slots[i] })
	}
}

// Models returns the models kept so far, by chain. Each lists its features. The caller must not change them.
func (s *Sampler) Models() [][][]int32 {
	models := make([][][]int32, len(s.chains))
	for k, c := range s.chains {
		models[k] = c.models
	}
	return models
}

// Effect returns a feature's mean effect per standard deviation, over the given
// number of models that hold it. There is one value, or one for each class.
func (s *Sampler) Effect(feature, models int) []float64 {
	mean := make([]float64, s.dims())
	for _, c := range s.chains {
		if total := c.effects[feature]; total != nil {
			kernel.Axpy(mean, 1/float64(models), total)
		}
	}
	return s.effect(mean)
}

// Evidence returns how the samples were weighed, and how many independent ones they amount to.
func (s *Sampler) Evidence() (Adjustments, float64) {
	return s.evidence.Adjustments, s.evidence.samples
}
