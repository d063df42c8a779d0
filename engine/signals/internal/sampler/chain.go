package sampler

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/parallel"
)

// chain is one Markov chain over models.
type chain struct {
	*Problem
	random *rand.Rand

	slots     []int // each a position in the pool, or none
	precision float64
	// noise divides the quadratic: a linear outcome's variance, or else how much the proposals are flattened.
	noise float64
	// sharpNoise is at most 1, and makes up for a quadratic that underrates features.
	sharpNoise float64
	burning    bool

	prior      precisionPrior
	tails      *tails
	pool       pool
	regression regression
	// vacant is the choices of any empty slot. It holds until the model changes.
	vacant, occupied choices
	vacantKnown      bool

	laplace           *laplace // lent for each job, as is the pool's quadratic
	current, proposed mode
	features          columns // of the model being solved
	system            symmetric
	solution          []float64

	tally tally
	// The models kept since the burn-in, and each feature's effects summed over them.
	models  [][]int32
	effects map[int][]float64
}

// tally describes a chain's latest stage.
type tally struct {
	sweeps, full, members int
	scores                int
	score                 []float64 // summed
	// Of the features proposed to join or leave: what the quadratic had them explain, and how much more evidence they had.
	explained, underrated float64
}

// compare takes in one proposal. Each counts for little, however far out the quadratic was.
func (t *tally) compare(explained, underrated float64) {
	const mostWeight, mostShare = 5, 3
	if weight := min(math.Abs(explained), mostWeight); weight > 0 && !math.IsNaN(underrated) {
		t.explained += weight
		t.underrated += weight * min(max(underrated/explained, -1), mostShare)
	}
}

// model returns the features in the regression's order.
func (c *chain) model() []int {
	features := make([]int, len(c.regression.members))
	for a, j := range c.regression.members {
		features[a] = c.pool.features[j]
	}
	return features
}

// usePool draws a pool of the model's features, and of each other with its chance. Nil chances are all 1.
func (c *chain) usePool(chances *poolChances) {
	model := c.model()
	c.pool.load(c.pool.quadratic, chances.draw(c.random, model, len(c.Features)), c.singlesServe())
	chances.boost(&c.pool)
	for j, feature := range c.pool.features {
		c.pool.boost(j, c.tails.factor(feature, c.pool.values[j]))
	}
	for s, j := range c.slots {
		c.slots[s] = slices.Index(c.regression.members, j) // none stays none
	}
	c.pool.prepare(0, len(model))
	c.regression.fit(&c.pool, colset.Sequence(len(model)), c.precision)
}

// Some sweeps propose from a flatter quadratic. Otherwise a feature that it
// overrates would be proposed, and refused, to the exclusion of all others.
const flatShare, flattest = 0.2, 3

// sweep redraws the precision, the noise and then every slot.
func (c *chain) sweep(ctx context.Context) {
	if c.updatePrecision(); c.precision != c.regression.precision {
		c.regression.fit(&c.pool, c.regression.members, c.precision)
	}
	if q := c.pool.quadratic; c.quadratic() {
		c.noise = c.unexplained(c.regression.explained) / distuv.ChiSquared{K: q.freedom, Src: c.random}.Rand()
	} else {
		c.noise = c.sharpNoise * math.Pow(flattest, max(0, 1-c.random.Float64()/flatShare))
	}
	c.vacantKnown = false
	for s := 0; s < len(c.slots) && ctx.Err() == nil; s++ {
		c.updateSlot(s)
	}
	c.tally.sweeps++
	c.tally.members += len(c.regression.members)
	if len(c.regression.members) == len(c.slots) {
		c.tally.full++
	}
}

func (c *chain) updateSlot(s int) {
	r, old := &c.regression, c.slots[s]
	a, options := slices.Index(r.members, old), &c.occupied
	if a == none {
		options = &c.vacant
	}
	if a != none || !c.vacantKnown {
		options.weigh(r, a, len(c.slots), c.noise)
		c.vacantKnown = c.vacantKnown || a == none
	}
	next := options.pick(c.random.Float64())
	if next == old {
		return
	}
	if !c.quadratic() {
		// The Metropolis ratio is what the true evidence gains, less what the quadratic expected.
		expected := options.evidence(next) - options.evidence(old)
		explained := options.explained(next) - options.explained(old)
		plain := expected + explained*(1-1/c.noise)
		if c.burning {
			// The quadratic is still far from the mode, and may promise much more than even a sure effect gives.
			expected = min(expected, math.Log(float64(len(c.Features))))
		}
		bar := c.current.evidence + expected - c.random.ExpFloat64()
		c.propose(a, next, options, bar)
		if (old == none || next == none) && c.noise == c.sharpNoise {
			c.tally.compare(explained, c.proposed.evidence-c.current.evidence-plain)
		}
		if !(c.proposed.evidence > bar) {
			return
		}
		c.current, c.proposed = c.proposed, c.current
	}
	if a != none {
		r.remove(a)
	}
	if next != none {
		r.add(next)
	}
	c.slots[s], c.vacantKnown = next, false
}

// plainNoise is the noise without any flattening.
func (c *chain) plainNoise() float64 {
	if c.quadratic() {
		return c.noise
	}
	return c.sharpNoise
}

