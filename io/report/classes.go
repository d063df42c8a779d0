package report

import (
	"encoding/csv"
	"errors"
	"io"
	"math"
	"strconv"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/io/study"
)

// Classification is how well a combined score tells the classes apart.
type Classification struct {
	names     []string
	confusion metrics.Confusion
	curves    []metrics.ClassCurve // by class
}

// classNames is nil for an outcome without classes.
func classNames(r study.Recipe) []string {
	if r.ClassNames == nil && r.Family.HasClasses() {
		return r.Classes[:]
	}
	return r.ClassNames
}

// classify returns nil for an outcome without classes.
func classify(r study.Recipe, o engine.Outcome, weights, score []float64) *Classification {
	if !o.Family.HasClasses() {
		return nil
	}
	return &Classification{classNames(r), metrics.NewConfusion(o, weights, score), metrics.ClassCurves(o, weights, score)}
}

// several is true for more than two classes, where the family's measures do not tell the whole story.
func (c *Classification) several() bool { return c != nil && len(c.names) > 2 }

// table is the confusion matrix, with each class's recall and its AUC against the rest.
func (c *Classification) table() Table {
	table := Table{Header: append(append([]string{"observed \\ predicted"}, c.names...), "right", "AUC")}
	for class, name := range c.names {
		row := []string{name}
		for _, weight := range c.confusion[class] {
			if weight == math.Round(weight) {
				row = append(row, strconv.FormatFloat(weight, 'f', 0, 64))
			} else {
				row = append(row, Digits(weight, 3))
			}
		}
		table.Add(append(row, percent(c.confusion.Recall(class)), decimals(c.curves[class].AUC))...)
	}
	return table
}

// text is empty unless there are several classes.
func (c *Classification) text() string {
	if !c.several() {
		return ""
	}
	return "\nThe combined score's classes (each AUC is against all the others)\n" + c.table().String()
}

var errNoClassification = errors.New("there is no sample with both a known class and a prediction")

// WriteConfusion writes the confusion matrix as CSV, with a row for each pair of classes.
func (c *Classification) WriteConfusion(w io.Writer) error {
	if c == nil {
		return errNoClassification
	}
	rows := [][]string{{"observed", "predicted", "samples"}}
	for observed, weights := range c.confusion {
		for predicted, weight := range weights {
			rows = append(rows, []string{csvText(c.names[observed]), csvText(c.names[predicted]), csvNumber(weight)})
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// WriteROC writes each class's ROC curve against all the others as CSV, with a row for each point.
func (c *Classification) WriteROC(w io.Writer) error {
	if c == nil {
		return errNoClassification
	}
	rows := [][]string{{"class", "false_positive_rate", "true_positive_rate"}}
	for class, curve := range c.curves {
		for k, x := range curve.ROC.X {
			rows = append(rows, []string{csvText(c.names[class]), csvNumber(x), csvNumber(curve.ROC.Y[k])})
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

type classificationJSON struct {
	Confusion metrics.Confusion `json:"confusion"`
	ROC       []rocJSON         `json:"roc"`
}

type rocJSON struct {
	Class string     `json:"class"`
	AUC   jsonNumber `json:"auc"`
	X     []float64  `json:"false_positive_rate"`
	Y     []float64  `json:"true_positive_rate"`
}

// json is nil unless there are several classes.
func (c *Classification) json() *classificationJSON {
	if !c.several() {
		return nil
	}
	out := &classificationJSON{Confusion: c.confusion}
	for class, curve := range c.curves {
		out.ROC = append(out.ROC, rocJSON{c.names[class], jsonNumber(curve.AUC), append([]float64{}, curve.ROC.X...), append([]float64{}, curve.ROC.Y...)})
	}
	return out
}
