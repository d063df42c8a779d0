package samples

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// Agreement is how well each sample's views go together.
type Agreement struct {
	// Disagreement is the root mean square of the gaps between two views, each in its own SDs, for
	// the pair where that is largest. The gaps are in their scores, and in the patterns that they share.
	Disagreement []float64
	Mismatches   []Mismatch
	// Shared counts those patterns, in the pair with the most. With under FewestShared, no Mismatch can be found.
	Shared int
}

// FewestShared is how many patterns two views must share to show a Mismatch.
const FewestShared = 2

// Mismatch is a sample whose first view goes far better with the second view of another
// sample than with its own, while that other sample's views are at odds too.
type Mismatch struct {
	Row, Other int
	Views      [2]engine.View
	// Swapped is set if the reverse holds too, as when two tubes changed places.
	Swapped bool
}

// Compare sets each pair of views against each other by their components, and
// by their held-out scores if there are any. The covariates are first taken out of the scores.
func Compare(data *engine.Data, views []*Components, held *HeldOut) *Agreement {
	n := data.Samples()
	a := &Agreement{Disagreement: unknown(n)}
	scores := make([][][]float64, len(views))
	for v := 0; held != nil && v < len(views); v++ {
		for column := range slices.Chunk(held.Views[v], n) {
			scores[v] = append(scores[v], lessCovariates(column, data.Covariates))
		}
	}
	for second := range views {
		for first := range second {
			pair := [2]engine.View{engine.View(first), engine.View(second)}
			rows := rowsWhere(n, func(i int) bool { return data.Has(pair[0], i) && data.Has(pair[1], i) })
			far := make([]bool, n)
			for _, i := range slices.Concat(views[first].Outliers, views[second].Outliers) {
				far[i] = true
			}
			outlying := rowsWhere(len(rows), func(k int) bool { return far[rows[k]] })
			rows, shared := robustPatterns(rows, outlying, slices.Concat(scores[first], views[first].aboveNoise(len(rows))), slices.Concat(scores[second], views[second].aboveNoise(len(rows))))
			a.Shared = max(a.Shared, len(shared))
			for _, m := range shared.mismatches(engine.Pick(far, rows)) {
				if m.Row, m.Other, m.Views = rows[m.Row], rows[m.Other], pair; m.Swapped {
					m.Row, m.Other = min(m.Row, m.Other), max(m.Row, m.Other)
				}
				a.Mismatches = append(a.Mismatches, m)
			}
			for c := range min(len(scores[first]), len(scores[second])) {
				if p, ok := newPattern(engine.Pick(scores[first][c], rows), engine.Pick(scores[second][c], rows), len(rows)); ok {
					shared = append(shared, p)
				}
			}
			for k, i := range rows {
				if gap := math.Sqrt(shared.gap(k, k) / float64(len(shared))); isNumber(gap) && !(gap <= a.Disagreement[i]) {
					a.Disagreement[i] = gap
				}
			}
		}
	}
	return a
}

// aboveNoise returns the leading components that noise could not make. Each of the others
// would let the patterns bend towards a swapped sample. For p features of variance σ²,
// noise reaches σ²(1 + √(p/n))², and σ² is taken as what the earlier components leave.
func (c *Components) aboveNoise(n int) [][]float64 {
	const margin, fewFeatures = 1.1, 30 // for which all the components are most of the view
	p, left := float64(c.Used), 1.0
	for k, share := range c.Shares {
		if left -= share; c.Used > fewFeatures && share*p < margin*left*float64(n)/float64(max(n-k-2, 1))*math.Pow(1+math.Sqrt(p/float64(n)), 2) {
			return c.Scores[:k]
		}
	}
	return c.Scores
}

// lessCovariates returns the residuals of a score on the covariates, with 0 where it is missing or they are all of it.
func lessCovariates(score []float64, covariates *engine.Matrix) []float64 {
	rows := rowsWhere(len(score), func(i int) bool { return isNumber(score[i]) })
	columns := [][]float64{vec.Ones(len(rows))}
	for j := range covariates.Cols() {
		columns = append(columns, engine.Pick(covariates.Column(j), rows))
	}
	left, residuals := engine.Pick(score, rows), make([]float64, len(score))
	removeParts(left, orthonormal(columns, len(rows)), len(rows))
	for k, i := range rows {
		residuals[i] = left[k]
	}
	return residuals
}

// pattern is something that two views both measure: u in the first and v in the second, each with mean 0 and SD 1.
type pattern struct {
	u, v []float64
	rho  float64
}

type patterns []pattern

// newPattern standardises u and v in place, by their first m entries. It reports false if either is constant.
func newPattern(u, v []float64, m int) (p pattern, ok bool) {
	const highest = 0.9999 // so that a feature in both views leaves the gaps finite
	for _, x := range [][]float64{u, v} {
		mean, scale := meanAndScale(x[:m])
		if scale == 0 {
			return p, false
		}
		floats.AddConst(-mean, x)
		floats.Scale(scale, x)
	}
	return pattern{u, v, min(stat.Correlation(u[:m], v[:m], nil), highest)}, true
}

// robustPatterns learns the patterns without the outlying samples, and then again without the few
// that fit them worst, which would otherwise hide each other. It returns the rows with those last.
func robustPatterns(rows, outlying []int, first, second [][]float64) ([]int, patterns) {
	const mostSetAside, asideChance = 0.05, 0.02
	m := len(rows)
	learnWithout := func(places []int) patterns {
		places = slices.DeleteFunc(places, func(k int) bool { return k >= m })
		places = places[:min(len(places), int(math.Ceil(mostSetAside*float64(m))))]
		slices.Sort(places)
		for _, k := range slices.Backward(places) {
			m--
			rows[k], rows[m] = rows[m], rows[k]
		}
		return sharedPatterns(rows, m, first, second)
	}
	return rows, learnWithout(learnWithout(outlying).unusual(len(rows), asideChance))
}

