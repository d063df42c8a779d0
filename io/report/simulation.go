package report

import (
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/simulate"
)

// Simulation writes a simulated study as CSV files.
type Simulation struct{ *simulate.Result }

// simulatedDigits keeps a noiseless outcome exact to within a fit's tolerance.
const simulatedDigits = 9

func simulatedSample(row int) string { return "s" + strconv.Itoa(row+1) }

func simulatedFeature(v engine.View, column int) string {
	prefix := strings.ToLower(v.String())
	if v > engine.Z {
		prefix += "_" // its name ends in a digit
	}
	return prefix + strconv.Itoa(column+1)
}

func simulatedClass(class int) string { return "c" + strconv.Itoa(class+1) }

// WriteView writes a view with its samples in rows, and calls wrote after each.
// A sample that lacks the view has no row.
func (s Simulation) WriteView(ctx context.Context, w io.Writer, v engine.View, wrote func()) error {
	m := s.Data.View(v)
	header := []byte("sample")
	for j := range m.Cols() {
		header = append(append(header, ','), simulatedFeature(v, j)...)
	}
	if _, err := w.Write(append(header, '\n')); err != nil {
		return err
	}
	// Several rows at a time use the whole of each cache line of a column.
	lines := make([][]byte, 8)
	for first := 0; first < m.Rows() && ctx.Err() == nil; first += len(lines) {
		lines = lines[:min(len(lines), m.Rows()-first)]
		for k := range lines {
			lines[k] = append(lines[k][:0], simulatedSample(first+k)...)
		}
		for j := range m.Cols() {
			for k, value := range m.Column(j)[first:][:len(lines)] {
				lines[k] = strconv.AppendFloat(append(lines[k], ','), value, 'g', simulatedDigits, 64)
			}
		}
		for k, line := range lines {
			if s.Data.Has(v, first+k) {
				if _, err := w.Write(append(line, '\n')); err != nil {
					return err
				}
			}
			wrote()
		}
	}
	return ctx.Err()
}

// WriteOutcome writes the column y, or the columns time and event. An unknown outcome is empty.
func (s Simulation) WriteOutcome(w io.Writer) error {
	o := s.Data.Outcome
	rows := [][]string{{"sample", "y"}}
	if o.Family.IsSurvival() {
		rows[0] = []string{"sample", "time", "event"}
	}
	events := o.Strata()
	for i, y := range o.Y {
		row := []string{simulatedSample(i), csvNumber(y)}
		if o.Family.IsSurvival() {
			row = append(row, fmt.Sprint(events[i]))
		}
		if o.Columns() > 1 {
			row[1] = simulatedClass(int(y))
		}
		if !o.Known(i) {
			clear(row[1:])
		}
		rows = append(rows, row)
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// WriteTruth writes the true features and their coefficients. With several
// classes a feature has a row for each, named in a further column.
func (s Simulation) WriteTruth(w io.Writer) error {
	rows, classes := [][]string{{"view", "feature", "index", "coefficient"}}, s.Data.Outcome.Columns()
	if classes > 1 {
		rows[0] = append(rows[0], "class")
	}
	for _, v := range engine.EachView(s.Data.NumViews()) {
		truth := s.TruthOf(v)
		for k, j := range truth.Columns {
			for class := range classes {
				row := []string{v.String(), simulatedFeature(v, j), strconv.Itoa(j + 1), csvNumber(truth.Values[class*len(truth.Columns)+k]), simulatedClass(class)}
				rows = append(rows, row[:len(rows[0])])
			}
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}
