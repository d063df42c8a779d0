package engine

import (
	"context"

	"github.com/gpna/gpna/engine/internal/perview"
)

// The names here suit a study of exactly two views. Each says what serves any number.

// Views returns X and Z, for ranging over. [EachView] serves any number.
func Views() [2]View { return [2]View{X, Z} }

// Other returns Z for X, and X for Z.
func (v View) Other() View { return 1 - v }

// Scores returns η₁ and η₂. [Fit.ViewScores] serves any number of views.
func (f *Fit) Scores(data *Data) [2][]float64 {
	scores, _ := perview.Split(f.ViewScores(data))
	return scores
}

// Combine blends η₁ and η₂. [Blend.Apply] serves any number of views and classes.
func (b Blend) Combine(scores [2][]float64) []float64 { return b.Apply(scores[:], 1) }

// Evaluate is [Fitter.EvaluatePredictors] for two views.
func (f *Fitter) Evaluate(ctx context.Context, s Settings, views [2]ViewFit) (*Fit, error) {
	return f.EvaluatePredictors(ctx, s, views[:])
}
