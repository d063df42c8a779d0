package reproduce

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/compare"
	"github.com/gpna/gpna/engine/simulate"
	"github.com/gpna/gpna/engine/validate"
)

// Key names one fit of an experiment. With the seed and any study's data, it
// settles the result, whatever else the plan holds.
type Key struct {
	Cell
	Repeat int    // counted from 1
	Method string // a key of compare.Methods
}

// Trial is the result of one fit.
type Trial struct {
	Key
	Training, Test compare.Errors
	Seconds        float64
	Iterations     int
	Stop           engine.Stop
}

// Hooks follow a run. Either may be nil.
type Hooks struct {
	// Starting is told of each fit, and how many of the plan's are finished.
	Starting func(key Key, done int)
	// Finished gets each new trial. Its error ends the run.
	Finished func(Trial) error
}

// Run makes the plan's fits that are not among the earlier trials, and
// summarises them all. It goes through every cell before repeating any, so a
// run cut short still covers the grid. Beside an error, it returns the summary
// of what was finished.
func (p *Plan) Run(ctx context.Context, earlier []Trial, hooks Hooks) (*Summary, error) {
	finished := map[Key]Trial{}
	for _, trial := range earlier {
		finished[trial.Key] = trial
	}
	err := p.complete(ctx, finished, hooks)
	return p.summarise(finished), err
}

func (p *Plan) complete(ctx context.Context, finished map[Key]Trial, hooks Hooks) error {
	done := p.summarise(finished).Done
	var current *instance
	for repeat := 1; repeat <= p.Repeats; repeat++ {
		for _, cell := range p.Cells {
			for _, m := range p.Methods {
				key := Key{cell, repeat, m.Key}
				if _, ok := finished[key]; ok {
					continue
				}
				if hooks.Starting != nil {
					hooks.Starting(key, done)
				}
				var err error
				if current, err = p.instance(ctx, key, current); err != nil {
					return err
				}
				trial, err := current.try(ctx, m, p.settings(cell))
				if err != nil {
					return fmt.Errorf("%s at %s: %w", m.Name, p.Label(cell), err)
				}
				trial.Key = key
				finished[key], done = trial, done+1
				if hooks.Finished != nil {
					if err := hooks.Finished(trial); err != nil {
						return err
					}
				}
			}
		}
	}
	return nil
}

// instance is the data of one repetition.
type instance struct {
	// recipe is the simulation. For a real study it holds only the split's seed.
	recipe   simulate.Options
	training *engine.Design
	test     *engine.Data
	testRows []int // nil for all
}

// instance returns a key's data, which may be the previous key's. Cells that
// differ only in how they are fitted share their data, so that they compare in pairs.
func (p *Plan) instance(ctx context.Context, key Key, previous *instance) (*instance, error) {
	recipe := simulate.Options{Seed: rand.NewPCG(p.Seed, uint64(key.Repeat)).Uint64()}
	draw := p.split
	if !p.NeedsStudy() {
		recipe.Family, recipe.Rho, recipe.Size = p.Family, key.Rho, key.Size
		recipe.Samples, recipe.Features, recipe.Holdout = p.study.samples, p.study.features, p.study.test
		draw = simulated
	}
	if previous != nil && previous.recipe == recipe {
		return previous, nil
	}
	return draw(ctx, recipe)
}

func simulated(ctx context.Context, recipe simulate.Options) (*instance, error) {
	study, err := simulate.Generate(ctx, recipe)
	if err != nil {
		return nil, err
	}
	design, err := engine.NewDesign(ctx, study.Data)
	return &instance{recipe, design, study.Test, nil}, err
}

func (p *Plan) split(ctx context.Context, recipe simulate.Options) (*instance, error) {
	plan, err := validate.Scheme{TestSize: p.study.test, Seed: recipe.Seed}.Plan(p.data, nil)
	if err != nil {
		return nil, err
	}
	all, err := engine.NewDesign(ctx, p.data)
	if err != nil {
		return nil, err
	}
	training, err := all.Subsets(ctx, [][]int{plan.Splits[0].Train})
	if err != nil {
		return nil, err
	}
	return &instance{recipe, training[0], p.data, plan.Splits[0].Test}, nil
}

func (in *instance) try(ctx context.Context, m compare.Method, s engine.Settings) (Trial, error) {
	fit, err := m.Fit(ctx, in.training, s, nil)
	if err != nil {
		return Trial{}, err
	}
	return Trial{
		Training: fit.Errors(in.training.Data(), in.training.Rows()),
		Test:     fit.Errors(in.test, in.testRows),
		Seconds:  fit.Elapsed.Seconds(), Iterations: fit.Iterations, Stop: fit.Stop,
	}, nil
}
