package sampler

import (
	"math"

	"github.com/gpna/gpna/engine/internal/kernel"
)

// none stands for an empty slot, and for no member.
const none = -1

// choices is the distribution of one slot given the others, under the quadratic.
// The odds of a feature against an empty slot are its weight times exp(shift).
type choices struct {
	weights      []float64
	shift, total float64 // the total counts the empty slot's weight too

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

	sizes := c.remainder.sizes
	c.weights, c.exponents = resize(c.weights, len(sizes)), resize(c.exponents, len(sizes))
	weights, exponents := c.weights[:len(sizes)], c.exponents[:len(sizes)]
	clear(exponents)
	for _, products := range c.remainder.products {
		kernel.AddProduct(exponents, 1, 1/(2*noise*r.precision), products, products)
	}
	precision, further, shift := r.precision, float64(len(c.remainder.products)-1)/2, 0.0
	for j, size := range sizes {
		if size < 0 {
			size = 0
		}
		shrinkage := precision / (size + precision)
		exponent := exponents[j] * shrinkage
		if further > 0 {
			exponent += further * math.Log(shrinkage)
		}
		if exponent > shift {
			shift = exponent
		}
		weights[j], exponents[j] = math.Sqrt(shrinkage), exponent
	}
	for b, member := range r.members {
		if b != a {
			weights[member] = 0
		}
	}
	boost, views, total := r.pool.boost[:len(sizes)], r.pool.views[:len(sizes)], math.Exp(-shift)
	for j, exponent := range exponents {
		weights[j] *= expMinus(shift-exponent) * boost[j] * odds[views[j]]
		total += weights[j]
	}
	c.shift, c.total = shift, total
}

// pick turns a uniform number into a position, or none.
func (c *choices) pick(uniform float64) int {
	left := uniform*c.total - math.Exp(-c.shift)
	if left < 0 {
		return none
	}
	last := none
	for j, weight := range c.weights {
		if weight > 0 {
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
	return c.exponents[j] + math.Log(c.precision/c.curvature(j))/2
}

// appendEffect appends the effect that the quadratic expects of a position.
func (c *choices) appendEffect(dst []float64, j int) []float64 {
	for _, products := range c.remainder.products {
		dst = append(dst, products[j]/c.curvature(j))
	}
	return dst
}

func (c *choices) curvature(j int) float64 { return max(0, c.remainder.sizes[j]) + c.precision }
