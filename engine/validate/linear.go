package validate

import (
	"cmp"
	"context"
	"maps"
	"math"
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

// linear is a combined score as one linear model on a design, whatever fits it
// came from. Each coefficient has an entry for every column of the score, in the data's own units.
type linear struct {
	design     *engine.Design
	intercept  []float64
	covariates [][]float64
	effects    map[feature][]float64
}

func newLinear(design *engine.Design) *linear {
	data := design.Data()
	columns := data.Outcome.Columns()
	return &linear{design, make([]float64, columns), vec.Blocks(data.Covariates.Cols(), columns), map[feature][]float64{}}
}

func (m *linear) effect(f feature) []float64 {
	if m.effects[f] == nil {
		m.effects[f] = make([]float64, len(m.intercept))
	}
	return m.effects[f]
}

// addFit adds a multiple of a fit's combined score.
func (m *linear) addFit(fit *engine.Fit, blend engine.Blend, multiple float64) {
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

// add adds a multiple of another model.
func (m *linear) add(other *linear, multiple float64) {
	kernel.Axpy(m.intercept, multiple, other.intercept)
	for j, covariate := range other.covariates {
		kernel.Axpy(m.covariates[j], multiple, covariate)
	}
	for f, effect := range other.effects {
		kernel.Axpy(m.effect(f), multiple, effect)
	}
}

// features lists those in use, by view and then by column.
func (m *linear) features() []feature {
	return slices.SortedFunc(maps.Keys(m.effects), func(a, b feature) int { return cmp.Or(int(a.view-b.view), a.column-b.column) })
}

// standardised returns a feature on the training rows.
func (m *linear) standardised(f feature) []float64 {
	column := make([]float64, len(m.design.Rows()))
	m.design.Scaled(f.view, engine.ScaleStandard).Column(column, f.column)
	return column
}

// weights returns those of the training rows, with a mean of 1.
func (m *linear) weights() []float64 {
	rows := m.design.Rows()
	weights := engine.Pick(m.design.Data().Weights, rows)
	if weights == nil {
		return vec.Ones(len(rows))
	}
	return floats.ScaleTo(weights, float64(len(rows))/floats.Sum(weights), weights)
}

// covariate returns one on the training rows, less its mean.
func (m *linear) covariate(j int) (column []float64, centre float64) {
	column = engine.Pick(m.design.Data().Covariates.Column(j), m.design.Rows())
	centre = mean(column, m.weights())
	return centred(column, centre), centre
}

// part returns some features' share of the score on the training rows, centred.
func (m *linear) part(features []feature) []float64 {
	n := len(m.design.Rows())
	score := make([]float64, n*len(m.intercept))
	for _, f := range features {
		_, sd := m.design.Moments(f.view, f.column)
		column := m.standardised(f)
		for c, effect := range m.effects[f] {
			kernel.Axpy(score[c*n:][:n], effect*sd, column)
		}
	}
	return score
}

// level returns the score of a sample whose every feature is at its mean, and whose covariates are 0.
func (m *linear) level() []float64 {
	level := slices.Clone(m.intercept)
	for _, f := range m.features() {
		mean, _ := m.design.Moments(f.view, f.column)
		kernel.Axpy(level, mean, m.effects[f])
	}
	return level
}

// score returns the score of the training rows.
func (m *linear) score() []float64 {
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
func (m *linear) dot(a, b []float64) (sum float64) {
	weights := m.weights()
	for i := range a {
		sum += weights[i%len(weights)] * a[i] * b[i]
	}
	return sum
}

// squaredDistance sums the squared differences between two models' training scores.
func (m *linear) squaredDistance(other *linear) float64 {
	gap := m.score()
	floats.Sub(gap, other.score())
	return m.dot(gap, gap)
}

// fit returns the model as a predictor for each view and their blend. Each view's
// part is stretched to stand for the whole as best it can, so that it predicts
// alone too, and its weight undoes that. Of the settings only the sizes change.
func (m *linear) fit(s engine.Settings) (*engine.Fit, engine.Blend) {
	data, all := m.design.Data(), m.features()
	whole, level := m.part(all), m.level()
	byView, weights := make([][]feature, data.NumViews()), make([]float64, data.NumViews())
	for _, f := range all {
		byView[f.view] = append(byView[f.view], f)
	}
	for v, features := range byView {
		if len(features) > 0 {
			part := m.part(features)
			weights[v] = 1
			if own, shared := m.dot(part, part), m.dot(part, whole); shared > own {
				weights[v] = own / shared
			}
		}
	}
	if len(all) == 0 {
		weights[0] = 1
	}
	// Each view's score has the mean of the whole, which for a family with no intercept is 0.
	mean, adjustment := slices.Clone(level), make([]float64, len(whole))
	var covariates []engine.Coefficient
	for j, effects := range m.covariates {
		column, centre := m.covariate(j)
		covariates = append(covariates, engine.Coefficient{Column: j, Mean: centre, SD: math.Sqrt(meanSquare(column, m.weights()))})
		kernel.Axpy(mean, centre, effects)
		for c, effect := range effects {
			kernel.Axpy(adjustment[c*len(column):][:len(column)], effect, column)
		}
	}
	// A view alone has the covariates' effects in full only if the weights sum to 1. The
	// sum is moved that way, as far as does least harm to the features' and the covariates' parts together.
	total := floats.Sum(weights)
	if own, features := m.dot(adjustment, adjustment), m.dot(whole, whole); own > 0 {
		sum := (own + features*total*total) / (own + features*total)
		floats.Scale(sum/total, weights)
		total = sum
	}
	if !data.Outcome.Family.HasIntercept() {
		clear(mean)
	}
	predictors := make([]engine.ViewFit, len(byView))
	for v, features := range byView {
		view := s.View(engine.View(v))
		view.Size = max(len(features), len(view.Pinned))
		view.Omitted = view.Size == 0
		s = s.WithView(engine.View(v), view)
		columns := make([]engine.ViewFit, len(mean))
		for c := range columns {
			columns[c] = m.predictor(c, features, slices.Clone(covariates), s.Scale, 1/weights[v], 1/total)
			columns[c].Intercept += mean[c]
		}
		predictors[v] = engine.JoinColumns(columns)
	}
	fit := &engine.Fit{Family: data.Outcome.Family, Settings: s, Stop: engine.Averaged}
	fit.SetPredictors(predictors)
	floats.Scale(1-total, mean)
	return limited(fit, m.design), engine.NewBlend(mean, weights)
}

// predictor returns multiples of some features' effects and of the covariates' on one column of the score, with a mean of 0.
func (m *linear) predictor(c int, features []feature, covariates []engine.Coefficient, scale engine.Scale, ofFeatures, ofCovariates float64) engine.ViewFit {
	p := engine.ViewFit{Selected: []engine.Coefficient{}, Covariates: covariates, Next: -1}
	var scaled *engine.Scaled
	if len(features) > 0 {
		scaled = m.design.Scaled(features[0].view, scale)
	}
	for _, f := range features {
		coefficient, _ := scaled.Coefficient(f.column, 1)
		perScaledUnit := cmp.Or(coefficient.Value, 1)
		coefficient.Value = ofFeatures * m.effects[f][c]
		coefficient.Scaled = coefficient.Value / perScaledUnit
		p.Selected = append(p.Selected, coefficient)
	}
	for j := range covariates {
		covariates[j].Value = ofCovariates * m.covariates[j][c]
		covariates[j].Scaled = covariates[j].Value * covariates[j].SD
	}
	for _, coefficient := range slices.Concat(p.Selected, covariates) {
		p.Intercept -= coefficient.Value * coefficient.Mean
	}
	return p
}

// evaluate is fit, with the objective and the certificate of the settings filled in.
func (m *linear) evaluate(ctx context.Context, s engine.Settings) (*engine.Fit, engine.Blend, error) {
	built, blend := m.fit(s)
	fit, err := engine.NewFitter(m.design).EvaluatePredictors(ctx, built.Settings, built.Predictors())
	if err != nil {
		return nil, blend, err
	}
	// No solver made it, so its trace is the one point at which it stands.
	fit.Stop, fit.Trace = engine.Averaged, []engine.Iteration{{Objective: fit.Objective, Gradient: fit.Certificate.Gradient}}
	fit.SetCautions(nil) // they are about minimisers
	return fit.WithBlend(blend), blend, nil
}
