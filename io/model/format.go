package model

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
)

// file is the JSON format. Each format has all the keys of the last, and adds
// those marked here. A change that older programs would misread needs a new version.
type file struct {
	header
	Samples   int          `json:"n"`
	Seed      uint64       `json:"seed"`
	Settings  settings     `json:"settings"`
	Study     study.Recipe `json:"study"`
	Views     []view       `json:"views"`
	Blend     blend        `json:"blend"`
	Hazard    *hazard      `json:"baseline_hazard,omitempty"` // format 2
	Solution  solution     `json:"solution"`
	Procedure *procedure   `json:"procedure,omitempty"` // format 3
	Training  *training    `json:"training,omitempty"`  // format 3
}

type header struct {
	Format  string `json:"format"`
	Version int    `json:"format_version"`
}

const (
	formatName    = "gpna model"
	newestVersion = 3
)

type view struct {
	Name       string    `json:"name"`
	Features   int       `json:"features"`
	Intercept  float64   `json:"intercept"`
	Intercepts []float64 `json:"intercepts,omitempty"` // format 2: one for each of several classes
	Selected   []term    `json:"selected"`
	Covariates []term    `json:"covariates,omitempty"`
	Pinned     []string  `json:"pinned,omitempty"`
	Excluded   []string  `json:"excluded,omitempty"`
}

// term is an engine.Coefficient with its name, and its column counted from 1.
type term struct {
	Name        string  `json:"name"`
	Index       int     `json:"index"`
	Coefficient float64 `json:"coefficient"`
	Scaled      float64 `json:"scaled"`
	Mean        float64 `json:"mean"`
	SD          float64 `json:"sd"`
	// Limits are format 2's. A new value beyond one counts as that limit.
	Limits  [2]float64  `json:"limits,omitzero"`
	Classes []classTerm `json:"classes,omitempty"` // format 2; Coefficient and Scaled are then their norms
}

type classTerm struct {
	Coefficient float64 `json:"coefficient"`
	Scaled      float64 `json:"scaled"`
}

type blend struct {
	Intercept  float64   `json:"intercept"`
	Intercepts []float64 `json:"intercepts,omitempty"` // format 2: one for each of several classes
	X          float64   `json:"x"`
	Z          float64   `json:"z"`
	Weights    []float64 `json:"weights,omitempty"` // format 2
	Learned    bool      `json:"learned"`
}

// solution is how the solver got there, so that a reopened fit has its curves.
type solution struct {
	Objective float64      `json:"objective"`
	Stop      engine.Stop  `json:"stop"`
	Initial   float64      `json:"initial"`
	Tolerance float64      `json:"tolerance"`
	Warm      bool         `json:"warm"`
	Warnings  []string     `json:"warnings,omitempty"`
	Cautions  []fitCaution `json:"cautions,omitempty"` // format 3: what Warnings puts into words
	Trace     []iteration  `json:"trace"`
}

// fitCaution is an engine.Warning. Its kind is the number of its engine.WarningKind.
type fitCaution struct {
	Kind  engine.WarningKind `json:"kind"`
	View  engine.View        `json:"view,omitempty"`
	Count int                `json:"count,omitempty"`
	Limit int                `json:"limit,omitempty"`
}

type iteration struct {
	Kind      string  `json:"kind"`
	Objective float64 `json:"objective"`
	Step      float64 `json:"step"`
	Tol       float64 `json:"tol"`
}

var stepKinds = map[string]engine.StepKind{
	engine.GradientStep.String(): engine.GradientStep,
	engine.NewtonStep.String():   engine.NewtonStep,
	engine.ExchangeStep.String(): engine.ExchangeStep,
}

// columns is the number of columns in a score.
func (f *file) columns() int { return max(len(f.Study.ClassNames), 1) }

// needsFormat2 reports whether the file holds anything that format 1 cannot.
func (f *file) needsFormat2() bool {
	return f.Study.Extended() ||
		f.Hazard != nil ||
		f.Settings.Joint != nil && *f.Settings.Joint != 0 ||
		f.Solution.Stop == engine.Averaged ||
		slices.ContainsFunc(f.Views, view.hasLimits) ||
		slices.Contains(f.Settings.Sizes, 0)
}

