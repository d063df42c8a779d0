package engine

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/parallel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// Lipschitz returns L_f of Propositions 2.1 and 2.2: the largest eigenvalue of
// f's Hessian in θ, over all the scaled features, with ℓ″ at its upper bound. It
// is +Inf for a family that has no such bound. It costs some tens of passes over the features.
func (f *Fitter) Lipschitz(ctx context.Context, s Settings) (float64, error) {
	s, err := s.Resolve(f.design.data)
	if err != nil {
		return 0, err
	}
	d := f.design
	bound := d.outcome.Family.mustRules().curvatureBound
	if bound == 0 {
		return math.Inf(1), nil
	}
	// The bound is the same for every column of a score, so one will do.
	used := s.usedViews()
	coupled := newCoupling(d, s, used, 1, func(weights []float64) Loss {
		curvature := floats.ScaleTo(make([]float64, len(weights)), bound, d.outcome.knownWeights(weights))
		return NewLoss(Outcome{Family: Linear, Y: make([]float64, len(weights))}, curvature)
	})
	views, starts := make([]*Scaled, len(used)), []int{0}
	for v, view := range used {
		views[v] = d.Scaled(view, s.Scale)
		starts = append(starts, starts[v]+views[v].Cols())
	}
	largest, err := largestEigenvalue(starts[len(views)], func(dst, x []float64) error {
		change, image := make([][]float64, len(views)), make([]float64, len(d.rows))
		for v, view := range views {
			change[v] = view.times(ctx, x[starts[v]:starts[v+1]])
		}
		coupled.prepare(Loss.Hessian, change)
		for v, view := range views {
			coupled.derive(Loss.Hessian, image, v, change)
			if err := view.MulTrans(ctx, dst[starts[v]:starts[v+1]], image); err != nil {
				return err
			}
		}
		return nil
	})
	return largest + s.Ridge.Value, err
}

// times returns the matrix times θ. It is cut short if the context is cancelled.
func (s *Scaled) times(ctx context.Context, theta []float64) []float64 {
	var sums [16][]float64 // a fixed number of shares, so that the cores do not change the rounding
	parallel.Each(len(sums), len(theta)*s.Rows()/len(sums), func(k int) {
		sum, column := make([]float64, s.Rows()), make([]float64, s.Rows())
		for j := k * len(theta) / len(sums); j < (k+1)*len(theta)/len(sums) && ctx.Err() == nil; j++ {
			s.Column(column, j)
			kernel.Axpy(sum, theta[j], column)
		}
		sums[k] = sum
	})
	for _, sum := range sums[1:] {
		kernel.Axpy(sums[0], 1, sum)
	}
	return sums[0]
}

// largestEigenvalue runs the Lanczos method on a symmetric matrix, until a step no longer moves the sixth digit.
func largestEigenvalue(size int, multiply func(dst, x []float64) error) (float64, error) {
	const maxSteps, digits = 100, 1e-6
	previous, current, next := make([]float64, size), make([]float64, size), make([]float64, size)
	random := rand.New(rand.NewPCG(1, 1))
	for i := range current {
		current[i] = random.NormFloat64()
	}
	tridiagonal := mat.NewSymDense(maxSteps+1, nil)
	largest, length := 0.0, vec.Norm(current)
	for k := range min(size, maxSteps) {
		floats.Scale(1/length, current)
		if err := multiply(next, current); err != nil {
			return 0, err
		}
		diagonal := kernel.Dot(next, current)
		kernel.Axpy(next, -diagonal, current)
		kernel.Axpy(next, -length, previous)
		previous, current, next, length = current, next, previous, vec.Norm(next)
		tridiagonal.SetSym(k, k, diagonal)
		tridiagonal.SetSym(k, k+1, length)

		var eigen mat.EigenSym
		if !eigen.Factorize(tridiagonal.SliceSym(0, k+1), false) {
			return math.Inf(1), nil // the products overflowed
		}
		before := largest
		largest = eigen.Values(nil)[k]
		if largest-before <= digits*largest || length <= digits*largest {
			break
		}
	}
	return largest, nil
}
