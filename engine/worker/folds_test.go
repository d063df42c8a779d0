package worker

import (
	"context"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/simulate"
	"github.com/gpna/gpna/engine/validate"
)

func TestCancelledFoldsAreNotKept(t *testing.T) {
	study, err := simulate.Generate(t.Context(), simulate.Options{Family: engine.Linear, Samples: 100, Features: [2]int{3000, 3000}, Size: [2]int{3, 3}})
	if err != nil {
		t.Fatal(err)
	}
	design, err := engine.NewDesign(t.Context(), study.Data)
	if err != nil {
		t.Fatal(err)
	}
	loss := func(w *Worker) float64 {
		folds, err := (&Run{worker: w, ctx: t.Context()}).Folds()
		if err != nil {
			t.Fatal(err)
		}
		r, err := folds.CrossValidate(t.Context(), engine.Settings{Size: [2]int{3, 3}}, validate.Options{})
		if err != nil {
			t.Fatal(err)
		}
		return r.Combined.Pooled.Of(metrics.Loss(engine.Linear))
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	interrupted := &Worker{design: design}
	if _, err := (&Run{worker: interrupted, ctx: cancelled}).Folds(); err == nil {
		t.Fatal("cancelling gave no error")
	}
	if got, want := loss(interrupted), loss(&Worker{design: design}); got != want {
		t.Errorf("held-out loss is %v after a cancelled job, want %v", got, want)
	}
}
