package table

import (
	"context"
	"fmt"
	"slices"

	"github.com/gpna/gpna/io/table/internal/memory"
)

// callTable builds a table of small counts, with a row for each variant or gene, from a list of calls.
type callTable struct {
	*Table
	// counts is the next row. Its first cell is for the name.
	counts []int8
	pool   textPool
	budget *memory.Budget
}

func (r *Reader) newCallTable(format, heading string, samples []string, h *head) (*callTable, error) {
	cols, likelyRows := 1+len(samples), maxEntries
	if cols > maxEntries {
		return nil, tooMany("columns")
	}
	if h.reader.ended {
		likelyRows = h.reader.line + 1
	}
	c := &callTable{Table: &Table{cells: newByteGrid(cols, likelyRows), style: numberStyle{mark: '.'}, firstColumn: 1}, counts: make([]int8, cols), budget: r.budget}
	c.settleLayout(format, Columns, [2]int{1, 1})
	if err := c.cells.grow(1, r.budget); err != nil {
		return nil, err
	}
	header := make([]float64, cols)
	for j, name := range slices.Concat([]string{heading}, samples) {
		header[j] = c.pool.add(name)
	}
	return c, r.budget.Take(c.pool.bytes + c.cells.setRow(0, header))
}

// addRow stores counts under a name.
func (c *callTable) addRow(name string) error {
	if c.cells.rows >= maxEntries {
		return tooMany("variants or genes")
	}
	if err := c.cells.grow(1, c.budget); err != nil {
		return err
	}
	c.pool.bytes = 0
	c.cells.setByteRow(c.cells.rows-1, c.counts, c.pool.add(name))
	return c.budget.Take(c.pool.bytes)
}

func (c *callTable) finish() *Table {
	c.texts = [][]string{c.pool.texts}
	return c.Table
}

// eachRecord visits the rest of the text's records, except blank ones. An error gets its line's number.
func (h *head) eachRecord(ctx context.Context, d dialect, visit func(line []byte) error) error {
	err := h.settle(d)
	for ; err == nil && len(h.records) > 0; err = h.reader.next(&h.chunk, chunkSize) {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		for _, r := range h.records {
			if line := h.bytes(r); !d.isBlank(line) {
				if err := visit(line); err != nil {
					return fmt.Errorf("line %d: %w", r.line, err)
				}
			}
		}
	}
	return err
}
