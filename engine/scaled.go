package engine

import (
	"context"
	"math"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/parallel"
)

// Scaled is one view on a Design's rows, with its gaps filled and each column
// replaced by (x − centre)/divisor. Nothing is copied. A constant column is all
// zeros. It is immutable.
type Scaled struct {
	design *Design
	moments
	centre, divisor []float64 // the divisor of a constant column is 0
}

// Scaled returns a view under one of the scalings.
func (d *Design) Scaled(v View, scale Scale) *Scaled {
	switch scale {
	case ScaleMinMax:
		return d.minMax[v]()
	case ScaleNone:
		return d.unscaled(d.views[v])
	default:
		return d.standardised(d.views[v])
	}
}

func (d *Design) standardised(m moments) *Scaled { return &Scaled{d, m, m.mean, m.sd} }

func (d *Design) unscaled(m moments) *Scaled {
	return d.scaleBy(m, 1, func(int) (centre, divisor float64) { return 0, 1 })
}

func (d *Design) scaleToRange(v View) *Scaled {
	m := d.views[v]
	return d.scaleBy(m, len(d.sampleWeights), func(j int) (centre, divisor float64) {
		m.matrix.WithColumn(j, func(column []float64) {
			shift := d.shift(&m, column)
			sums := kernel.Summarise(column, shift, m.weights)
			centre, divisor = shift+(sums.Low+sums.High)/2, (sums.High-sums.Low)/2
		})
		return centre, divisor
	})
}

// scaleBy applies a rule, of the given cost, to each column that is not constant.
func (d *Design) scaleBy(m moments, cost int, rule func(j int) (centre, divisor float64)) *Scaled {
	s := &Scaled{d, m, make([]float64, len(m.sd)), make([]float64, len(m.sd))}
	parallel.Each(len(m.sd), cost, func(j int) {
		if m.sd[j] > 0 {
			s.centre[j], s.divisor[j] = rule(j)
		}
	})
	return s
}

// Rows returns the number of training rows.
func (s *Scaled) Rows() int { return len(s.design.rows) }

// Cols returns the number of features.
func (s *Scaled) Cols() int { return len(s.divisor) }

// Column stores column j in dst, with one value for each of the Design's Rows.
func (s *Scaled) Column(dst []float64, j int) {
	dst = dst[:s.Rows()]
	if s.divisor[j] == 0 {
		clear(dst)
		return
	}
	mean, centre, factor := s.mean[j], s.centre[j], 1/s.divisor[j]
	s.matrix.WithColumn(j, func(column []float64) {
		for k, i := range s.design.rows {
			x := column[i]
			if math.IsNaN(x) {
				x = mean
			}
			dst[k] = (x - centre) * factor
		}
	})
}

// MulTrans stores the product of each column with r in dst, using all cores.
// r has one value for each of the Design's Rows. No weights are applied.
func (s *Scaled) MulTrans(ctx context.Context, dst, r []float64) error {
	return s.mulTrans(ctx, dst, s.design.scatter(r))
}

func (s *Scaled) mulTrans(ctx context.Context, dst []float64, spread scattered) error {
	return parallel.For(ctx, s.Cols(), len(spread.values), func(lo, hi int) {
		var columns [dotBatch]int
		for ; lo < hi; lo += dotBatch {
			for k := range columns {
				columns[k] = lo + k
			}
			s.dots(dst[lo:], 1, columns[:min(dotBatch, hi-lo)], spread)
		}
	})
}

// dotBatch is how many columns go to the kernel at a time.
const dotBatch = 16

// dots stores in dst[k·stride] the product of r with the kth of some columns.
func (s *Scaled) dots(dst []float64, stride int, columns []int, r scattered) {
	var values [dotBatch][]float64
	var means, products [dotBatch]float64
	for lo := 0; lo < len(columns); lo += dotBatch {
		batch := columns[lo:min(lo+dotBatch, len(columns))]
		for k, j := range batch {
			// Centring on the mean first is what fills the gaps.
			if means[k] = s.mean[j]; s.matrix.scratch == nil {
				values[k] = s.matrix.columns[j]
				continue
			}
			s.matrix.WithColumn(j, func(x []float64) { kernel.CenteredDots(products[k:], [][]float64{x}, means[k:], r.values) })
		}
		if s.matrix.scratch == nil {
			kernel.CenteredDots(products[:], values[:len(batch)], means[:], r.values)
		}
		for k, j := range batch {
			if dst[(lo+k)*stride] = 0; s.divisor[j] != 0 {
				dst[(lo+k)*stride] = (products[k] + (means[k]-s.centre[j])*r.sum) / s.divisor[j]
			}
		}
	}
}

// Coefficient puts θ on column j into the data's own units. It also returns
// what the column's centring adds to the intercept.
func (s *Scaled) Coefficient(j int, theta float64) (c Coefficient, intercept float64) {
	c = Coefficient{Column: j, Mean: s.mean[j], SD: s.sd[j]}
	if s.divisor[j] != 0 {
		c.Value, c.Scaled = theta/s.divisor[j], theta
	}
	return c, -c.Value * s.centre[j]
}
