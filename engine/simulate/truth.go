package simulate

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
)

// Truth is the non-zero entries of one view's θ.
type Truth struct {
	Columns []int // ascending
	// Values has one for each column. With several classes it has such a run for
	// each class in turn, and a feature's values sum to 0.
	Values []float64
}

func (o Options) drawTruth() []Truth {
	random := source(o.Seed).part(truthPart).random()
	truth, classes := make([]Truth, o.NumViews()), o.emptyOutcome().Columns()
	squares := 0.0
	for v := range truth {
		view := o.View(engine.View(v))
		t := Truth{slices.Sorted(slices.Values(random.Perm(view.Features)[:view.Size])), make([]float64, classes*view.Size)}
		for k := range t.Values {
			t.Values[k] = random.NormFloat64()
		}
		if classes > 1 {
			t.centreOver(classes)
		}
		for _, value := range t.Values {
			squares += value * value
		}
		truth[v] = t
	}
	if spread := outcomes[o.Family].spread; spread > 0 {
		for _, t := range truth {
			for k := range t.Values {
				t.Values[k] *= float64(len(truth)) * spread / math.Sqrt(squares/float64(classes))
			}
		}
	}
	return truth
}

func (t Truth) centreOver(classes int) {
	size := len(t.Columns)
	means := make([]float64, size)
	for k, value := range t.Values {
		means[k%size] += value / float64(classes)
	}
	for k := range t.Values {
		t.Values[k] -= means[k%size]
	}
}

// score returns Xθ, with a column for each class.
func (t Truth) score(view [][]float64) []float64 {
	n, size := len(view[0]), len(t.Columns)
	score := make([]float64, n*len(t.Values)/size)
	for k, value := range t.Values {
		column := score[k/size*n:]
		for i, x := range view[t.Columns[k%size]] {
			column[i] += value * x
		}
	}
	return score
}
