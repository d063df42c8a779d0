package cli

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/io/words"
)

// modelFlags are the flags that choose the problem and its solver.
type modelFlags struct {
	flags *pflag.FlagSet
	// given holds what was typed, and the zero value elsewhere. It has no pinned or excluded columns.
	given            engine.Settings
	sizes            []int
	weights          []engine.Param
	pinned, excluded []string
}

// addModelFlags adds --s1, -a, --ridge, --pin and the rest to a command.
func addModelFlags(cmd *cobra.Command) *modelFlags {
	const huge = 1e12
	m := &modelFlags{flags: cmd.Flags()}
	f, s := m.flags, &m.given
	f.Var(intBetween(&s.Size[engine.X], 1, math.MaxInt32), "s1", "select `N` features of X (default 10)")
	f.Var(intBetween(&s.Size[engine.Z], 1, math.MaxInt32), "s2", "select `N` features of Z (default 10)")
	f.Var(listOf(&m.sizes, func(size *int) pflag.Value { return intBetween(size, 0, math.MaxInt32) }), "sizes",
		"select `N,N,...` features of each view, or one N for all; 0 leaves a view out")
	f.VarP(paramBetween(&s.Weight[engine.X], 1/huge, huge), "weight-x", "a", "weight `A` of X's loss (default s1/(s1+s2))")
	f.VarP(paramBetween(&s.Weight[engine.Z], 1/huge, huge), "weight-z", "b", "weight `B` of Z's loss (default s2/(s1+s2))")
	f.Var(listOf(&m.weights, func(weight *engine.Param) pflag.Value { return paramBetween(weight, 1/huge, huge) }), "view-weights",
		"weights `A,A,...` of each view's loss, or one for all (default: its share of the features)")
	f.VarP(paramBetween(&s.Agreement, 0, huge), "agreement", "c", "weight `C` of the views' disagreement (default 1/s, for s features in all)")
	f.Var(floatBetween(&s.Joint, 0, 1), "joint", "share `T` of the loss that judges the views' mean score, from 0 (default) to 1")
	f.Var(paramBetween(&s.Ridge, 0, huge), "ridge", "ridge penalty `LAMBDA` (default 0 for linear, otherwise 0.01)")
	f.StringArrayVar(&m.pinned, "pin", nil, "always select these `FEATURES`: NAME or VIEW:NAME, with commas")
	f.StringArrayVar(&m.excluded, "exclude", nil, "leave these `FEATURES` out, named as for --pin")
	addChoiceFlag(cmd, &s.Scale, "scale", "`SCALING` of the features: standard (default), minmax or none",
		engine.ScaleStandard, engine.ScaleMinMax, engine.ScaleNone)
	f.BoolVar(&s.NoIntercept, "no-intercept", false, "fit no intercepts")
	addChoiceFlag(cmd, &s.Solver, "solver", "`NAME` of the solver: refined (default), or paper for Algorithm 1 as printed",
		engine.Refined, engine.Paper)
	f.Var(floatBetween(&s.Tol, 1e-300, huge), "tol", "stop when the gradient on the support is below `TOL` (default 1e-7; paper 1e-4)")
	f.Var(intBetween(&s.MaxIter, 1, math.MaxInt32), "max-iter", "stop after `N` iterations (default 1000)")
	return m
}

// settings returns the flags' settings, resolved for a study.
func (m *modelFlags) settings(st *study.Study) (engine.Settings, error) {
	return m.settingsOver(engine.Settings{}, st)
}

// settingsOver is settings, with base supplying whatever was not typed.
func (m *modelFlags) settingsOver(base engine.Settings, st *study.Study) (engine.Settings, error) {
	s, given := base, m.given
	overrides := map[string]func(){
		"joint":        func() { s.Joint = given.Joint },
		"agreement":    func() { s.Agreement = given.Agreement },
		"ridge":        func() { s.Ridge = given.Ridge },
		"scale":        func() { s.Scale = given.Scale },
		"no-intercept": func() { s.NoIntercept = given.NoIntercept },
		"solver":       func() { s.Solver = given.Solver },
		"tol":          func() { s.Tol = given.Tol },
		"max-iter":     func() { s.MaxIter = given.MaxIter },
	}
	for name, override := range overrides {
		if m.flags.Changed(name) {
			override()
		}
	}
	s, err := m.withViews(s, st)
	if err != nil {
		return s, err
	}
	if s, err = m.withConstraints(s, st); err != nil {
		return s, err
	}
	if s, err = s.Resolve(st.Data); err != nil {
		return s, usageError{err}
	}
	return s, nil
}

