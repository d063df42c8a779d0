// Package metrics measures how well scores predict an outcome. It holds one
// table of measures for each family, so that no other package has to ask which
// family it is dealing with.
//
// A score is a linear predictor without the outcome's offset, which every
// function here adds itself. Nil weights are equal weights. A measure that the
// samples do not define, such as the AUC of one class, is NaN.
//
// For several classes a score has a column for each: score[class*n+row]. Samples
// without an outcome, and those whose score is NaN, are left out of every measure.
package metrics

import (
	"bytes"
	"encoding/json"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
)

// Measure is one way to judge scores.
type Measure struct {
	Key    string // in JSON and CSV, such as "log_loss"
	Label  string // for people, such as "log loss"
	Higher bool   // whether a higher value is better
}

// Plot is the picture that best shows a family's predictions.
type Plot int

// The plots.
const (
	ObservedPlot Plot = iota // the outcome against its prediction
	ROCPlot                  // see ROC
	SurvivalPlot             // see RiskGroups
	ClassesPlot              // see ClassCurves and NewConfusion
)

// Measures lists a family's measures, in the order in which to show them.
func Measures(family engine.Family) []Measure {
	var measures []Measure
	for _, m := range tableOf(family).measures {
		measures = append(measures, m.Measure)
	}
	return measures
}

// Loss is the measure that tuning minimises.
func Loss(family engine.Family) Measure { return tableOf(family).loss.Measure }

// Headline is the measure to show where there is room for only one.
func Headline(family engine.Family) Measure { return tableOf(family).headline.Measure }

// PlotOf says how to draw a family's predictions.
func PlotOf(family engine.Family) Plot { return tableOf(family).plot }

// Value is a measure and its result.
type Value struct {
	Measure
	Value float64
}

// Values is results in the order in which to show them.
type Values []Value

// Of returns the result of m, or NaN if there is none.
func (vs Values) Of(m Measure) float64 {
	if k := slices.IndexFunc(vs, func(v Value) bool { return v.Key == m.Key }); k >= 0 {
		return vs[k].Value
	}
	return math.NaN()
}

// MarshalJSON writes one object, in order, with null for an undefined result.
func (vs Values) MarshalJSON() ([]byte, error) {
	fields := make([][]byte, len(vs))
	for k, v := range vs {
		var value *float64
		if !math.IsNaN(v.Value) && !math.IsInf(v.Value, 0) {
			value = &v.Value
		}
		object, err := json.Marshal(map[string]*float64{v.Key: value})
		if err != nil {
			return nil, err
		}
		fields[k] = object[1 : len(object)-1]
	}
	return slices.Concat([]byte("{"), bytes.Join(fields, []byte(",")), []byte("}")), nil
}

// Score judges one score for each sample of o by all its family's measures.
func Score(o engine.Outcome, weights, score []float64) Values {
	all := judged(o, weights, score)
	all.centre = meanOutcome([]samples{all})
	return tableOf(o.Family).score(all)
}

// ScoreEach judges each view alone, on the samples that have it, and their blend.
func ScoreEach(o engine.Outcome, weights []float64, scores [][]float64, blend engine.Blend) (views []Values, combined Values) {
	for _, score := range scores {
		views = append(views, Score(o, weights, score))
	}
	return views, Score(o, weights, blend.Apply(scores, o.Columns()))
}

// Predictions puts scores on the outcome's scale, with any offset added. For
// several classes they are probabilities, laid out as the scores are.
func Predictions(o engine.Outcome, score []float64) []float64 {
	if o.Columns() > 1 {
		return engine.Softmax(score, o.Columns())
	}
	predictions := withOffset(o, score)
	for i, eta := range predictions {
		predictions[i] = o.Family.Mean(eta)
	}
	return predictions
}

func withOffset(o engine.Outcome, score []float64) []float64 {
	eta := slices.Clone(score)
	for k := range min(len(eta), len(o.Offset)*o.Columns()) {
		eta[k] += o.Offset[k%len(o.Offset)]
	}
	return eta
}
