package features

import (
	"fmt"
	"math"

	"github.com/gpna/gpna/io/study/internal/match"
	"github.com/gpna/gpna/io/study/internal/sheet"
)

// FillBelowLimit replaces each value that is below a detection limit by half of
// the limit, if the cell states it, and otherwise by half of the feature's least
// positive value: the one in trained, or else its own. It returns those least
// values by the features' new names, and counts the cells. Call it before Take.
func (f *View) FillBelowLimit(samples []match.Sample, newName func(string) string, trained map[string]float64) (least map[string]float64, filled int, err error) {
	s, least := f.Sheet, map[string]float64{}
	for _, v := range f.Variables {
		low, negative, limits := math.NaN(), false, map[int]float64{}
		for _, sample := range samples {
			at := sample.At[f.View]
			if at < 0 {
				continue
			}
			cell := s.Along.At(at, v.Index)
			if limit, below := s.BelowLimit(cell); below {
				limits[at] = limit
			} else if x, _ := s.Number(cell); x > 0 && !(x >= low) { // Take reports any fault
				low = x
			} else if x < 0 {
				negative = true
			}
		}
		if negative && len(limits) > 0 && !f.Optional[v.Index] {
			return nil, 0, fmt.Errorf("%s: %s has negative values, as logs do, so half of its least is no stand-in for one below the detection limit; give the values before logs, and %s",
				s.Path, v.Name, sheet.Role(f.View).Flag("transform", string(Log2)))
		}
		name := newName(v.Name)
		if known, ok := trained[name]; ok {
			low = known
		}
		if !math.IsNaN(low) {
			least[name] = low
		}
		for at, limit := range limits {
			if !(limit > 0) {
				limit = low
			}
			s.SetNumber(s.Along.At(at, v.Index), limit/2)
		}
		filled += len(limits)
	}
	return least, filled, nil
}
