package cli

import (
	"math"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
)

// modelFlags are the flags that choose the problem and its solver.
type modelFlags struct {
	flags *pflag.FlagSet
	// given holds what was typed, and the zero value elsewhere. It has no pinned or excluded columns.
	given            engine.Settings
	pinned, excluded []string
}

// addModelFlags adds --s1, -a, --ridge, --pin and the rest to a command.
func addModelFlags(cmd *cobra.Command) *modelFlags {
	const huge = 1e12
	m := &modelFlags{flags: cmd.Flags()}
	f, s := m.flags, &m.given
	f.Var(intBetween(&s.Size[engine.X], 1, math.MaxInt32), "s1", "select `N` features of X (default 10)")
	f.Var(intBetween(&s.Size[engine.Z], 1, math.MaxInt32), "s2", "select `N` features of Z (default 10)")
	f.VarP(paramBetween(&s.Weight[engine.X], 1/huge, huge), "weight-x", "a", "weight `A` of X's loss (default s1/(s1+s2))")
	f.VarP(paramBetween(&s.Weight[engine.Z], 1/huge, huge), "weight-z", "b", "weight `B` of Z's loss (default s2/(s1+s2))")
	f.VarP(paramBetween(&s.Agreement, 0, huge), "agreement", "c", "weight `C` of the views' disagreement (default 1/(s1+s2))")
	f.Var(paramBetween(&s.Ridge, 0, huge), "ridge", "ridge penalty `LAMBDA` (default 0 for linear, otherwise 0.01)")
	f.StringArrayVar(&m.pinned, "pin", nil, "always select these `FEATURES`: names, or X:NAME and Z:NAME, with commas")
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
		"s1":           func() { s.Size[engine.X] = given.Size[engine.X] },
		"s2":           func() { s.Size[engine.Z] = given.Size[engine.Z] },
		"weight-x":     func() { s.Weight[engine.X] = given.Weight[engine.X] },
		"weight-z":     func() { s.Weight[engine.Z] = given.Weight[engine.Z] },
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
	pinned, err := findFeatures(st, "--pin", m.pinned)
	if err != nil {
		return s, err
	}
	excluded, err := findFeatures(st, "--exclude", m.excluded)
	if err != nil {
		return s, err
	}
	for _, v := range engine.Views() {
		for _, j := range pinned[v] {
			if slices.Contains(excluded[v], j) {
				return s, usagef("%q is in both --pin and --exclude", st.Views[v].Features[j])
			}
		}
		s.Pinned[v] = append(without(s.Pinned[v], excluded[v]), pinned[v]...)
		s.Excluded[v] = append(without(s.Excluded[v], pinned[v]), excluded[v]...)
	}
	if s, err = s.Resolve(st.Data); err != nil {
		return s, usageError{err}
	}
	return s, nil
}

func without(columns, unwanted []int) []int {
	return slices.DeleteFunc(slices.Clone(columns), func(j int) bool { return slices.Contains(unwanted, j) })
}

// held is the base for tuning: the flags' settings, with any size that was not typed left open.
func (m *modelFlags) held(st *study.Study) (engine.Settings, error) {
	s, err := m.settings(st)
	s.Size = m.given.Size
	return s, err
}
