package validate

import (
	"slices"
	"strconv"

	"github.com/gpna/gpna/engine"
)

// space is the values that tuning tries. A setting that was given by hand has
// only that value.
type space struct {
	base       engine.Settings // resolved, with a and b set by hand
	sizes      [2][]int        // ascending
	ridges     []float64       // descending
	agreements []float64       // ascending
	// faintRidge is tried if the least of several ridges does best.
	faintRidge float64
}

// The ladders of c and λ are in units of a view's own curvature, so that they
// mean the same for every outcome. A ridge of 1 halves a lone coefficient.
var (
	sizeLadder      = []int{1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 70, 100, 150, 200, 300, 500}
	ridgeLadder     = []float64{3, 1, 0.3, 0.03}
	agreementLadder = []float64{0, 0.03, 0.1, 0.3, 1, 3}
)

const (
	faintRidge = 0.001
	// usualRungs of the size ladder are always climbed, and the rest only while they help.
	usualRungs = 10
)

func newSpace(base engine.Settings, design *engine.Design) (space, error) {
	data, rows := design.Data(), design.Rows()
	resolved, err := base.Resolve(data)
	if err != nil {
		return space{}, err
	}
	s := space{base: resolved}
	for _, v := range engine.Views() {
		// The paper's a and b follow the sizes, which would tie the views together.
		// The blend weighs them instead.
		if !base.Weight[v].Manual {
			s.base.Weight[v] = engine.Fixed(0.5)
		}
		s.sizes[v] = []int{base.Size[v]}
		if base.Size[v] == 0 {
			s.sizes[v] = sizesBetween(len(resolved.Pinned[v]), data.Views[v].Cols()-len(resolved.Excluded[v]), len(rows))
		}
	}
	unit := curvature(data, rows, !resolved.NoIntercept) * (s.base.Weight[engine.X].Value + s.base.Weight[engine.Z].Value) / 2
	s.ridges, s.agreements = ladder(base.Ridge, ridgeLadder, unit), ladder(base.Agreement, agreementLadder, unit)
	s.faintRidge = rounded(faintRidge * unit)
	return s, nil
}

// sizesBetween climbs the ladder from the pinned features to as many as the
// view has or the samples can support.
func sizesBetween(pinned, features, samples int) []int {
	sizes := []int{max(pinned, 1)}
	for rung, size := range sizeLadder {
		if rung < usualRungs || size <= samples/2 {
			sizes = append(sizes, max(min(pinned+size, features), 1))
		}
	}
	return slices.Compact(sizes)
}

func ladder(given engine.Param, rungs []float64, unit float64) (values []float64) {
	if given.Manual {
		return []float64{given.Value}
	}
	for _, rung := range rungs {
		values = append(values, rounded(rung*unit))
	}
	return values
}

// rounded keeps two digits, so that a chosen value can be typed exactly.
func rounded(value float64) float64 {
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'e', 1, 64), 64) // it parses what it has formatted
	return value
}

func (s space) settings(size [2]int, agreement, ridge float64) engine.Settings {
	settings := s.base
	settings.Size, settings.Agreement, settings.Ridge = size, engine.Fixed(agreement), engine.Fixed(ridge)
	return settings
}

// rungs is the number of steps from the smallest sizes to the largest.
func (s space) rungs() int { return max(len(s.sizes[engine.X]), len(s.sizes[engine.Z])) }

// diagonal is both views' sizes at a rung. A view stays at its last size.
func (s space) diagonal(rung int) (size [2]int) {
	for v, sizes := range s.sizes {
		size[v] = sizes[min(rung, len(sizes)-1)]
	}
	return size
}

// place is the rung of each view's size.
func (s space) place(size [2]int) (rungs [2]int) {
	for v, sizes := range s.sizes {
		rungs[v] = slices.Index(sizes, size[v])
	}
	return rungs
}

// separable reports whether the first c is 0. Each view's fit then owes nothing
// to the other's, so one path of sizes serves for every pair of them.
func (s space) separable() bool { return s.agreements[0] == 0 }
