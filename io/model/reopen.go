package model

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/engine/validate"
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
	// Model is Fit with the procedure that made it. Its Scheme is bound to the study, which
	// must be loaded with the Scheme's Columns before it can divide the samples. If Exact is
	// false, the procedure is a plain fit of the saved settings.
	Model *validate.Model
	// Assumed says what had to be guessed of a model that records no procedure, or is nil.
	Assumed caution.Caution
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
	if r.Exact {
		r.Fit = m.solved(evaluated, st.Recipe)
	}
	if r.Fit.HasLearnedBlend() {
		r.Blend = new(r.Fit.Blend())
	}
	switch {
	case !r.Exact:
		r.Model = &validate.Model{Fit: r.Fit, Procedure: validate.Procedure{Settings: r.Fit.Settings}}
	case m.file.Procedure == nil:
		r.Model, r.Assumed = validate.Assume(r.Fit, m.file.Samples)
	default:
		r.Model = &validate.Model{Fit: r.Fit, Procedure: m.file.Procedure.restore(st, r.Fit)}
	}
	r.Model.Procedure.Scheme, _ = m.Scheme().Bind(st) // one that stays unbound says so when it is used
	return r, nil
}

// solved adds to the evaluation of the saved coefficients how they were reached, and their blend.
func (m *Model) solved(evaluated *engine.Fit, recipe study.Recipe) *engine.Fit {
	fit, saved := *evaluated, m.file.Solution
	fit.Objective, fit.Initial, fit.Tolerance, fit.Warm, fit.Trace = saved.Objective, saved.Initial, saved.Tolerance, saved.Warm, nil
	for _, it := range saved.Trace {
		fit.Trace = append(fit.Trace, engine.Iteration{Kind: stepKinds[it.Kind], Objective: it.Objective, Alpha: it.Step, Gradient: it.Tol})
	}
	if saved.Stop != engine.Running {
		fit.Stop = saved.Stop
		fit.SetCautions(saved.cautions(fit))
		fit.Warnings = saved.Warnings
	}
	if !m.file.Blend.Learned {
		return &fit
	}
	learned := m.file.Blend
	learned.Intercepts = engine.Pick(learned.Intercepts, m.classOrder(recipe))
	return fit.WithBlend(learned.restore())
}

// cautions returns the saved ones. Formats 1 and 2 have only their words, so there they are
// those of the evaluated fit, and of how the solver stopped, that say the same.
func (s solution) cautions(evaluated engine.Fit) (cautions []engine.Warning) {
	for _, c := range s.Cautions {
		cautions = append(cautions, engine.Warning{Kind: c.Kind, View: c.View, Count: c.Count, Limit: c.Limit})
	}
	if cautions != nil {
		return cautions
	}
	stops := []engine.Warning{{Kind: engine.WarnIterationLimit, Count: len(s.Trace)}, {Kind: engine.WarnStalled}}
	evaluated.SetCautions(append(stops, evaluated.Cautions...))
	return slices.DeleteFunc(evaluated.Cautions, func(w engine.Warning) bool { return !slices.Contains(s.Warnings, w.String()) })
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
