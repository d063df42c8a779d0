package report

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/io/model"
)

// Predictions presents what a model says of new samples.
type Predictions struct{ *model.Predictions }

type prediction struct {
	Sample     string     `json:"sample"`
	ScoreX     jsonNumber `json:"score_x"`
	ScoreZ     jsonNumber `json:"score_z"`
	Score      jsonNumber `json:"score"`
	Prediction jsonNumber `json:"prediction"`
	Views      string     `json:"views"`
	Filled     int        `json:"filled"`
	Class      string     `json:"class,omitempty"`
}

var viewsUsed = map[[2]bool]string{{true, true}: "both", {true, false}: "x", {false, true}: "z", {}: "none"}

// classifies is true where a prediction is the chance of a class.
func (p Predictions) classifies() bool { return metrics.PlotOf(p.Recipe.Family) == metrics.ROCPlot }

func (p Predictions) rows() []prediction {
	rows := make([]prediction, len(p.Score))
	for i, sample := range p.Cohort.Samples {
		rows[i] = prediction{
			Sample: sample, ScoreX: jsonNumber(p.Views[engine.X][i]), ScoreZ: jsonNumber(p.Views[engine.Z][i]),
			Score: jsonNumber(p.Score[i]), Prediction: jsonNumber(p.Mean[i]), Views: viewsUsed[p.Has(i)], Filled: p.Filled[i],
		}
		if p.classifies() && !math.IsNaN(p.Mean[i]) {
			rows[i].Class = p.Recipe.Classes[0]
			if p.Mean[i] > 0.5 {
				rows[i].Class = p.Recipe.Classes[1]
			}
		}
	}
	return rows
}

// WriteCSV writes one row for each sample.
func (p Predictions) WriteCSV(w io.Writer) error {
	header := []string{"sample", "score_x", "score_z", "score", "prediction", "views", "filled"}
	if p.classifies() {
		header = append(header, "class")
	}
	records := [][]string{header}
	for _, row := range p.rows() {
		record := []string{csvText(row.Sample)}
		for _, value := range []jsonNumber{row.ScoreX, row.ScoreZ, row.Score, row.Prediction} {
			record = append(record, csvNumber(float64(value)))
		}
		records = append(records, append(record, row.Views, strconv.Itoa(row.Filled), csvText(row.Class))[:len(header)])
	}
	return csv.NewWriter(w).WriteAll(records)
}

// measure returns nil if no outcome is known.
func (p Predictions) measure() (scores *scoresJSON, samples [3]int) {
	scores = &scoresJSON{}
	scores.X, samples[0] = p.Judge(p.Views[engine.X])
	scores.Z, samples[1] = p.Judge(p.Views[engine.Z])
	if scores.Combined, samples[2] = p.Judge(p.Score); samples[2] == 0 {
		return nil, samples
	}
	return scores, samples
}

// Performance measures the predictions against the known outcomes. It is empty if there are none.
func (p Predictions) Performance() string {
	scores, samples := p.measure()
	if scores == nil {
		return ""
	}
	table := scores.table(p.Recipe.Family)
	table.Header = append(table.Header, "samples")
	for k, count := range samples {
		table.Rows[k] = append(table.Rows[k], strconv.Itoa(count))
	}
	return fmt.Sprintf("Against the given outcomes\n%v", table)
}

// JSON returns the predictions for WriteJSON.
func (p Predictions) JSON() any {
	scores, samples := p.measure()
	return struct {
		Family      engine.Family `json:"family"`
		Positive    *string       `json:"positive"`
		Samples     int           `json:"n"`
		Predictions []prediction  `json:"predictions"`
		Measured    int           `json:"measured"`
		Performance *scoresJSON   `json:"performance"`
		Warnings    []string      `json:"warnings"`
	}{p.Recipe.Family, positiveClass(p.Recipe.Classes), len(p.Score), p.rows(), samples[2], scores, append([]string{}, p.Warnings...)}
}
