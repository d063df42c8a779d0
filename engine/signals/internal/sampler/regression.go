package sampler

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine/internal/kernel"
)

// regression is the ridge fit of a pool's quadratic on a few members, with what
// each other feature would add. A member joins or leaves in O(members × pool).
type regression struct {
	pool      *pool
	precision float64
	members   []int       // positions in the pool
	columns   [][]float64 // theirs in the pool's Gram matrix
	inverse   [][]float64 // of the members' Gram matrix plus precision·I
	effects   []float64   // dims for each member
	explained float64     // twice the fall in the penalised loss
	// now is for the fit as it is, and without for the fit less the member last passed to leaveOut.
	now, without remainder

	direction, loadings, shared []float64
}

// remainder is what a fit leaves of each feature of the pool.
type remainder struct {
	sizes    []float64
	products [][]float64 // with the residual, for each column of the score
}

func (r *remainder) copyFrom(sizes []float64, products [][]float64) {
	r.sizes, r.products = append(r.sizes[:0], sizes...), resize(r.products, len(products))
	for c := range products {
		r.products[c] = append(r.products[c][:0], products[c]...)
	}
}

// fit starts afresh, which also sheds the rounding error of many updates. members may be r's own.
func (r *regression) fit(p *pool, members []int, precision float64) {
	r.pool, r.precision, r.explained = p, precision, 0
	r.members, r.columns, r.inverse, r.effects = r.members[:0], r.columns[:0], r.inverse[:0], r.effects[:0]
	r.now.copyFrom(p.sizes, p.products)
	r.direction = resize(r.direction, len(p.features))
	for _, j := range members {
		r.add(j)
	}
}

// load stores the coefficients of position j on the members in loadings.
func (r *regression) load(j int) {
	r.loadings, r.shared = resize(r.loadings, len(r.members)), resize(r.shared, len(r.members))
	for a, column := range r.columns {
		r.shared[a] = column[j]
	}
	kernel.Dots(r.loadings, r.inverse, r.shared)
}

func (r *regression) add(j int) {
	column, k, dims := r.pool.column(j), len(r.members), len(r.now.products)
	r.load(j)
	copy(r.direction, column)
	floats.ScaleTo(r.shared, -1, r.loadings)
	kernel.AddColumns(r.direction, r.columns, r.shared, 1)
	scale := 1 / (max(0, r.now.sizes[j]) + r.precision)
	for c, products := range r.now.products {
		effect := products[j] * scale
		r.explained += products[j] * effect
		for a, loading := range r.loadings {
			r.effects[a*dims+c] -= loading * effect
		}
		r.effects = append(r.effects, effect)
		kernel.Axpy(products, -effect, r.direction)
	}
	kernel.AddProduct(r.now.sizes, 1, -scale, r.direction, r.direction)

	r.inverse = slices.Grow(r.inverse, 1)[:k+1]
	last := resize(r.inverse[k], k+1)
	for a, loading := range r.loadings {
		kernel.Axpy(r.inverse[a], loading*scale, r.loadings)
		last[a] = -loading * scale
		r.inverse[a] = append(r.inverse[a], last[a])
	}
	last[k] = scale
	r.inverse[k], r.members, r.columns = last, append(r.members, j), append(r.columns, column)
}

// leaveOut fills in r.without for member a.
func (r *regression) leaveOut(a int) {
	clear(r.direction)
	kernel.AddColumns(r.direction, r.columns, r.inverse[a], 1)
	r.without.copyFrom(r.now.sizes, r.now.products)
	scale := 1 / r.inverse[a][a]
	for c, products := range r.without.products {
		kernel.Axpy(products, r.effects[a*len(r.now.products)+c]*scale, r.direction)
	}
	kernel.AddProduct(r.without.sizes, 1, scale, r.direction, r.direction)
}

// inherit corrects the effect of position j, which replaces member a, for the member's actual effect.
// A near copy thus starts where the member was. The member must be the last one passed to leaveOut.
func (r *regression) inherit(effect []float64, a, j int, actual []float64) {
	share := r.direction[j] / r.inverse[a][a] / (max(0, r.without.sizes[j]) + r.precision)
	for c := range effect {
		effect[c] += share * (actual[c] - r.effects[a*len(effect)+c])
	}
}

// compensate moves the members' effects as the quadratic would if member a
// left, and position j joined with the given effect. Either may be none.
func (r *regression) compensate(effects []float64, a, j int, effect []float64) {
	dims := len(r.now.products)
	if j != none {
		r.load(j)
		for b, loading := range r.loadings {
			for c, x := range effect {
				effects[b*dims+c] -= loading * x
			}
		}
	}
	if a != none {
		for c := range dims {
			share := effects[a*dims+c] / r.inverse[a][a]
			for b, x := range r.inverse[a] {
				effects[b*dims+c] -= share * x
			}
		}
	}
}

// remove drops member a, which must be the last one passed to leaveOut.
func (r *regression) remove(a int) {
	r.now, r.without = r.without, r.now
	row, dims := r.inverse[a], len(r.now.products)
	effect := r.effects[a*dims:][:dims]
	r.explained -= kernel.Dot(effect, effect) / row[a]
	for b := range r.members {
		if b != a {
			kernel.Axpy(r.effects[b*dims:][:dims], -row[b]/row[a], effect)
			kernel.Axpy(r.inverse[b], -row[b]/row[a], row)
			r.inverse[b] = slices.Delete(r.inverse[b], a, a+1)
		}
	}
	r.members, r.columns = slices.Delete(r.members, a, a+1), slices.Delete(r.columns, a, a+1)
	r.effects = slices.Delete(r.effects, a*dims, (a+1)*dims)
	r.inverse = append(slices.Delete(r.inverse, a, a+1), row)[:len(r.members)] // the row waits there for reuse
}
