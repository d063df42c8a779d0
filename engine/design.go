package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// Design is data prepared for fitting on some of its rows. A fold or a resample
// is a Design with its own means and scales, and shares the matrices. It is
// immutable, so goroutines may share it.
type Design struct {
	data    *Data
	batches *batches // nil if the data has none
	rows    []int
	whole   bool      // rows is every sample once, in order
	outcome Outcome   // of rows
	weights []float64 // of rows, with mean 1
	// sampleWeights holds the same weights by sample, with 0 for one that is held out.
	sampleWeights []float64

	views      []moments
	covariates moments
	sketches   []sketch // nil for a small view
	minMax     []func() *Scaled
}

// NewDesign checks the data and prepares all its rows, in one pass over the features.
func NewDesign(ctx context.Context, data *Data) (*Design, error) {
	if err := data.Check(); err != nil {
		return nil, err
	}
	d, err := designOn(ctx, data, colset.Sequence(data.Samples()), nil)
	if err != nil {
		return nil, err
	}
	d.sketches = make([]sketch, len(d.views))
	for v := range View(len(d.views)) {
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
		subset, err := designOn(ctx, d.data, rows[k], d.batches)
		if err != nil {
			return nil, fmt.Errorf("training set %d: %w", k+1, err)
		}
		subset.sketches, subsets[k] = d.sketches, subset
		if d.batches != nil { // its correction is its own, so the sketches do not hold
			subset.sketches = make([]sketch, len(d.views))
		}
	}
	if err := measureSubsets(ctx, subsets); err != nil {
		return nil, err
	}
	return subsets, nil
}

// designOn sets up all but the moments, for which it only makes room.
func designOn(ctx context.Context, data *Data, rows []int, outer *batches) (*Design, error) {
	n := data.Samples()
	if k := slices.IndexFunc(rows, func(i int) bool { return i < 0 || i >= n }); k >= 0 {
		return nil, fmt.Errorf("there is no row %d among %d samples", rows[k], n)
	}
	weightless := slices.ContainsFunc(rows, data.weightless)
	rows = data.usable(rows)
	if len(rows) < 2 {
		return nil, errors.New("a fit needs at least 2 samples with a weight above 0")
	}
	d := &Design{data: data, rows: rows, outcome: data.Outcome.Subset(rows), weights: vec.Ones(len(rows))}
	d.whole = slices.Equal(rows, colset.Sequence(n))
	if err := d.outcome.Check(); err != nil {
		if weightless {
			err = fmt.Errorf("without the samples of weight 0, %w: check the weights", err)
		}
		return nil, err
	}
	var err error
	if d.batches, err = learnBatches(ctx, data, rows, outer); err != nil {
		return nil, err
	}
	d.data = d.batches.apply(data)
	if data.Weights != nil {
		mean := kernel.Dot(Pick(data.Weights, rows), d.weights) / float64(len(rows))
		for k, i := range rows {
			d.weights[k] = data.Weights[i] / mean
		}
	}
	d.sampleWeights = d.scatter(d.weights).values
	d.covariates = newMoments(data.Covariates, d.sampleWeights, float64(len(rows)))
	for _, v := range EachView(data.NumViews()) {
		present := scattered{d.sampleWeights, float64(len(rows))}
		if int(v) < len(data.Absent) && data.Absent[v] != nil {
			present = d.scatter(d.weightsWith(v))
		}
		d.views = append(d.views, newMoments(d.data.View(v), present.values, present.sum))
		d.minMax = append(d.minMax, sync.OnceValue(func() *Scaled { return d.scaleToRange(v) }))
	}
	return d, nil
}

// weightsWith returns the weights of the training rows, with 0 for those that lack
// any of the given views. The caller must not change them.
func (d *Design) weightsWith(views ...View) []float64 {
	if d.data.Absent == nil {
		return d.weights
	}
	weights := slices.Clone(d.weights)
	for k, i := range d.rows {
		if slices.ContainsFunc(views, func(v View) bool { return !d.data.Has(v, i) }) {
			weights[k] = 0
		}
	}
	return weights
}

// Data returns the data, held-out rows included, with any batches corrected as the training rows show them.
func (d *Design) Data() *Data { return d.data }

// Rows returns the training rows, less any of weight 0 or that enter no term of f.
// The caller must not change them.
func (d *Design) Rows() []int { return d.rows }

// Moments returns a feature's weighted mean and standard deviation over the
// training rows that have its view, once its gaps are filled. A constant or empty feature has sd 0.
func (d *Design) Moments(v View, column int) (mean, sd float64) {
	return d.views[v].mean[column], d.views[v].sd[column]
}

// scattered is a vector over the training rows, laid out by sample so that it
// can meet a column where that lies.
type scattered struct {
	values []float64
	sum    float64
}

// scatter may share byRow's memory.
func (d *Design) scatter(byRow []float64) scattered { return d.scatterInto(new([]float64), byRow) }

// scatterInto reuses a buffer, which may be nil at first.
func (d *Design) scatterInto(buffer *[]float64, byRow []float64) scattered {
	byRow = byRow[:len(d.rows)]
	s := scattered{values: byRow}
	for _, value := range byRow {
		s.sum += value
	}
	if !d.whole {
		*buffer = append((*buffer)[:0], make([]float64, d.data.Samples())...)
		s.values = *buffer
		for k, i := range d.rows {
			s.values[i] += byRow[k]
		}
	}
	return s
}
