package lesson

import (
	"context"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/signals"
)

// Doubt is one study whose true features each have lookalikes, and what two methods make of it.
type Doubt struct {
	// The features come in groups of GroupSize, and the first of each group is the one that matters.
	GroupSize int
	// Coefficients are GPNA's, with as many features as there are groups.
	Coefficients []float64
	// HeldOut is that fit's RMSE on new samples, and Ideal that of a fit to the true features.
	HeldOut, Ideal float64
	// Signals are at a false discovery rate of 2%.
	Signals []signals.Signal
	// FalseShare is the share of GPNA's features that are not true, over Repeats studies like this one.
	FalseShare float64
	Repeats    int
}

const signalsSeed = 11

// Signals makes the lookalikes of three true features ever more like them.
func Signals(ctx context.Context) (Sweep[Doubt], error) { return Seed(1).Signals(ctx) }

// Signals is the function of that name, on the seed's data.
func (seed Seed) Signals(ctx context.Context) (Sweep[Doubt], error) {
	const samples, groupSize, repeats, noise = 60, 4, 50, 1
	truth := []float64{1.2, -1, 0.9}
	var trueColumns []int
	for k := range truth {
		trueColumns = append(trueColumns, k*groupSize)
	}
	settings := engine.Settings{}.WithSize(engine.X, len(truth))
	ideal := settings.WithView(engine.X, engine.ViewSettings{Size: len(truth), Pinned: trueColumns})

	return sweep([]float64{0, 0.5, 0.8, 0.9, 0.95, 0.98, 0.99, 0.999}, 0, func(correlation float64) (Doubt, error) {
		// The same seed gives the same true features and outcome at every correlation.
		draw := func(s source) (*engine.Data, error) {
			causes := s.independent(len(truth))
			var columns [][]float64
			for _, column := range causes {
				columns = append(columns, column)
				for range groupSize - 1 {
					columns = append(columns, s.like(column, correlation))
				}
			}
			view, err := engine.NewMatrix(s.samples, columns)
			return engine.NewData([]*engine.Matrix{view}, engine.Outcome{Family: engine.Linear, Y: s.response(causes, truth, noise)}), err
		}
		d := Doubt{GroupSize: groupSize, Repeats: repeats}
		for repeat := range uint64(repeats) {
			data, err := draw(newSource(seed.from(signalsSeed)+repeat, samples))
			if err != nil {
				return d, err
			}
			fit, err := engine.Solve(ctx, data, settings)
			if err != nil {
				return d, err
			}
			for _, j := range fit.View(engine.X).Support() {
				if !slices.Contains(trueColumns, j) {
					d.FalseShare += 1 / float64(repeats*len(truth))
				}
			}
			if repeat > 0 {
				continue
			}
			heldOut, err := draw(newSource(seed.from(signalsSeed), heldOutSamples))
			if err != nil {
				return d, err
			}
			if err := d.examine(ctx, data, heldOut, fit, ideal); err != nil {
				return d, err
			}
		}
		return d, nil
	})
}

// examine fills in all that concerns the study on show.
func (d *Doubt) examine(ctx context.Context, data, heldOut *engine.Data, fit *engine.Fit, ideal engine.Settings) error {
	best, err := engine.Solve(ctx, data, ideal)
	if err != nil {
		return err
	}
	d.Coefficients = dense(fit.View(engine.X), data.View(engine.X).Cols())
	d.HeldOut, d.Ideal = rmse(heldOut.Outcome.Y, fit.ViewScores(heldOut)[engine.X]), rmse(heldOut.Outcome.Y, best.ViewScores(heldOut)[engine.X])
	design, err := engine.NewDesign(ctx, data)
	if err != nil {
		return err
	}
	posterior, err := signals.Sample(ctx, design, signals.Options{Seed: signalsSeed})
	if err != nil {
		return err
	}
	d.Signals = posterior.Select(0.02).Signals
	return nil
}
