package model

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/io/words"
)

// StudyOptions fills in whatever o leaves open as the model's study had it:
// the outcome, covariates, weights, transforms and choice of samples.
func (m *Model) StudyOptions(o study.Options) study.Options {
	recipe := m.file.Study
	o = recipe.Complete(o)
	// The views of one wide table have no files to take their names from.
	if len(recipe.Inputs) < recipe.NumViews() || !recipe.IsWide() || recipe.Inputs[0].Path != recipe.Inputs[recipe.NumViews()-1].Path {
		return o
	}
	views := make([]study.ViewSource, o.NumViews())
	for _, v := range engine.EachView(len(views)) {
		views[v] = o.View(v)
	}
	for v, saved := range m.Views()[:min(len(m.Views()), len(views))] {
		if views[v].Name == "" && saved.Name != views[v].Columns[0] {
			views[v].Name = saved.Name
		}
	}
	o.SetViews(views)
	return o
}

// Reopened is a model's fit, on a study.
type Reopened struct {
	Fit *engine.Fit
	// Exact is whether the study is the one that was fitted. If it is not, Fit
	// holds the saved coefficients, and is only a place to start from.
	Exact bool
	// Blend is the one that tuning learned. It is nil if there is none, or if Exact is false.
	Blend *engine.Blend
}

// Reopen returns the saved fit without solving anything. The fitter must be of the study's data.
func (m *Model) Reopen(ctx context.Context, st *study.Study, fitter *engine.Fitter) (Reopened, error) {
	s, views, err := m.match(st)
	if err != nil {
		return Reopened{}, fmt.Errorf("the model does not suit this study: %w", err)
	}
	evaluated, err := fitter.EvaluatePredictors(ctx, s, views)
	if err != nil {
		return Reopened{}, fmt.Errorf("cannot reopen the model: %w", err)
	}
	// The objective knows the same values in another file, which a checksum does not.
	saved := m.file.Solution
	rounding := 1e-9*saved.Objective + 1e-13*saved.Initial
	r := Reopened{Fit: evaluated}
	r.Exact = len(st.Samples) == m.file.Samples && math.Abs(evaluated.Objective-saved.Objective) <= rounding
	for v, view := range m.file.Views {
		r.Exact = r.Exact && len(st.View(engine.View(v)).Features) == view.Features
	}
	if !r.Exact {
		return r, nil
	}
	fit := *evaluated
	fit.Objective, fit.Initial, fit.Tolerance, fit.Warm, fit.Trace = saved.Objective, saved.Initial, saved.Tolerance, saved.Warm, nil
	if saved.Stop != engine.Running {
		fit.Stop, fit.Warnings = saved.Stop, saved.Warnings
	}
	for _, it := range saved.Trace {
		fit.Trace = append(fit.Trace, engine.Iteration{Kind: stepKinds[it.Kind], Objective: it.Objective, Alpha: it.Step, Gradient: it.Tol})
	}
	r.Fit = &fit
	if m.file.Blend.Learned {
		learned := m.file.Blend
		learned.Intercepts = engine.Pick(learned.Intercepts, m.classOrder(st.Recipe))
		r.Blend = new(learned.restore())
	}
	return r, nil
}

// classOrder gives the model's number for each class of a recipe. It is nil unless there are several.
func (m *Model) classOrder(r study.Recipe) []int {
	return indexNames(m.file.Study.ClassNames).columns(r.ClassNames)
}

func (m *Model) matchOutcome(given study.Recipe) error {
	saved := m.file.Study
	switch positive := saved.Classes[1]; {
	case saved.Family != given.Family:
		return fmt.Errorf("it is %s, and the outcome is %s", saved.Family, given.Family)
	case positive != "" && positive == given.Classes[0]:
		return fmt.Errorf("it counts %q as 1; add --positive %[1]q", positive)
	case len(given.ClassNames) != len(saved.ClassNames) || len(m.classOrder(given)) != len(saved.ClassNames):
		return fmt.Errorf("its classes are %s, and the outcome's are %s", listNames(saved.ClassNames), listNames(given.ClassNames))
	}
	return nil
}

// match finds the model's features among the study's columns.
func (m *Model) match(st *study.Study) (s engine.Settings, predictors []engine.ViewFit, err error) {
	if err := m.matchOutcome(st.Recipe); err != nil {
		return s, nil, err
	}
	if st.NumViews() != len(m.file.Views) {
		return s, nil, fmt.Errorf("it has %s, and the study has %d", words.Count(len(m.file.Views), "view"), st.NumViews())
	}
	s = m.file.Settings.restore()
	for _, v := range engine.EachView(st.NumViews()) {
		view, features := m.file.Views[v], indexNames(st.View(v).Features)
		if absent := features.absent(slices.Concat(termNames(view.Selected), view.Pinned)); len(absent) > 0 {
			return s, nil, fmt.Errorf("%v lacks %s; give the files that it was fitted on, in the same order", v, listNames(absent))
		}
		covariates, wanted := indexNames(st.Covariates), termNames(view.Covariates)
		if len(wanted) != len(covariates) || len(covariates.absent(wanted)) > 0 {
			return s, nil, fmt.Errorf("its covariates are %s, and the study's are %s; leave out --adjust to use the model's", listNames(wanted), listNames(st.Covariates))
		}
		predictors = append(predictors, view.predictor(features, covariates, m.classOrder(st.Recipe)))
		settings := s.View(v)
		settings.Pinned, settings.Excluded = features.columns(view.Pinned), features.columns(view.Excluded)
		s = s.WithView(v, settings)
	}
	return s, predictors, nil
}
