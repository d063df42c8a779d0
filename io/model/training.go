package model

import (
	"errors"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/shift"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
)

// training is format 3's summary of the training samples, to compare new ones with.
type training struct {
	shift.Reference
	// Others names, by view, the features that are summarised after the selected ones.
	Others [][]string `json:"other_features"`
	// CovariatesOnly is the model with no features, if there are covariates.
	CovariatesOnly *view `json:"covariates_only,omitempty"`
}

// summarise also adds the alleles of the other variants to a saved recipe, so that new samples count the same ones.
func summarise(st *study.Study, fit *engine.Fit, recipe study.Recipe) *training {
	reference, columns := shift.Summarise(st.Data, fit)
	t := &training{Reference: *reference}
	if len(st.Covariates) > 0 {
		t.CovariatesOnly = new(saveView(validate.CovariatesOnly(st.Data, fit.Settings), nil, st.Covariates))
	}
	for _, v := range engine.EachView(len(columns)) {
		labels, others := st.View(v), columns[v][len(fit.View(v).Selected):]
		t.Others = append(t.Others, engine.Pick(labels.Features, others))
		if labels.Alleles != nil {
			for _, j := range others {
				recipe.View(v).Alleles[labels.Features[j]] = labels.Alleles[j]
			}
		}
	}
	return t
}

func (t *training) check(f *file) error {
	if t == nil {
		return nil
	}
	if len(t.Others) != len(f.Views) {
		return errors.New("its summary of the training samples does not match its views")
	}
	if only := t.CovariatesOnly; only != nil && (len(only.Selected) > 0 || f.checkView(*only) != nil) {
		return errors.New("its model with covariates only is faulty")
	}
	shape := shift.Shape{Covariates: len(f.Views[0].Covariates), Columns: f.columns(), Batches: len(f.Study.Batch.Levels)}
	for v, view := range f.Views {
		names := slices.Concat(termNames(view.Selected), t.Others[v])
		if len(indexNames(names)) != len(names) {
			return errors.New("its summary of the training samples repeats a feature")
		}
		shape.Features = append(shape.Features, len(names))
	}
	return t.Check(shape)
}

// others names the features of a view that are summarised but not selected.
func (t *training) others(v int) []string {
	if t == nil {
		return nil
	}
	return t.Others[v]
}
