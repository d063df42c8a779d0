package lesson

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/gpna/gpna/engine"
)

// Minimum is the best fit on one support, which Theorem 3.1 makes a local minimum.
type Minimum struct {
	Support   [2][]int
	Objective float64
	Alpha     float64 // the largest α for which it is α-stationary
}

// Descent is where Algorithm 1 stops with one first step size, α₀.
type Descent struct {
	Features int       // in each view
	Minima   []Minimum // every one, from the global minimum up
	Stop     int       // in Minima
	// Swaps lead from the stop to the global minimum.
	Swaps []Swap
	// Refined is the default solver's fit, started from the stop.
	Refined *engine.Fit
}

// Swap replaces one feature with another.
type Swap struct {
	View    engine.View
	Out, In int
}

const minimaSeed = 269

const (
	minimaFeatures = 6
	minimaSize     = 2
)

// Minima enumerates a small problem, and runs Algorithm 1 on it with a range of step sizes.
//
// Deprecated: the course no longer shows it.
func Minima(ctx context.Context) (Sweep[Descent], error) {
	design, err := minimaStudy().design(ctx)
	if err != nil {
		return Sweep[Descent]{}, err
	}
	fitter := engine.NewFitter(design)
	minima, err := enumerate(ctx, fitter)
	if err != nil {
		return Sweep[Descent]{}, err
	}
	return sweep([]float64{0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50}, 1, func(alpha float64) (Descent, error) {
		// Algorithm 1 fixes α₀ at 1, but a step of 1 on α₀·f is a step of α₀ on f.
		settings := minimaSettings(alpha)
		settings.Solver, settings.Tol = engine.Paper, alpha*1e-6
		stop, err := fitter.Fit(ctx, settings, engine.Options{})
		if err != nil {
			return Descent{}, err
		}
		d := Descent{Features: minimaFeatures, Minima: minima, Swaps: swaps(supportOf(stop), minima[0].Support)}
		d.Stop = slices.IndexFunc(minima, func(m Minimum) bool { return len(swaps(m.Support, supportOf(stop))) == 0 })
		d.Refined, err = fitter.Fit(ctx, minimaSettings(1), engine.Options{Start: stop})
		return d, err
	})
}

// minimaStudy has neighbouring features that are correlated, and so can stand in for each other.
func minimaStudy() study {
	const samples, neighbours, views, noise = 30, 0.7, 0.9, 0.5
	s := newSource(minimaSeed, samples)
	x := [][]float64{s.normal()}
	for len(x) < minimaFeatures {
		x = append(x, s.like(x[len(x)-1], neighbours))
	}
	var z [][]float64
	for _, column := range x {
		z = append(z, s.like(column, views))
	}
	return study{[2][][]float64{x, z}, s.response(x, []float64{0, 1, 0, 1}, noise), engine.Linear}
}

// minimaSettings pose the problem with f multiplied by factor.
func minimaSettings(factor float64) engine.Settings {
	return engine.Settings{Size: both(minimaSize), Weight: both(engine.Fixed(factor / 2)), Agreement: engine.Fixed(factor / 4)}
}

func enumerate(ctx context.Context, fitter *engine.Fitter) (minima []Minimum, err error) {
	supports := combin.Combinations(minimaFeatures, minimaSize)
	for _, x := range supports {
		for _, z := range supports {
			pinned := minimaSettings(1)
			pinned.Pinned = [2][]int{x, z}
			fit, err := fitter.Fit(ctx, pinned, engine.Options{Search: engine.SearchNone})
			if err != nil {
				return nil, err
			}
			// The certificate has to be that of the problem without pins.
			if fit, err = fitter.EvaluatePredictors(ctx, minimaSettings(1), fit.Predictors()); err != nil {
				return nil, err
			}
			minima = append(minima, Minimum{pinned.Pinned, fit.Objective, fit.Certificate.Alpha})
		}
	}
	slices.SortStableFunc(minima, func(a, b Minimum) int { return cmp.Compare(a.Objective, b.Objective) })
	return minima, nil
}

func supportOf(fit *engine.Fit) [2][]int {
	return [2][]int{fit.Views[engine.X].Support(), fit.Views[engine.Z].Support()}
}

// swaps pairs the features that only from has with those that only to has.
func swaps(from, to [2][]int) (list []Swap) {
	only := func(these, others []int) []int {
		return slices.DeleteFunc(slices.Clone(these), func(j int) bool { return slices.Contains(others, j) })
	}
	for _, v := range engine.EachView(2) {
		out, in := only(from[v], to[v]), only(to[v], from[v])
		for k := range min(len(out), len(in)) {
			list = append(list, Swap{v, out[k], in[k]})
		}
	}
	return list
}
