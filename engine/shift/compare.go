package shift

import (
	"context"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/linsolve"
	"github.com/gpna/gpna/engine/internal/spread"
	"github.com/gpna/gpna/engine/internal/vec"
)

// caseMixSD is the SD of the normal prior on γ.
const caseMixSD = 0.5

// comparison is one view of new samples beside its summary. Its lists are by feature.
type comparison struct {
	View
	rows    []int // the samples that have the view
	moments []spread.Moments
	// delta is δ, and sampling the variance that sampling alone gives it. Both are 0 for
	// a feature that is constant in training, or has no values here.
	delta, sampling []float64
	// typical lists the features that speak for the view. The others have moved so
	// much further that they would drown the rest.
	typical []int
}

// compareView takes the columns of the summary, or only the first of them.
func compareView(view View, m *engine.Matrix, rows []int) *comparison {
	p, reference := len(view.Features.Mean), view.Features
	c := &comparison{View: view, moments: make([]spread.Moments, p), delta: make([]float64, p), sampling: make([]float64, p)}
	has, squares := make([]bool, m.Rows()), []float64{}
	for j := range min(p, m.Cols()) {
		column := m.Column(j)
		for _, i := range rows {
			has[i] = has[i] || !math.IsNaN(column[i])
		}
		if c.moments[j] = spread.Of(column, rows); c.moments[j].Count > 0 && reference.SD[j] > 0 {
			c.delta[j] = (c.moments[j].Mean - reference.Mean[j]) / reference.SD[j]
			c.sampling[j] = 1/float64(c.moments[j].Count) + 1/float64(reference.Samples)
			squares = append(squares, c.delta[j]*c.delta[j])
		}
	}
	c.rows = slices.DeleteFunc(slices.Clone(rows), func(i int) bool { return !has[i] })
	usual := spread.Median(squares) / spread.MedianSquare
	c.typical = slices.DeleteFunc(colset.Sequence(p), func(j int) bool {
		return c.sampling[j] == 0 || c.delta[j]*c.delta[j] > spread.Outlying*spread.Outlying*max(usual, c.sampling[j])
	})
	return c
}

// rest is what a change of case mix leaves of a feature's move: (δ − M·γ)ⱼ.
func (c *comparison) rest(j int, gamma []float64) float64 {
	rest := c.delta[j]
	for d, direction := range c.Directions {
		rest -= gamma[d] * direction.Correlation[j]
	}
	return rest
}

// unexplained returns the mean square of the rest over the typical features, and what sampling alone would make it.
func (c *comparison) unexplained(gamma []float64) (observed, sampling float64) {
	for _, j := range c.typical {
		rest := c.rest(j, gamma)
		observed, sampling = observed+rest*rest, sampling+c.sampling[j]
	}
	count := float64(max(len(c.typical), 1))
	return observed / count, sampling / count
}

// caseMix estimates γ by generalised least squares over all the views:
//
//	γ = (I/caseMixSD² + Σ MᵀW/s²)⁻¹ Σ Wᵀδ/s²,
//
// where W = C⁻¹M and s² is a view's unexplained shift. So a view counts for less the further
// it has moved, or the more it disagrees with the others. As s² depends on γ, the two are found in turn, from γ = 0.
func caseMix(views []*comparison) []float64 {
	const rounds = 8
	size := len(views[0].Directions)
	gamma := make([]float64, size)
	information, evidence := vec.Blocks(len(views), size*size), vec.Blocks(len(views), size)
	for v, c := range views {
		for a, direction := range c.Directions {
			weight := engine.Pick(direction.Weight, c.typical)
			evidence[v][a] = kernel.Dot(weight, engine.Pick(c.delta, c.typical))
			for b, other := range c.Directions {
				information[v][a*size+b] = kernel.Dot(weight, engine.Pick(other.Correlation, c.typical))
			}
		}
	}
	for range rounds {
		precision, next := make([]float64, size*size), make([]float64, size)
		for a := range size {
			precision[a*size+a] = 1 / (caseMixSD * caseMixSD)
		}
		for v, c := range views {
			if variance := max(c.unexplained(gamma)); variance > 0 {
				kernel.Axpy(precision, 1/variance, information[v])
				kernel.Axpy(next, 1/variance, evidence[v])
			}
		}
		linsolve.Cholesky(context.Background(), precision, next) // too small to need cancelling
		gamma = next
	}
	return gamma
}

// spreads returns the factor by which each feature's spread has changed, and the view's.
func (c *comparison) spreads() (factors []float64, view float64) {
	ratios := make([]spread.Ratio, len(c.moments))
	for j, m := range c.moments {
		ratios[j] = spread.Compare(m, c.Features.at(j))
	}
	return spread.Shrink(ratios)
}

func (r *Reference) compare(views []*engine.Matrix, rows []int) []*comparison {
	comparisons := make([]*comparison, len(views))
	for v, m := range views {
		comparisons[v] = compareView(r.Views[v], m, rows)
	}
	return comparisons
}
