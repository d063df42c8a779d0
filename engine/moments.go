package engine

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/parallel"
)

// moments is a matrix with each column's mean and standard deviation over a Design's rows.
type moments struct {
	matrix   *Matrix
	mean, sd []float64
	// weights are by sample, with 0 for one that is held out or lacks the view, and total is their sum.
	weights []float64
	total   float64
	summed  kernel.Weights
}

func newMoments(m *Matrix, weights []float64, total float64) moments {
	return moments{m, make([]float64, m.Cols()), make([]float64, m.Cols()), weights, total, kernel.NewWeights(weights)}
}

// roundingSpread is the ratio of sd to mean below which a column varies by rounding error alone.
const roundingSpread = 1e-15

// shift returns the first value of a column that counts, to which its sums are relative.
func (d *Design) shift(m *moments, column []float64) float64 {
	for _, i := range d.rows {
		if m.weights[i] > 0 && !math.IsNaN(column[i]) {
			return column[i]
		}
	}
	return 0
}

// measure fills in the moments of column j, and returns a range that holds its values of any weight.
// Most matrices have no gaps, so it assumes that this column is whole until that has proved false.
func (d *Design) measure(m *moments, j int, column []float64, whole *bool) (low, high float64) {
	var sums kernel.Sums
	shift := d.shift(m, column)
	if *whole {
		sums, *whole = kernel.SummariseWhole(column, shift, m.summed)
	}
	if !*whole {
		sums = kernel.Summarise(column, shift, m.weights)
	}
	if sums.Weight > 0 {
		excess := sums.Sum / sums.Weight
		m.mean[j] = shift + excess
		// A filled gap adds nothing to the squares, but counts in the divisor.
		sd := math.Sqrt((sums.Squares - excess*sums.Sum) / m.total)
		if sd > roundingSpread*math.Abs(m.mean[j]) {
			m.sd[j] = sd
		}
	}
	return shift + sums.Low, shift + sums.High
}

// measureAll measures, checks and sketches each column while it is in the cache.
func (d *Design) measureAll(ctx context.Context, m moments, s sketch) error {
	var weightless []int
	for i, w := range m.weights {
		if w == 0 {
			weightless = append(weightless, i)
		}
	}
	tooLarge := make([]bool, m.matrix.Cols())
	err := parallel.For(ctx, len(tooLarge), 2*len(d.sampleWeights), func(lo, hi int) {
		for j, whole := lo, true; j < hi; j++ {
			m.matrix.WithColumn(j, func(column []float64) {
				low, high := d.measure(&m, j, column, &whole)
				tooLarge[j] = !(max(-low, high) <= MaxMagnitude) ||
					slices.ContainsFunc(weightless, func(i int) bool { return math.Abs(column[i]) > MaxMagnitude })
				if s != nil {
					s.draw(j, column, low, high, whole)
				}
			})
		}
	})
	if j := slices.Index(tooLarge, true); j >= 0 {
		return fmt.Errorf("column %d has a value beyond ±%g", j+1, MaxMagnitude)
	}
	return err
}

// measureSubsets reads each column from memory once, for all the designs.
func measureSubsets(ctx context.Context, designs []*Design) error {
	if len(designs) == 0 {
		return nil
	}
	blocks := func(d *Design) []moments { return append(slices.Clip(d.views), d.covariates) }
	for b, block := range blocks(designs[0]) {
		each := make([]moments, len(designs))
		for k, d := range designs {
			each[k] = blocks(d)[b]
		}
		err := parallel.For(ctx, block.matrix.Cols(), len(designs)*designs[0].data.Samples(), func(lo, hi int) {
			for j, whole := lo, true; j < hi; j++ {
				if block.matrix.corrected != nil { // each design has values of its own
					for k, d := range designs {
						each[k].matrix.WithColumn(j, func(column []float64) { d.measure(&each[k], j, column, &whole) })
					}
					continue
				}
				block.matrix.WithColumn(j, func(column []float64) {
					for k, d := range designs {
						d.measure(&each[k], j, column, &whole)
					}
				})
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}
