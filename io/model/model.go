// Package model saves a fit as readable JSON, reopens it on its study, and
// predicts new samples with it.
package model

import (
	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
)

// Model is a saved fit. Features are kept by name, so it outlasts a change of
// their order or of the files' format.
type Model struct{ file file }

// file is the JSON format. A change that older programs would misread needs a new formatVersion.
type file struct {
	header
	Samples  int          `json:"n"`
	Seed     uint64       `json:"seed"`
	Settings settings     `json:"settings"`
	Study    study.Recipe `json:"study"`
	Views    []view       `json:"views"`
	Blend    blend        `json:"blend"`
	Solution solution     `json:"solution"`
}

type header struct {
	Format  string `json:"format"`
	Version int    `json:"format_version"`
}

const (
	formatName    = "gpna model"
	formatVersion = 1
)

type view struct {
	Name       string   `json:"name"`
	Features   int      `json:"features"`
	Intercept  float64  `json:"intercept"`
	Selected   []term   `json:"selected"`
	Covariates []term   `json:"covariates,omitempty"`
	Pinned     []string `json:"pinned,omitempty"`
	Excluded   []string `json:"excluded,omitempty"`
}

// term is an engine.Coefficient with its name, and its column counted from 1.
type term struct {
	Name        string  `json:"name"`
	Index       int     `json:"index"`
	Coefficient float64 `json:"coefficient"`
	Scaled      float64 `json:"scaled"`
	Mean        float64 `json:"mean"`
	SD          float64 `json:"sd"`
}

type blend struct {
	Intercept float64 `json:"intercept"`
	X         float64 `json:"x"`
	Z         float64 `json:"z"`
	Learned   bool    `json:"learned"`
}

// solution is how the solver got there, so that a reopened fit has its curves.
type solution struct {
	Objective float64     `json:"objective"`
	Stop      engine.Stop `json:"stop"`
	Initial   float64     `json:"initial"`
	Tolerance float64     `json:"tolerance"`
	Warm      bool        `json:"warm"`
	Warnings  []string    `json:"warnings,omitempty"`
	Trace     []iteration `json:"trace"`
}

type iteration struct {
	Kind      string  `json:"kind"`
	Objective float64 `json:"objective"`
	Step      float64 `json:"step"`
	Tol       float64 `json:"tol"`
}

// Options is what a model records besides its study and fit.
type Options struct {
	Seed uint64
	// Blend is one that tuning learned. Nil means the fit's own.
	Blend *engine.Blend
}

// New records a fit of a study.
func New(st *study.Study, fit *engine.Fit, o Options) *Model {
	combined := fit.Blend()
	if o.Blend != nil {
		combined = *o.Blend
	}
	f := file{
		header:   header{formatName, formatVersion},
		Samples:  len(st.Samples),
		Seed:     o.Seed,
		Settings: saveSettings(fit.Settings),
		Study:    st.Recipe,
		Blend:    blend{combined.Intercept, combined.Weight[engine.X], combined.Weight[engine.Z], o.Blend != nil},
		Solution: solution{fit.Objective, fit.Stop, fit.Initial, fit.Tolerance, fit.Warm, fit.Warnings, make([]iteration, len(fit.Trace))},
	}
	for _, v := range engine.Views() {
		names := st.Views[v].Features
		f.Views = append(f.Views, view{
			Name:       st.Views[v].Name,
			Features:   len(names),
			Intercept:  fit.Views[v].Intercept,
			Selected:   saveTerms(fit.Views[v].Selected, names),
			Covariates: saveTerms(fit.Views[v].Covariates, st.Covariates),
			Pinned:     namesAt(fit.Settings.Pinned[v], names),
			Excluded:   namesAt(fit.Settings.Excluded[v], names),
		})
	}
	for k, it := range fit.Trace {
		f.Solution.Trace[k] = iteration{it.Kind.String(), it.Objective, it.Alpha, it.Gradient}
	}
	return &Model{f}
}

func saveTerms(coefficients []engine.Coefficient, names []string) []term {
	terms := make([]term, len(coefficients))
	for k, c := range coefficients {
		terms[k] = term{names[c.Column], c.Column + 1, c.Value, c.Scaled, c.Mean, c.SD}
	}
	return terms
}

func (t term) at(column int) engine.Coefficient {
	return engine.Coefficient{Column: column, Value: t.Coefficient, Scaled: t.Scaled, Mean: t.Mean, SD: t.SD}
}

func namesAt(columns []int, names []string) (picked []string) {
	for _, j := range columns {
		picked = append(picked, names[j])
	}
	return picked
}

func termNames(terms []term) (names []string) {
	for _, t := range terms {
		names = append(names, t.Name)
	}
	return names
}

// Recipe says how the training tables were prepared.
func (m *Model) Recipe() study.Recipe { return m.file.Study }

// Seed is the seed of the run that saved the model.
func (m *Model) Seed() uint64 { return m.file.Seed }

// Features names each view's selected features.
func (m *Model) Features() (names [2][]string) {
	for v, view := range m.file.Views {
		names[v] = termNames(view.Selected)
	}
	return names
}

// Blend is how the model combines its views.
func (m *Model) Blend() engine.Blend {
	b := m.file.Blend
	return engine.Blend{Intercept: b.Intercept, Weight: [2]float64{b.X, b.Z}}
}
