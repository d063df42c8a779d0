package validate

import (
	"slices"

	"github.com/gpna/gpna/engine"
)

// space is the values that tuning tries. A setting that was given by hand has
// only that value.
type space struct {
	base       engine.Settings // resolved, with a and b set by hand
	sizes      [2][]int        // ascending
	ridges     []float64
	agreements []float64 // ascending
}

var (
	sizeLadder      = []int{1, 2, 3, 5, 10, 20, 30, 50, 100, 200, 300, 500}
	ridgeLadder     = []float64{1, 0.1, 0.01}
	agreementLadder = []float64{0, 0.01, 0.03, 0.1, 0.3}
)

func newSpace(base engine.Settings, data *engine.Data, samples int) (space, error) {
	resolved, err := base.Resolve(data)
	if err != nil {
		return space{}, err
	}
	s := space{base: resolved, ridges: ridgeLadder, agreements: agreementLadder}
	for _, v := range engine.Views() {
		// The paper's a and b follow the sizes, which would tie the views together.
		// The blend weighs them instead.
		if !base.Weight[v].Manual {
			s.base.Weight[v] = engine.Fixed(0.5)
		}
		s.sizes[v] = []int{base.Size[v]}
		if base.Size[v] == 0 {
			s.sizes[v] = sizesBetween(len(resolved.Pinned[v]), data.Views[v].Cols()-len(resolved.Excluded[v]), samples)
		}
	}
	if base.Ridge.Manual {
		s.ridges = []float64{base.Ridge.Value}
	}
	if base.Agreement.Manual {
		s.agreements = []float64{base.Agreement.Value}
	}
	return s, nil
}

// sizesBetween climbs the ladder from the pinned features to as many as the
// view has or the samples can support.
func sizesBetween(pinned, features, samples int) []int {
	sizes := []int{max(pinned, 1)}
	for _, size := range sizeLadder {
		if size <= max(50, samples/2) {
			sizes = append(sizes, max(min(pinned+size, features), 1))
		}
	}
	return slices.Compact(sizes)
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
