package validate

import (
	"context"
	"fmt"
	"math"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/parallel"
	"github.com/gpna/gpna/engine/validate/internal/constants"
)

// Folds is a design divided by a Scheme. It keeps each fold's column means and
// scales, so make one and use it for every setting. Goroutines may share it.
type Folds struct {
	Plan
	design *engine.Design
	scheme Scheme
	// subsets has each split's training design, or is nil if they would take too
	// much memory together.
	subsets []*engine.Design
	light   bool // the jobs at hand hold few columns
}

// NewFolds divides the design's rows.
func NewFolds(ctx context.Context, design *engine.Design, scheme Scheme) (*Folds, error) {
	plan, err := scheme.Plan(design.Data(), design.Rows())
	if err != nil {
		return nil, err
	}
	f := &Folds{Plan: plan, design: design, scheme: scheme}
	if len(plan.Splits) <= f.batchSize() {
		if f.subsets, err = f.designs(ctx, plan.Splits); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// isLarge reports whether a design has so many values that its jobs should save time where they can.
func isLarge(design *engine.Design) bool {
	return float64(len(design.Rows()))*float64(countFeatures(design.Data())) > constants.LargeStudy
}

// isTall reports whether a design has so many rows that a fit's columns, or a candidate's scores, rival the data in size.
// Few of its splits are then fitted at once, and nothing is kept that can be made again.
func isTall(design *engine.Design) bool {
	return len(design.Rows())*design.Data().Outcome.Columns() > constants.TallStudy
}

func countFeatures(data *engine.Data) (count int) {
	for _, v := range engine.EachView(data.NumViews()) {
		count += data.View(v).Cols()
	}
	return count
}

// batchSize is how many training designs to hold at once.
func (f *Folds) batchSize() int {
	const budget, bytesPerColumn = 32 << 20, 16
	data := f.design.Data()
	columns := countFeatures(data) + data.Samples()
	return max(DefaultFolds, budget/(bytesPerColumn*columns))
}

func (f *Folds) designs(ctx context.Context, splits []Split) ([]*engine.Design, error) {
	rows := make([][]int, len(splits))
	for k, split := range splits {
		rows[k] = split.Train
	}
	return f.design.Subsets(ctx, rows)
}

// each runs a job on the training design of every split k, side by side. Of
// several errors it returns the first split's.
func (f *Folds) each(ctx context.Context, job func(k int, train *engine.Design) error) error {
	size := max(f.batchSize(), len(f.subsets))
	for lo := 0; lo < len(f.Splits); lo += size {
		batch, designs := f.Splits[lo:min(lo+size, len(f.Splits))], f.subsets
		if designs == nil {
			var err error
			if designs, err = f.designs(ctx, batch); err != nil {
				return err
			}
		}
		errs := make([]error, len(batch))
		if err := f.sideBySide(ctx, len(batch), func(k int) { errs[k] = job(lo+k, designs[k]) }); err != nil {
			return err
		}
		for k, err := range errs {
			if err != nil {
				return fmt.Errorf("%s: %w", batch[k].Name, err)
			}
		}
	}
	return nil
}

// sideBySide shares n long jobs between the cores. A tall design's go one at a time, or two if they are light.
func (f *Folds) sideBySide(ctx context.Context, n int, job func(k int)) error {
	lanes := n
	if isTall(f.design) && f.light {
		lanes = 2
	} else if isTall(f.design) {
		lanes = 1
	}
	return parallel.For(ctx, lanes, math.MaxInt, func(lo, hi int) {
		for lane := lo; lane < hi; lane++ {
			for k := lane; k < n && ctx.Err() == nil; k += lanes {
				job(k)
			}
		}
	})
}
