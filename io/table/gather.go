package table

import (
	"slices"

	"github.com/gpna/gpna/io/table/internal/memory"
)

// Gather makes a table from cells of t, which stays as it is. The new table has
// the given header and that many rows below it. from says which cell of t goes
// in each place, if any does; errors then point to that cell. A column whose
// header has a source keeps that column's levels and labels.
func (t *Table) Gather(header []string, rows int, from func(Cell) (Cell, bool)) (*Table, error) {
	if rows > maxEntries || len(header) > maxEntries {
		return nil, tooMany("rows or columns")
	}
	// The source's cells are not kept alive for the sake of errors.
	source := *t
	source.cells = nil
	g := &Table{Format: t.Format, Header: true, HeaderKnown: true, Levels: map[int][]string{}, Warnings: slices.Clone(t.Warnings),
		cells: newGrid(len(header), rows+1), major: Rows, style: t.style}
	g.origin = func(c Cell) string {
		if at, ok := from(c); ok {
			return source.Place(at)
		}
		return "an empty cell"
	}
	if err := g.cells.grow(rows+1, memory.NewBudget(memory.Available())); err != nil {
		return nil, err
	}
	pool := textPool{number: len(t.texts)}
	cells := make([]float64, len(header))
	for j, name := range header {
		cells[j] = pool.add(name)
		if at, ok := from(Cell{0, j}); ok && at[Rows] == 0 {
			if levels := t.Levels[at[Columns]]; levels != nil {
				g.Levels[j] = levels
			}
			g.setValueLabels(j, t.ValueLabels[at[Columns]])
		}
	}
	g.cells.setRow(0, cells)
	g.texts = append(slices.Clip(t.texts), pool.texts)
	for i := 1; i <= rows; i++ {
		for j := range cells {
			cells[j] = emptyCell
			if at, ok := from(Cell{i, j}); ok {
				cells[j] = t.cell(at)
			}
		}
		g.cells.setRow(i, cells)
	}
	return g, nil
}
