package metrics

import "github.com/gpna/gpna/engine"

// ScoreViews judges X alone, Z alone and their blend.
//
// Deprecated: use ScoreEach, which takes any number of views.
func ScoreViews(o engine.Outcome, weights []float64, scores [2][]float64, blend engine.Blend) (views [2]Values, combined Values) {
	each, combined := ScoreEach(o, weights, scores[:], blend)
	return [2]Values(each), combined
}

// Paper is PaperMeasures of samples that all count.
//
// Deprecated: use PaperMeasures, which leaves out samples of weight 0.
func Paper(o engine.Outcome, scores [2][]float64) Values { return PaperMeasures(o, nil, scores[:]) }

// Agreement is the correlation r of the two views' scores. It is NaN if either is constant.
//
// Deprecated: use Correlation or Agreements, which take several classes and views.
func Agreement(scores [2][]float64, weights []float64) float64 {
	return Correlation(scores[0], scores[1], weights, 1)
}
