package engine

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine/internal/perview"
)

// Data is views of the same samples, and their outcome. The engine never
// changes it, and neither may the caller once a Design has been made from it.
type Data struct {
	Views   [2]*Matrix // the second is nil if there is only one view
	Outcome Outcome
	// Covariates enter every view, unpenalised and outside s. Nil means none.
	Covariates *Matrix
	// Weights are non-negative sample weights. Nil means equal weights.
	Weights []float64
	// More holds the views after the first two.
	//
	// Deprecated: use View and SetViews, which reach every view.
	More []*Matrix
	// Absent marks, by view and then by sample, those that lack the whole view.
	// Their values in it should be NaN. A nil slice, at either level, means none.
	Absent [][]bool
	// Batch numbers each sample's cohort, site or plate from 0. Nil means one for all.
	// Each Design evens out the batches' means and spreads, as its own training rows show them.
	Batch []int
}

// NewData returns a study of from 1 to MaxViews views.
func NewData(views []*Matrix, o Outcome) *Data {
	d := &Data{Outcome: o}
	d.SetViews(views)
	return d
}

// SetViews replaces all the views.
func (d *Data) SetViews(views []*Matrix) { d.Views, d.More = perview.Split(views) }

// Samples returns n.
func (d *Data) Samples() int { return len(d.Outcome.Y) }

// NumViews returns K.
func (d *Data) NumViews() int {
	if d.Views[Z] == nil && len(d.More) == 0 {
		return 1
	}
	return 2 + len(d.More)
}

// View returns one view's features.
func (d *Data) View(v View) *Matrix { return perview.At(d.Views, d.More, v) }

// Has reports whether a sample has a view.
func (d *Data) Has(v View, row int) bool {
	return int(v) >= len(d.Absent) || d.Absent[v] == nil || !d.Absent[v][row]
}

// informs reports whether a sample enters any term of f, given the views in use.
func (d *Data) informs(row int, views []View) bool {
	count := 0
	for _, v := range views {
		if d.Has(v, row) {
			count++
		}
	}
	return count > 1 || count == 1 && d.Outcome.Known(row)
}

// usable returns those of the rows that a fit can learn from.
func (d *Data) usable(rows []int) []int {
	views := EachView(d.NumViews())
	return slices.DeleteFunc(slices.Clone(rows), func(i int) bool { return d.weightless(i) || !d.informs(i, views) })
}

func (d *Data) weightless(row int) bool { return d.Weights != nil && d.Weights[row] == 0 }

// Check reports the first reason why the data cannot be fitted.
func (d *Data) Check() error {
	n := d.Samples()
	if err := d.checkViews(); err != nil {
		return err
	}
	if d.Covariates != nil && d.Covariates.Rows() != n {
		return fmt.Errorf("the covariates have %d samples, but the outcome has %d", d.Covariates.Rows(), n)
	}
	if d.Batch != nil && (len(d.Batch) != n || slices.ContainsFunc(d.Batch, func(b int) bool { return b < 0 })) {
		return fmt.Errorf("each of the %d samples needs a batch, numbered from 0", n)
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

func (d *Data) checkViews() error {
	n := d.Samples()
	if d.NumViews() > MaxViews {
		return fmt.Errorf("there are %d views, and the most is %d", d.NumViews(), MaxViews)
	}
	if len(d.Absent) > d.NumViews() {
		return fmt.Errorf("absent samples are marked for %d views of %d", len(d.Absent), d.NumViews())
	}
	for _, v := range EachView(d.NumViews()) {
		m := d.View(v)
		if m.Cols() == 0 {
			return fmt.Errorf("view %v has no features", v)
		}
		if m.Rows() != n {
			return fmt.Errorf("view %v has %d samples, but the outcome has %d", v, m.Rows(), n)
		}
	}
	for v, absent := range d.Absent {
		if absent != nil && len(absent) != n {
			return fmt.Errorf("view %v has %d marks of absence for %d samples", View(v), len(absent), n)
		}
		if absent != nil && !slices.Contains(absent, false) {
			return fmt.Errorf("no sample has view %v", View(v))
		}
	}
	return nil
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

// PickScores gathers the given rows from each column of a score of n samples.
func PickScores(score []float64, n int, rows []int) []float64 {
	picked := make([]float64, 0, len(score)/max(n, 1)*len(rows))
	for column := range slices.Chunk(score, max(n, 1)) {
		for _, i := range rows {
			picked = append(picked, column[i])
		}
	}
	return picked
}
