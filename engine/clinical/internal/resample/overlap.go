package resample

import (
	"math"

	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/metrics"
)

// overlap allows for splits that train on each other's test samples. Their
// errors are then correlated, which resampling with the fits held cannot see.
// The zero value is for a single fit.
type overlap struct {
	// unshared is the share of a split's training samples that the next split lacks.
	unshared float64
	// tested is the share of the samples that any split holds out: 1 for K folds.
	tested float64
}

// AllowFor widens the plan's intervals for the overlap of a cross-validation's splits.
func (p *Plan) AllowFor(folds []metrics.Fold) {
	var train, unshared, samples, tested float64
	for k, fold := range folds {
		train, samples = train+float64(len(fold.Train)), float64(len(fold.Train)+len(fold.Test))
		unshared += float64(len(colset.Difference(fold.Train, folds[(k+1)%len(folds)].Train)))
	}
	for _, unit := range p.unitOf {
		if unit >= 0 {
			tested++
		}
	}
	if unshared > 0 {
		p.overlap = overlap{unshared / train, tested / samples}
	}
}

// variance is what to add to that of the samples. To second order it equals the
// part of theirs that comes from the draw of the training set, so it can at most
// double it. Swapping two fits shows that part twice, but only for the samples
// that the two do not share.
func (o overlap) variance(ofSamples, ofSwapping float64) float64 {
	if o == (overlap{}) || math.IsNaN(ofSwapping) {
		return o.tested * ofSamples
	}
	return min(ofSwapping/(2*o.unshared), o.tested*ofSamples)
}
