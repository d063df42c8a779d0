package validate

import (
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/validate/internal/calibrate"
)

// CovariatesOnly fits the model with no features to all the samples that have an outcome.
// It is what a model's features must add to in a new cohort.
func CovariatesOnly(data *engine.Data, s engine.Settings) engine.ViewFit {
	rows := slices.DeleteFunc(colset.Sequence(data.Samples()), func(i int) bool { return !data.Outcome.Known(i) })
	return engine.JoinColumns(calibrate.FitBaseline(data, rows, !s.NoIntercept && data.Outcome.Family.HasIntercept()))
}
