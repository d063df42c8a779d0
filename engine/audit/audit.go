// Package audit finds the faults of a study that would make its held-out
// figures wrong: samples that are there twice, repeated samples of a subject,
// the outcome among the features, and slips in the outcome. It answers in rows
// and columns, and leaves names and words to its caller. Every answer is the
// same from run to run.
package audit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/parallel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// Profiles holds a few features of each view as ranks, which tells how alike
// two samples are whatever the features' units and skew.
type Profiles struct {
	n     int
	views []space
}

// space is features that together place each sample.
type space []profiled

// profiled is one feature of a profile.
type profiled struct {
	// ranks has mean 0 and a range of at most 1, and is 0 where the value is missing.
	ranks []float64
	// surprise is −log of the chance that two samples have the same value.
	surprise float64
}

const (
	// A view's profile has about profileCells values, within these numbers of features.
	profileCells                 = 1 << 19
	fewestProfiled, mostProfiled = 40, 200
	// Ranks are read from the quantiles of at most this many samples, a power of 2.
	rankedSamples = 128
)

// Profile takes features at even steps through each view.
func Profile(d *engine.Data) *Profiles {
	p := &Profiles{n: d.Samples()}
	wanted := min(max(profileCells/max(p.n, 1), fewestProfiled), mostProfiled)
	for _, v := range engine.EachView(d.NumViews()) {
		m := d.View(v)
		var columns [][]float64
		for _, j := range spread(m.Cols(), wanted) {
			columns = append(columns, slices.Clone(m.Column(j)))
		}
		levelFloors(columns, p.n)
		view := make(space, len(columns))
		parallel.Each(len(columns), 16*p.n, func(k int) { view[k] = profile(columns[k]) })
		p.views = append(p.views, slices.DeleteFunc(view, func(f profiled) bool { return f.ranks == nil }))
	}
	return p
}

// levelFloors gives one value to every sample's floor: a least value that several
// features share. After a log-ratio those are its zeros, and two samples with like
// totals would seem to agree in them all.
func levelFloors(columns [][]float64, n int) {
	const fewestOnFloor = 3
	floors, counts := slices.Repeat([]float64{math.Inf(1)}, n), make([]int, n)
	for _, column := range columns {
		for i, x := range column {
			if x < floors[i] {
				floors[i], counts[i] = x, 1
			} else if x == floors[i] {
				counts[i]++
			}
		}
	}
	lowest := slices.Min(floors)
	for i, count := range counts {
		for j := 0; count >= fewestOnFloor && floors[i] != lowest && j < len(columns); j++ {
			if columns[j][i] == floors[i] {
				columns[j][i] = lowest
			}
		}
	}
}

// spread returns at most count numbers at even steps through [0, n).
func spread(n, count int) []int {
	places := make([]int, min(n, count))
	for k := range places {
		places[k] = k * n / len(places)
	}
	return places
}

// profile interpolates between the mid-ranks of some samples' values. It overwrites
// the column, and is zero for a constant feature.
func profile(column []float64) profiled {
	sorted := slices.DeleteFunc(engine.Pick(column, spread(len(column), rankedSamples)), math.IsNaN)
	slices.Sort(sorted)
	var knots, ranks []float64
	var collision float64
	for lo, hi, n := 0, 0, float64(len(sorted)); lo < len(sorted); lo = hi {
		for hi < len(sorted) && sorted[hi] == sorted[lo] {
			hi++
		}
		knots, ranks = append(knots, sorted[lo]), append(ranks, float64(lo+hi)/(2*n)-0.5)
		collision += float64((hi-lo)*(hi-lo)) / (n * n)
	}
	if len(knots) < 2 {
		return profiled{}
	}
	soften(knots, ranks, sorted)
	f := profiled{column, -math.Log(collision)}
	low, high := knots[0], knots[len(knots)-1]
	var padded [rankedSamples]float64
	for k := range padded {
		padded[k] = knots[min(k, len(knots)-1)] + 0 // adding 0 turns −0 into 0
	}
	for i, x := range column {
		switch {
		case x <= low:
			f.ranks[i] = ranks[0]
		case x >= high:
			f.ranks[i] = ranks[len(ranks)-1]
		case math.IsNaN(x):
			f.ranks[i] = 0
		default:
			k := lastBelow(&padded, x)
			f.ranks[i] = ranks[k] + (ranks[k+1]-ranks[k])*(x-knots[k])/(knots[k+1]-knots[k])
		}
	}
	return f
}

// soften limits how steeply the ranks rise, to a little above the steepest of a normal
// feature, and centres them again. Otherwise noise on tied values would spread them over all their ranks.
func soften(knots, ranks, sorted []float64) {
	const steepest = 0.5 // for one SD
	slope, before := steepest/stat.StdDev(sorted, nil), slices.Clone(ranks)
	for k := 1; k < len(ranks); k++ {
		ranks[k] = ranks[k-1] + min(before[k]-before[k-1], slope*(knots[k]-knots[k-1]))
	}
	mean, k := 0.0, 0
	for _, x := range sorted {
		if x != knots[k] {
			k++
		}
		mean += ranks[k] / float64(len(sorted))
	}
	floats.AddConst(-mean, ranks)
}

// lastBelow is a binary search with no branch on the data, which would be foreseen half the time.
func lastBelow(sorted *[rankedSamples]float64, x float64) (k int) {
	for step := rankedSamples / 2; step > 0; step /= 2 {
		k += step * int(math.Float64bits(sorted[k+step]-x)>>63)
	}
	return k
}

// rows returns each sample's ranks side by side.
func (s space) rows(n int) [][]float64 {
	const block = 64 // of samples, so that both sides stay in the cache
	rows := vec.Blocks(n, len(s))
	for lo := 0; lo < n; lo += block {
		for j, f := range s {
			for i := lo; i < min(lo+block, n); i++ {
				rows[i][j] = f.ranks[i]
			}
		}
	}
	return rows
}

// distance is the squared distance between two samples.
func (s space) distance(a, b int) (sum float64) {
	for _, f := range s {
		gap := f.ranks[a] - f.ranks[b]
		sum += gap * gap
	}
	return sum
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// knownRows lists the samples that have an outcome.
func knownRows(o engine.Outcome) (rows []int) {
	for i := range o.Y {
		if o.Known(i) {
			rows = append(rows, i)
		}
	}
	return rows
}
