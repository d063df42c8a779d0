package sampler

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/kernel"
)

// none stands for an empty slot, and for no member.
const none = -1

// choices is the distribution of one slot given the others, under the quadratic.
// The odds of a feature against an empty slot are its weight times exp(shift).
type choices struct {
	weights, factors []float64 // see weight
	shift, total     float64   // the total counts the empty slot's weight too

	remainder *remainder
	precision float64
	exponents []float64
}

// weigh computes the choices for the slot of r's member a, or for an empty one if a is none.
func (c *choices) weigh(r *regression, a, slots int, noise float64) {
	c.remainder, c.precision = &r.now, r.precision
	if a != none {
		r.leaveOut(a)
		c.remainder = &r.without
	}
	var others viewCounts
	for b, member := range r.members {
		if b != a {
			others[r.pool.views[member]]++
		}
	}
	odds := r.pool.problem.modelPrior.slotOdds(others, slots)

	size := len(c.remainder.sizes)
	c.weights, c.exponents, c.factors = resize(c.weights, size), resize(c.exponents, size), resize(c.factors, size)
	clear(c.exponents)
	for _, products := range c.remainder.products {
		kernel.AddProduct(c.exponents, 1, 1/(2*noise*r.precision), products, products)
	}
	c.shift = c.shrink(r.pool, &odds)
	for b, member := range r.members {
		if b != a {
			c.factors[member] = 0
		}
	}
	copy(c.weights, c.exponents)
	if c.shift > 0 {
		floats.AddConst(-c.shift, c.weights)
	}
	kernel.Decay(c.weights)
	c.total = math.Exp(-c.shift) + kernel.Dot(c.weights, c.factors)
}

// shrink turns the squared products into Bayes factors, and returns the largest exponent, or 0.
// With r = λ/(size + λ), that of an effect of d coordinates is r^(d/2)·exp(r·product²/(2·noise·λ)).
func (c *choices) shrink(p *pool, odds *[engine.MaxViews]float64) (shift float64) {
	factors, roots, dims := c.factors, c.weights, len(c.remainder.products)
	clear(factors)
	kernel.AddColumns(factors, p.boosts, odds[:], 1)
	shift = kernel.Shrink(c.exponents, roots, c.remainder.sizes, c.precision)
	if dims <= fewDims {
		for range dims {
			kernel.Multiply(factors, factors, roots)
		}
		return shift
	}
	for j, root := range roots { // the power could underflow, so it joins the exponent
		c.exponents[j] += float64(dims) * math.Log(root)
	}
	return max(0, slices.Max(c.exponents))
}

// weight returns a position's odds against an empty slot, over exp(shift).
func (c *choices) weight(j int) float64 { return c.weights[j] * c.factors[j] }

// pick turns a uniform number into a position, or none.
func (c *choices) pick(uniform float64) int {
	left := uniform*c.total - math.Exp(-c.shift)
	if left < 0 {
		return none
	}
	last := none
	for j := range c.weights {
		if weight := c.weight(j); weight > 0 {
			if left, last = left-weight, j; left < 0 {
				break
			}
		}
	}
	return last
}

// evidence returns the quadratic's log Bayes factor for a position, against an empty slot.
func (c *choices) evidence(j int) float64 {
	if j == none {
		return 0
	}
	if dims := len(c.remainder.products); dims <= fewDims {
		return c.exponents[j] + float64(dims)*math.Log(c.precision/c.curvature(j))/2
	}
	return c.exponents[j]
}

// explained returns the fall in the quadratic that a position brings.
func (c *choices) explained(j int) (fall float64) {
	if j == none {
		return 0
	}
	for _, products := range c.remainder.products {
		fall += products[j] * products[j]
	}
	return fall / (2 * c.curvature(j))
}

// appendEffect appends the effect that the quadratic expects of a position.
func (c *choices) appendEffect(dst []float64, j int) []float64 {
	for _, products := range c.remainder.products {
		dst = append(dst, products[j]/c.curvature(j))
	}
	return dst
}

func (c *choices) curvature(j int) float64 { return max(0, c.remainder.sizes[j]) + c.precision }
