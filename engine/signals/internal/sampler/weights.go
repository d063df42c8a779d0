package sampler

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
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
	// Outliers are the places, among the Rows, of the linear outcomes whose pull was limited.
	Outliers []int
	// Skewness is that of a linear outcome's limited residuals, or 0 if those could well be normal.
	Skewness float64
}

// evidence is the weight with which each sample enters the likelihood.
type evidence struct {
	Adjustments
	weights []float64
	samples float64 // how many independent samples the user's weights and the groups amount to
	tails   *tails  // nil if the likelihood can be trusted for any feature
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
		limited := e.limitOutliers(residuals)
		if !plausiblyNormal(limited) {
			e.Skewness, _ = shape(limited)
			e.weights = slices.Clone(p.weights)
			e.tails = newTails(p, e.limitToNormal(residuals))
		}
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
// It returns the residuals as they then count, standardised.
func (e *evidence) limitOutliers(residuals []float64) []float64 {
	limit := math.Inf(1)
	for range 3 { // enough to stop the outliers from hiding each other, and too few to shrink onto a run of ties
		squares := 0.0
		for i, r := range residuals {
			squares += e.weights[i] * min(r*r, limit)
		}
		limit = outlying * outlying * squares / sum(e.weights)
	}
	limited := slices.Clone(residuals)
	for i, r := range residuals {
		if r*r > limit {
			limited[i] = math.Copysign(math.Sqrt(limit), r)
			e.weights[i] *= limit / (r * r)
			e.Outliers = append(e.Outliers, i)
		}
	}
	return standardised(limited)
}

// limitToNormal lowers weights until no residual counts for more than a normal one of its rank
// would. Otherwise rare features could take up a long tail, sample by sample, and each would make
// the noise look smaller for the next. It returns the residuals as they then count, standardised.
func (e *evidence) limitToNormal(residuals []float64) []float64 {
	// The normal curve is matched at this quantile of the residuals' sizes, and those below it are left alone.
	const bulk = 0.7
	n, limited := len(residuals), slices.Clone(residuals)
	order := colset.Sequence(n)
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(cmp.Compare(math.Abs(residuals[i]), math.Abs(residuals[j])), i-j) })
	normal := func(rank int) float64 { return math.Erfinv((float64(rank) + 0.5) / float64(n)) }
	first := int(bulk * float64(n))
	scale := math.Abs(residuals[order[first]]) / normal(first)
	for rank := first; rank < n && scale > 0; rank++ {
		i := order[rank]
		share := min(1, scale*normal(rank)/math.Abs(residuals[i]))
		limited[i], e.weights[i] = limited[i]*share, e.weights[i]*share*share
	}
	return standardised(limited)
}

// standardised gives values a mean of 0 and a mean square of 1, in place. Constant ones become 0.
func standardised(values []float64) []float64 {
	if squares := kernel.Dot(centred(values), values); squares > 0 {
		floats.Scale(math.Sqrt(float64(len(values))/squares), values)
	}
	return values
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
