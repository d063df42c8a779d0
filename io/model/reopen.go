package model

import (
	"cmp"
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
	r := m.file.Study
	if o.Response == "" && o.Time == "" {
		o.Response, o.Time, o.Event = r.Response, r.Time, r.Event
	}
	if o.Response == r.Response && o.Time == r.Time {
		if o.Family = cmp.Or(o.Family, r.Family); o.Family == r.Family {
			o.Positive = cmp.Or(o.Positive, r.Classes[1])
		}
	}
	o.Offset, o.Weights = cmp.Or(o.Offset, r.Offset), cmp.Or(o.Weights, r.Weights)
	o.Subset = cmp.Or(o.Subset, r.Subset)
	if len(o.SampleTypes) == 0 {
		o.SampleTypes = r.SampleTypes
	}
	if len(o.Adjust) == 0 {
		o.Adjust = append(o.Adjust, r.CovariateNames()...)
	}
	for v, view := range r.Views {
		o.Views[v].Transform = cmp.Or(o.Views[v].Transform, view.Transform)
		if len(o.Views[v].Columns) == 0 {
			o.Views[v].Columns = view.Columns
		}
	}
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
	evaluated, err := fitter.Evaluate(ctx, s, views)
	if err != nil {
		return Reopened{}, fmt.Errorf("cannot reopen the model: %w", err)
	}
	// The objective knows the same values in another file, which a checksum does not.
	saved := m.file.Solution
	rounding := 1e-9*saved.Objective + 1e-13*saved.Initial
	r := Reopened{Fit: evaluated}
	r.Exact = len(st.Samples) == m.file.Samples &&
		len(st.Views[engine.X].Features) == m.file.Views[engine.X].Features &&
		len(st.Views[engine.Z].Features) == m.file.Views[engine.Z].Features &&
		math.Abs(evaluated.Objective-saved.Objective) <= rounding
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
		r.Blend = new(m.Blend())
	}
	return r, nil
}

// match finds the model's features among the study's columns.
func (m *Model) match(st *study.Study) (s engine.Settings, views [2]engine.ViewFit, err error) {
	saved, given := m.file.Study, st.Recipe
	if saved.Family != given.Family {
		return s, views, fmt.Errorf("it is %s, and the outcome is %s", saved.Family, given.Family)
	}
	if positive := saved.Classes[1]; positive != "" && positive == given.Classes[0] {
		return s, views, fmt.Errorf("it counts %q as 1; add --positive %[1]q", positive)
	}
	s = m.file.Settings.restore()
	for _, v := range engine.Views() {
		view, features := m.file.Views[v], indexNames(st.Views[v].Features)
		if absent := features.absent(slices.Concat(termNames(view.Selected), view.Pinned)); len(absent) > 0 {
			return s, views, fmt.Errorf("%v lacks %s; give the files that it was fitted on, X first", v, listNames(absent))
		}
		covariates, wanted := indexNames(st.Covariates), termNames(view.Covariates)
		if len(wanted) != len(covariates) || len(covariates.absent(wanted)) > 0 {
			return s, views, fmt.Errorf("its covariates are %s, and the study's are %s; leave out --adjust to use the model's", listNames(wanted), listNames(st.Covariates))
		}
		views[v] = engine.ViewFit{Intercept: view.Intercept, Selected: features.place(view.Selected), Covariates: covariates.place(view.Covariates), Next: -1}
		s.Pinned[v], s.Excluded[v] = features.columns(view.Pinned), features.columns(view.Excluded)
	}
	return s, views, nil
}

// nameIndex gives each name's column.
type nameIndex map[string]int

func indexNames(names []string) nameIndex {
	index := make(nameIndex, len(names))
	for j, name := range names {
		index[name] = j
	}
	return index
}

func (index nameIndex) absent(names []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { _, found := index[name]; return found })
}

// columns skips the names that are absent.
func (index nameIndex) columns(names []string) (columns []int) {
	for _, name := range names {
		if j, found := index[name]; found {
			columns = append(columns, j)
		}
	}
	return columns
}

func (index nameIndex) place(terms []term) (coefficients []engine.Coefficient) {
	for _, t := range terms {
		coefficients = append(coefficients, t.at(index[t.Name]))
	}
	slices.SortFunc(coefficients, func(a, b engine.Coefficient) int { return a.Column - b.Column })
	return coefficients
}

func listNames(names []string) string { return cmp.Or(words.UpTo(20, names), "none") }
