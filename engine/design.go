package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/gpna/gpna/engine/internal/kernel"
)

// Design is data prepared for fitting on some of its rows. A fold or a resample
// is a Design with its own means and scales, and shares the matrices. It is
// immutable, so goroutines may share it.
type Design struct {
	data    *Data
	rows    []int
	outcome Outcome   // of rows
	weights []float64 // of rows, with mean 1
	// sampleWeights holds the same weights by sample, with 0 for one that is held out.
	sampleWeights []float64

	views      [2]moments
	covariates moments
	sketches   [2]*sketch // nil for a small view
	minMax     [2]func() *Scaled
}

// NewDesign checks the data and prepares all its rows, in one pass over the features.
func NewDesign(ctx context.Context, data *Data) (*Design, error) {
	if err := data.Check(); err != nil {
		return nil, err
	}
	d, err := designOn(data, sequence(data.Samples()))
	if err != nil {
		return nil, err
	}
	for _, v := range Views() {
		d.sketches[v] = newSketch(d.views[v])
		if err := d.measureAll(ctx, d.views[v], d.sketches[v]); err != nil {
			return nil, fmt.Errorf("view %v: %w", v, err)
		}
	}
	if err := d.measureAll(ctx, d.covariates, nil); err != nil {
		return nil, fmt.Errorf("covariates: %w", err)
	}
	return d, nil
}

// Subsets returns a Design for each set of training rows, all from one pass
// over the features. Rows count the samples of Data from 0, and may repeat.
// Nothing in a row that a set leaves out has any effect on its fits.
func (d *Design) Subsets(ctx context.Context, rows [][]int) ([]*Design, error) {
	subsets := make([]*Design, len(rows))
	for k := range subsets {
		subset, err := designOn(d.data, rows[k])
		if err != nil {
			return nil, fmt.Errorf("training set %d: %w", k+1, err)
		}
		subset.sketches, subsets[k] = d.sketches, subset
	}
	if err := measureSubsets(ctx, subsets); err != nil {
		return nil, err
	}
	return subsets, nil
}

// designOn sets up all but the moments, for which it only makes room.
func designOn(data *Data, rows []int) (*Design, error) {
	n := data.Samples()
	if k := slices.IndexFunc(rows, func(i int) bool { return i < 0 || i >= n }); k >= 0 {
		return nil, fmt.Errorf("there is no row %d among %d samples", rows[k], n)
	}
	given := len(rows)
	rows = slices.DeleteFunc(slices.Clone(rows), func(i int) bool { return data.Weights != nil && data.Weights[i] == 0 })
	if len(rows) < 2 {
		return nil, errors.New("a fit needs at least 2 samples with a weight above 0")
	}
	d := &Design{data: data, rows: rows, outcome: data.Outcome.Subset(rows), weights: ones(len(rows))}
	if err := d.outcome.Check(); err != nil {
		if len(rows) < given {
			err = fmt.Errorf("without the samples of weight 0, %w: check the weights", err)
		}
		return nil, err
	}
	if data.Weights != nil {
		mean := kernel.Dot(Pick(data.Weights, rows), d.weights) / float64(len(rows))
		for k, i := range rows {
			d.weights[k] = data.Weights[i] / mean
		}
	}
	d.sampleWeights = d.scatter(d.weights).values
	d.covariates = newMoments(data.Covariates)
	for _, v := range Views() {
		d.views[v] = newMoments(data.Views[v])
		d.minMax[v] = sync.OnceValue(func() *Scaled { return d.scaleToRange(v) })
	}
	return d, nil
}

// Data returns the data, held-out rows included.
func (d *Design) Data() *Data { return d.data }

// Rows returns the training rows, less any of weight 0. The caller must not change them.
func (d *Design) Rows() []int { return d.rows }

// Moments returns a feature's weighted mean and standard deviation over the
// training rows, once its gaps are filled. A constant or empty feature has sd 0.
func (d *Design) Moments(v View, column int) (mean, sd float64) {
	return d.views[v].mean[column], d.views[v].sd[column]
}

// scattered is a vector over the training rows, laid out by sample so that it
// can meet a column where that lies.
type scattered struct {
	values []float64
	sum    float64
}

func (d *Design) scatter(byRow []float64) scattered {
	s := scattered{values: make([]float64, d.data.Samples())}
	for k, i := range d.rows {
		s.values[i] += byRow[k]
		s.sum += byRow[k]
	}
	return s
}

func sequence(n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return indices
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }
