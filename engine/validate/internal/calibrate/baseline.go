package calibrate

import (
	"math/rand/v2"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/perview"
	"github.com/gpna/gpna/engine/internal/regress"
	"github.com/gpna/gpna/engine/internal/vec"
	"github.com/gpna/gpna/engine/validate/internal/constants"
)

// FitBaseline fits the model with no features to the training rows: the
// intercept, the covariates and the offset.
func FitBaseline(data *engine.Data, train []int, intercept bool) Baseline {
	weights, columns := engine.Pick(data.Weights, train), data.Outcome.Columns()
	r := regress.Regression{Loss: engine.NewLoss(data.Outcome.Subset(train), weights)}
	if intercept {
		r.Terms = regress.ByClass(vec.Ones(len(train)), columns)
	}
	means := make([]float64, data.Covariates.Cols())
	for j := range means {
		column := engine.Pick(data.Covariates.Column(j), train)
		means[j] = vec.Mean(column, weights)
		r.Terms = append(r.Terms, regress.ByClass(vec.Centred(column, means[j]), columns)...)
	}
	beta := make([]float64, len(r.Terms))
	r.Solve(beta)
	next := func() []float64 {
		defer func() { beta = beta[max(columns-1, 1):] }()
		return regress.Centred(beta, columns)
	}
	b := make(Baseline, columns)
	if intercept {
		for c, value := range next() {
			b[c].Intercept = value
		}
	}
	for j, mean := range means {
		for c, value := range next() {
			b[c].Covariates = append(b[c].Covariates, engine.Coefficient{Column: j, Value: value, Mean: mean})
			b[c].Intercept -= value * mean
		}
	}
	return b
}

// Baseline is the model with no features: a predictor for each column of the score.
type Baseline []engine.ViewFit

func (b Baseline) intercepts() []float64 {
	return perview.Make(len(b), func(column int) float64 { return b[column].Intercept })
}

// Score scores every sample.
func (b Baseline) Score(data *engine.Data) []float64 {
	noFeatures, _ := engine.NewMatrix(data.Samples(), nil) // it has no column to be wrong
	return engine.JoinColumns(b).Score(noFeatures, data.Covariates)
}

// Curvature is the typical ℓ″ of one sample at the baseline: 1 for a linear
// outcome, p(1 − p) for classes, and about the mean count or the share of
// events. It is the unit in which c and λ mean the same for every outcome.
func Curvature(data *engine.Data, rows []int, intercept bool) float64 {
	rows = slices.DeleteFunc(slices.Clone(rows), func(i int) bool { return !data.Outcome.Known(i) })
	weights, columns := engine.Pick(data.Weights, rows), data.Outcome.Columns()
	loss := engine.NewLoss(data.Outcome.Subset(rows), weights)
	signs, image := make([]float64, len(rows)*columns), make([]float64, len(rows)*columns)
	loss.Gradient(image, engine.PickScores(FitBaseline(data, rows, intercept).Score(data), data.Samples(), rows))
	// Random signs give the trace of a Hessian, diagonal or not. Cox's loss is
	// blind to signs that are equal throughout its risk sets, so a draw can miss.
	const draws, stream = constants.CurvatureDraws, 3
	random, trace := rand.New(rand.NewPCG(0, stream)), 0.0
	for range draws {
		for i := range signs {
			signs[i] = float64(1 - 2*random.IntN(2))
		}
		loss.Hessian(image, signs)
		trace += kernel.Dot(image, signs) / vec.TotalWeight(weights, len(rows)) / float64(max(columns-1, 1)) / draws
	}
	if trace > constants.FlatCurvature {
		return trace
	}
	return 1 // the baseline fits perfectly, and a unit of 0 would switch the ridge off
}
