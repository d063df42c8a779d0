package average

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
	"github.com/gpna/gpna/engine/validate/internal/calibrate"
)

// Fit returns the model as a predictor for each view and their blend. Each view's
// part is stretched to stand for the whole as best it can, so that it predicts
// alone too, and its weight undoes that. Of the settings only the sizes change.
func (m *Model) Fit(s engine.Settings) *engine.Fit {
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
		covariates = append(covariates, engine.Coefficient{Column: j, Mean: centre, SD: math.Sqrt(vec.MeanSquare(column, m.weights()))})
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
	fit.SetDesign(m.design)
	fit.SetPredictors(predictors)
	floats.Scale(1-total, mean)
	return calibrate.Limited(fit, m.design).WithBlend(engine.NewBlend(mean, weights))
}

// predictor returns multiples of some features' effects and of the covariates' on one column of the score, with a mean of 0.
func (m *Model) predictor(c int, features []feature, covariates []engine.Coefficient, scale engine.Scale, ofFeatures, ofCovariates float64) engine.ViewFit {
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

// Evaluate is fit, with the objective and the certificate of the settings filled in.
func (m *Model) Evaluate(ctx context.Context, s engine.Settings) (*engine.Fit, error) {
	built := m.Fit(s)
	fit, err := engine.NewFitter(m.design).EvaluatePredictors(ctx, built.Settings, built.Predictors())
	if err != nil {
		return nil, err
	}
	// No solver made it, so its trace is the one point at which it stands.
	fit.Stop, fit.Trace = engine.Averaged, []engine.Iteration{{Objective: fit.Objective, Gradient: fit.Certificate.Gradient}}
	fit.SetCautions(nil) // they are about minimisers
	return fit.WithBlend(built.Blend()), nil
}
