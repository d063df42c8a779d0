package engine

import (
	"math"

	"github.com/gpna/gpna/engine/internal/perview"
)

// Blend combines the views' scores as an intercept plus a weight times each.
type Blend struct {
	Intercept float64 // for several classes, that of the first
	Weight    [2]float64
	More      [MaxViews - 2]float64 // the weights of the views after Z
	// MoreIntercepts are those of the classes after the first.
	MoreIntercepts [MaxClasses - 1]float64
}

// NewBlend takes an intercept for each column of the score, or none, and a weight for each view.
func NewBlend(intercepts, weights []float64) (b Blend) {
	copy(b.More[:], weights[copy(b.Weight[:], weights):])
	if len(intercepts) > 0 {
		b.Intercept = intercepts[0]
		copy(b.MoreIntercepts[:], intercepts[1:])
	}
	return b
}

// Of returns a view's weight.
func (b Blend) Of(v View) float64 { return perview.At(b.Weight, b.More[:], v) }

// InterceptOf returns the intercept of one column of the score.
func (b Blend) InterceptOf(column int) float64 {
	if column == 0 {
		return b.Intercept
	}
	return b.MoreIntercepts[column-1]
}

// WithBlend returns a copy of the fit that predicts with a learned blend.
func (f *Fit) WithBlend(b Blend) *Fit {
	blended := *f
	blended.learned = &b
	return &blended
}

// HasLearnedBlend reports whether Blend is one that was learned.
func (f *Fit) HasLearnedBlend() bool { return f.learned != nil }

// Blend returns the blend that predicts: the learned one, or else Σaₖηₖ/Σaₖ.
func (f *Fit) Blend() Blend {
	if f.learned != nil {
		return *f.learned
	}
	weights, total := make([]float64, f.NumViews()), 0.0
	for v := range weights {
		if view := f.Settings.View(View(v)); !view.Omitted {
			weights[v] = view.Weight.Value
			total += weights[v]
		}
	}
	for v := range weights {
		weights[v] /= total
	}
	return NewBlend(nil, weights)
}

// Apply returns the combined score, from a score of the given columns for each view.
//
// A sample that lacks views gets the weighted mean of the scores that it has.
// Where the weights do not sum to 1, that mean is moved towards the whole blend's
// scale in step with the views at hand: not at all for one, and fully for all.
// This is exact both for views that repeat each other and for views that add up.
func (b Blend) Apply(scores [][]float64, columns int) []float64 {
	combined := make([]float64, len(scores[0]))
	n := len(combined) / columns
	for c := range columns {
		column, intercept := combined[c*n:][:n], b.InterceptOf(c)
		for i := range column {
			column[i] = intercept
		}
	}
	for v, score := range scores {
		if weight := b.Of(View(v)); weight != 0 {
			for i, eta := range score {
				combined[i] += weight * eta
			}
		}
	}
	for i, eta := range combined {
		if math.IsNaN(eta) {
			combined[i] = b.atHand(scores, i, b.InterceptOf(i/n))
		}
	}
	return combined
}

// atHand is one entry of the combined score, for a sample that lacks a view with weight.
func (b Blend) atHand(scores [][]float64, i int, intercept float64) float64 {
	type tally struct{ views, weight, sum float64 }
	var all, present, unweighted tally
	for v, score := range scores {
		weight, has := b.Of(View(v)), !math.IsNaN(score[i])
		if weight != 0 {
			all = tally{views: all.views + 1, weight: all.weight + weight}
		}
		if has && weight != 0 {
			present = tally{present.views + 1, present.weight + weight, present.sum + weight*score[i]}
		} else if has {
			unweighted = tally{views: unweighted.views + 1, sum: unweighted.sum + score[i]}
		}
	}
	if present.views == 0 {
		return unweighted.sum / unweighted.views // NaN for a sample with no view at all
	}
	share := (present.views - 1) / (all.views - 1)
	return share*intercept + (1+share*(all.weight-1))*present.sum/present.weight
}
