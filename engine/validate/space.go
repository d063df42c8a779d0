package validate

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate/internal/calibrate"
	"github.com/gpna/gpna/engine/validate/internal/constants"
)

var (
	budgetLadder = ladder[int]{constants.Budgets, constants.FurtherBudgets}
	sizeLadder   = ladder[int]{constants.Sizes, constants.FurtherSizes}
	ridgeLadder  = ladder[float64]{constants.Ridges, constants.FurtherRidges}
)

// ladder is values to try. The further ones are tried only while the last one was the best.
type ladder[T any] struct{ usual, further []T }

func (l ladder[T]) all() []T { return slices.Concat(l.usual, l.further) }

// structure is how a candidate's views are fitted together.
type structure struct {
	joint     float64
	agreement float64 // in units
	// shared views compete for one budget. Otherwise each has the same size.
	shared bool
}

// recipe is a candidate's settings, before they are put into the study's units.
type recipe struct {
	structure
	ridge float64 // in units
	size  int     // besides pinned features: the budget, or each view's own
}

// space is the settings that tuning may try. It holds whatever was given by hand.
type space struct {
	given, resolved engine.Settings
	data            *engine.Data
	views           []engine.View // those not left out
	free            []engine.View // those whose size is to be chosen
	fixed           int           // the features that are pinned, or in views of a given size
	limit           int           // the most features of a single fit, or 0
	unit            float64

	structures []structure // the first is the safe one
	ridges     ladder[float64]
	agreements []float64 // above 0
	search     engine.Search
	holdsJoint bool
	everyView  bool // none may end with no features
}

func newSpace(base engine.Settings, design *engine.Design, goal Goal) (*space, error) {
	data := design.Data()
	resolved, err := base.Resolve(data)
	if err != nil {
		return nil, err
	}
	s := &space{given: base, resolved: resolved, data: data, ridges: ridgeLadder, search: engine.SearchNone}
	s.unit = calibrate.Curvature(data, design.Rows(), !resolved.NoIntercept)
	for _, v := range engine.EachView(data.NumViews()) {
		if view := resolved.View(v); base.View(v).Size > 0 && !view.Omitted {
			s.views, s.fixed = append(s.views, v), s.fixed+view.Size
		} else if !view.Omitted {
			s.views, s.free, s.fixed = append(s.views, v), append(s.free, v), s.fixed+len(view.Pinned)
		}
	}
	if goal.MaxFeatures > 0 && s.fixed > goal.MaxFeatures {
		return nil, fmt.Errorf("the given sizes and pins come to %d features, but the most is %d", s.fixed, goal.MaxFeatures)
	}
	if goal.Average && s.holdsSizes() {
		return nil, errors.New("an average chooses its own sizes, so none can be given")
	}
	if goal.Suggest {
		s.limit = max(min(cmp.Or(goal.MaxFeatures, constants.SmallPanel), constants.SmallPanel), s.fixed)
	} else if goal.MaxFeatures <= constants.SmallPanel || s.holdsSizes() {
		s.limit = goal.MaxFeatures
	}
	if base.Ridge.Manual {
		s.ridges = ladder[float64]{usual: []float64{1}} // whose value is then ignored
	}

	if !base.Agreement.Manual {
		s.agreements = constants.Agreements
	}

	merged, apart := structure{joint: 1, shared: true}, structure{}
	// The paper's solver cannot take the singular system of t = 1.
	s.holdsJoint = goal.HoldJoint || base.Joint > 0 || resolved.Solver == engine.Paper
	if s.holdsJoint || goal.Suggest || len(s.views) == 1 {
		merged.joint, apart.joint = base.Joint, base.Joint
	}
	if goal.Suggest && len(s.views) > 1 { // the paper's model
		merged.agreement, s.everyView = constants.SuggestedAgreement, true
	}
	s.structures = []structure{merged, apart}
	if goal.Suggest || len(s.views) == 1 || merged.joint == apart.joint && len(s.free) == 0 {
		s.structures = s.structures[:1]
	}
	return s, nil
}

// forStudents keeps to one regression, since views that are fitted apart would each have to match the teacher alone.
func (s *space) forStudents() {
	if s.structures = s.structures[:1]; len(s.views) > 1 && !s.holdsJoint {
		s.structures[0] = structure{joint: 1, shared: true}
	}
	if !s.given.Ridge.Manual {
		s.ridges.usual = []float64{constants.StudentRidge}
	}
}

// narrow keeps one path of growing sizes: that of a recipe from an earlier search of the same rows.
func (s *space) narrow(r recipe) {
	if r.shared || len(s.structures) == 1 {
		s.structures = s.structures[:1]
	} else {
		s.structures = []structure{r.structure}
	}
	s.ridges = ladder[float64]{usual: []float64{r.ridge}}
}

func (s *space) holdsSizes() bool { return len(s.free) < len(s.views) }

