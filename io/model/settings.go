package model

import (
	"fmt"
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
	// Sizes, ViewWeights and Joint are format 2's. A size of 0 leaves its view out.
	Sizes       []int     `json:"sizes,omitempty"`
	ViewWeights []float64 `json:"view_weights,omitempty"`
	Joint       *float64  `json:"joint,omitempty"`
	// Automatic lists the weights that were not set by hand, and so go on following s.
	Automatic []string      `json:"automatic"`
	Scale     engine.Scale  `json:"scale"`
	Intercept bool          `json:"intercept"`
	Solver    engine.Solver `json:"solver"`
	Tol       float64       `json:"tol,omitempty"`
	MaxIter   int           `json:"max_iter"`
}

// weightName is a view's weight in Automatic.
func weightName(v engine.View) string {
	if v <= engine.Z {
		return "ab"[v : v+1]
	}
	return fmt.Sprint("weight_", int(v)+1)
}

func saveSettings(e engine.Settings) settings {
	s := settings{Joint: &e.Joint, Automatic: []string{}, Scale: e.Scale, Intercept: !e.NoIntercept, Solver: e.Solver, Tol: e.Tol, MaxIter: e.MaxIter}
	save := func(name string, p engine.Param) float64 {
		if !p.Manual {
			s.Automatic = append(s.Automatic, name)
		}
		return p.Value
	}
	for _, v := range engine.EachView(e.NumViews()) {
		weight := save(weightName(v), e.View(v).Weight)
		s.Sizes, s.ViewWeights = append(s.Sizes, e.View(v).Size), append(s.ViewWeights, weight)
	}
	x, z := e.View(engine.X), e.View(engine.Z)
	s.S1, s.S2, s.A, s.B = x.Size, z.Size, x.Weight.Value, z.Weight.Value
	s.C = save("c", e.Agreement)
	s.Ridge = save("ridge", e.Ridge)
	return s
}

// restore returns the settings without any pinned or excluded columns.
func (s settings) restore() engine.Settings {
	param := func(name string, value float64) engine.Param {
		return engine.Param{Value: value, Manual: !slices.Contains(s.Automatic, name)}
	}
	e := engine.Settings{
		Agreement: param("c", s.C), Ridge: param("ridge", s.Ridge),
		Scale: s.Scale, NoIntercept: !s.Intercept, Solver: s.Solver, Tol: s.Tol, MaxIter: s.MaxIter,
	}
	if s.Joint != nil {
		e.Joint = *s.Joint
	}
	weights := listOr(s.ViewWeights, s.A, s.B)
	for k, size := range listOr(s.Sizes, s.S1, s.S2) {
		v := engine.View(k)
		e = e.WithView(v, engine.ViewSettings{Size: size, Omitted: size == 0, Weight: param(weightName(v), weights[k])})
	}
	return e
}