func (c *chain) accepts(logRatio float64) bool { return logRatio > -c.random.ExpFloat64() }

// propose finds the mode of the model without member a and with position next. Either may be none.
func (c *chain) propose(a, next int, options *choices, bar float64) {
	start := append(c.proposed.coefficients[:0], c.current.coefficients...)
	if next != none {
		start = options.appendEffect(start, next)
	}
	if a != none && next != none {
		c.regression.inherit(start[len(c.current.coefficients):], a, next, start[(len(c.fixed)+a)*c.dims():])
	}
	c.regression.compensate(start[len(c.fixed)*c.dims():], a, next, start[len(c.current.coefficients):])
	if a != none {
		at := (len(c.fixed) + a) * c.dims()
		start = slices.Delete(start, at, at+c.dims())
	}
	c.proposed.coefficients = start
	c.laplace.solveAbove(&c.proposed, c.columnsOf(a, next), c.precision, bar)
}

// columnsOf returns the model's features without member a and with position next. Either may be none.
func (c *chain) columnsOf(a, next int) columns {
	c.features.reset(c.singlesServe())
	for b, j := range c.regression.members {
		if b != a {
			c.features.add(c.pool.values[j], c.pool.singles[j])
		}
	}
	if next != none {
		c.features.add(c.pool.values[next], c.pool.singles[next])
	}
	return c.features
}

func (c *chain) singlesServe() bool {
	return c.singles != nil && c.prior.information <= singleReach*min(c.precision, 1)
}

// refit finds the current model's mode after its weights have changed, or for a linear chain, which does not track it.
func (c *chain) refit() {
	if c.quadratic() {
		c.current.coefficients = make([]float64, len(c.fixed)+len(c.regression.members))
	}
	c.laplace.solve(&c.current, c.columnsOf(none, none), c.precision)
}

// updatePrecision is a random-walk Metropolis step on log λ.
func (c *chain) updatePrecision() {
	// About twice the posterior's spread, which narrows as the effects grow in number.
	step := 3 / math.Sqrt(float64(len(c.regression.members)*c.dims()+2))
	next := c.precision * math.Exp(step*c.random.NormFloat64())
	gain := c.prior.logDensity(next) - c.prior.logDensity(c.precision)
	switch {
	case math.IsInf(gain, -1):
	case len(c.regression.members) == 0: // the data say nothing of λ
		if c.accepts(gain) {
			c.precision = next
		}
	case c.quadratic():
		if c.accepts(gain + c.linearEvidence(next) - c.linearEvidence(c.precision)) {
			c.precision = next
		}
	default:
		c.proposed.coefficients = append(c.proposed.coefficients[:0], c.current.coefficients...)
		c.laplace.solve(&c.proposed, c.columnsOf(none, none), next)
		if c.accepts(gain + c.proposed.evidence - c.current.evidence) {
			c.precision, c.current, c.proposed = next, c.proposed, c.current
		}
	}
}

// linearEvidence is the model's exact log likelihood, with its effects and the noise integrated out.
func (c *chain) linearEvidence(precision float64) float64 {
	members, products := c.regression.members, c.pool.products[0]
	c.system.reset(len(members))
	c.solution = resize(c.solution, len(members))
	for a, j := range members {
		column, row := c.pool.column(j), c.system.row(a)
		for b, i := range members[a:] {
			row[b] = column[i]
		}
		row[0] += precision
		c.solution[a] = products[j]
	}
	evidence := float64(len(members))*math.Log(precision)/2 - c.system.factorise()
	if math.IsInf(evidence, -1) {
		return evidence
	}
	c.system.solve(c.solution)
	explained := 0.0
	for a, j := range members {
		explained += c.solution[a] * products[j]
	}
	return evidence - c.pool.quadratic.freedom*math.Log(c.unexplained(explained))/2
}

func (c *chain) unexplained(explained float64) float64 {
	squares := c.pool.quadratic.squares
	return max(squares-explained, dependent*squares)
}

// record keeps the current model.
func (c *chain) record() {
	effects := c.regression.effects
	if !c.quadratic() {
		effects = c.current.coefficients[len(c.fixed)*c.dims():]
	}
	model := make([]int32, len(c.regression.members))
	for a, j := range c.regression.members {
		feature := c.pool.features[j]
		if c.effects[feature] == nil {
			c.effects[feature] = make([]float64, c.dims())
		}
		kernel.Axpy(c.effects[feature], 1, effects[a*c.dims():])
		model[a] = int32(feature)
	}
	c.models = append(c.models, model)
}

// run makes one stage's sweeps, with a fresh pool for each round.
func (c *chain) run(ctx context.Context, chances *poolChances, rounds int, burning bool) {
	c.burning, c.tally = burning, tally{score: make([]float64, c.n*c.dims())}
	for range rounds {
		if chances != nil { // or else the pool has every feature already
			c.usePool(chances)
		}
		for range max(leastSweeps, roundSteps/len(c.slots)) {
			if parallel.Stopped(ctx) {
				return
			}
			c.sweep(ctx)
			if !burning {
				c.record()
			}
		}
		if c.quadratic() {
			c.refit()
		}
		kernel.Axpy(c.tally.score, 1, c.current.score)
		c.tally.scores++
	}
}
