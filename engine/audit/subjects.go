package audit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/gpna/gpna/engine"
)

// Resemblance tells how much more alike samples are that share a level of some
// column: 1 − their squared distance over that between levels, in the view
// where that is largest. It is 0 unless it is beyond chance.
//
// The levels are numbered from 0 in their natural order, with −1 for none. Each
// is set against those beside it, so that a smooth trend, as with age, counts for nothing.
// Pairs within one of the groups, which may be nil, are passed over.
func (p *Profiles) Resemblance(levels, groups []int) (share float64) {
	const chance, fewestLevels = 1e-4, 3
	trios := triosOf(levels, groups)
	if len(trios) < fewestLevels {
		return 0
	}
	for _, view := range p.views {
		gaps, between := make([]float64, len(trios)), 0.0
		for l, level := range trios {
			for _, t := range level {
				far := (view.distance(t.sample, t.stranger) + view.distance(t.fellow, t.stranger)) / 2
				gaps[l] += (far - view.distance(t.sample, t.fellow)) / float64(len(level))
				between += far / float64(len(level)*len(trios))
			}
		}
		mean, sd := stat.MeanStdDev(gaps, nil)
		count := float64(len(gaps))
		if mean > 0 && (sd == 0 || (distuv.StudentsT{Sigma: 1, Nu: count - 1}).Survival(mean/sd*math.Sqrt(count)) < chance) {
			share = max(share, mean/between)
		}
	}
	return share
}

// trio is two samples of one level, and one of a level beside it.
type trio struct{ sample, fellow, stranger int }

// triosOf returns some trios for each level that has any.
func triosOf(levels, groups []int) (trios [][]trio) {
	const mostLevels, mostTrios, strangersPerPair = 200, 30, 3
	members := make([][]int, slices.Max(levels)+1)
	for i, level := range levels {
		if level >= 0 {
			members[level] = append(members[level], i)
		}
	}
	members = slices.DeleteFunc(members, func(rows []int) bool { return rows == nil })
	for l, rows := range members {
		if len(rows) < 2 || len(members) < 2 {
			continue
		}
		beside := slices.Concat(slices.Concat(members[max(l-1, 0):l]...), slices.Concat(members[l+1:min(l+2, len(members))]...))
		beside = engine.Pick(beside, spread(len(beside), mostTrios))
		var level []trio
		for step := 1; step < len(rows) && len(level) < mostTrios; step++ {
			for k := 0; k+step < len(rows) && len(level) < mostTrios; k++ {
				if a, b := rows[k], rows[k+step]; groups == nil || groups[a] != groups[b] {
					for range strangersPerPair {
						level = append(level, trio{a, b, beside[len(level)%len(beside)]})
					}
				}
			}
		}
		if level != nil {
			trios = append(trios, level)
		}
	}
	return engine.Pick(trios, spread(len(trios), mostLevels))
}
