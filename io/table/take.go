package table

import (
	"context"
	"math"
	"runtime"
	"sync"
	"sync/atomic"
)

// Fault is the first cell of a feature that is not a number.
type Fault struct {
	Cell Cell
	Err  error
	// AllText is set if none of the feature's cells is a number.
	AllText bool
}

// Take returns features as columns of numbers, with NaN for missing values.
// Samples lie along the given axis; samples and features index their axes, and
// may be in any order. faults is keyed by position in features.
//
// The result reuses the table's memory, so afterwards only Place may be called.
func (t *Table) Take(ctx context.Context, along Axis, samples, features []int) (columns [][]float64, faults map[int]Fault, err error) {
	g := t.cells
	job := taking{table: t, along: along, samples: samples, features: features,
		columns: make([][]float64, len(features)), faults: map[int]Fault{}}
	// A stripe is the band or the panel that holds a feature.
	stripeSize, stripeCount, copier := g.height, len(g.bands), job.rowCopier
	if along == t.major {
		stripeSize, stripeCount, copier = g.width, len(g.bands[0]), job.columnCopier
	}
	stripes := make([][]int, stripeCount)
	for k, feature := range features {
		stripes[feature/stripeSize] = append(stripes[feature/stripeSize], k)
	}
	store := columnStore{length: len(samples), wanted: len(features)}
	for s, stripe := range stripes {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		for _, k := range stripe {
			job.columns[k] = store.next()
		}
		job.fill(stripe, copier)
		if along == t.major {
			for _, band := range g.bands {
				store.spare, band[s] = append(store.spare, band[s]), nil
			}
		} else {
			store.spare, g.bands[s] = append(store.spare, g.bands[s]...), nil
		}
	}
	return job.columns, job.faults, nil
}

// columnStore cuts columns from spare tiles, or from new memory.
type columnStore struct {
	length, wanted int
	spare          [][]float64
	rest           []float64
}

func (s *columnStore) next() []float64 {
	if len(s.rest) < s.length {
		// A tile is worth reusing if little of it would be left over.
		if last := len(s.spare) - 1; last >= 0 && len(s.spare[last])%s.length <= len(s.spare[last])/8 {
			s.rest, s.spare = s.spare[last], s.spare[:last]
		} else {
			s.rest, s.spare = make([]float64, s.length*max(min(tileCells/s.length, s.wanted), 1)), nil
		}
	}
	column := s.rest[:s.length:s.length]
	s.rest = s.rest[s.length:]
	s.wanted--
	return column
}

// taking is the state of one Take.
type taking struct {
	table             *Table
	along             Axis
	samples, features []int
	columns           [][]float64

	mu     sync.Mutex
	faults map[int]Fault
}

// batchSize features are copied together, so that each cache line of a tile is read once.
const batchSize = 16

// fill copies one stripe's features on all cores. Each worker makes its own copier.
func (job *taking) fill(stripe []int, copier func() func(batch []int)) {
	var taken atomic.Int64
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), (len(stripe)+batchSize-1)/batchSize) {
		workers.Go(func() {
			copyBatch := copier()
			for {
				start := int(taken.Add(batchSize)) - batchSize
				if start >= len(stripe) {
					return
				}
				batch := stripe[start:min(start+batchSize, len(stripe))]
				copyBatch(batch)
				for _, k := range batch {
					job.resolve(k)
				}
			}
		})
	}
	workers.Wait()
}

// rowCopier serves features that are rows of the grid.
func (job *taking) rowCopier() func(batch []int) {
	g := job.table.cells
	row := make([]float64, g.cols)
	return func(batch []int) {
		for _, k := range batch {
			g.row(row, job.features[k])
			column := job.columns[k]
			for i, sample := range job.samples {
				column[i] = row[sample]
			}
		}
	}
}

// columnCopier serves features that are columns of the grid, all in one panel.
func (job *taking) columnCopier() func(batch []int) {
	g := job.table.cells
	var rows [][]float64 // each sample's part of the panel
	return func(batch []int) {
		panel := job.features[batch[0]] / g.width
		if rows == nil {
			rows = make([][]float64, len(job.samples))
			for i, sample := range job.samples {
				rows[i] = g.bands[sample/g.height][panel][sample%g.height*g.width:]
			}
		}
		const block = 64 // samples, whose cache lines stay near for the whole batch
		for start := 0; start < len(rows); start += block {
			part := rows[start:min(start+block, len(rows))]
			for _, k := range batch {
				j, column := job.features[k]-panel*g.width, job.columns[k][start:start+len(part)]
				for i, row := range part {
					column[i] = row[j]
				}
			}
		}
	}
}

// resolve turns the text cells of column k into numbers.
func (job *taking) resolve(k int) {
	column := job.columns[k]
	var fault Fault
	unread := 0
	for i, cell := range column {
		if !math.IsNaN(cell) {
			continue
		}
		value, err := job.table.number(cell)
		if err != nil && fault.Err == nil {
			fault = Fault{Cell: job.along.At(job.samples[i], job.features[k]), Err: err}
		}
		if _, word := err.(wordError); word || err == nil && math.IsNaN(value) {
			unread++
		}
		column[i] = value
	}
	if fault.Err != nil {
		fault.AllText = unread == len(column)
		job.mu.Lock()
		defer job.mu.Unlock()
		job.faults[k] = fault
	}
}
