package shift

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
)

// MinSamples is the fewest samples whose means and spreads are worth aligning by.
const MinSamples = 8

// ErrTooFew is the error of aligning fewer than MinSamples.
var ErrTooFew = errors.New("too few samples to align")

// Align removes the technical shift from the given rows, which are taken as one cohort.
// Each view has the columns of its summary, or the first of them, with NaN for what
// is missing. The result has the same shape. A view that fewer than MinSamples
// of the rows have stays as it is, and is listed in skipped.
func (r *Reference) Align(views []*engine.Matrix, rows []int) (aligned []*engine.Matrix, skipped []engine.View, err error) {
	comparisons := r.compare(views, rows)
	gamma, most := caseMix(comparisons), 0
	aligned = slices.Clone(views)
	for v, c := range comparisons {
		if most = max(most, len(c.rows)); len(c.rows) >= MinSamples {
			corrections := c.corrections(gamma)
			aligned[v] = corrected(views[v], rows, func(_, j int) engine.Correction { return corrections[j] })
		} else if len(c.rows) > 0 {
			skipped = append(skipped, engine.View(v))
		}
	}
	if most < MinSamples {
		return nil, nil, fmt.Errorf("%w: %d, where at least %d are needed", ErrTooFew, most, MinSamples)
	}
	return aligned, skipped, nil
}

// corrections move each feature's mean to training mean + SD·(M·γ + share·rest), where share
// is the part of the rest that sampling alone would give, and undo its change of spread.
func (c *comparison) corrections(gamma []float64) []engine.Correction {
	factors, _ := c.spreads()
	share := 1.0
	if observed, sampling := c.unexplained(gamma); observed > sampling {
		share = sampling / observed
	}
	corrections := make([]engine.Correction, len(c.delta))
	for j, m := range c.moments {
		if c.sampling[j] == 0 || m.Count < MinSamples/2 { // centring a few values would erase them
			corrections[j] = engine.Correction{Factor: 1}
			continue
		}
		rest, kept := c.rest(j, gamma), share
		if _, typical := slices.BinarySearch(c.typical, j); !typical {
			kept = c.sampling[j] / max(rest*rest, c.sampling[j])
		}
		move := c.delta[j] - (1-kept)*rest
		corrections[j] = engine.Correction{From: m.Mean, Factor: 1 / factors[j], To: c.Features.Mean[j] + c.Features.SD[j]*move}
	}
	return corrections
}

// CorrectBatches treats the samples of training batches as training did. The views are as for
// Align. batch has each sample's number in training, or −1 for one that is to stay as it is.
func (r *Reference) CorrectBatches(views []*engine.Matrix, batch []int) []*engine.Matrix {
	var rows []int
	for i, b := range batch {
		if b >= 0 {
			rows = append(rows, i)
		}
	}
	result := make([]*engine.Matrix, len(views))
	for v, m := range views {
		result[v] = corrected(m, rows, func(i, j int) engine.Correction {
			b := r.Views[v].Batches[batch[i]]
			return engine.Correction{From: b.From[j], Factor: b.Factor[j], To: b.To[j]}
		})
	}
	return result
}

// corrected returns a copy of a matrix, with some rows corrected.
func corrected(m *engine.Matrix, rows []int, correction func(i, j int) engine.Correction) *engine.Matrix {
	columns := make([][]float64, m.Cols())
	for j := range columns {
		columns[j] = slices.Clone(m.Column(j))
		for _, i := range rows {
			columns[j][i] = correction(i, j).Apply(columns[j][i])
		}
	}
	return matrixOf(m.Rows(), columns)
}
