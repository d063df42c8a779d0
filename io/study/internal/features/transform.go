package features

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/gpna/gpna/io/study/internal/sheet"
)

// Transform is as in package study.
type Transform string

// The transforms.
const (
	Log2   Transform = "log2"
	LogCPM Transform = "logcpm"
	CLR    Transform = "clr"
)

// Stages parts a transform into what comes before features are filtered, and what after.
func (t Transform) Stages() (before, after Transform) {
	if t == CLR {
		return "", t
	}
	return t, ""
}

// Apply transforms a view's columns in place. ids names their rows.
func (t Transform) Apply(f *View, ids []string) error {
	if t == "" {
		return nil
	}
	if t != Log2 && t != LogCPM && t != CLR {
		return fmt.Errorf("unknown transform %q; choose %s, %s or %s", t, Log2, LogCPM, CLR)
	}
	if err := f.Widen(); err != nil {
		return err
	}
	scales := make([]float64, len(ids))
	for j, column := range f.Columns {
		for i, x := range column {
			if x < 0 && f.Optional[f.Variables[j].Index] {
				column[i] = math.NaN()
			} else if x < 0 {
				return fmt.Errorf("%s: %s is %g for sample %s, but %s is for counts, which cannot be negative; if the values are logs already, leave out %s",
					f.Sheet.Path, f.Variables[j].Name, x, ids[i], t, sheet.Role(f.View).Flag("transform", ""))
			} else if x > 0 {
				scales[i] += x
			}
		}
	}
	if t == CLR {
		centreLogs(f.Columns, len(ids))
		return nil
	}
	for i, total := range scales {
		if scales[i] = 1; t == LogCPM && total > 0 {
			scales[i] = 1e6 / total
		}
	}
	var workers sync.WaitGroup
	for part := range slices.Chunk(f.Columns, len(f.Columns)/runtime.GOMAXPROCS(0)+1) {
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

// centreLogs replaces each value x by ln x − mean(ln x), with the mean over the
// sample's values. A zero counts as half of the sample's least positive value,
// so that counts, shares and percentages give one result. A sample of zeros
// has no ratios, and becomes missing.
func centreLogs(columns [][]float64, samples int) {
	least := slices.Repeat([]float64{math.Inf(1)}, samples)
	for _, column := range columns {
		for i, x := range column {
			if x > 0 {
				least[i] = min(least[i], x)
			}
		}
	}
	sums, counts := make([]float64, samples), make([]float64, samples)
	for _, column := range columns {
		for i, x := range column {
			if math.IsInf(least[i], 1) {
				column[i] = math.NaN()
			} else if !math.IsNaN(x) {
				column[i] = math.Log(max(x, least[i]/2))
				sums[i] += column[i]
				counts[i]++
			}
		}
	}
	for _, column := range columns {
		for i := range column {
			column[i] -= sums[i] / counts[i]
		}
	}
}
