package engine

import (
	"context"

	"github.com/gpna/gpna/engine/internal/perview"
)

// Views returns X and Z, for ranging over.
//
// Deprecated: [EachView] serves any number of views.
func Views() [2]View { return [2]View{X, Z} }

// Other returns Z for X, and X for Z.
//
// Deprecated: it suits only two views.
func (v View) Other() View { return 1 - v }

// Scores returns η₁ and η₂.
//
// Deprecated: [Fit.ViewScores] serves any number of views.
func (f *Fit) Scores(data *Data) [2][]float64 {
	scores, _ := perview.Split(f.ViewScores(data))
	return scores
}

// Combine blends η₁ and η₂.
//
// Deprecated: [Blend.Apply] serves any number of views and classes.
func (b Blend) Combine(scores [2][]float64) []float64 { return b.Apply(scores[:], 1) }

// Evaluate is EvaluatePredictors for two views.
//
// Deprecated: [Fitter.EvaluatePredictors] serves any number of views.
func (f *Fitter) Evaluate(ctx context.Context, s Settings, views [2]ViewFit) (*Fit, error) {
	return f.EvaluatePredictors(ctx, s, views[:])
}
