package model

import (
	"fmt"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
)

// CohortOf returns some rows of a loaded study as new samples for Predict, such as those that
// were set aside before the model was fitted. Features, covariates and levels are matched by name.
func (m *Model) CohortOf(st *study.Study, rows []int) (*study.Cohort, error) {
	if err := m.matchOutcome(st.Recipe); err != nil {
		return nil, fmt.Errorf("the model does not suit this study: %w", err)
	}
	if st.NumViews() != len(m.file.Views) {
		return nil, fmt.Errorf("the model has %d views, and the study has %d", len(m.file.Views), st.NumViews())
	}
	data := st.Data
	if len(rows) == 0 || slices.Min(rows) < 0 || slices.Max(rows) >= data.Samples() {
		return nil, fmt.Errorf("give one or more of the study's %d rows", data.Samples())
	}
	c := &study.Cohort{Samples: engine.Pick(st.Samples, rows), Offset: engine.Pick(data.Outcome.Offset, rows), Labels: map[string][]string{}}
	var views []study.CohortView
	for v, saved := range m.Views() {
		view, features := study.CohortView{}, indexNames(st.View(engine.View(v)).Features)
		view.Values, view.Absent = features.gather(data.View(engine.View(v)), slices.Concat(saved.Features, saved.Extra), rows), features.absent(saved.Features)
		for _, i := range rows {
			view.Has = append(view.Has, data.Has(engine.View(v), i))
		}
		views = append(views, view)
	}
	c.SetViews(views)
	if wanted, covariates := termNames(m.file.Views[0].Covariates), indexNames(st.Covariates); len(wanted) > 0 {
		if absent := covariates.absent(wanted); len(absent) > 0 {
			return nil, fmt.Errorf("the study lacks the model's covariates %s", listNames(absent))
		}
		c.Covariates = covariates.gather(data.Covariates, wanted, rows)
	}
	for name, labels := range st.Labels {
		c.Labels[name] = engine.Pick(labels, rows)
	}
	if data.Batch != nil {
		c.Batch = engine.Pick(st.Recipe.Batch.Levels, engine.Pick(data.Batch, rows))
	}
	if data.Outcome.Baseline != nil {
		c.Baseline = engine.Pick(renumber(st.Recipe.Strata.Levels, m.file.Study.Strata.Levels), engine.Pick(data.Outcome.Baseline, rows))
	}
	for k, i := range rows {
		if data.Outcome.Known(i) {
			c.Known = append(c.Known, k)
		}
	}
	if c.Known == nil {
		return c, nil
	}
	known := engine.Pick(rows, c.Known)
	c.Outcome, c.Weights = data.Outcome.Subset(known), engine.Pick(data.Weights, known)
	c.Outcome.Baseline, c.Outcome.Unknown = engine.Pick(c.Baseline, c.Known), nil
	if classes := m.classOrder(st.Recipe); classes != nil {
		for k, class := range c.Outcome.Y {
			c.Outcome.Y[k] = float64(classes[int(class)])
		}
	}
	return c, nil
}

// gather copies some rows of the named columns. A name that is absent gives NaN.
func (index nameIndex) gather(m *engine.Matrix, names []string, rows []int) *engine.Matrix {
	columns := make([][]float64, len(names))
	for k, name := range names {
		if j, found := index[name]; found {
			columns[k] = engine.Pick(m.Column(j), rows)
		} else {
			columns[k] = slices.Repeat([]float64{math.NaN()}, len(rows))
		}
	}
	gathered, _ := engine.NewMatrix(len(rows), columns) // they have that length
	return gathered
}

// renumber gives each level its place among the trained ones. New levels come after those.
func renumber(levels, trained []string) []int {
	index, numbers := indexNames(trained), make([]int, len(levels))
	for k, level := range levels {
		if _, found := index[level]; !found {
			index[level] = len(index)
		}
		numbers[k] = index[level]
	}
	return numbers
}
