package engine

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/parallel"
	"github.com/gpna/gpna/engine/internal/perview"
	"github.com/gpna/gpna/engine/internal/spread"
)

// Correction moves one feature of one batch: x becomes (x − From)·Factor + To.
type Correction struct{ From, Factor, To float64 }

// Apply keeps a missing value missing.
func (c Correction) Apply(x float64) float64 { return (x-c.From)*c.Factor + c.To }

// batches is what a Design has learned of Data.Batch, without the outcome. It gives
// each feature, in every batch, the mean of the training rows and their SD within batches.
// A batch with no training rows is measured on its own samples, and has no effect on the others.
type batches struct {
	rows  [][]int          // by batch: those it was measured on
	views [][][]Correction // by view, batch and feature
}

// groupByBatch returns the given rows of each batch.
func (d *Data) groupByBatch(rows []int) [][]int {
	groups := make([][]int, slices.Max(d.Batch)+1)
	for _, i := range rows {
		groups[d.Batch[i]] = append(groups[d.Batch[i]], i)
	}
	return groups
}

// learnBatches returns nil for data without batches. A batch that the training rows
// lack is measured on the rows that outer used for it, or with no outer on all its samples.
func learnBatches(ctx context.Context, data *Data, training []int, outer *batches) (*batches, error) {
	if data.Batch == nil {
		return nil, nil
	}
	if outer == nil {
		outer = &batches{rows: data.groupByBatch(colset.Sequence(data.Samples()))}
	}
	b := &batches{rows: data.groupByBatch(training)}
	trained := make([]bool, len(b.rows))
	for k, rows := range b.rows {
		if trained[k] = len(rows) > 0; !trained[k] {
			b.rows[k] = outer.rows[k]
		}
	}
	for _, v := range EachView(data.NumViews()) {
		corrections, err := b.learnView(ctx, data.View(v).uncorrected(), trained)
		if err != nil {
			return nil, err
		}
		b.views = append(b.views, corrections)
	}
	return b, nil
}

func (b *batches) learnView(ctx context.Context, m *Matrix, trained []bool) ([][]Correction, error) {
	corrections, ratios := make([][]Correction, len(b.rows)), make([][]spread.Ratio, len(b.rows))
	for k := range b.rows {
		corrections[k], ratios[k] = make([]Correction, m.Cols()), make([]spread.Ratio, m.Cols())
	}
	err := parallel.For(ctx, m.Cols(), 8*m.Rows(), func(lo, hi int) {
		each := make([]spread.Moments, len(b.rows))
		for j := lo; j < hi; j++ {
			m.WithColumn(j, func(column []float64) {
				for k, rows := range b.rows {
					each[k] = spread.Of(column, rows)
				}
			})
			pooled := poolWithin(each, trained)
			for k, own := range each {
				// Values that are too large stay as they are, for NewDesign to refuse.
				if own.Count > 0 && math.Abs(pooled.Mean)+pooled.SD <= MaxMagnitude {
					corrections[k][j], ratios[k][j] = Correction{From: own.Mean, To: pooled.Mean}, spread.Compare(own, pooled)
				}
			}
		}
	})
	if err != nil {
		return nil, err
	}
	for k := range corrections {
		factors, _ := spread.Shrink(ratios[k])
		for j, factor := range factors {
			corrections[k][j].Factor = 1 / factor
		}
	}
	return corrections, nil
}

// poolWithin returns the mean of the chosen batches, and their SD and kurtosis about their own means.
func poolWithin(each []spread.Moments, chosen []bool) (pooled spread.Moments) {
	var squares, freedom, fourths, varying float64
	for k, m := range each {
		if !chosen[k] || m.Count == 0 {
			continue
		}
		n := float64(m.Count)
		pooled.Count += m.Count
		pooled.Mean += (m.Mean - pooled.Mean) * (n / float64(pooled.Count))
		squares, freedom = squares+(n-1)*m.SD*m.SD, freedom+n-1
		if m.SD > 0 {
			fourths, varying = fourths+n*m.Kurtosis, varying+n
		}
	}
	if varying > 0 {
		pooled.SD, pooled.Kurtosis = math.Sqrt(squares/freedom), fourths/varying
	}
	return pooled
}

// apply returns the data with this correction in place of any other. Nothing is copied.
func (b *batches) apply(data *Data) *Data {
	if b == nil || data.Batch == nil {
		return data
	}
	corrected := *data
	corrected.Views, corrected.More = perview.Split(perview.Make(data.NumViews(), func(v View) *Matrix {
		return &Matrix{rows: data.Samples(), scratch: newScratch(data.Samples()), corrected: &correctedMatrix{data.View(v).uncorrected(), data.Batch, b.views[v]}}
	}))
	return &corrected
}

// Corrected returns data as the fit sees it: with the batch correction that its own
// training rows gave. Data without batches is returned as it is. For a fit that
// no Design made, the correction is the data's own, or else that of all its rows.
func (f *Fit) Corrected(data *Data) *Data {
	b := f.batches
	if b == nil && data.Batch != nil && data.View(X).corrected == nil {
		b, _ = learnBatches(context.Background(), data, data.usable(colset.Sequence(data.Samples())), nil) // fails only if cancelled
	}
	return b.apply(data)
}

// SetDesign gives a Fit that is being built the batch correction of its training rows.
func (f *Fit) SetDesign(d *Design) { f.batches = d.batches }

// correctedMatrix is a matrix that is corrected as it is read.
type correctedMatrix struct {
	raw         *Matrix
	batch       []int
	corrections [][]Correction // by batch and feature
}

// Correction returns what was done to feature j in one batch, which for a matrix
// that is not from Design.Data or Fit.Corrected is nothing.
func (m *Matrix) Correction(j, batch int) Correction {
	if m.corrected == nil || batch >= len(m.corrected.corrections) {
		return Correction{Factor: 1}
	}
	return m.corrected.corrections[batch][j]
}

func (m *Matrix) uncorrected() *Matrix {
	if m.corrected != nil {
		return m.corrected.raw
	}
	return m
}

// correct stores feature j of a corrected matrix in dst.
func (m *Matrix) correct(dst []float64, j int) {
	batch := m.corrected.batch
	m.corrected.raw.WithColumn(j, func(column []float64) {
		last, c := -1, Correction{}
		for i, x := range column {
			if batch[i] != last {
				last, c = batch[i], m.Correction(j, batch[i])
			}
			dst[i] = c.Apply(x)
		}
	})
}

func newScratch(rows int) *sync.Pool {
	return &sync.Pool{New: func() any { return new(make([]float64, rows)) }}
}
