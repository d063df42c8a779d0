package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/gpna/gpna/engine/compare"
	"github.com/gpna/gpna/engine/reproduce"
)

// Reproduction presents one of the paper's experiments, finished or not.
type Reproduction struct{ *reproduce.Summary }

// measure is the paper's name for the experiment's error: "CER" or "MSE".
func (r Reproduction) measure() string { return compare.PaperMeasure(r.Family) }

// Text sets our means beside the paper's figures.
func (r Reproduction) Text() string {
	text := r.Title + "\n" + paragraph(fmt.Sprintf("Data: %s.", r.Description)) + paragraph(r.extent())
	if r.Layout == reproduce.Table {
		for _, cell := range r.Cells {
			if rows := r.rowsWhere(func(row reproduce.Row) bool { return row.Cell == cell }); len(rows) > 0 {
				text += fmt.Sprintf("\n%s\n%v", r.Label(cell), r.tables(rows, func(row reproduce.Row) string { return row.Method.Name }))
			}
		}
	} else {
		for _, m := range r.Methods {
			if rows := r.rowsOf(m); len(rows) > 0 {
				text += fmt.Sprintf("\n%s\n%v", m.Name, r.tables(rows, func(row reproduce.Row) string { return r.Label(row.Cell) }))
			}
		}
	}
	text += "\n"
	for _, note := range r.notes() {
		text += paragraph(note)
	}
	return text + describeSkipped(r.Skipped)
}

func (r Reproduction) extent() string {
	text := fmt.Sprintf("Repetitions: %d (the paper averages %d). Cells: %d of %d. Seed: %d.",
		r.Repeats, reproduce.PaperRepeats, len(r.Cells), r.GridCells, r.Seed)
	if r.Done < r.Fits() {
		text += fmt.Sprintf(" Unfinished: %d of %d fits are done, and ×N gives a row's repetitions.", r.Done, r.Fits())
	}
	return text
}

func (r Reproduction) notes() []string {
	notes := []string{fmt.Sprintf("%s and CCV are by the paper's own definitions: %[1]s adds the errors of the predictor's "+
		"two halves. \"whole\" is the held-out %[1]s with the whole predictor in place of each.", r.measure())}
	if r.Layout == reproduce.Table {
		notes = append(notes, "The paper's figures are in brackets. Its times are from another machine.")
	} else {
		notes = append(notes, "The paper prints no numbers for this figure. It finds: "+r.Claim)
	}
	if !r.NeedsStudy() && slices.ContainsFunc(r.Methods, func(m compare.Method) bool { return m.Kind == compare.Merged }) {
		notes = append(notes, "Z is nearly X here, so a merged method can take both copies of a feature, "+
			"with huge effects of opposite sign. Its halves are then far worse than its whole.")
	}
	if slices.ContainsFunc(r.Rows, func(row reproduce.Row) bool { return row.Limited > 0 }) {
		notes = append(notes, "* At least one fit ran out of iterations.")
	}
	return notes
}

func (r Reproduction) rowsWhere(keep func(reproduce.Row) bool) []reproduce.Row {
	return slices.DeleteFunc(slices.Clone(r.Rows), func(row reproduce.Row) bool { return !keep(row) })
}

func (r Reproduction) rowsOf(m compare.Method) []reproduce.Row {
	return r.rowsWhere(func(row reproduce.Row) bool { return row.Method.Key == m.Key })
}

// quantity is one thing measured of a row, and the paper's figure for it, or NaN.
type quantity struct {
	title  string
	places int // of the paper's figure
	values func(reproduce.Row) (ours, printed float64)
}

// quantities returns those that the paper prints for some experiment.
func (r Reproduction) quantities() (training, ccv, test, testCCV, seconds quantity) {
	type row = reproduce.Row
	return quantity{r.measure(), 3, func(r row) (_, _ float64) { return r.Training.Paper, r.Printed.Error }},
		quantity{"CCV", 3, func(r row) (_, _ float64) { return r.Training.CCV, r.Printed.CCV }},
		quantity{"held-out " + r.measure(), 3, func(r row) (_, _ float64) { return r.Test.Paper, r.Printed.TestError }},
		quantity{"held-out CCV", 3, func(r row) (_, _ float64) { return r.Test.CCV, r.Printed.TestCCV }},
		quantity{"seconds", 1, func(r row) (_, _ float64) { return r.Seconds, r.Printed.Seconds }}
}

// of returns the quantity for each row.
func (q quantity) of(rows []reproduce.Row) (ours, printed []float64) {
	for _, row := range rows {
		value, figure := q.values(row)
		ours, printed = append(ours, value), append(printed, figure)
	}
	return ours, printed
}

// cells keeps our figures in line, whether or not the paper has one beside them.
func (q quantity) cells(rows []reproduce.Row) []string {
	ours, printed := q.of(rows)
	cells, width := make([]string, len(rows)), 0
	for k, value := range printed {
		if !math.IsNaN(value) {
			cells[k] = fmt.Sprintf(" (%.*f)", q.places, value)
		}
		width = max(width, len(cells[k]))
	}
	for k, value := range ours {
		cells[k] = fmt.Sprintf("%.3f%*s", value, width, cells[k])
	}
	return cells
}

// tables lays rows out within 80 columns, which takes two tables where the paper has held-out figures.
func (r Reproduction) tables(rows []reproduce.Row, name func(reproduce.Row) string) string {
	training, ccv, test, testCCV, seconds := r.quantities()
	whole := quantity{"whole", 3, func(r reproduce.Row) (_, _ float64) { return r.Test.PaperWhole, math.NaN() }}
	if r.NeedsStudy() {
		return r.table(rows, name, training, ccv, seconds).String() + r.table(rows, name, test, testCCV, whole).String()
	}
	test.title = "held out"
	return r.table(rows, name, training, ccv, test, whole, seconds).String()
}

func (r Reproduction) table(rows []reproduce.Row, name func(reproduce.Row) string, columns ...quantity) Table {
	table := Table{Header: []string{""}}
	for _, row := range rows {
		label := name(row)
		if row.Limited > 0 {
			label += "*"
		}
		if row.Repeats < r.Repeats {
			label += fmt.Sprintf(" ×%d", row.Repeats)
		}
		table.Add(label)
	}
	for _, q := range columns {
		table.Header = append(table.Header, q.title)
		for k, cell := range q.cells(rows) {
			table.Rows[k] = append(table.Rows[k], cell)
		}
	}
	return table
}