// sharedPatterns returns the canonical variates of two sets of columns whose
// correlations, over the first m of the rows, are beyond chance.
func sharedPatterns(rows []int, m int, first, second [][]float64) (shared patterns) {
	const samplesPerColumn, margin = 6, 1.25
	n := len(rows)
	var bases [2][][]float64
	for side, columns := range [2][][]float64{first, second} {
		picked := [][]float64{vec.Ones(n)}
		for _, column := range columns[:min(len(columns), m/samplesPerColumn)] {
			picked = append(picked, engine.Pick(column, rows))
		}
		if bases[side] = orthonormal(picked, m); len(bases[side]) < 2 {
			return nil
		}
		bases[side] = bases[side][1:]
	}
	p, q := len(bases[0]), len(bases[1])
	products := make([]float64, p*q)
	for k := range products {
		products[k] = kernel.Dot(bases[0][k/q][:m], bases[1][k%q][:m])
	}
	var svd mat.SVD
	if !svd.Factorize(mat.NewDense(p, q, products), mat.SVDThin) {
		return nil
	}
	var left, right mat.Dense
	svd.UTo(&left)
	svd.VTo(&right)
	// The largest canonical correlation of unrelated columns is near √(a(1 − b)) + √(b(1 − a)).
	a, b := float64(p)/float64(m), float64(q)/float64(m)
	bar := min(margin*(math.Sqrt(a*(1-b))+math.Sqrt(b*(1-a))), 0.9)
	for k, rho := range svd.Values(nil) {
		u, v := make([]float64, n), make([]float64, n)
		kernel.AddColumns(u, bases[0], mat.Col(nil, k, &left), 1)
		kernel.AddColumns(v, bases[1], mat.Col(nil, k, &right), 1)
		if found, ok := newPattern(u, v, m); ok && rho > bar {
			shared = append(shared, found)
		}
	}
	return shared
}

// gap sums the squared gaps between the first view of i and the second of j, each
// in its SDs. For one sample it is χ², with a degree of freedom for each pattern.
func (ps patterns) gap(i, j int) (sum float64) {
	for _, p := range ps {
		sum += (p.u[i] - p.v[j]) * (p.u[i] - p.v[j]) / (2 * (1 - p.rho))
	}
	return sum
}

// fit is, but for a constant, the log likelihood ratio that the first view of i
// and the second of j are of one sample, against their being of two.
func (ps patterns) fit(i, j int) (sum float64) {
	for _, p := range ps {
		u, v := p.u[i], p.v[j]
		sum += p.rho * (2*u*v - p.rho*(u*u+v*v)) / (2 * (1 - p.rho*p.rho))
	}
	return sum
}

// A gap is far if one so large has less than the first chance, and near if it has more than the second.
const farChance, nearChance = 1e-3, 0.01

func (ps patterns) gapOfChance(chance float64) float64 {
	return distuv.ChiSquared{K: float64(len(ps))}.Quantile(1 - chance)
}

// unusual lists the samples whose own gap has less than some chance, the furthest first.
func (ps patterns) unusual(n int, chance float64) []int {
	if len(ps) == 0 {
		return nil
	}
	far := ps.gapOfChance(chance)
	found := rowsWhere(n, func(i int) bool { return ps.gap(i, i) > far })
	slices.SortStableFunc(found, func(a, b int) int { return cmp.Compare(ps.gap(b, b), ps.gap(a, a)) })
	return found
}

// mismatches looks for a better partner for each sample whose own views are far apart.
// A likelihood ratio passes t with probability at most 1/t, which sets the bars.
//
// Real gaps have heavier tails than that model. So one pattern is not enough, as any two large gaps of
// opposite signs would pass, and outliers take no part, as a swapped tube is an ordinary sample of its view.
func (ps patterns) mismatches(outlying []bool) (found []Mismatch) {
	const falseAlarms, mostExamined = 0.05, 200
	if len(ps) < FewestShared {
		return nil
	}
	n := len(outlying)
	far, near, examined := ps.gapOfChance(farChance), ps.gapOfChance(nearChance), ps.unusual(n, farChance)
	examined = slices.DeleteFunc(examined, func(i int) bool { return outlying[i] })
	bar := math.Log(float64(n) * float64(n) / falseAlarms)
	swapped := map[int]bool{}
	for _, i := range examined[:min(len(examined), mostExamined)] {
		swap, swapGain, better, betterGain := -1, bar, -1, bar
		for j := 0; j < n && !swapped[i]; j++ {
			if ps.gap(i, j) > 2*far || swapped[j] || outlying[j] { // twice, as the patterns were learned without these samples
				continue
			}
			gain, back := ps.fit(i, j)-ps.fit(i, i), ps.fit(j, i)-ps.fit(j, j)
			if gain+back > swapGain && back > 0 && ps.gap(j, i) <= 2*far {
				swap, swapGain = j, gain+back
			}
			if gain > betterGain && ps.gap(i, j) <= near && ps.gap(j, j) > far {
				better, betterGain = j, gain
			}
		}
		if swap >= 0 {
			swapped[i], swapped[swap] = true, true
			found = append(found, Mismatch{Row: i, Other: swap, Swapped: true})
		} else if better >= 0 {
			found = append(found, Mismatch{Row: i, Other: better})
		}
	}
	return slices.DeleteFunc(found, func(m Mismatch) bool { return !m.Swapped && swapped[m.Row] })
}
