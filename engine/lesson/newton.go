package lesson

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
)

// FinishLine is how near to the minimum a runner has to get.
const FinishLine = 1e-8

// Race is three methods on one problem. Each curve is f less its minimum, from
// θ = 0 until it crosses FinishLine.
type Race struct {
	Plain []float64 // iterative hard thresholding with the fixed step 1/L_f
	IIHT  []float64 // the same with a line search
	GPNA  []float64
	// Newton lists the iterations of GPNA that took a Newton step.
	Newton []int
}

const newtonSeed = 5

const (
	newtonSize = 4
	// longestRace is far more iterations than any runner needs.
	longestRace = 2000
	mostDraws   = 100
)

// Newton runs the race on a logistic regression, with the true features more and more correlated.
func Newton(ctx context.Context) (Sweep[Race], error) { return Seed(1).Newton(ctx) }

// Newton is the function of that name, on the seed's data.
func (seed Seed) Newton(ctx context.Context) (Sweep[Race], error) {
	return sweep([]float64{0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8}, 0.5, func(rho float64) (Race, error) {
		// A race means nothing if the runners end in different local minima, so such data are drawn again.
		for draw := range uint64(mostDraws) {
			if r, err := race(ctx, newtonStudy(seed.from(newtonSeed)+draw, rho)); err != nil || r.sameMinimum() {
				return r, err
			}
		}
		return Race{}, errors.New("the methods never reach the same minimum")
	})
}

func (r Race) sameMinimum() bool {
	return !slices.ContainsFunc([][]float64{r.Plain, r.IIHT, r.GPNA}, func(gaps []float64) bool {
		return math.Abs(gaps[len(gaps)-1]) > FinishLine
	})
}

func newtonStudy(seed uint64, rho float64) study {
	const samples, features = 200, 20
	s := newSource(seed, samples)
	x, common := s.independent(features), s.normal()
	truth := [newtonSize]float64{1.5, 1, 1, 0.75}
	for j := range truth {
		x[j] = s.like(common, math.Sqrt(rho))
	}
	y := s.response(x, truth[:], 0)
	for i, score := range y {
		y[i] = 0
		if s.Float64() < engine.Logistic.Mean(score) {
			y[i] = 1
		}
	}
	return study{both(x), y, engine.Logistic}
}

// race gives all three the same problem. With Z a copy of X, a = b = 1 and
// c = 0, GPNA solves it twice over, and its f is twice theirs.
func race(ctx context.Context, s study) (r Race, err error) {
	design, err := s.design(ctx)
	if err != nil {
		return r, err
	}
	settings := engine.Settings{
		Size: both(newtonSize), Weight: both(engine.Fixed(1)), Agreement: engine.Fixed(0), Ridge: engine.Fixed(0),
		NoIntercept: true, Solver: engine.Paper, Tol: 1e-7,
	}
	fitter := engine.NewFitter(design)
	fit, err := fitter.Fit(ctx, settings, engine.Options{})
	if err != nil {
		return r, err
	}
	minimum := fit.Objective / 2
	losses := []float64{fit.Initial / 2}
	for _, iteration := range fit.Trace {
		losses = append(losses, iteration.Objective/2)
	}
	r.GPNA = gaps(losses, minimum)
	for k, iteration := range fit.Trace[:len(r.GPNA)-1] {
		if iteration.Kind == engine.NewtonStep {
			r.Newton = append(r.Newton, k+1)
		}
	}

	lipschitz, err := fitter.Lipschitz(ctx, settings)
	if err != nil {
		return r, err
	}
	if losses, err = plainThresholding(ctx, design, 1/lipschitz, minimum+FinishLine); err != nil {
		return r, err
	}
	r.Plain = gaps(losses, minimum)

	// IIHT merges the views, so it gets X alone and the same number of features.
	settings.Size, losses = [2]int{newtonSize - 1, 1}, nil
	for j := range s.views[engine.Z] {
		settings.Excluded[engine.Z] = append(settings.Excluded[engine.Z], j)
	}
	_, err = fitBaseline(ctx, "IIHT", design, settings, func(loss float64) { losses = append(losses, loss) })
	r.IIHT = gaps(losses, minimum)
	return r, err
}

// plainThresholding repeats θ ← Π(θ − α∇f) on X until the mean loss reaches target, and returns each loss.
func plainThresholding(ctx context.Context, d *engine.Design, alpha, target float64) (losses []float64, err error) {
	x, loss := d.Scaled(engine.X, engine.ScaleStandard), engine.NewLoss(d.Data().Outcome, nil)
	n := float64(x.Rows())
	theta, gradient := make([]float64, x.Cols()), make([]float64, x.Cols())
	score, scratch := make([]float64, x.Rows()), make([]float64, x.Rows())
	for {
		if losses = append(losses, loss.Value(score)/n); losses[len(losses)-1] <= target || len(losses) > longestRace {
			return losses, nil
		}
		loss.Gradient(scratch, score)
		if err := x.MulTrans(ctx, gradient, scratch); err != nil {
			return nil, err
		}
		floats.AddScaled(theta, -alpha/n, gradient)
		theta = keepLargest(theta, newtonSize)
		clear(score)
		for j, value := range theta {
			if value != 0 {
				x.Column(scratch, j)
				floats.AddScaled(score, value, scratch)
			}
		}
	}
}

func gaps(losses []float64, minimum float64) []float64 {
	floats.AddConst(-minimum, losses)
	if k := slices.IndexFunc(losses, func(gap float64) bool { return gap <= FinishLine }); k >= 0 {
		return losses[:k+1]
	}
	return losses
}
