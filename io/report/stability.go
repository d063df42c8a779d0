package report

import (
	"fmt"
	"math"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/effects"
)

// standIn is a correlated feature that some half-samples selected in another's place.
type standIn struct {
	View        string  `json:"view"`
	Name        string  `json:"name"`
	Index       int     `json:"index"`
	Correlation float64 `json:"correlation"`
	Frequency   float64 `json:"frequency"`

	otherView bool
}

// stability is how often half-samples select a feature. Its shares are NaN if that was not measured.
type stability struct {
	share    float64
	chance   float64 // see validate.Stability.Chance
	together float64 // of the feature or any of its stand-ins
	standIns []standIn
}

var unmeasured = stability{share: math.NaN(), chance: math.NaN(), together: math.NaN()}

func (f Fit) stabilityOf(v engine.View, column int) stability {
	if f.Stability == nil {
		return unmeasured
	}
	others, together := f.Stability.StandIns(v, column)
	s := stability{share: f.Stability.View(v)[column], chance: f.Stability.Chance(v), together: together}
	for _, other := range others {
		labels := f.Study.View(other.View)
		s.standIns = append(s.standIns, standIn{labels.Name, labels.Features[other.Column], other.Column + 1, other.Correlation, other.Frequency, other.View != v})
	}
	return s
}

// standInNames are as --pin takes them.
func (s stability) standInNames() (names []string) {
	for _, other := range s.standIns {
		if other.otherView {
			other.Name = other.View + ":" + other.Name
		}
		names = append(names, other.Name)
	}
	return names
}

func stabilityColumns() []termColumn {
	return []termColumn{
		{"stability", func(t term) string {
			if t.stability.share > t.stability.chance && t.Role != effects.Pinned {
				return "*" + percent(t.stability.share)
			}
			return percent(t.stability.share)
		}},
		{"with stand-ins", func(t term) string {
			if t.stability.standIns == nil {
				return ""
			}
			return percent(t.stability.together) + " " + strings.Join(t.stability.standInNames(), ", ")
		}},
	}
}

// chanceLegend explains a view's stability columns. It is empty if there are none.
func (f Fit) chanceLegend(v engine.View) string {
	if f.Stability == nil || math.IsNaN(f.Stability.Chance(v)) {
		return ""
	}
	return fmt.Sprintf("* is above chance: 19 in 20 shuffled outcomes keep the top feature within %s.", percent(f.Stability.Chance(v)))
}
