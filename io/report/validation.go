package report

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/io/words"
)

// Validation is a cross-validation of a study, ready to present.
type Validation struct {
	Study  *study.Study
	Result *validate.Result
	// Settings are those that were validated, or nil if each training set tuned its own.
	Settings *engine.Settings
	Seed     uint64
	Times    Times // First is not used
	// Notes are further warnings, beside the study's and the result's.
	Notes []string
}

// Text is the readable summary.
func (v Validation) Text() string {
	overview := Table{Align: "ll"}
	overview.Add("Outcome", DescribeOutcome(v.Study))
	if v.Settings != nil {
		overview.Add("Settings", describeSettings(*v.Settings))
	} else {
		overview.Add("Settings", "tuned inside each training set (nested)")
	}
	overview.Add("Method", v.Result.Description)
	text := fmt.Sprintf("%s: %s\n%v\nOn held-out samples (± %s)\n%v", Printable(v.Study.Name), words.Count(len(v.Study.Samples), "sample"),
		overview, describeSpread(v.Result), heldOutTable(v.Result))
	if v.Settings == nil {
		text += "\nWhat each training set chose\n" + v.choicesTable().String()
	}
	return text
}

// describeSpread says what an Estimate's Spread is.
func describeSpread(r *validate.Result) string {
	if len(r.Splits) == 1 {
		return "the standard error"
	}
	return "the standard deviation between splits"
}

// heldOutEstimates lists X, Z, their blend and the model without features.
func heldOutEstimates(r *validate.Result) (names []string, estimates []metrics.Estimate) {
	return slices.Concat(scoreNames[:], []string{"no features"}), []metrics.Estimate{r.Views[engine.X], r.Views[engine.Z], r.Combined, r.Baseline}
}

// withSpread is one measure of an estimate, and its spread if it has one.
func withSpread(e metrics.Estimate, m metrics.Measure) string {
	if spread := e.Spread.Of(m); finite(spread) {
		return Digits(e.Pooled.Of(m), 3) + " ± " + Digits(spread, 2)
	}
	return Digits(e.Pooled.Of(m), 3)
}

func heldOutTable(r *validate.Result) Table {
	names, estimates := heldOutEstimates(r)
	table := Table{Header: []string{""}, Align: "l"}
	for _, name := range names {
		table.Add(name)
	}
	for _, value := range r.Combined.Pooled {
		table.Header, table.Align = append(table.Header, value.Label), table.Align+"l"
		for k, e := range estimates {
			table.Rows[k] = append(table.Rows[k], withSpread(e, value.Measure))
		}
	}
	return table
}

func (v Validation) choicesTable() Table {
	const shown = 20
	r, loss := v.Result, metrics.Loss(v.Study.Data.Outcome.Family)
	table := Table{Header: []string{"", "s1", "s2", "c", "ridge", "X weight", "Z weight", loss.Label}}
	for k, split := range r.Splits[:min(len(r.Splits), shown)] {
		s, weight := r.Fits[k].Settings, r.Blends[k].Weight
		table.Add(split.Name, strconv.Itoa(s.Size[engine.X]), strconv.Itoa(s.Size[engine.Z]), setting(s.Agreement), setting(s.Ridge),
			Digits(weight[engine.X], 2), Digits(weight[engine.Z], 2), Digits(r.Combined.Folds[k].Of(loss), 3))
	}
	if rest := len(r.Splits) - shown; rest > 0 {
		table.Add(fmt.Sprintf("%d more in --json", rest))
	}
	return table
}

// WritePredictions writes the held-out scores as CSV, with predict's first columns.
func (v Validation) WritePredictions(w io.Writer) error {
	scores := v.Result.OutOfFold
	predictions := metrics.Predictions(v.Study.Data.Outcome.Subset(scores.Rows), scores.Combined)
	rows := [][]string{{"sample", "score_x", "score_z", "score", "prediction"}}
	for k, i := range scores.Rows {
		row := []string{csvText(v.Study.Samples[i])}
		for _, column := range [][]float64{scores.Views[engine.X], scores.Views[engine.Z], scores.Combined, predictions} {
			row = append(row, csvNumber(column[k]))
		}
		rows = append(rows, row)
	}
	return csv.NewWriter(w).WriteAll(rows)
}
