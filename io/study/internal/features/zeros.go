package features

import (
	"math"

	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
)

// WarnOfZeros tells if the zeros of a view that has been taken probably stand
// for values that were not measured: in intensities, or far below all the rest.
func (f *View) WarnOfZeros(intensities, transformed bool) (list warning.List) {
	// Counts have ones, and a scale has few values. Logged intensities start above 8.
	const leastGap, leastDistinct = 8, 30
	zeros, cells, lowest := 0, 0, math.Inf(1)
	distinct := map[float64]bool{}
	for j := range f.Columns {
		for i := range f.rows {
			switch x := f.at(i, j); {
			case x == 0:
				zeros++
			case x < leastGap && !intensities:
				return nil
			case !math.IsNaN(x):
				if lowest = min(lowest, x); len(distinct) < leastDistinct {
					distinct[x] = true
				}
			}
		}
		cells += f.rows
	}
	if zeros > 0 && len(distinct) > 0 && (intensities || len(distinct) == leastDistinct) {
		w := warning.UnmeasuredZeros{View: f.View, Zeros: zeros, Cells: cells, Lowest: lowest}
		if !transformed && lowest > 100 {
			w.Flag = sheet.Role(f.View).Flag("transform", string(Log2))
		}
		list.Add(w)
	}
	return list
}
