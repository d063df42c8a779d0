package table

import (
	"bytes"
	"maps"
	"math"
	"slices"
	"strings"
)

// isDirective tells a line of QIIME 2's metadata that says how to read the columns.
func isDirective(line []byte) bool {
	return bytes.HasPrefix(bytes.TrimPrefix(line, []byte(`"`)), []byte("#q2:"))
}

// readDirectives takes the directives under a header, and returns the columns that they call categorical.
func (h *head) readDirectives() (categorical []int) {
	for ; len(h.records) > 0 && isDirective(h.bytes(h.records[0])); h.skip(1) {
		fields := h.reader.dialect.split(h.bytes(h.records[0]), maxEntries)
		for j, field := range fields {
			if fields[0] == "#q2:types" && strings.EqualFold(field, "categorical") {
				categorical = append(categorical, j)
			}
		}
	}
	return categorical
}

// makeFactor gives levels to a column of numbers. One with words is classes already.
func (t *Table) makeFactor(j int) {
	levels := map[float64]string{}
	for i := 1; i < t.Len(Rows); i++ {
		x, err := t.Number(Cell{i, j})
		if err != nil {
			return
		}
		if !math.IsNaN(x) {
			levels[x] = t.Text(Cell{i, j})
		}
	}
	if t.Levels == nil {
		t.Levels = map[int][]string{}
	}
	for _, x := range slices.Sorted(maps.Keys(levels)) {
		t.Levels[j] = append(t.Levels[j], levels[x])
	}
}
