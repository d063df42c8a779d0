package engine

import (
	"errors"
	"fmt"
	"math"
)

// View names one of a study's two sets of features. It indexes every
// two-element array in this module.
type View int

// The two views.
const (
	X View = iota
	Z
)

// Views returns X and Z, for ranging over.
func Views() [2]View { return [2]View{X, Z} }

// Other returns the opposite view.
func (v View) Other() View { return 1 - v }

// String returns "X" or "Z".
func (v View) String() string { return [2]string{"X", "Z"}[v] }

// Outcome is what the views predict, with one entry for each sample.
type Outcome struct {
	Family Family
	// Y is the measurement, the class (0 or 1), the count or the follow-up time.
	Y []float64
	// Event tells an event from a censored time. Only Cox reads it.
	Event []bool
	// Offset is added to each view's score inside the loss. Nil means zero.
	Offset []float64
}

// Subset returns the outcome of the given rows, in their order.
func (o Outcome) Subset(rows []int) Outcome {
	return Outcome{o.Family, Pick(o.Y, rows), Pick(o.Event, rows), Pick(o.Offset, rows)}
}

// Pick gathers the given rows of values. It keeps nil as nil, so it suits weights and offsets.
func Pick[T any](values []T, rows []int) []T {
	if values == nil {
		return nil
	}
	picked := make([]T, len(rows))
	for k, i := range rows {
		picked[k] = values[i]
	}
	return picked
}

// Data is two views of the same samples and their outcome. The engine never
// changes it, and neither may the caller once a Design has been made from it.
type Data struct {
	Views   [2]*Matrix
	Outcome Outcome
	// Covariates enter both views, unpenalised and outside s. Nil means none.
	Covariates *Matrix
	// Weights are non-negative sample weights. Nil means equal weights.
	Weights []float64
}

// Samples returns n.
func (d *Data) Samples() int { return len(d.Outcome.Y) }

// Check reports the first reason why the data cannot be fitted.
func (d *Data) Check() error {
	n := d.Samples()
	for _, v := range Views() {
		m := d.Views[v]
		if m == nil || m.Cols() == 0 {
			return fmt.Errorf("view %v has no features", v)
		}
		if m.Rows() != n {
			return fmt.Errorf("view %v has %d samples, but the outcome has %d", v, m.Rows(), n)
		}
	}
	if d.Covariates != nil && d.Covariates.Rows() != n {
		return fmt.Errorf("the covariates have %d samples, but the outcome has %d", d.Covariates.Rows(), n)
	}
	if n < 2 {
		return errors.New("a fit needs at least 2 samples")
	}
	if err := checkColumn("weight", d.Weights, n); err != nil {
		return err
	}
	for i, w := range d.Weights {
		if w < 0 {
			return &SampleError{i, fmt.Sprintf("weight %g is negative", w)}
		}
	}
	return d.Outcome.Check()
}

// Check reports the first value that the outcome's family cannot take.
func (o Outcome) Check() error {
	rules, ok := o.Family.rules()
	if !ok {
		return unknownChoice("family", o.Family, Families())
	}
	if err := checkColumn("outcome", o.Y, len(o.Y)); err != nil {
		return err
	}
	if err := checkColumn("offset", o.Offset, len(o.Y)); err != nil {
		return err
	}
	return rules.check(o)
}

// SampleError is a fault in one sample's outcome, offset or weight. Callers
// that know the samples' names can put the name in place of the row.
type SampleError struct {
	Row    int // counted from 0
	Reason string
}

func (e *SampleError) Error() string { return fmt.Sprintf("sample %d: %s", e.Row+1, e.Reason) }

// checkColumn accepts nil, or n numbers that can be squared and summed.
func checkColumn(name string, values []float64, n int) error {
	if values != nil && len(values) != n {
		return fmt.Errorf("%d %ss for %d samples", len(values), name, n)
	}
	for i, value := range values {
		if !(math.Abs(value) <= MaxMagnitude) {
			return &SampleError{i, fmt.Sprintf("%s %g is not a number between ±%g", name, value, MaxMagnitude)}
		}
	}
	return nil
}
