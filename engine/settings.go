package engine

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Scale is how features are scaled before f is defined on them.
type Scale string

// The scalings. Each is computed from the training rows alone.
const (
	ScaleStandard Scale = "standard" // mean 0 and variance 1, with divisor n
	ScaleMinMax   Scale = "minmax"   // the paper's [−1, 1]
	ScaleNone     Scale = "none"
)

// Solver is the algorithm that minimises f.
type Solver string

// The solvers.
const (
	Refined Solver = "refined" // safeguarded GPNA, then exchanges
	Paper   Solver = "paper"   // Algorithm 1 as printed
)

// Param is a number that follows a rule until it is set by hand. The zero
// Param is automatic, and Settings.Resolve fills in its Value.
type Param struct {
	Value  float64
	Manual bool
}

// Fixed returns a Param set by hand.
func Fixed(value float64) Param { return Param{Value: value, Manual: true} }

func (p Param) or(automatic float64) Param {
	if p.Manual {
		return p
	}
	return Param{Value: automatic}
}

// Settings choose the problem and its solver. The zero value is the default
// for every field.
type Settings struct {
	Size      [2]int   // s₁ and s₂; 0 means 10, or the whole of a smaller view
	Weight    [2]Param // a and b; automatically s₁/s and s₂/s
	Agreement Param    // c; automatically 1/s
	Ridge     Param    // λ; automatically 0 for linear, otherwise 0.01

	Scale       Scale // "" means ScaleStandard
	NoIntercept bool
	Solver      Solver // "" means Refined
	// Tol bounds the gradient's norm on the support. 0 means 10⁻⁴ for Paper. For
	// Refined it means 10⁻⁷, and is relative to the outcome's units and to a and b.
	Tol     float64
	MaxIter int // 0 means 1,000

	// Pinned columns are always selected, and count towards Size. Excluded
	// columns never are. Treat the slices as immutable.
	Pinned, Excluded [2][]int
}

const (
	defaultSize    = 10
	defaultMaxIter = 1000
	maxParam       = 1e12
)

// Resolve fills in every default and automatic value, and reports settings
// that do not suit the data. Automatic Params stay automatic, so they follow a
// later change of Size; Tol stays 0, so it follows a later change of Solver.
func (s Settings) Resolve(data *Data) (Settings, error) {
	for _, v := range Views() {
		if err := s.resolveView(v, data.Views[v].Cols()); err != nil {
			return s, err
		}
	}
	total := float64(s.Size[X] + s.Size[Z])
	for _, v := range Views() {
		s.Weight[v] = s.Weight[v].or(float64(s.Size[v]) / total)
		if w := s.Weight[v].Value; !(w >= 1/maxParam && w <= maxParam) {
			return s, fmt.Errorf("%c is %g, but must be above 0 (from %g to %g)", "ab"[v], w, 1/maxParam, maxParam)
		}
	}
	s.Agreement = s.Agreement.or(1 / total)
	s.Ridge = s.Ridge.or(data.Outcome.Family.mustRules().ridge)
	s.Scale = cmp.Or(s.Scale, ScaleStandard)
	s.Solver = cmp.Or(s.Solver, Refined)
	s.MaxIter = cmp.Or(s.MaxIter, defaultMaxIter)
	s.NoIntercept = s.NoIntercept || !data.Outcome.Family.HasIntercept()

	if scales := []Scale{ScaleStandard, ScaleMinMax, ScaleNone}; !slices.Contains(scales, s.Scale) {
		return s, unknownChoice("scale", s.Scale, scales)
	}
	if solvers := []Solver{Refined, Paper}; !slices.Contains(solvers, s.Solver) {
		return s, unknownChoice("solver", s.Solver, solvers)
	}
	return s, cmp.Or(
		checkRange("c", s.Agreement.Value),
		checkRange("the ridge", s.Ridge.Value),
		checkRange("the tolerance", s.Tol),
		checkRange("the iteration limit", float64(s.MaxIter)),
	)
}

func (s *Settings) resolveView(v View, features int) error {
	s.Pinned[v], s.Excluded[v] = sortedSet(s.Pinned[v]), sortedSet(s.Excluded[v])
	for _, j := range slices.Concat(s.Pinned[v], s.Excluded[v]) {
		if j < 0 || j >= features {
			return fmt.Errorf("%v has %d features, so feature %d cannot be pinned or left out", v, features, j+1)
		}
	}
	for _, j := range s.Pinned[v] {
		if contains(s.Excluded[v], j) {
			return fmt.Errorf("feature %d of %v is both pinned and left out", j+1, v)
		}
	}
	s.Size[v] = cmp.Or(s.Size[v], max(min(defaultSize, features), len(s.Pinned[v])))
	if s.Size[v] < 1 || s.Size[v] > features {
		return fmt.Errorf("s%d is %d, but must be from 1 to %d, the number of features in %v", v+1, s.Size[v], features, v)
	}
	if len(s.Pinned[v]) > s.Size[v] {
		return fmt.Errorf("s%d is %d, but %d features of %v are pinned", v+1, s.Size[v], len(s.Pinned[v]), v)
	}
	return nil
}

// Equal reports whether two resolved settings pose the same problem to the
// same solver. It does not matter whether a value was set by hand.
func (s Settings) Equal(t Settings) bool {
	for _, v := range Views() {
		if s.Weight[v].Value != t.Weight[v].Value ||
			!slices.Equal(s.Pinned[v], t.Pinned[v]) || !slices.Equal(s.Excluded[v], t.Excluded[v]) {
			return false
		}
	}
	return s.Size == t.Size && s.Agreement.Value == t.Agreement.Value && s.Ridge.Value == t.Ridge.Value &&
		s.Scale == t.Scale && s.NoIntercept == t.NoIntercept &&
		s.Solver == t.Solver && s.Tol == t.Tol && s.MaxIter == t.MaxIter
}

func checkRange(name string, value float64) error {
	if value >= 0 && value <= maxParam {
		return nil
	}
	return fmt.Errorf("%s is %g, but must be from 0 to %g", name, value, maxParam)
}

func unknownChoice[T ~string](name string, got T, choices []T) error {
	names := make([]string, len(choices))
	for k, choice := range choices {
		names[k] = string(choice)
	}
	return fmt.Errorf("unknown %s %q: choose from %s", name, got, strings.Join(names, ", "))
}
