package sampler

import (
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// band is how many rows of a Gram matrix the kernel takes at once.
const band = 4

// Most of a chain's work is products of columns, and single precision halves it. Such a product is off
// by about 10⁻⁷ of a column's information. That serves while the information is at most singleReach
// times the precision of the effects, which no pivot is below.
const singleReach = 1e4

// columns is some terms or features.
type columns struct {
	values  [][]float64
	singles [][]float32 // the same, where there is such a copy
	// inSingles has products taken from the copies.
	inSingles bool
}

func (c *columns) reset(inSingles bool) {
	c.values, c.singles, c.inSingles = c.values[:0], c.singles[:0], inSingles
}

func (c *columns) add(values []float64, single []float32) {
	c.values, c.singles = append(c.values, values), append(c.singles, single)
}

// curvature multiplies a column by a Hessian. If that is diagonal, it may be given as such.
type curvature struct {
	apply    func(dst, x []float64)
	diagonal []float64
}

// gramSpace is the scratch space for products of columns under a curvature.
type gramSpace struct {
	curved    [][]float64 // a band of columns
	singles   [][]float32 // the same
	diagonal  kernel.Single
	curvature curvature
}

func newGramSpace(n int) *gramSpace { return &gramSpace{curved: vec.Blocks(band, n)} }

// use sets the curvature of later products among some columns.
func (g *gramSpace) use(h curvature, among *columns) {
	if g.curvature = h; !among.inSingles {
		return
	}
	if n := len(g.curved[0]); g.diagonal == nil {
		g.diagonal = kernel.NewSingle(n)
		for range band {
			g.singles = append(g.singles, kernel.NewSingle(n))
		}
	}
	if h.diagonal != nil {
		g.diagonal.Set(h.diagonal, 1)
	}
}

// rows stores the products of the columns from lo to hi, which are at most a band, with all those from first on.
func (g *gramSpace) rows(dst []float64, stride int, c *columns, lo, hi, first int) {
	for k := range hi - lo {
		switch h := &g.curvature; {
		case h.diagonal != nil && c.inSingles:
			kernel.Single(g.singles[k]).SetProduct(g.diagonal, c.singles[lo+k])
		case h.diagonal != nil:
			kernel.Multiply(g.curved[k], h.diagonal, c.values[lo+k])
		default:
			if h.apply(g.curved[k], c.values[lo+k]); c.inSingles {
				kernel.Single(g.singles[k]).Set(g.curved[k], 1)
			}
		}
	}
	if c.inSingles {
		kernel.SingleGram(dst, stride, g.singles[:hi-lo], c.singles[first:])
	} else {
		kernel.Gram(dst, stride, g.curved[:hi-lo], c.values[first:])
	}
}
