package average

import (
	"context"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/linsolve"
	"github.com/gpna/gpna/engine/internal/regress"
	"github.com/gpna/gpna/engine/internal/vec"
	"github.com/gpna/gpna/engine/validate/internal/constants"
)

// Cut returns the model with at most size features: the pinned ones and the largest.
// It goes by steps, so that a group of correlated features can gather in one before the last cut.
func (m *Model) Cut(size int, s engine.Settings) *Model {
	for _, multiple := range constants.CutSteps {
		features, step := m.features(), int(multiple*float64(size)+constants.Tie)
		if step >= len(features) {
			continue
		}
		ranks := make([]float64, len(features))
		for k, f := range features {
			_, sd := m.design.Moments(f.view, f.column)
			if ranks[k] = sd * vec.Norm(m.effects[f]); colset.Contains(s.View(f.view).Pinned, f.column) {
				ranks[k] = math.Inf(1)
			}
		}
		m = m.keep(engine.Pick(features, engine.Largest(ranks, step)))
	}
	return m
}

// Shorten cuts the model down, to no fewer than least features, for as long as its training scores
// move by a sum of squares of at most both 2·NegligibleLoss/information and NegligibleShare of
// their own. information is that of one sample about its score.
func (m *Model) Shorten(least int, information float64, s engine.Settings) *Model {
	short, signal := m, m.part(m.features())
	allowed := min(2*constants.NegligibleLoss/information, constants.NegligibleShare*m.dot(signal, signal))
	next := func(size int) int { return int(constants.ShorteningStep*float64(size) + constants.Tie) }
	for size := next(m.Size()); size >= max(least, 1); size = next(size) {
		shorter := short.Cut(size, s)
		if !(shorter.squaredDistance(m) <= allowed) {
			break
		}
		short = shorter
	}
	return short
}

// keep returns the model on only some of its features, in their order. Those and the covariates stand in for the rest:
// with K their standardised columns and r the lost part of the score, they gain (KᵀK/n + StandInRidge·I)⁻¹·Kᵀr/n,
// where the covariates have no ridge.
func (m *Model) keep(features []feature) *Model {
	kept := New(m.design)
	kept.Add(m, 1)
	lost := slices.DeleteFunc(m.features(), func(f feature) bool {
		_, found := slices.BinarySearchFunc(features, f, feature.compare)
		return found
	})
	for _, f := range lost {
		mean, _ := m.design.Moments(f.view, f.column)
		kernel.Axpy(kept.intercept, mean, m.effects[f])
		delete(kept.effects, f)
	}
	if len(lost) == 0 || len(features) > constants.MostAdjusted {
		return kept
	}
	columns, n := kept.columns(features), len(m.design.Rows())
	size, weights := len(columns), m.weights()
	const band = 12 // columns are weighed this many at a time
	weighted, gram := vec.Blocks(min(band, size), n), make([]float64, size*size)
	target, changes := m.part(lost), vec.Blocks(len(m.intercept), size)
	for lo := 0; lo < size; lo += band {
		hi := min(lo+band, size)
		for k, column := range columns[lo:hi] {
			kernel.AddProduct(weighted[k], 0, 1/float64(n), weights, column)
			for c, change := range changes {
				change[lo+k] = kernel.Dot(weighted[k], target[c*n:])
			}
		}
		kernel.Gram(gram[lo*size:], size, weighted[:hi-lo], columns[:hi]) // the lower triangle
	}
	for k := range features {
		gram[k*size+k] += constants.StandInRidge
	}
	for c, change := range changes {
		linsolve.Cholesky(context.Background(), slices.Clone(gram), change) // too small to need cancelling
		kept.adjust(features, c, change)
	}
	return kept
}

// columns returns some features, standardised, and then the covariates, centred.
func (m *Model) columns(features []feature) (columns [][]float64) {
	for _, f := range features {
		columns = append(columns, m.standardised(f))
	}
	for j := range m.covariates {
		column, _ := m.covariate(j)
		columns = append(columns, column)
	}
	return columns
}

// adjust adds multiples of what columns returns to one column of the score.
func (m *Model) adjust(features []feature, c int, change []float64) {
	for k, f := range features {
		if mean, sd := m.design.Moments(f.view, f.column); sd > 0 {
			m.effect(f)[c] += change[k] / sd
			m.intercept[c] -= change[k] / sd * mean
		}
	}
	for j, effect := range change[len(features):] {
		_, centre := m.covariate(j)
		m.covariates[j][c] += effect
		m.intercept[c] -= effect * centre
	}
}

// include adds features, with the effects that best fit the outcome beside the model as it stands.
func (m *Model) include(features []feature, ridge float64) {
	rows, columns := m.design.Rows(), len(m.intercept)
	r := regress.Regression{Loss: engine.NewLoss(m.design.Data().Outcome.Subset(rows), m.weights()), Offset: m.score()}
	for _, f := range features {
		for c := range columns { // the ridge makes the effects on several classes sum to 0
			term := regress.Term{Column: make([]float64, len(r.Offset)), Penalty: ridge * float64(len(rows))}
			copy(term.Column[c*len(rows):], m.standardised(f))
			r.Terms = append(r.Terms, term)
		}
	}
	beta := make([]float64, len(r.Terms))
	r.Solve(beta)
	for k := range features {
		for c := range columns {
			m.adjust(features[k:k+1], c, beta[k*columns+c:][:1])
		}
	}
}
