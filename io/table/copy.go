package table

import (
	"slices"

	"github.com/gpna/gpna/io/table/internal/memory"
)

// Copy returns a table with cells of its own, which Take may spend while t stays whole.
func (t *Table) Copy() (*Table, error) {
	cells := *t.cells
	cells.budget = memory.NewBudget(memory.Available())
	if err := cells.budget.Take(int64(cells.rows) * cells.rowBytes()); err != nil {
		return nil, err
	}
	cells.floats, cells.bytes, cells.others = cells.floats.copy(), cells.bytes.copy(), nil
	for _, band := range t.cells.others {
		rows := make([]otherCells, len(band))
		for i, others := range band {
			rows[i] = otherCells{slices.Clone(others.columns), slices.Clone(others.cells)}
		}
		cells.others = append(cells.others, rows)
	}
	copied := *t
	copied.cells, copied.texts, copied.Warnings = &cells, slices.Clip(t.texts), slices.Clip(t.Warnings)
	if t.SampleTable == nil {
		return &copied, nil
	}
	var err error
	copied.SampleTable, err = t.SampleTable.Copy()
	return &copied, err
}

func (t tiles[T]) copy() tiles[T] {
	t.bands, t.spare = slices.Clone(t.bands), nil
	for b, band := range t.bands {
		t.bands[b] = make([][]T, len(band))
		for p, tile := range band {
			t.bands[b][p] = slices.Clone(tile)
		}
	}
	return t
}