func (v view) hasLimits() bool {
	return slices.ContainsFunc(slices.Concat(v.Selected, v.Covariates), func(t term) bool { return t.Limits != [2]float64{} })
}

// chooseVersion takes the oldest format that holds the model, so that earlier releases can read it.
func (f *file) chooseVersion() {
	if f.Version = 2; !f.needsFormat2() {
		f.Version, f.Settings.Sizes, f.Settings.ViewWeights, f.Blend.Weights = 1, nil, nil, nil
	}
}

// check refuses what no fit could have written.
func (f *file) check() error {
	switch {
	case f.Version < 1:
		return errors.New("it has no format_version")
	case !f.Study.Family.IsKnown():
		return fmt.Errorf("unknown family %q", f.Study.Family)
	case len(f.Views) != f.Study.NumViews() || len(f.Views) > engine.MaxViews:
		return fmt.Errorf("it has %d views, not %d", len(f.Views), min(f.Study.NumViews(), engine.MaxViews))
	case f.Version == 1 && f.needsFormat2():
		return errors.New("it says that it has format 1, but needs format 2")
	case f.Study.Family.HasColumnPerClass() != (f.columns() > 1) || f.columns() > engine.MaxClasses:
		return fmt.Errorf("it is %s, with %d class_names", f.Study.Family, len(f.Study.ClassNames))
	}
	for _, it := range f.Solution.Trace {
		if _, known := stepKinds[it.Kind]; !known {
			return fmt.Errorf("unknown kind of step %q", it.Kind)
		}
	}
	for v, view := range f.Views {
		if err := f.checkView(view); err != nil {
			return fmt.Errorf("view %v %w", engine.View(v), err)
		}
	}
	return cmp.Or(f.checkLists(), f.checkHazard(), f.checkProcedure(), f.Training.check(f))
}

func (f *file) checkView(v view) error {
	classes, names := len(f.Study.ClassNames), termNames(v.Selected)
	slices.Sort(names)
	switch {
	case v.Selected == nil:
		return errors.New("has no list of selected features")
	case slices.Contains(names, "") || len(slices.Compact(names)) != len(v.Selected):
		return errors.New("has a blank or repeated feature")
	case !slices.Equal(termNames(v.Covariates), termNames(f.Views[0].Covariates)):
		return errors.New("has other covariates than X")
	case len(v.Intercepts) != classes:
		return fmt.Errorf("has %d intercepts for %d classes", len(v.Intercepts), classes)
	}
	for _, t := range slices.Concat(v.Selected, v.Covariates) {
		if t.Limits[0] > t.Limits[1] {
			return fmt.Errorf("has the limits of %s the wrong way round", t.Name)
		}
		if len(t.Classes) != classes {
			return fmt.Errorf("has %d coefficients of %s for %d classes", len(t.Classes), t.Name, classes)
		}
	}
	return nil
}

// checkLists checks format 2's lists, and that the keys of format 1 repeat their first two entries.
func (f *file) checkLists() error {
	s, b, count := f.Settings, f.Blend, len(f.Views)
	if f.Version == 1 {
		count = 0
	}
	switch {
	case !listRepeats(s.Sizes, count, s.S1, s.S2):
		return errors.New("its settings.sizes do not match its views, s1 and s2")
	case !listRepeats(s.ViewWeights, count, s.A, s.B):
		return errors.New("its settings.view_weights do not match its views, a and b")
	case !listRepeats(b.Weights, count, b.X, b.Z):
		return errors.New("its blend.weights do not match its views, x and z")
	case !listRepeats(b.Intercepts, len(f.Study.ClassNames), b.Intercept):
		return errors.New("its blend.intercepts do not match its classes")
	case !b.Learned && b.restore() == engine.Blend{}:
		return errors.New("it has no blend")
	}
	return nil
}

func listRepeats[T comparable](list []T, length int, first ...T) bool {
	shared := min(length, len(first))
	return len(list) == length && slices.Equal(list[:shared], first[:shared])
}
