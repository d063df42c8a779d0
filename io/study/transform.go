package study

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"
)

// Transform is a fixed function of a sample's values in one view. It learns
// nothing from other samples, so it may come before cross-validation.
type Transform string

// The transforms. The zero value leaves the values alone.
const (
	Log2   Transform = "log2"   // log2(1 + x)
	LogCPM Transform = "logcpm" // log2(1 + counts per million of the sample's total)
)

// apply transforms a view's columns in place. ids names their rows.
func (t Transform) apply(f *features, ids []string) error {
	if t == "" {
		return nil
	}
	if t != Log2 && t != LogCPM {
		return fmt.Errorf("unknown transform %q; choose %s or %s", t, Log2, LogCPM)
	}
	scales := make([]float64, len(ids))
	for j, column := range f.columns {
		for i, x := range column {
			if x < 0 {
				return fmt.Errorf("%s: %s is %g for sample %s, but %s is for counts, which cannot be negative; if the values are logs already, leave out --%s-transform",
					f.sheet.path, f.variables[j].name, x, ids[i], t, role(f.view).prefix())
			} else if x > 0 {
				scales[i] += x
			}
		}
	}
	for i, total := range scales {
		if scales[i] = 1; t == LogCPM && total > 0 {
			scales[i] = 1e6 / total
		}
	}
	var workers sync.WaitGroup
	for part := range slices.Chunk(f.columns, len(f.columns)/runtime.GOMAXPROCS(0)+1) {
		workers.Go(func() {
			for _, column := range part {
				for i, x := range column {
					column[i] = math.Log2(1 + x*scales[i])
				}
			}
		})
	}
	workers.Wait()
	return nil
}

// looksLikeCounts tells whether a view is far from negative, and skewed as read
// counts are. Estimated counts need not be whole, if they are large.
func looksLikeCounts(columns [][]float64) bool {
	const sampled, perColumn = 500, 100
	var values []float64
	whole := true
	for j := 0; j < len(columns); j += len(columns)/sampled + 1 {
		for _, x := range columns[j][:min(len(columns[j]), perColumn)] {
			if x < 0 {
				return false
			} else if !math.IsNaN(x) {
				values, whole = append(values, x), whole && x == math.Trunc(x)
			}
		}
	}
	if len(values) == 0 {
		return false
	}
	spread := spreadOf(values)
	return whole && spread.Max >= 100 && spread.Mean > 1.2*spread.Median || spread.Max >= 1e4 && spread.Mean > 3*spread.Median
}
