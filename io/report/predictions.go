package report

import (
	"fmt"
	"io"
	"strconv"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/io/model"
)

// Predictions presents what a model says of new samples.
type Predictions struct {
	*model.Predictions
	// Threshold is the risk above which the class column has class 1. 0 means DefaultThreshold.
	Threshold float64
	// Clinical is nil until Evaluate fills it in.
	Clinical *Clinical
}

func (p Predictions) viewScores() [][]float64 { return eachView(p.NumViews(), p.View) }

// table has a row for each sample. New columns go last.
func (p Predictions) table() *sampleTable {
	outcome := engine.Outcome{Family: p.Recipe.Family, Classes: len(p.Recipe.ClassNames), Offset: p.Cohort.Offset}
	t := newScoreTable(p.Cohort.Samples, p.Recipe, outcome, p.viewScores(), p.Score)
	used, filled := make([]string, t.rows), make([]float64, t.rows)
	for i := range t.rows {
		used[i], filled[i] = describeUsed(p.Used(i), p.NumViews()), float64(p.Filled[i])
	}
	t.addText("views", used)
	t.addNumbers("filled", filled)
	if p.Recipe.Family.HasClasses() && p.Recipe.ClassNames == nil {
		t.addClass(p.Recipe, outcome, p.aboveThreshold())
	}
	for _, s := range p.Survival {
		t.addNumbers("survival_"+exact(s.Time), s.Chances)
	}
	return t
}

// WriteCSV writes one row for each sample.
func (p Predictions) WriteCSV(w io.Writer) error { return p.table().writeCSV(w) }

// measure also counts the samples behind each view's measures and the blend's. It returns nil if no outcome is known.
func (p Predictions) measure() (scores *scoresJSON, byView []int, samples int) {
	combined, samples := p.Judge(p.Score)
	if samples == 0 {
		return nil, nil, 0
	}
	var views []metrics.Values
	for _, score := range p.viewScores() {
		values, count := p.Judge(score)
		views, byView = append(views, values), append(byView, count)
	}
	return new(newScoresJSON(views, combined)), byView, samples
}

// Classification is nil unless the outcome has classes, and some are known.
func (p Predictions) Classification() *Classification {
	c := p.Cohort
	if len(c.Known) == 0 {
		return nil
	}
	return classify(p.Recipe, c.Outcome, c.Weights, engine.PickScores(p.Score, len(c.Samples), c.Known))
}

// Performance measures the predictions against the known outcomes. It is empty if there are none.
func (p Predictions) Performance() string {
	scores, byView, samples := p.measure()
	if scores == nil {
		return ""
	}
	views := viewSet{p.ViewNames, p.Needed}
	table := scores.table(p.Recipe.Family, views)
	table.Header = append(table.Header, "samples")
	for k, count := range scoreRows(views, byView, samples) {
		table.Rows[k] = append(table.Rows[k], strconv.Itoa(count))
	}
	return fmt.Sprintf("Against the given outcomes\n%v%s", table, p.Classification().text()+p.Clinical.text())
}

type predictionsJSON struct {
	Family         engine.Family       `json:"family"`
	Positive       *string             `json:"positive"`
	Classes        []string            `json:"classes,omitempty"`
	Samples        int                 `json:"n"`
	Predictions    *sampleTable        `json:"predictions"`
	Measured       int                 `json:"measured"`
	Performance    *scoresJSON         `json:"performance"`
	Classification *classificationJSON `json:"classification,omitempty"`
	clinicalJSON
	shiftJSON
	Warnings []string `json:"warnings"`
}

// JSON returns the predictions for WriteJSON.
func (p Predictions) JSON() any {
	scores, _, samples := p.measure()
	return predictionsJSON{
		Family: p.Recipe.Family, Positive: positiveClass(p.Recipe.Classes), Classes: p.Recipe.ClassNames, Samples: len(p.Cohort.Samples),
		Predictions: p.table(), Measured: samples, Performance: scores, Classification: p.Classification().json(),
		clinicalJSON: p.Clinical.keys(), shiftJSON: p.shiftKeys(), Warnings: append([]string{}, p.Warnings...),
	}
}
