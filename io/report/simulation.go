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
	return strings.ToLower(v.String()) + strconv.Itoa(column+1)
}

// WriteView writes a view with its samples in rows, and calls wrote after each.
func (s Simulation) WriteView(ctx context.Context, w io.Writer, v engine.View, wrote func()) error {
	m := s.Data.Views[v]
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
		for _, line := range lines {
			if _, err := w.Write(append(line, '\n')); err != nil {
				return err
			}
			wrote()
		}
	}
	return ctx.Err()
}

// WriteOutcome writes the column y, or the columns time and event.
func (s Simulation) WriteOutcome(w io.Writer) error {
	o := s.Data.Outcome
	rows := [][]string{{"sample", "y"}}
	if o.Event != nil {
		rows[0] = []string{"sample", "time", "event"}
	}
	events := o.Strata()
	for i, y := range o.Y {
		row := []string{simulatedSample(i), csvNumber(y)}
		if o.Event != nil {
			row = append(row, fmt.Sprint(events[i]))
		}
		rows = append(rows, row)
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// WriteTruth writes the true features and their coefficients.
func (s Simulation) WriteTruth(w io.Writer) error {
	rows := [][]string{{"view", "feature", "index", "coefficient"}}
	for _, v := range engine.Views() {
		for k, j := range s.Truth[v].Columns {
			rows = append(rows, []string{v.String(), simulatedFeature(v, j), strconv.Itoa(j + 1), csvNumber(s.Truth[v].Values[k])})
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}