// averages reports whether the model may be an average, rather than one fit.
func (s *space) averages() bool {
	return s.limit == 0 && !s.holdsSizes()
}

// available is how many features a view could select, besides its pinned ones.
func (s *space) available(v engine.View) int {
	view := s.resolved.View(v)
	return max(s.data.View(v).Cols()-len(view.Excluded), 1) - len(view.Pinned)
}

// sizes returns a structure's ladder, cut to what the views hold and the limit allows.
func (s *space) sizes(st structure, samples int) ladder[int] {
	rungs, most := sizeLadder, 0
	for _, v := range s.free {
		if st.shared {
			most += s.available(v)
		} else {
			most = max(most, s.available(v))
		}
	}
	spare := math.MaxInt
	if s.limit > 0 {
		spare = s.limit - s.fixed
	}
	if st.shared {
		rungs = budgetLadder
	} else {
		spare /= max(len(s.free), 1)
	}
	most = min(most, spare)
	if most == 0 && !st.shared && len(s.free) > 0 {
		return ladder[int]{}
	}
	var cut ladder[int]
	for _, size := range rungs.usual {
		cut.usual = append(cut.usual, min(size, most))
	}
	cut.usual = slices.Compact(cut.usual)
	for _, size := range rungs.further {
		if size = min(size, most); size <= samples && size > slices.Max(cut.all()) {
			cut.further = append(cut.further, size)
		}
	}
	return cut
}

// sizesOf returns the size of every view under a recipe, and any budget that they share.
func (s *space) sizesOf(r recipe) (sizes []int, budget int) {
	sizes = make([]int, s.data.NumViews())
	for _, v := range s.views {
		sizes[v] = s.resolved.View(v).Size
	}
	for k, v := range s.free {
		own := r.size
		if r.shared && s.holdsSizes() { // a budget could not hold the given sizes, so divide it
			own = (r.size + len(s.free) - 1 - k) / len(s.free)
		}
		sizes[v] = len(s.resolved.View(v).Pinned) + min(own, s.available(v))
	}
	if r.shared && !s.holdsSizes() {
		budget = s.fixed + r.size
	}
	return sizes, budget
}

// withEveryView gives a feature to each view that must be in and has none. At the limit, the view with most to spare gives one up.
func (s *space) withEveryView(sizes []int) []int {
	spare := func(v engine.View) int { return sizes[v] - max(len(s.resolved.View(v).Pinned), 1) }
	total := 0
	for _, size := range sizes {
		total += size
	}
	for _, v := range s.views {
		richest := slices.MaxFunc(s.views, func(a, b engine.View) int { return spare(a) - spare(b) })
		switch {
		case !s.everyView || sizes[v] > 0:
		case total < s.limit:
			sizes[v], total = 1, total+1
		case spare(richest) > 0:
			sizes[v], sizes[richest] = 1, sizes[richest]-1
		}
	}
	return sizes
}

// settings puts a recipe into the study's units, with the given sizes. A size of 0 leaves the view out.
func (s *space) settings(r recipe, sizes []int) engine.Settings {
	settings, used, total := s.resolved, 0.0, 0.0
	for _, size := range sizes {
		used += float64(min(size, 1))
	}
	for v, size := range sizes {
		settings = settings.WithSize(engine.View(v), size)
		view := settings.View(engine.View(v))
		// The paper's weights follow the sizes. Here the blend weighs the views.
		if !view.Weight.Manual {
			view.Weight = engine.Fixed(rounded(1 / used))
		}
		if settings = settings.WithView(engine.View(v), view); size > 0 {
			total += view.Weight.Value
		}
	}
	unit := s.unit * total / used
	settings.Joint = r.joint
	if !s.given.Agreement.Manual {
		settings.Agreement = engine.Fixed(rounded(r.agreement * unit))
	}
	if !s.given.Ridge.Manual { // in the joint loss, a view has only its share of the score
		settings.Ridge = engine.Fixed(rounded(r.ridge * unit * (1 - r.joint + r.joint/used)))
	}
	return settings
}

// rounded keeps two digits, so that a chosen value can be typed exactly.
func rounded(value float64) float64 {
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'e', 1, 64), 64) // it parses what it has formatted
	return value
}

// FirstGuess fills in what base does not set by hand, with no search: 20 features
// divided evenly between the views, as the paper's model with a firm ridge.
func FirstGuess(design *engine.Design, base engine.Settings) (engine.Settings, error) {
	s, err := newSpace(base, design, Goal{Suggest: true})
	if err != nil {
		return base, err
	}
	r := recipe{structure{joint: s.structures[0].joint, agreement: s.structures[0].agreement}, s.ridges.usual[0], max((s.limit-s.fixed)/max(len(s.free), 1), 1)}
	sizes, _ := s.sizesOf(r)
	return s.settings(r, sizes), nil
}