// withViews puts in the sizes and weights that were typed.
func (m *modelFlags) withViews(s engine.Settings, st *study.Study) (engine.Settings, error) {
	if err := cmp.Or(m.checkList(st, "sizes", len(m.sizes), "s1", "s2"), m.checkList(st, "view-weights", len(m.weights), "weight-x", "weight-z")); err != nil {
		return s, err
	}
	for _, v := range engine.EachView(st.NumViews()) {
		if size, typed := m.typedSize(st, v); typed {
			s = s.WithSize(v, size)
		}
		view := s.View(v)
		if len(m.weights) > 0 {
			view.Weight = m.weights[min(int(v), len(m.weights)-1)]
		} else if v <= engine.Z && m.flags.Changed([]string{"weight-x", "weight-z"}[v]) {
			view.Weight = m.given.View(v).Weight
		} else if !view.Omitted && view.Weight.Value == 0 {
			view.Weight = engine.Param{} // the view was left out until now
		}
		s = s.WithView(v, view)
	}
	return s, nil
}

// typedSize returns a view's size, if a flag gave it. One size for several views stops at each view's own width.
func (m *modelFlags) typedSize(st *study.Study, v engine.View) (size int, typed bool) {
	switch {
	case len(m.sizes) == st.NumViews():
		return m.sizes[v], true
	case len(m.sizes) == 1:
		return min(m.sizes[0], len(st.View(v).Features)), true
	}
	size = m.given.View(v).Size
	return size, size > 0
}

// checkList checks a flag that has a value for each view, against the study and against its twins for X and Z.
func (m *modelFlags) checkList(st *study.Study, name string, length int, twins ...string) error {
	if length > 1 && length != st.NumViews() {
		return usagef("--%s has %d values for %s (%s): give one for each, or one for all", name, length, words.Count(st.NumViews(), "view"), strings.Join(st.ViewNames(), ", "))
	}
	for v, twin := range twins {
		switch {
		case !m.flags.Changed(twin):
		case length > 0:
			return usagef("--%s and --%s set the same thing: give one", name, twin)
		case v >= st.NumViews():
			return usagef("--%s is for a second view, and the study has only one", twin)
		}
	}
	return nil
}

// withConstraints adds the pinned and excluded features, each of which undoes the other.
func (m *modelFlags) withConstraints(s engine.Settings, st *study.Study) (engine.Settings, error) {
	pinned, err := findFeatures(st, "--pin", m.pinned)
	if err != nil {
		return s, err
	}
	excluded, err := findFeatures(st, "--exclude", m.excluded)
	if err != nil {
		return s, err
	}
	for _, v := range engine.EachView(st.NumViews()) {
		for _, j := range pinned[v] {
			if slices.Contains(excluded[v], j) {
				return s, usagef("%q is in both --pin and --exclude", st.View(v).Features[j])
			}
		}
		view := s.View(v)
		view.Pinned = append(without(view.Pinned, excluded[v]), pinned[v]...)
		view.Excluded = append(without(view.Excluded, pinned[v]), excluded[v]...)
		if _, typed := m.typedSize(st, v); !typed && (view.Size > 0 || view.Omitted) { // a saved size makes room
			if count := len(slices.Compact(slices.Sorted(slices.Values(view.Pinned)))); count > view.Size {
				view.Size, view.Omitted, view.Weight.Manual = count, false, view.Weight.Manual && view.Weight.Value > 0
			}
		}
		s = s.WithView(v, view)
	}
	return s, nil
}

// onlyConstrains reports whether the flags change nothing of resolved settings but the pins and exclusions.
func (m *modelFlags) onlyConstrains(base engine.Settings, st *study.Study) bool {
	others := *m
	others.pinned, others.excluded = nil, nil
	s, err := others.settingsOver(base, st)
	return err == nil && s.Equal(base)
}

func without(columns, unwanted []int) []int {
	return slices.DeleteFunc(slices.Clone(columns), func(j int) bool { return slices.Contains(unwanted, j) })
}

// held is the base for tuning: the flags' settings, with any size that was not typed left open.
func (m *modelFlags) held(st *study.Study) (engine.Settings, error) {
	s, err := m.settings(st)
	for _, v := range engine.EachView(st.NumViews()) {
		if _, typed := m.typedSize(st, v); !typed {
			view := s.View(v)
			view.Size = 0
			s = s.WithView(v, view)
		}
	}
	return s, err
}
