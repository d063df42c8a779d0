package validate

import (
	"context"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
)

// nested runs a procedure that chooses on each split's training rows alone, and judges its model on the rest.
func (f *Folds) nested(ctx context.Context, p Procedure, o RunOptions) (*Result, error) {
	if _, err := p.Settings.Resolve(f.design.Data()); err != nil {
		return nil, err
	}
	const share = 100 // of the progress, for each split
	fits, notes := make([]*engine.Fit, len(f.Splits)), make([][]string, len(f.Splits))
	tunings := make([]*Tuning, len(f.Splits))
	leaders := make([]*recipe, len(f.Splits))
	copy(leaders, o.alongEach)
	progress := newCounter(share*len(f.Splits), o.Progress)
	err := f.each(ctx, func(k int, train *engine.Design) error {
		inner, err := f.inner(ctx, train, p.InnerFolds, p.InnerRepeats)
		if err != nil {
			return err
		}
		reported := 0
		m, err := p.Run(ctx, train, RunOptions{Folds: inner, along: leaders[k], Progress: func(own Progress) {
			done := share * own.Done / own.Total
			progress.add(done - reported)
			reported = done
		}})
		if err == nil {
			fits[k], notes[k], leaders[k] = m.Fit, inner.Notes, m.Tuning.leader
			tunings[k] = &Tuning{Teaching: m.Tuning.Teaching, lesson: m.Tuning.lesson} // without the search, which is large
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	r := f.judge(fits)
	if p.Goal.Deploys() {
		r.Teaching = f.judgeTeaching(tunings)
	} else {
		r.leaders = leaders
	}
	if notes := slices.Concat(notes...); len(notes) > 0 { // a plan has at most one note, on its number of folds
		r.warn(inTrainingSets{len(notes), len(f.Splits), caution.Text(notes[0])})
	}
	return r, nil
}
