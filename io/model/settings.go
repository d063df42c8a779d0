package model

import (
	"slices"

	"github.com/gpna/gpna/engine"
)

type settings struct {
	S1    int     `json:"s1"`
	S2    int     `json:"s2"`
	A     float64 `json:"a"`
	B     float64 `json:"b"`
	C     float64 `json:"c"`
	Ridge float64 `json:"ridge"`
	// Automatic lists the weights that were not set by hand, and so go on following s.
	Automatic []string      `json:"automatic"`
	Scale     engine.Scale  `json:"scale"`
	Intercept bool          `json:"intercept"`
	Solver    engine.Solver `json:"solver"`
	Tol       float64       `json:"tol,omitempty"`
	MaxIter   int           `json:"max_iter"`
}

// weight ties a saved number to the engine's Param.
type weight struct {
	name  string
	saved *float64
	param *engine.Param
}

func (s *settings) weights(e *engine.Settings) []weight {
	return []weight{
		{"a", &s.A, &e.Weight[engine.X]},
		{"b", &s.B, &e.Weight[engine.Z]},
		{"c", &s.C, &e.Agreement},
		{"ridge", &s.Ridge, &e.Ridge},
	}
}

func saveSettings(e engine.Settings) settings {
	s := settings{
		S1: e.Size[engine.X], S2: e.Size[engine.Z], Automatic: []string{},
		Scale: e.Scale, Intercept: !e.NoIntercept, Solver: e.Solver, Tol: e.Tol, MaxIter: e.MaxIter,
	}
	for _, w := range s.weights(&e) {
		*w.saved = w.param.Value
		if !w.param.Manual {
			s.Automatic = append(s.Automatic, w.name)
		}
	}
	return s
}

// restore returns the settings without any pinned or excluded columns.
func (s settings) restore() engine.Settings {
	e := engine.Settings{
		Size: [2]int{s.S1, s.S2}, Scale: s.Scale, NoIntercept: !s.Intercept, Solver: s.Solver, Tol: s.Tol, MaxIter: s.MaxIter,
	}
	for _, w := range s.weights(&e) {
		*w.param = engine.Param{Value: *w.saved, Manual: !slices.Contains(s.Automatic, w.name)}
	}
	return e
}
