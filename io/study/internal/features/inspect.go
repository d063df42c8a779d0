package features

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
)

// WarnOfCounts tells if a view that has been taken looks like raw counts.
func (f *View) WarnOfCounts() (list warning.List) {
	if f.looksLikeCounts() {
		list.Add(warning.RawCounts{View: f.View, Flag: sheet.Role(f.View).Flag("transform", string(LogCPM))})
	}
	return list
}

// looksLikeCounts tells whether a view is far from negative, and skewed as read
// counts are. Estimated counts need not be whole, if they are large.
func (f *View) looksLikeCounts() bool {
	const sampled, perColumn = 500, 100
	var values []float64
	whole := true
	for j := 0; j < len(f.Columns); j += len(f.Columns)/sampled + 1 {
		for i := range min(f.rows, perColumn) {
			if x := f.at(i, j); x < 0 {
				return false
			} else if !math.IsNaN(x) {
				values, whole = append(values, x), whole && x == math.Trunc(x)
			}
		}
	}
	if len(values) == 0 {
		return false
	}
	most := slices.Max(values)
	if most < 1e4 && (!whole || most < 100) {
		return false
	}
	slices.Sort(values)
	n := len(values)
	mean, median := stat.Mean(values, nil), (values[(n-1)/2]+values[n/2])/2
	return mean > 3*median || whole && mean > 1.2*median
}

// Inspect tells of made-up names, totals and samples without values.
func (f *View) Inspect(ids []string) (list warning.List) {
	if renamed := f.namesAmong(f.Sheet.Renamed); len(renamed) > 0 {
		list.Add(warning.Numbered{View: f.View, Features: renamed})
	}
	if k := slices.IndexFunc(f.Annotations, sheet.IsTotal); k >= 0 {
		list.Add(warning.TotalLeftOut{View: f.View, Name: f.Annotations[k]})
	}
	var blank []string
	for i, id := range ids {
		if !f.Lacks(i) && f.IsBlank(i) {
			blank = append(blank, id)
		}
	}
	if len(blank) > 0 {
		list.Add(warning.BlankSamples{View: f.View, Samples: blank})
	}
	return list
}

// WarnOfOverlap tells of views that select the same features of one table.
func WarnOfOverlap(views []*View) (list warning.List) {
	for k, f := range views {
		for _, earlier := range views[:k] {
			if earlier.Sheet != f.Sheet {
				continue
			}
			if shared := f.namesAmong(earlier.Names()); len(shared) > 0 {
				list.Add(warning.SharedFeatures{Views: [2]engine.View{earlier.View, f.View}, Path: f.Sheet.Path, Features: shared})
			}
		}
	}
	return list
}

func (f *View) namesAmong(names []string) []string {
	if len(names) == 0 {
		return nil
	}
	among := label.SetOf(names)
	return slices.DeleteFunc(f.Names(), func(name string) bool { return !among(name) })
}
