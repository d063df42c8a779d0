package engine

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/perview"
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

	// Joint is t, from 0 to 1: how much the loss of the views' mean score replaces their own losses.
	Joint   float64
	Omitted [2]bool // see ViewSettings
	// More holds the views after the first two.
	//
	// Deprecated: use View, WithView or WithViews, which reach every view.
	More []ViewSettings
	// ViewCount is the number of views, which Resolve fills in. 0 means two, and any More.
	ViewCount int
}

// ViewSettings is one view's part of the Settings.
type ViewSettings struct {
	Size int
	// Omitted leaves the view out of f, whatever its Size. Once resolved, its Size is 0.
	Omitted          bool
	Weight           Param
	Pinned, Excluded []int
}

// NumViews returns the number of views of resolved settings, those left out included.
func (s Settings) NumViews() int { return cmp.Or(s.ViewCount, 2+len(s.More)) }

func (s *Settings) setNumViews(count int) {
	if s.ViewCount = count; count == 2 {
		s.ViewCount = 0
	}
}

// View returns one view's settings.
func (s Settings) View(v View) ViewSettings {
	if v <= Z {
		return ViewSettings{s.Size[v], s.Omitted[v], s.Weight[v], s.Pinned[v], s.Excluded[v]}
	}
	return perview.At([2]ViewSettings{}, s.More, v)
}

// WithView returns the settings with one view's replaced.
func (s Settings) WithView(v View, view ViewSettings) Settings {
	if v <= Z {
		s.Size[v], s.Omitted[v], s.Weight[v], s.Pinned[v], s.Excluded[v] = view.Size, view.Omitted, view.Weight, view.Pinned, view.Excluded
		return s
	}
	more := make([]ViewSettings, max(len(s.More), int(v)-1))
	copy(more, s.More)
	more[v-2], s.More = view, more
	return s
}

// WithViews returns the settings with every view's replaced.
func (s Settings) WithViews(views ...ViewSettings) Settings {
	s = s.WithView(X, ViewSettings{}).WithView(Z, ViewSettings{})
	s.More, s.ViewCount = nil, 0
	for v, view := range views {
		s = s.WithView(View(v), view)
	}
	return s
}

// WithSize returns the settings with one view's size replaced. Here 0 leaves the view out.
func (s Settings) WithSize(v View, size int) Settings {
	view := s.View(v)
	view.Size, view.Omitted = size, size == 0
	return s.WithView(v, view)
}

// TotalSize returns s, the sum of resolved settings' sizes.
func (s Settings) TotalSize() (total int) {
	for v := range View(s.NumViews()) {
		total += s.View(v).Size
	}
	return total
}

// usedViews returns those that are not left out.
func (s Settings) usedViews() []View {
	return slices.DeleteFunc(EachView(s.NumViews()), func(v View) bool { return s.View(v).Omitted })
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
	count := data.NumViews()
	for v := View(count); int(v) < 2+len(s.More); v++ {
		if view := s.View(v); view.Size != 0 || view.Weight.Manual || len(view.Pinned)+len(view.Excluded) > 0 {
			return s, fmt.Errorf("there are settings for view %d, but the study has only %d", v+1, count)
		}
	}
	s.setNumViews(count)
	s.More = slices.Clip(s.More[:min(len(s.More), max(count-2, 0))])
	for v := range View(count) {
		view, err := s.View(v).resolve(v, data.View(v).Cols())
		if err != nil {
			return s, err
		}
		s = s.WithView(v, view)
	}
	total := float64(s.TotalSize())
	if total == 0 {
		return s, errors.New("every view is left out: give at least one a size above 0")
	}
	for v := range View(count) {
		view := s.View(v)
		view.Weight = view.Weight.or(float64(view.Size) / total)
		if w := view.Weight.Value; !(w >= 1/maxParam && w <= maxParam) && !view.Omitted {
			return s, fmt.Errorf("%s is %g, but must be above 0 (from %g to %g)", weightName(v), w, 1/maxParam, maxParam)
		}
		s = s.WithView(v, view)
	}
	if !(s.Joint >= 0 && s.Joint <= 1) {
		return s, fmt.Errorf("t is %g, but must be from 0 to 1", s.Joint)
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

func weightName(v View) string {
	if v <= Z {
		return "ab"[v : v+1]
	}
	return "the weight of " + v.String()
}

func (s ViewSettings) resolve(v View, features int) (ViewSettings, error) {
	s.Pinned, s.Excluded = colset.Of(s.Pinned), colset.Of(s.Excluded)
	for _, j := range slices.Concat(s.Pinned, s.Excluded) {
		if j < 0 || j >= features {
			return s, fmt.Errorf("%v has %d features, so feature %d cannot be pinned or left out", v, features, j+1)
		}
	}
	for _, j := range s.Pinned {
		if colset.Contains(s.Excluded, j) {
			return s, fmt.Errorf("feature %d of %v is both pinned and left out", j+1, v)
		}
	}
	s.Size = cmp.Or(s.Size, max(min(defaultSize, features), len(s.Pinned)))
	if s.Omitted {
		s.Size = 0
	} else if s.Size < 1 || s.Size > features {
		return s, fmt.Errorf("s%d is %d, but must be from 1 to %d, the number of features in %v", v+1, s.Size, features, v)
	}
	if len(s.Pinned) > s.Size {
		return s, fmt.Errorf("s%d is %d, but %d features of %v are pinned", v+1, s.Size, len(s.Pinned), v)
	}
	return s, nil
}

// Equal reports whether two resolved settings pose the same problem to the
// same solver. It does not matter whether a value was set by hand.
func (s Settings) Equal(t Settings) bool {
	for v := range View(s.NumViews()) {
		a, b := s.View(v), t.View(v)
		if a.Size != b.Size || a.Omitted != b.Omitted || a.Weight.Value != b.Weight.Value ||
			!slices.Equal(a.Pinned, b.Pinned) || !slices.Equal(a.Excluded, b.Excluded) {
			return false
		}
	}
	return s.NumViews() == t.NumViews() && s.Joint == t.Joint && s.Agreement.Value == t.Agreement.Value && s.Ridge.Value == t.Ridge.Value &&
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
