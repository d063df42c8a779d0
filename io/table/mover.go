package table

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// mover moves features out of tiles, a stripe at a time. A stripe is the panel, or the few bands, that hold a feature.
type mover[T float64 | int8] struct {
	*taking
	from *tiles[T]
	to   [][]T
	// finish is called with each feature once it has been copied.
	finish func(k int)
	// inPlace is set if the features are left in the tiles.
	inPlace bool
}

func (m *mover[T]) move(ctx context.Context) error {
	g, byPanel := m.from, m.along == m.table.major
	if byPanel {
		if err := m.cutIntoPanels(ctx); err != nil {
			return err
		}
	}
	together := max(1, panelsWide/len(g.bands[0])) // bands
	stripeSize, stripeCount, copier := together*g.height, (len(g.bands)+together-1)/together, m.rowCopier
	if byPanel {
		stripeSize, stripeCount, copier = g.width, len(g.bands[0]), m.columnCopier
	}
	m.inPlace = !byPanel && m.takesMostOfWholeRows()
	stripes := make([][]int, stripeCount)
	for k, feature := range m.features {
		stripe := &stripes[feature/stripeSize]
		if *stripe == nil {
			*stripe = make([]int, 0, min(stripeSize, len(m.features)))
		}
		*stripe = append(*stripe, k)
	}
	store, copyBatch := columnStore[T]{length: len(m.samples), wanted: len(m.features)}, copier()
	for s, stripe := range stripes {
		if err := ctx.Err(); err != nil {
			return err
		}
		for _, k := range stripe {
			if !m.inPlace {
				m.to[k] = store.next()
			}
		}
		if m.fill(stripe, copyBatch); m.err != nil {
			return m.err
		}
		if byPanel {
			for _, band := range g.bands {
				store.spare, band[s] = append(store.spare, band[s]), nil
			}
			continue
		}
		for b := s * together; b < min((s+1)*together, len(g.bands)); b++ {
			store.spare, g.bands[b] = append(store.spare, g.bands[b]...), nil
		}
	}
	return nil
}

// takesMostOfWholeRows tells whether each feature can stay in its own row, with little memory left idle.
func (m *mover[T]) takesMostOfWholeRows() bool {
	cells := m.table.cells
	for k := 1; k < len(m.features); k++ {
		if m.features[k] <= m.features[k-1] { // one might be wanted twice
			return false
		}
	}
	return m.from.width == cells.cols && len(m.samples) <= cells.cols && 16*len(m.samples)*len(m.features) >= 15*cells.rows*cells.cols
}

// cutIntoPanels gives a tall table the tiles of any other, reusing those that it has finished with.
func (m *mover[T]) cutIntoPanels(ctx context.Context) error {
	old, rows, cols := m.from, m.table.cells.rows, m.table.cells.cols
	shape := newGrid(cols, rows).floats
	if shape.width >= old.width {
		return nil
	}
	cut := tiles[T]{height: shape.height, width: shape.width, large: old.large}
	for first, done := 0, 0; first < rows; first += cut.height {
		if err := ctx.Err(); err != nil {
			return err
		}
		band := make([]int, min(cut.height, rows-first))
		for k := range band {
			band[k] = first + k
		}
		cut.grow(first+len(band), cols)
		m.fill(band, func(batch []int) {
			for _, i := range batch {
				cut.setRow(i, old.part(i, 0))
			}
		})
		for ; (done+1)*old.height <= first+len(band); done++ {
			cut.spare, old.bands[done] = append(cut.spare, old.bands[done][0]), nil
		}
	}
	cut.spare = nil
	*old = cut
	return nil
}

// columnStore cuts columns from spare tiles, or from new memory.
type columnStore[T float64 | int8] struct {
	length, wanted int
	spare          [][]T
	rest           []T
}

func (s *columnStore[T]) next() []T {
	if len(s.rest) < s.length {
		// A tile is worth reusing if little of it would be left over.
		if last := len(s.spare) - 1; last >= 0 && len(s.spare[last])%s.length <= len(s.spare[last])/8 {
			s.rest, s.spare = s.spare[last], s.spare[:last]
		} else {
			s.rest, s.spare = newTile[T](s.length*max(min(tileCells/s.length, s.wanted), 1), true), nil
		}
	}
	column := s.rest[:s.length:s.length]
	s.rest = s.rest[s.length:]
	s.wanted--
	return column
}

// batchSize features are copied together, so that each cache line of a tile is read once.
const batchSize = 64

// fill copies one stripe's features on all cores.
func (m *mover[T]) fill(stripe []int, copyBatch func(batch []int)) {
	var taken atomic.Int64
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), (len(stripe)+batchSize-1)/batchSize) {
		workers.Go(func() {
			for {
				start := int(taken.Add(batchSize)) - batchSize
				if start >= len(stripe) {
					return
				}
				copyBatch(stripe[start:min(start+batchSize, len(stripe))])
			}
		})
	}
	workers.Wait()
}

// run is samples that lie side by side in one panel.
type run struct{ panel, from, to, length int }

// rowCopier serves features that are rows of the grid.
func (m *mover[T]) rowCopier() func(batch []int) {
	g := m.from
	var runs []run
	for i, sample := range m.samples {
		if i > 0 && sample == m.samples[i-1]+1 && sample%g.width > 0 {
			runs[len(runs)-1].length++
		} else {
			runs = append(runs, run{sample / g.width, sample % g.width, i, 1})
		}
	}
	return func(batch []int) {
		var original [1][]T
		for _, k := range batch {
			band, start := g.bands[m.features[k]/g.height], m.features[k]%g.height*g.width
			if m.inPlace {
				row, n := band[0][start:][:g.width], len(m.samples)
				if len(runs) == 1 {
					m.to[k] = row[runs[0].from:][:n:n]
					m.finish(k)
					continue
				}
				original[0] = append(original[0][:0], row...)
				m.to[k], band, start = row[:n:n], original[:], 0
			}
			column := m.to[k]
			for _, r := range runs {
				if r.length == 1 {
					column[r.to] = band[r.panel][start+r.from]
				} else {
					copy(column[r.to:r.to+r.length], band[r.panel][start+r.from:])
				}
			}
			m.finish(k)
		}
	}
}

// columnCopier serves features that are columns of the grid, all in one panel.
func (m *mover[T]) columnCopier() func(batch []int) {
	g := m.from
	return func(batch []int) {
		panel := m.features[batch[0]] / g.width
		const block = 64 // samples, whose cache lines stay near for the whole batch
		var rows [block][]T
		for start := 0; start < len(m.samples); start += block {
			part := rows[:min(block, len(m.samples)-start)]
			for i := range part {
				part[i] = g.part(m.samples[start+i], panel)
			}
			for _, k := range batch {
				j, column := m.features[k]-panel*g.width, m.to[k][start:start+len(part)]
				for i, row := range part {
					column[i] = row[j]
				}
			}
		}
		for _, k := range batch {
			m.finish(k)
		}
	}
}
