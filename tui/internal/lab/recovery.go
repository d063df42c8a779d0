package lab

import (
	"context"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/baseline"
)

// The map of recovery: its columns are numbers of samples, and its rows numbers of true features.
const (
	RecoveryFeatures = 64
	RecoveryColumns  = 10
	RecoveryRows     = 8
	RecoveryRuns     = 10 // in each cell
	SamplesPerColumn = 6
	SizePerRow       = 2
)

// Tally is the runs of one cell, and how many of them each method got exactly right.
type Tally struct{ Runs, Hard, Lasso int }

// Recovery is the map so far, by row and then by column.
type Recovery [RecoveryRows][RecoveryColumns]Tally

// Recover fills the map, one run of each cell after another, and reports it after every row.
// The problems have no noise, and both methods get the same ones. A run is exact if its s
// largest coefficients are the true features, since least squares on those then gives θ itself.
func Recover(ctx context.Context, seed uint64, method Method, rho float64, report func(Recovery)) error {
	var m Recovery
	seeds := newRandom(seed)
	for range RecoveryRuns {
		for row := range m {
			for column := range m[row] {
				p := Regression(seeds.Uint64(), SamplesPerColumn*(column+1), RecoveryFeatures, SizePerRow*(row+1), rho, 0)
				if err := m[row][column].add(ctx, p, method); err != nil {
					return err
				}
			}
			report(m)
		}
	}
	return nil
}

func (t *Tally) add(ctx context.Context, p Problem, method Method) error {
	t.Runs++
	s, samples := len(p.Truth), len(p.Y)
	if s >= samples { // any s features fit exactly, so nothing marks out the true ones
		return nil
	}
	// The engine's lasso takes two views. With Z a copy of X and c = 0, each is the ordinary lasso.
	d, err := design(ctx, engine.Outcome{Family: engine.Linear, Y: p.Y}, p.Columns, p.Columns)
	if err != nil {
		return err
	}
	exact := func(view engine.ViewFit) bool {
		return slices.Equal(Support(Hard(Dense(view, len(p.Columns)), s)), p.Truth)
	}
	settings := p.Settings(s).WithSize(engine.Z, 0)
	if method == Refined {
		settings.Solver = engine.Refined
	}
	hard, err := engine.NewFitter(d).Fit(ctx, settings, engine.Options{Search: engine.SearchQuick})
	if err != nil {
		return err
	}
	if exact(hard.Views[engine.X]) {
		t.Hard++
	}
	// The lasso may keep every feature, and so follows its path to the least penalty.
	settings = engine.Settings{
		Size: [2]int{RecoveryFeatures, RecoveryFeatures}, Agreement: engine.Fixed(0), Scale: engine.ScaleNone, NoIntercept: true,
	}
	methods := baseline.Methods()
	lasso := methods[slices.IndexFunc(methods, func(m baseline.Method) bool { return !m.Merged() })]
	soft, err := lasso.Fit(ctx, d, settings, nil)
	if err == nil && exact(soft.Views[engine.X]) {
		t.Lasso++
	}
	return err
}

// Total adds up the cells.
func (m *Recovery) Total() (total Tally) {
	for _, row := range m {
		for _, t := range row {
			total = Tally{total.Runs + t.Runs, total.Hard + t.Hard, total.Lasso + t.Lasso}
		}
	}
	return total
}

// Needs returns the fewest samples with which a method is exact in at least half of a row's runs, or 0 if there are none.
func (m *Recovery) Needs(row int, exact func(Tally) int) int {
	return SamplesPerColumn * (1 + slices.IndexFunc(m[row][:], func(t Tally) bool { return t.Runs > 0 && 2*exact(t) >= t.Runs }))
}
