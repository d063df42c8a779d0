package sampler

import (
	"github.com/gpna/gpna/engine/internal/kernel"
)

// pool is the few hundred features that a chain chooses among for a while,
// gathered with their products under a quadratic. It numbers them by position.
type pool struct {
	problem   *Problem
	quadratic *quadratic
	features  []int
	views     []uint8
	// boost multiplies a feature's prior odds. It is 1 over its chance of being
	// in the pool, which leaves the posterior over all the features exact.
	boost    []float64
	values   [][]float64
	sizes    []float64   // x·P·x
	products [][]float64 // x·response, for each column of the score
	gram     [][]float64 // x·P·y for every x; nil until y is asked for

	batch                  []float64
	storage, spare, padded [][]float64
}

// load gathers the features, each with a boost of 1.
func (p *pool) load(q *quadratic, features []int) {
	m := len(features)
	p.quadratic, p.features = q, append(p.features[:0], features...)
	for _, column := range p.gram {
		if column != nil {
			p.spare = append(p.spare, column)
		}
	}
	p.views, p.boost, p.sizes, p.gram = resize(p.views, m), resize(p.boost, m), resize(p.sizes, m), resize(p.gram, m)
	clear(p.gram)
	p.values, p.padded, p.products = resize(p.values, m), resize(p.padded, m), resize(p.products, len(q.response))
	if p.problem.kept != nil {
		p.storage = nil
	} else if len(p.storage) < m {
		p.storage = append(p.storage, p.problem.newColumns(m-len(p.storage))...)
	}
	for c := range p.products {
		p.products[c] = resize(p.products[c], m)
	}
	for j, feature := range features {
		var x []float64
		if p.problem.kept != nil {
			x = p.problem.kept[feature]
		} else {
			x = p.problem.gather(p.storage[j], feature)
		}
		p.padded[j] = x[:p.problem.stride()]
		p.values[j], p.views[j], p.boost[j], p.sizes[j] = x, uint8(p.problem.Features[feature].View), 1, q.size(feature, x)
	}
	for c, response := range q.response {
		kernel.Dots(p.products[c], p.values, response)
	}
}

func (p *pool) newColumn() (column []float64) {
	if last := len(p.spare) - 1; last >= 0 {
		column, p.spare = p.spare[last], p.spare[:last]
	}
	return resize(column, len(p.features))
}

// column returns the Gram matrix's column for one position.
func (p *pool) column(j int) []float64 {
	if p.gram[j] == nil {
		p.gram[j] = p.newColumn()
		kernel.Dots(p.gram[j], p.padded, p.curve(j, j+1)[0])
	}
	return p.gram[j]
}

// curve returns P·x, with its padding, for up to a band of positions.
func (p *pool) curve(lo, hi int) [][]float64 {
	curved := p.quadratic.curved
	for j := lo; j < hi; j++ {
		p.quadratic.apply(curved[j-lo][:p.problem.n], p.values[j])
	}
	return curved[:hi-lo]
}

// prepare computes the columns of the first count positions a band at a time, which is several times faster.
func (p *pool) prepare(count int) {
	m := len(p.features)
	p.batch = resize(p.batch, band*m)
	for lo := 0; lo < count; lo += band {
		hi := min(lo+band, count)
		kernel.Gram(p.batch, m, p.curve(lo, hi), p.padded)
		for j := lo; j < hi; j++ {
			p.gram[j] = p.newColumn()
			copy(p.gram[j], p.batch[(j-lo)*m:])
		}
	}
}
