package lesson

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine"
)

func computed[T any](t *testing.T, compute func(context.Context) (Sweep[T], error)) Sweep[T] {
	t.Helper()
	s, err := compute(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if s.Start < 0 || !slices.IsSorted(s.Values) {
		t.Fatalf("the slider starts at position %d of %v", s.Start, s.Values)
	}
	return s
}

func nonzero(values []float64) (columns []int) {
	for j, value := range values {
		if value != 0 {
			columns = append(columns, j)
		}
	}
	return columns
}

func TestProjectionIsNearestAndTiesOnlyAtTwo(t *testing.T) {
	s := computed(t, Projection)
	for size, p := range s.At {
		nearest := math.Inf(1)
		for subset := range 1 << len(p.Vector) {
			dropped := slices.Clone(p.Vector)
			for j := range dropped {
				dropped[j] *= float64(subset >> j & 1)
			}
			if len(p.Vector)-len(nonzero(dropped)) <= size {
				nearest = min(nearest, floats.Dot(dropped, dropped))
			}
		}
		if p.Distance != nearest || len(nonzero(p.Nearest)) != size || (p.Other != nil) != (size == 2) {
			t.Errorf("at s = %d: %+v, but the nearest is at %g", size, p, nearest)
		}
	}
	tie := s.At[s.Start]
	if !slices.Equal(tie.Nearest, []float64{0, 4, 3, 0, 0}) || !slices.Equal(tie.Other, []float64{0, 4, 0, -3, 0}) || tie.Threshold != 3 {
		t.Errorf("the paper's tie comes out as %+v", tie)
	}
}

func TestSoftThresholdingShrinksAndHardDoesNot(t *testing.T) {
	s := computed(t, Shrinkage)
	at := s.At[s.Start]
	truth := nonzero(at.Truth)
	if len(truth) != 4 || !slices.Equal(nonzero(at.Hard.Coefficients), truth) || !slices.Equal(nonzero(at.Soft.Coefficients), truth) {
		t.Fatalf("the two do not both find the four true features: %+v", at)
	}
	for _, j := range truth {
		if math.Abs(at.Soft.Coefficients[j]) >= math.Abs(at.Hard.Coefficients[j]) {
			t.Errorf("coefficient %d is not shrunk: %+v", j+1, at)
		}
	}
	if math.Abs(at.Hard.Size-1) > 0.05 || at.Soft.Size > 0.8 || at.Hard.HeldOut >= at.Soft.HeldOut {
		t.Errorf("hard %+v, soft %+v", at.Hard, at.Soft)
	}
	helps := false
	for k := s.Start + 1; k < len(s.At); k++ {
		soft := s.At[k].Soft
		if soft.Size < s.At[k-1].Soft.Size || len(nonzero(soft.Coefficients)) > k+1 {
			t.Errorf("at s = %d the lasso gives %+v", k+1, soft)
		}
		helps = helps || soft.HeldOut < s.At[k].Hard.HeldOut-0.05
	}
	if !helps {
		t.Error("shrinkage never helps prediction once false features enter")
	}
}

func TestGPNAIsTrappedAndOneExchangeFreesIt(t *testing.T) {
	s := computed(t, Minima)
	d := s.At[s.Start]
	if s.Values[s.Start] != 1 || len(d.Minima) != 225 || d.Stop < 1 || d.Minima[d.Stop].Alpha < 1 || len(d.Swaps) != 1 {
		t.Fatalf("GPNA stops at %d of %d, with swaps %v", d.Stop, len(d.Minima), d.Swaps)
	}
	if d.Refined.Trace[0].Kind != engine.ExchangeStep || math.Abs(d.Refined.Objective-d.Minima[0].Objective) > 1e-9 {
		t.Errorf("the refined solver goes %+v, but the optimum is %g", d.Refined.Trace, d.Minima[0].Objective)
	}
	if last := s.At[len(s.At)-1]; last.Stop != 0 || len(last.Swaps) != 0 {
		t.Errorf("the longest step stops at %d", last.Stop)
	}
	for _, m := range d.Minima[1:] {
		if m.Alpha >= d.Minima[0].Alpha {
			t.Errorf("%+v is a trap for as long a step as the optimum is", m)
		}
	}
}

// With a = b = 1/2 and c = 1/4, f on one support is a stacked least-squares problem.
func TestEnumerationMatchesLeastSquares(t *testing.T) {
	study, s := minimaStudy(), computed(t, Minima)
	n, a, c := len(study.y), math.Sqrt(0.5), math.Sqrt(0.25)
	for _, m := range s.At[0].Minima {
		stacked, target := mat.NewDense(3*n, 2*minimaSize, nil), mat.NewVecDense(3*n, nil)
		for v, columns := range m.Support {
			for k, j := range columns {
				column := study.views[v][j]
				for i, x := range column {
					x -= stat.Mean(column, nil)
					stacked.Set(v*n+i, v*minimaSize+k, a*x)
					stacked.Set(2*n+i, v*minimaSize+k, c*x*float64(1-2*v))
					target.SetVec(v*n+i, a*(study.y[i]-stat.Mean(study.y, nil)))
				}
			}
		}
		var theta, residual mat.VecDense
		if err := theta.SolveVec(stacked, target); err != nil {
			t.Fatal(err)
		}
		residual.MulVec(stacked, &theta)
		residual.SubVec(&residual, target)
		if want := mat.Dot(&residual, &residual) / float64(2*n); math.Abs(m.Objective-want) > 1e-9 {
			t.Fatalf("%+v, want f = %g", m, want)
		}
	}
}

func TestNewtonWinsAndIgnoresCorrelation(t *testing.T) {
	s := computed(t, Newton)
	for k, r := range s.At {
		for _, curve := range [][]float64{r.Plain, r.IIHT, r.GPNA} {
			if math.Abs(curve[0]-r.GPNA[0]) > 1e-12 || math.Abs(curve[len(curve)-1]) > FinishLine {
				t.Errorf("at ρ = %g a runner goes from %g to %g, so it ran another race", s.Values[k], curve[0], curve[len(curve)-1])
			}
		}
		if len(r.GPNA) > 8 || len(r.IIHT) < 4*len(r.GPNA) || len(r.Plain) <= len(r.IIHT) {
			t.Errorf("at ρ = %g: plain %d, IIHT %d, GPNA %d", s.Values[k], len(r.Plain), len(r.IIHT), len(r.GPNA))
		}
		last := r.Newton[len(r.Newton)-1]
		if before, after := r.GPNA[last-1], r.GPNA[last]; after > math.Pow(before, 1.7) {
			t.Errorf("at ρ = %g the last Newton step goes from %g to %g, which does not about double the digits", s.Values[k], before, after)
		}
	}
	first, last := s.At[0], s.At[len(s.At)-1]
	if len(last.Plain) < 4*len(first.Plain) || len(last.IIHT) <= len(first.IIHT) || len(last.GPNA) > len(first.GPNA)+1 {
		t.Error("correlation does not slow the gradient methods alone")
	}
}

func TestAgreementMovesToSharedFeaturesAtAPrice(t *testing.T) {
	s := computed(t, Agreement)
	first, last := s.At[0], s.At[len(s.At)-1]
	for want, at := range map[Source]Agreed{Own: first, Shared: last} {
		for v, coefficients := range at.Coefficients {
			chosen := nonzero(coefficients)
			if len(chosen) != 2 || at.Sources[chosen[0]] != want || at.Sources[chosen[1]] != want {
				t.Errorf("view %d has %v, want its two %s features", v+1, coefficients, want)
			}
		}
	}
	if math.Abs(first.Correlation) > 0.2 || last.Correlation < 0.95 || last.HeldOut < 1.2*first.HeldOut {
		t.Errorf("r goes from %g to %g, and the held-out error from %g to %g", first.Correlation, last.Correlation, first.HeldOut, last.HeldOut)
	}
	for k := 1; k < len(s.At); k++ {
		if floats.Distance(s.At[k].Scores[0], s.At[k].Scores[1], 2) >= floats.Distance(s.At[k-1].Scores[0], s.At[k-1].Scores[1], 2) {
			t.Errorf("the predictions do not draw together at c = %g", s.Values[k])
		}
	}
}

func TestTrainingErrorFallsWhileHeldOutErrorTurns(t *testing.T) {
	s := computed(t, Overfitting)
	var heldOut []float64
	for k, at := range s.At {
		heldOut = append(heldOut, at.HeldOut.RMSE)
		if k > 0 && at.Training.RMSE >= s.At[k-1].Training.RMSE {
			t.Errorf("the training error does not fall at s = %d", k+1)
		}
	}
	k := floats.MinIdx(heldOut)
	best, last := s.At[k], s.At[len(s.At)-1]
	if k+1 != best.TrueSize || best.Found != 2*best.TrueSize || last.HeldOut.RMSE < 1.3*best.HeldOut.RMSE {
		t.Errorf("the held-out errors are %.2f, and the best fit has %d true features", heldOut, best.Found)
	}
}

func TestALessonCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Newton(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
