package sampler

import (
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// pool is the few hundred features that a chain chooses among for a while,
// gathered with their products under a quadratic. It numbers them by position.
type pool struct {
	problem   *Problem
	quadratic *quadratic
	features  []int
	views     []uint8
	// A boost multiplies a feature's prior odds. It is 1 over its chance of being in the pool, which
	// leaves the posterior over all the features exact. Each view has a list, with 0 for the others' features.
	boosts [][]float64
	columns
	sizes    []float64   // x·P·x
	products [][]float64 // x·response, for each column of the score
	gram     [][]float64 // x·P·y for every x; nil until y is asked for

	batch          []float64
	storage, spare [][]float64
}

// load gathers the features, each with a boost of 1.
func (p *pool) load(q *quadratic, features []int, inSingles bool) {
	m := len(features)
	p.quadratic, p.features = q, append(p.features[:0], features...)
	for _, column := range p.gram {
		if column != nil {
			p.spare = append(p.spare, column)
		}
	}
	p.views, p.sizes, p.gram = resize(p.views, m), resize(p.sizes, m), resize(p.gram, m)
	clear(p.gram)
	p.boosts = resize(p.boosts, len(p.problem.modelPrior.views))
	for v := range p.boosts {
		p.boosts[v] = resize(p.boosts[v], m)
		clear(p.boosts[v])
	}
	p.columns.reset(inSingles)
	p.products = resize(p.products, len(q.response))
	if p.problem.kept != nil {
		p.storage = nil
	} else if len(p.storage) < m {
		p.storage = append(p.storage, vec.Blocks(m-len(p.storage), p.problem.n)...)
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
		p.columns.add(x, p.problem.single(feature))
		p.views[j], p.sizes[j] = uint8(p.problem.Features[feature].View), q.size(feature, x)
		p.boosts[p.views[j]][j] = 1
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

// boost multiplies one position's boost.
func (p *pool) boost(j int, factor float64) { p.boosts[p.views[j]][j] *= factor }

// column returns the Gram matrix's column for one position.
func (p *pool) column(j int) []float64 {
	if p.gram[j] == nil {
		p.prepare(j, j+1)
	}
	return p.gram[j]
}

// prepare computes the columns of the positions from lo to hi, a band at a time, which is several times faster.
func (p *pool) prepare(lo, hi int) {
	m, grams := len(p.features), p.quadratic.grams
	p.batch = resize(p.batch, band*m)
	grams.use(curvature{apply: p.quadratic.apply}, &p.columns)
	for ; lo < hi; lo += band {
		end := min(lo+band, hi)
		grams.rows(p.batch, m, &p.columns, lo, end, 0)
		for j := lo; j < end; j++ {
			p.gram[j] = p.newColumn()
			copy(p.gram[j], p.batch[(j-lo)*m:])
		}
	}
}
