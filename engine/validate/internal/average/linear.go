// Package average sums calibrated fits into one linear model, and cuts that down to a panel.
package average

import (
	"cmp"
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// feature is one column of one view.
type feature struct {
	view   engine.View
	column int
}

func (f feature) compare(g feature) int { return cmp.Or(int(f.view-g.view), f.column-g.column) }

// Model is a combined score as one linear model on a design, whatever fits it
// came from. Each coefficient has an entry for every column of the score, in the data's own units.
type Model struct {
	design     *engine.Design
	intercept  []float64
	covariates [][]float64
	effects    map[feature][]float64
}

// New returns a model that scores 0.
func New(design *engine.Design) *Model {
	data := design.Data()
	columns := data.Outcome.Columns()
	return &Model{design, make([]float64, columns), vec.Blocks(data.Covariates.Cols(), columns), map[feature][]float64{}}
}

func (m *Model) effect(f feature) []float64 {
	if m.effects[f] == nil {
		m.effects[f] = make([]float64, len(m.intercept))
	}
	return m.effects[f]
}

// AddFit adds a multiple of a fit's combined score.
func (m *Model) AddFit(fit *engine.Fit, multiple float64) {
	blend := fit.Blend()
	for c := range m.intercept {
		m.intercept[c] += multiple * blend.InterceptOf(c)
	}
	for _, v := range engine.EachView(fit.NumViews()) {
		weight := multiple * blend.Of(v)
		for c, predictor := range fit.View(v).ByColumn() {
			m.intercept[c] += weight * predictor.Intercept
			for _, covariate := range predictor.Covariates {
				m.covariates[covariate.Column][c] += weight * covariate.Value
			}
			for _, selected := range predictor.Selected {
				if weight != 0 || colset.Contains(fit.Settings.View(v).Pinned, selected.Column) {
					m.effect(feature{v, selected.Column})[c] += weight * selected.Value
				}
			}
		}
	}
}

// Add adds a multiple of another model.
func (m *Model) Add(other *Model, multiple float64) {
	kernel.Axpy(m.intercept, multiple, other.intercept)
	for j, covariate := range other.covariates {
		kernel.Axpy(m.covariates[j], multiple, covariate)
	}
	for f, effect := range other.effects {
		kernel.Axpy(m.effect(f), multiple, effect)
	}
}

// Size is the number of features in use.
func (m *Model) Size() int { return len(m.effects) }

// features lists those in use, by view and then by column.
func (m *Model) features() []feature {
	return slices.SortedFunc(maps.Keys(m.effects), feature.compare)
}

// standardised returns a feature on the training rows.
func (m *Model) standardised(f feature) []float64 {
	column := make([]float64, len(m.design.Rows()))
	m.design.Scaled(f.view, engine.ScaleStandard).Column(column, f.column)
	return column
}

// weights returns those of the training rows, with a mean of 1.
func (m *Model) weights() []float64 {
	rows := m.design.Rows()
	weights := engine.Pick(m.design.Data().Weights, rows)
	if weights == nil {
		return vec.Ones(len(rows))
	}
	return floats.ScaleTo(weights, float64(len(rows))/floats.Sum(weights), weights)
}

// covariate returns one on the training rows, less its mean.
func (m *Model) covariate(j int) (column []float64, centre float64) {
	column = engine.Pick(m.design.Data().Covariates.Column(j), m.design.Rows())
	centre = vec.Mean(column, m.weights())
	return vec.Centred(column, centre), centre
}

// part returns some features' share of the score on the training rows, centred.
func (m *Model) part(features []feature) []float64 {
	n := len(m.design.Rows())
	score, column := make([]float64, n*len(m.intercept)), make([]float64, n)
	for _, f := range features {
		_, sd := m.design.Moments(f.view, f.column)
		m.design.Scaled(f.view, engine.ScaleStandard).Column(column, f.column)
		for c, effect := range m.effects[f] {
			kernel.Axpy(score[c*n:][:n], effect*sd, column)
		}
	}
	return score
}

// level returns the score of a sample whose every feature is at its mean, and whose covariates are 0.
func (m *Model) level() []float64 {
	level := slices.Clone(m.intercept)
	for _, f := range m.features() {
		mean, _ := m.design.Moments(f.view, f.column)
		kernel.Axpy(level, mean, m.effects[f])
	}
	return level
}

// score returns the score of the training rows.
func (m *Model) score() []float64 {
	n, score := len(m.design.Rows()), m.part(m.features())
	for c, level := range m.level() {
		floats.AddConst(level, score[c*n:][:n])
	}
	for j, effects := range m.covariates {
		column, centre := m.covariate(j)
		floats.AddConst(centre, column)
		for c, effect := range effects {
			kernel.Axpy(score[c*n:][:n], effect, column)
		}
	}
	return score
}

// dot returns the weighted product of two scores of the training rows.
func (m *Model) dot(a, b []float64) (sum float64) {
	weights := m.weights()
	for i := range a {
		sum += weights[i%len(weights)] * a[i] * b[i]
	}
	return sum
}

// squaredDistance sums the squared differences between two models' training scores.
func (m *Model) squaredDistance(other *Model) float64 {
	gap := m.score()
	floats.Sub(gap, other.score())
	return m.dot(gap, gap)
}
