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
)

// Apply transforms a view's columns in place. ids names their rows.
func (t Transform) Apply(f *View, ids []string) error {
	if t == "" {
		return nil
	}
	if t != Log2 && t != LogCPM {
		return fmt.Errorf("unknown transform %q; choose %s or %s", t, Log2, LogCPM)
	}
	if err := f.Widen(); err != nil {
		return err
	}
	scales := make([]float64, len(ids))
	for j, column := range f.Columns {
		for i, x := range column {
			if x < 0 {
				return fmt.Errorf("%s: %s is %g for sample %s, but %s is for counts, which cannot be negative; if the values are logs already, leave out %s",
					f.Sheet.Path, f.Variables[j].Name, x, ids[i], t, sheet.Role(f.View).Flag("transform", ""))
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
