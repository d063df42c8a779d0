package sampler

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// Adjustments say how far the samples fall short of independent draws from the
// family, and so how much less they count.
type Adjustments struct {
	// Correlation is that of the residuals within a group, from 0 to 1.
	Correlation float64
	// Dispersion is α in a count's variance, μ + αμ².
	Dispersion float64
	// Outliers is the number of linear outcomes whose pull was limited.
	Outliers int
}

// evidence is the weight with which each sample enters the likelihood.
type evidence struct {
	Adjustments
	weights []float64
	samples float64 // how many independent samples the user's weights and the groups amount to
}

// effectiveWeights scales weights so that they sum to Kish's effective sample size, (Σw)²/Σw².
func effectiveWeights(given []float64, n int) []float64 {
	if given == nil {
		return vec.Ones(n)
	}
	floats.Scale(1/slices.Max(given), given)
	floats.Scale(sum(given)/kernel.Dot(given, given), given)
	return given
}

// repeatedRows returns the rows of each label that has several. An empty label is no group.
func repeatedRows(labels []string) [][]int {
	var groups [][]int
	index := map[string]int{}
	for i, label := range labels {
		if _, ok := index[label]; !ok || label == "" {
			index[label], groups = len(groups), append(groups, nil)
		}
		groups[index[label]] = append(groups[index[label]], i)
	}
	return slices.DeleteFunc(groups, func(rows []int) bool { return len(rows) < 2 })
}

// weighSamples judges the samples by their residuals from a score that took the given number of terms to fit.
func (p *Problem) weighSamples(score []float64, terms, leastCorrelation float64) evidence {
	e := evidence{weights: slices.Clone(p.weights)}
	residuals := make([]float64, len(score))
	newLikelihood(p, vec.Ones(p.n)).gradient(residuals, score)
	floats.Scale(math.Sqrt(float64(p.n)/max(1, float64(p.n)-terms)), residuals) // a fit shrinks its own residuals
	switch {
	case p.quadratic():
		e.limitOutliers(residuals)
	case p.outcome.Family.IsCount():
		means := slices.Clone(score)
		for i := range means {
			if p.outcome.Offset != nil {
				means[i] += p.outcome.Offset[i]
			}
			means[i] = math.Exp(means[i])
		}
		e.allowDispersion(residuals, means)
	}
	if len(p.groups) > 0 {
		e.Correlation = max(leastCorrelation, correlationWithin(p.groups, split(residuals, p.n), e.weights))
	}
	counts := slices.Clone(p.weights)
	for _, rows := range p.groups {
		// The design effect: how much the variance of a group's summed residuals exceeds that of independent ones.
		// It is what a feature that is constant within groups meets, and no feature meets more.
		own := engine.Pick(e.weights, rows)
		effect := 1 + e.Correlation*(sum(own)*sum(own)/kernel.Dot(own, own)-1)
		for _, i := range rows {
			e.weights[i] /= effect
			counts[i] /= effect
		}
	}
	e.samples = sum(counts)
	return e
}

// outlying is how many standard deviations one residual may count for.
const outlying = 3.5

// limitOutliers keeps one extreme outcome from making a signal of whatever else is extreme in that sample.
func (e *evidence) limitOutliers(residuals []float64) {
	limit := math.Inf(1)
	for range 3 { // enough to stop the outliers from hiding each other, and too few to shrink onto a run of ties
		squares := 0.0
		for i, r := range residuals {
			squares += e.weights[i] * min(r*r, limit)
		}
		limit = outlying * outlying * squares / sum(e.weights)
	}
	for i, r := range residuals {
		if r*r > limit {
			e.weights[i] *= limit / (r * r)
			e.Outliers++
		}
	}
}

// allowDispersion finds the α at which Pearson's statistic is as expected, and weighs counts as a negative binomial would.
func (e *evidence) allowDispersion(residuals, means []float64) {
	// pearson returns how far the statistic lies above its expectation, and its standard error.
	pearson := func(alpha float64) (excess, se float64) {
		for i, r := range residuals {
			term := e.weights[i] * (r*r/(means[i]*(1+alpha*means[i])) - 1)
			excess, se = excess+term, se+term*term
		}
		return excess, math.Sqrt(se)
	}
	alphaAt := func(wanted float64) float64 {
		low, high := 1e-12, 1e3
		for range 30 {
			middle := math.Sqrt(low * high)
			if excess, _ := pearson(middle); excess > wanted {
				low = middle
			} else {
				high = middle
			}
		}
		return high
	}
	overPoisson, _ := pearson(0)
	if !(overPoisson > 0) {
		return
	}
	e.Dispersion = alphaAt(0)
	// False signals come from the studies whose α came out too low, so the weights allow for half its
	// standard error. The allowance fades with the dispersion, and is bounded where one count dominates.
	_, se := pearson(e.Dispersion)
	cautious := alphaAt(-min(se, overPoisson, sum(e.weights)) / 2)
	for i, mean := range means {
		e.weights[i] /= 1 + cautious*mean
	}
}

// correlationWithin estimates the correlation of two weighted residuals of one group.
func correlationWithin(groups [][]int, residuals [][]float64, weights []float64) float64 {
	var products, most float64
	for _, column := range residuals {
		for _, rows := range groups {
			var total, squares float64
			for _, i := range rows {
				r := weights[i] * column[i]
				total, squares = total+r, squares+r*r
			}
			products += total*total - squares
			most += float64(len(rows)-1) * squares
		}
	}
	if !(products > 0) {
		return 0
	}
	return min(1, products/most)
}
