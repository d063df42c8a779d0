package table

import (
	"cmp"
	"math"
	"slices"
	"strconv"
)

// ValueLabel is the meaning of one code in a labelled column, as SPSS, Stata,
// SAS and R's haven keep them.
type ValueLabel struct {
	// Code is the value as Table.Text gives it.
	Code, Label string
}

// Label returns the label of a cell's value, or "" if it has none.
func (t *Table) Label(c Cell) string {
	if t.ValueLabels[c[Columns]] == nil || c[Rows] == 0 {
		return ""
	}
	return t.labelOfCode[c[Columns]][t.Text(c)]
}

// FullyLabelled tells whether column j has labels for all the values in it, so
// that they are classes. A scale with labels at only its ends holds numbers.
func (t *Table) FullyLabelled(j int) bool {
	if t.ValueLabels[j] == nil {
		return false
	}
	for i := 1; i < t.Len(Rows); i++ {
		if c := (Cell{i, j}); t.Label(c) == "" && t.Text(c) != "" {
			return false
		}
	}
	return true
}

// setValueLabels records the labels of column j. A reader leaves out those of
// codes that mean a missing value, and empties their cells.
func (t *Table) setValueLabels(j int, labels []ValueLabel) {
	var kept []ValueLabel
	byCode := map[string]string{}
	for _, l := range labels {
		if l = (ValueLabel{Clean(l.Code), Clean(l.Label)}); l.Code != "" && l.Label != "" && byCode[l.Code] == "" {
			kept, byCode[l.Code] = append(kept, l), l.Label
		}
	}
	if kept == nil {
		return
	}
	value := func(l ValueLabel) float64 {
		if x, err := strconv.ParseFloat(l.Code, 64); err == nil {
			return x
		}
		return math.Inf(1)
	}
	slices.SortFunc(kept, func(a, b ValueLabel) int {
		return cmp.Or(cmp.Compare(value(a), value(b)), cmp.Compare(a.Code, b.Code))
	})
	if t.ValueLabels == nil {
		t.ValueLabels, t.labelOfCode = map[int][]ValueLabel{}, map[int]map[string]string{}
	}
	t.ValueLabels[j], t.labelOfCode[j] = kept, byCode
}
