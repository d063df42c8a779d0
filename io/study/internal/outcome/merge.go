package outcome

import (
	"fmt"
	"slices"

	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/match"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/table"
)

// A clinical table may have a row for each of a person's treatments or forms.
// Those rows are merged: the first stands for all, and its empty cells are read
// from the others. No cell of the table changes.

// filled is a column with its test for missing values, which is slow to make.
type filled struct {
	sheet.Column
	missing func(row int) bool
}

func filledOf(columns []sheet.Column) (all []filled) {
	for _, c := range columns {
		all = append(all, filled{c, c.Missing()})
	}
	return all
}

func (c filled) cell(row int) table.Cell { return c.Sheet.Along.At(row, c.Index) }

// agreed returns the first of some rows that has a value, and the first whose value differs from that. Either may be −1.
func (c filled) agreed(rows []int) (first, other int) {
	first = -1
	for _, row := range rows {
		switch {
		case c.missing(row):
		case first < 0:
			first = row
		case label.Key(c.Text(row)) != label.Key(c.Text(first)):
			return first, row
		}
	}
	return first, -1
}

// share lets the empty cells of some rows read the value on which the others agree, and tells whether they do.
func (c filled) share(rows []int) (agree bool) {
	first, other := c.agreed(rows)
	if first < 0 || other >= 0 {
		return other < 0
	}
	if c.Sheet.StandIns == nil {
		c.Sheet.StandIns = map[table.Cell]table.Cell{}
	}
	for _, row := range rows {
		if c.missing(row) {
			c.Sheet.StandIns[c.cell(row)] = c.cell(first)
		}
	}
	return true
}

// conflict finds two rows that differ in one of some columns, or else other is −1.
// Times after the first that has a value are not used, and so may differ.
func (c Columns) conflict(columns []filled, rows []int) (column filled, first, other int) {
	timed := false
	for _, column := range columns {
		isTime := slices.Contains(c.Times, column.Column)
		first, other := column.agreed(rows)
		if other >= 0 && !(isTime && timed) {
			return column, first, other
		}
		timed = timed || isTime && first >= 0 && !isInfinite(column.Column, first)
	}
	return filled{}, -1, -1
}

// MergeRows makes one row of each sample's rows, unless they differ in a column that is in use.
func (c *Columns) MergeRows(y *sheet.Sheet, r *match.Roster) {
	groups := r.RowGroups()
	if len(groups) == 0 {
		return
	}
	var all []sheet.Column
	for _, v := range y.Variables() {
		all = append(all, c.AsUsed(y.ColumnOf(v)))
	}
	used, every, merged := filledOf(c.fitted()), filledOf(all), map[int]bool{}
	c.unsettled = map[table.Cell]bool{}
	for _, rows := range groups {
		if _, _, other := c.conflict(used, rows); other >= 0 {
			continue
		}
		for _, column := range every {
			if !column.share(rows) {
				c.unsettled[column.cell(rows[0])] = true
			}
		}
		for _, row := range rows[1:] {
			merged[row] = true
		}
	}
	if len(merged) > 0 {
		r.Samples = slices.DeleteFunc(slices.Clone(r.Samples), func(s match.Sample) bool { return merged[s.Row()] })
		r.Merged = true
		r.Rules = append(slices.Clip(r.Rules), "merging the rows of a sample in "+y.Path)
	}
}

// WithMergedRows calls use with the rows that MergeRows would leave, before the outcome is known.
func (c Columns) WithMergedRows(y *sheet.Sheet, r match.Roster, use func(rows []int)) {
	c.MergeRows(y, &r)
	use(r.Rows())
	y.StandIns = nil
}

// Lacking is Column.Missing, but true too where a sample's merged rows differ.
func (c Columns) Lacking(column sheet.Column) func(row int) bool {
	missing := column.Missing()
	return func(row int) bool { return missing(row) || c.unsettled[column.Sheet.Along.At(row, column.Index)] }
}

// CheckRepeats is the roster's, but says where the rows of a sample differ.
func (c Columns) CheckRepeats(r *match.Roster) error {
	groups := r.RowGroups()
	if len(groups) == 0 {
		return r.CheckRepeats()
	}
	used := filledOf(c.fitted())
	for _, rows := range groups {
		if column, first, other := c.conflict(used, rows); other >= 0 {
			y := column.Sheet
			return fmt.Errorf("%s lists sample %s twice, with %s as %s (%s) and as %s (%s); correct one, keep one with --subset if a column tells them apart, or choose other IDs with %s",
				y.Path, y.SampleID(y.EntryAt(first)), column.Name, table.Shorten(column.Text(first)), y.Place(column.cell(first)),
				table.Shorten(column.Text(other)), y.Place(column.cell(other)), y.Flag("id", ""))
		}
	}
	return r.CheckRepeats()
}
