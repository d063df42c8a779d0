package validate

import (
	"cmp"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// StandIn is a feature that took another's place in some subsamples.
type StandIn struct {
	View        engine.View
	Column      int
	Correlation float64 // with the feature that it replaced
	// Frequency is the share of all the subsamples that selected it without that feature.
	Frequency float64
}

// A stand-in correlates at least this well, and is among this many at most.
const standInCorrelation, mostStandIns = 0.6, 3

// StandIns returns the correlated features that were selected where the given one
// was not, the most frequent first. They come from other views only if there is a joint
// term, as the views otherwise do not compete. together is the share of subsamples
// that selected the feature or one of these.
func (s *Stability) StandIns(v engine.View, column int) (standIns []StandIn, together float64) {
	if s.design == nil {
		return nil, s.View(v)[column]
	}
	lacking := slices.DeleteFunc(slices.Clone(s.supports), func(support [][]int) bool { return colset.Contains(support[v], column) })
	if len(lacking) == 0 {
		return nil, 1
	}
	own, other := make([]float64, len(s.design.Rows())), make([]float64, len(s.design.Rows()))
	s.design.Scaled(v, engine.ScaleStandard).Column(own, column)
	for view, frequency := range frequencies(lacking) {
		view := engine.View(view)
		if view != v && s.Settings.Joint == 0 {
			continue
		}
		scaled := s.design.Scaled(view, engine.ScaleStandard)
		for j, share := range frequency {
			// One that is selected no less often beside the feature does not replace it.
			if share <= s.View(view)[j] && len(lacking) < len(s.supports) {
				continue
			}
			scaled.Column(other, j)
			if r := kernel.Dot(own, other) / (vec.Norm(own) * vec.Norm(other)); math.Abs(r) >= standInCorrelation {
				standIns = append(standIns, StandIn{view, j, r, share * float64(len(lacking)) / float64(len(s.supports))})
			}
		}
	}
	slices.SortFunc(standIns, func(a, b StandIn) int {
		return cmp.Or(cmp.Compare(b.Frequency, a.Frequency), int(a.View-b.View), a.Column-b.Column)
	})
	standIns = standIns[:min(len(standIns), mostStandIns)]
	uncovered := slices.DeleteFunc(lacking, func(support [][]int) bool {
		return slices.ContainsFunc(standIns, func(in StandIn) bool { return colset.Contains(support[in.View], in.Column) })
	})
	return standIns, 1 - float64(len(uncovered))/float64(len(s.supports))
}
