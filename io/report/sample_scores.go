package report

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/io/study"
)

// sampleTable has a row for each sample, and is written as either CSV or JSON.
type sampleTable struct {
	rows    int
	columns []sampleColumn
}

// sampleColumn has either numbers or text.
type sampleColumn struct {
	name     string
	numbers  []float64
	text     []string
	optional bool // JSON leaves out an empty text
}

func (t *sampleTable) addNumbers(name string, values []float64) {
	t.columns = append(t.columns, sampleColumn{name: name, numbers: values})
}

func (t *sampleTable) addText(name string, values []string) {
	t.columns = append(t.columns, sampleColumn{name: name, text: values})
}

// addScore adds a score, or a column called NAME_CLASS for each of several classes.
func (t *sampleTable) addScore(name string, classes []string, score []float64) {
	if classes == nil {
		t.addNumbers(name, score)
	}
	for c, class := range classes {
		t.addNumbers(name+"_"+class, score[c*t.rows:][:t.rows])
	}
}

// newScoreTable has the columns that predictions and held-out scores both begin with.
// The outcome need only have the family, the classes and any offset.
func newScoreTable(samples []string, r study.Recipe, o engine.Outcome, views [][]float64, combined []float64) *sampleTable {
	t := &sampleTable{rows: len(samples)}
	t.addText("sample", samples)
	if r.ClassNames != nil {
		t.addScore("p", r.ClassNames, metrics.Predictions(o, combined))
		t.addClass(r, o, combined)
	}
	for v, score := range views {
		name := fmt.Sprint("score_", v+1)
		if len(views) == 2 {
			name = "score_" + "xz"[v:v+1]
		}
		t.addScore(name, r.ClassNames, score)
	}
	if r.ClassNames == nil {
		t.addNumbers("score", combined)
		t.addNumbers("prediction", metrics.Predictions(o, combined))
	}
	return t
}

// addClass adds each sample's likeliest class.
func (t *sampleTable) addClass(r study.Recipe, o engine.Outcome, score []float64) {
	names, labels := classNames(r), make([]string, t.rows)
	for i, class := range metrics.Classify(o, score) {
		if class >= 0 {
			labels[i] = names[class]
		}
	}
	t.columns = append(t.columns, sampleColumn{name: "class", text: labels, optional: true})
}

func (t *sampleTable) writeCSV(w io.Writer) error {
	records := make([][]string, t.rows+1)
	for _, c := range t.columns {
		records[0] = append(records[0], c.name)
		for i, value := range c.numbers {
			records[i+1] = append(records[i+1], csvNumber(value))
		}
		for i, text := range c.text {
			records[i+1] = append(records[i+1], csvText(text))
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}

// MarshalJSON writes an object for each sample, with its keys in the columns' order.
func (t *sampleTable) MarshalJSON() ([]byte, error) {
	objects := make([][]byte, t.rows)
	for i := range objects {
		var fields [][]byte
		for _, c := range t.columns {
			var value any
			switch {
			case c.numbers != nil:
				value = jsonNumber(c.numbers[i])
			case c.optional && c.text[i] == "":
				continue
			default:
				value = c.text[i]
			}
			field, err := json.Marshal(map[string]any{c.name: value})
			if err != nil {
				return nil, err
			}
			fields = append(fields, field[1:len(field)-1])
		}
		objects[i] = enclose('{', fields, '}')
	}
	return enclose('[', objects, ']'), nil
}

func enclose(opening byte, items [][]byte, closing byte) []byte {
	return slices.Concat([]byte{opening}, bytes.Join(items, []byte(",")), []byte{closing})
}

// describeUsed names the views that a prediction rests on, out of count.
func describeUsed(used []engine.View, count int) string {
	switch {
	case len(used) == 0:
		return "none"
	case len(used) == 2 && count == 2:
		return "both"
	case count == 2:
		return "xz"[used[0] : used[0]+1]
	case len(used) == count:
		return "all"
	}
	return joinViews(len(used), "+", func(k engine.View) any { return strconv.Itoa(int(used[k]) + 1) })
}
