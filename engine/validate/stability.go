package validate

import (
	"cmp"
	"context"
	"fmt"

	"github.com/gpna/gpna/engine"
)

// defaultSubsamples gives a frequency a standard error of at most 7 points.
const defaultSubsamples = 50

// StabilityOptions adjust MeasureStability. The zero value is the default.
type StabilityOptions struct {
	Subsamples int // 0 means 50
	Seed       uint64
	Groups     []string // as in Scheme
	Progress   func(Progress)
}

// Stability is how often each feature is selected from half of the samples.
type Stability struct {
	Settings   engine.Settings // resolved
	Subsamples int
	// Frequency maps each column that was ever selected to its share of the
	// subsamples. Any other column thus reads as 0.
	Frequency [2]map[int]float64
}

// MeasureStability fits the setting, from cold, to random halves of the
// design's rows. The halves are stratified, and come in complementary pairs.
func MeasureStability(ctx context.Context, design *engine.Design, s engine.Settings, o StabilityOptions) (*Stability, error) {
	s, err := s.Resolve(design.Data())
	if err != nil {
		return nil, err
	}
	halves, err := o.halves(design)
	if err != nil {
		return nil, err
	}
	supports := make([][2][]int, len(halves))
	progress := newCounter(len(halves), o.Progress)
	folds := Folds{Plan: Plan{Splits: halves}, design: design}
	err = folds.each(ctx, func(k int, half *engine.Design) error {
		fit, err := engine.NewFitter(half).Fit(ctx, s, engine.Options{Search: engine.SearchQuick})
		if err != nil {
			return err
		}
		for _, v := range engine.Views() {
			supports[k][v] = fit.Views[v].Support()
		}
		progress.add(1)
		return nil
	})
	if err != nil {
		return nil, err
	}
	stability := &Stability{Settings: s, Subsamples: len(halves)}
	for _, v := range engine.Views() {
		frequency := map[int]float64{}
		for _, support := range supports {
			for _, column := range support[v] {
				frequency[column]++
			}
		}
		for column := range frequency {
			frequency[column] /= float64(len(halves))
		}
		stability.Frequency[v] = frequency
	}
	return stability, nil
}

func (o StabilityOptions) halves(design *engine.Design) ([]Split, error) {
	count := cmp.Or(o.Subsamples, defaultSubsamples)
	if count < 1 || count > MaxRepeats {
		return nil, fmt.Errorf("the subsamples must be from 1 to %d, not %d", MaxRepeats, count)
	}
	// The stream keeps these halves apart from the folds of the same seed.
	seed := Scheme{Seed: o.Seed}.random(subsampleStream).Uint64()
	plan, err := Scheme{Folds: 2, Repeats: (count + 1) / 2, Seed: seed, Groups: o.Groups}.Plan(design.Data(), design.Rows())
	if err != nil {
		return nil, fmt.Errorf("stability needs two halves of the samples that can each be fitted: %w", err)
	}
	for k := range plan.Splits {
		plan.Splits[k].Name = fmt.Sprintf("subsample %d", k+1)
	}
	return plan.Splits[:count], nil
}
