package worker

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
)

// Correlation is Pearson's r of a column with the feature that was asked about.
// Missing values count as their column's mean.
type Correlation struct {
	Column int
	R      float64
}

const mostCorrelated = 24

// correlate finds the features most like the request's, in one pass over each view.
func (run *Run) correlate() ([][]Correlation, error) {
	feature := run.request.Feature
	own := run.worker.design.Scaled(feature.View, engine.ScaleStandard)
	target, column := make([]float64, own.Rows()), make([]float64, own.Rows())
	own.Column(target, feature.Column)

	found := make([][]Correlation, run.Design().Data().NumViews())
	for _, v := range engine.EachView(len(found)) {
		scaled := run.worker.design.Scaled(v, engine.ScaleStandard)
		products := make([]float64, scaled.Cols())
		if err := scaled.MulTrans(run.ctx, products, target); err != nil {
			return nil, err
		}
		if v == feature.View {
			products[feature.Column] = 0
		}
		for _, j := range engine.Largest(products, min(mostCorrelated, len(products))) {
			scaled.Column(column, j)
			r := floats.Dot(column, target) / (floats.Norm(column, 2) * floats.Norm(target, 2))
			if products[j] != 0 && !math.IsNaN(r) {
				found[v] = append(found[v], Correlation{j, r})
			}
		}
		slices.SortStableFunc(found[v], func(a, b Correlation) int { return cmp.Compare(math.Abs(b.R), math.Abs(a.R)) })
	}
	return found, nil
}

func (s *Snapshot) setSimilar(found [][]Correlation) {
	if s.Similar, s.Correlated = found, nil; found != nil {
		s.Correlated = new([2][]Correlation)
		copy(s.Correlated[:], found)
	}
}
