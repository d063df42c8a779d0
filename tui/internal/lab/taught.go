package lab

import (
	"context"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
	sampledata "github.com/gpna/gpna/sample_data"
)

// TaughtStudy is the built-in study in which a costly view, Z, teaches a cheap one, X.
const TaughtStudy = "fibrosis"

// Teaching is that study at several values of c.
type Teaching struct {
	Cheap, Costly     string // the views' names
	Samples, Outcomes int
	// HeldOut is the cross-validated RMSE of the cheap view's score alone.
	HeldOut []float64
}

// Teach fits the TaughtStudy at each value of c. Samples without an outcome enter only through c. The seed draws the folds.
func Teach(ctx context.Context, seed uint64, agreements []float64) (t Teaching, err error) {
	sample, err := sampledata.Find(TaughtStudy)
	if err != nil {
		return t, err
	}
	st, err := sample.Load()
	if err != nil {
		return t, err
	}
	d, err := engine.NewDesign(ctx, st.Data)
	if err != nil {
		return t, err
	}
	cheap, costly := st.View(engine.X), st.View(engine.Z)
	t = Teaching{Cheap: cheap.Name, Costly: costly.Name, Samples: len(st.Samples)}
	for _, unknown := range st.Data.Outcome.Unknown {
		if !unknown {
			t.Outcomes++
		}
	}
	p := validate.Procedure{Scheme: validate.Scheme{Seed: seed}, Search: engine.SearchNone}
	p.Settings.Size = [2]int{len(cheap.Truth), len(costly.Truth)}
	// Agreement then moves the cheap view far more than its teacher.
	p.Settings.Weight = [2]engine.Param{engine.Fixed(1), engine.Fixed(10)}
	folds, err := validate.NewFolds(ctx, d, p.Scheme)
	if err != nil {
		return t, err
	}
	for _, c := range agreements {
		p.Settings.Agreement = engine.Fixed(c)
		together, err := p.Validate(ctx, d, validate.RunOptions{Folds: folds})
		if err != nil {
			return t, err
		}
		alone, err := together.Unmeasured(ctx, []engine.View{engine.Z})
		if err != nil {
			return t, err
		}
		t.HeldOut = append(t.HeldOut, alone.Combined.Pooled.Of(metrics.Loss(engine.Linear)))
	}
	return t, nil
}
