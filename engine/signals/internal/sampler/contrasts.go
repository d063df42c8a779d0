package sampler

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/kernel"
)

// contrasts are directions among the classes that are uncorrelated and equally
// informative when there is no effect, so that one curvature serves them all.
// With K classes of shares s, they are orthonormal under the weights K·s.
type contrasts []contrast

// contrast sets one class against all those before it.
type contrast struct {
	class        int
	own, earlier float64
}

func (c contrast) of(class int) float64 {
	switch {
	case class < c.class:
		return c.earlier
	case class == c.class:
		return c.own
	}
	return 0
}

func classShares(o engine.Outcome, weights []float64) []float64 {
	shares := make([]float64, o.Classes)
	for i, y := range o.Y {
		shares[int(y)] += weights[i]
	}
	floats.Scale(1/sum(shares), shares)
	return shares
}

func newContrasts(shares []float64) (all contrasts) {
	earlier := 0.0
	for class, own := range shares {
		if earlier > 0 && own > 0 {
			size := math.Sqrt(float64(len(shares)) * (1/earlier + 1/own))
			all = append(all, contrast{class, 1 / (own * size), -1 / (earlier * size)})
		}
		earlier += own
	}
	return all
}

// expand turns a column for each contrast into one for each class. Running is scratch, of a column's length.
func (all contrasts) expand(dst, columns, running []float64) {
	n := len(running)
	clear(running)
	class := len(dst)/n - 1
	for c, contrast := range slices.Backward(all) {
		for ; class >= contrast.class; class-- {
			copy(dst[class*n:], running)
		}
		kernel.Axpy(dst[contrast.class*n:][:n], contrast.own, columns[c*n:])
		kernel.Axpy(running, contrast.earlier, columns[c*n:])
	}
	for ; class >= 0; class-- {
		copy(dst[class*n:], running)
	}
}

// contract is the transpose of expand.
func (all contrasts) contract(dst, columns, running []float64) {
	n, class := len(running), 0
	clear(running)
	clear(dst)
	for c, contrast := range all {
		for ; class < contrast.class; class++ {
			kernel.Axpy(running, 1, columns[class*n:])
		}
		kernel.AddPair(dst[c*n:][:n], contrast.earlier, running, contrast.own, columns[class*n:])
	}
}
