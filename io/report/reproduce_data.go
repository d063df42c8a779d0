package report

import (
	"encoding/csv"
	"io"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/compare"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/reproduce"
)

// figures is every number of a row, named as in the CSV and JSON.
func (r Reproduction) figures(row reproduce.Row) metrics.Values {
	s, e := row.Size, strings.ToLower(r.measure())
	a, b, c := row.Weights()
	values := metrics.Values{keyed("s1", float64(s[engine.X])), keyed("s2", float64(s[engine.Z])), keyed("a", a), keyed("b", b), keyed("c", c)}
	if !r.NeedsStudy() {
		values = append(values, keyed("rho", row.Rho))
	}
	loss := metrics.Loss(r.Family).Key
	part := func(prefix string, ours compare.Errors, se, printed, printedCCV float64) metrics.Values {
		return metrics.Values{
			keyed(prefix+e, ours.Paper), keyed(prefix+e+"_se", se), keyed("paper_"+prefix+e, printed),
			keyed(prefix+"ccv", ours.CCV), keyed("paper_"+prefix+"ccv", printedCCV),
			keyed(prefix+e+"_whole", ours.PaperWhole), keyed(prefix+loss, ours.Whole),
		}
	}
	return slices.Concat(values,
		metrics.Values{keyed("repeats", float64(row.Repeats))},
		part("", row.Training, row.TrainingSE, row.Printed.Error, row.Printed.CCV),
		part("held_out_", row.Test, row.TestSE, row.Printed.TestError, row.Printed.TestCCV),
		metrics.Values{
			keyed("seconds", row.Seconds), keyed("paper_seconds", row.Printed.Seconds),
			keyed("iterations", row.Iterations), keyed("out_of_iterations", float64(row.Limited)),
		})
}

// WriteCSV writes a line for each method in each cell.
func (r Reproduction) WriteCSV(w io.Writer) error {
	records := [][]string{{"method"}}
	for _, value := range r.figures(reproduce.Row{}) {
		records[0] = append(records[0], value.Key)
	}
	for _, row := range r.Rows {
		record := []string{row.Method.Name}
		for _, value := range r.figures(row) {
			record = append(record, csvNumber(value.Value))
		}
		records = append(records, record)
	}
	return csv.NewWriter(w).WriteAll(records)
}

// JSON returns the results for WriteJSON.
func (r Reproduction) JSON() any {
	type rowJSON struct {
		Method  string         `json:"method"`
		Figures metrics.Values `json:"figures"`
	}
	rows := make([]rowJSON, len(r.Rows))
	for k, row := range r.Rows {
		rows[k] = rowJSON{row.Method.Name, r.figures(row)}
	}
	return struct {
		Name     string    `json:"name"`
		Title    string    `json:"title"`
		Data     string    `json:"data"`
		Claim    string    `json:"claim,omitempty"`
		Seed     uint64    `json:"seed"`
		Repeats  int       `json:"repeats"`
		Finished bool      `json:"finished"`
		Rows     []rowJSON `json:"rows"`
	}{r.Name, r.Title, r.Description, r.Claim, r.Seed, r.Repeats, r.Done == r.Fits(), rows}
}
