// Package sampledata holds the built-in studies. All are simulated, by the
// program in generate/, so their true features are known.
package sampledata

//go:generate go run ./generate

import (
	"embed"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
)

//go:embed */*.csv
var files embed.FS

// Sample is a built-in study.
type Sample struct {
	Name        string // one word
	Description string // one short line

	family engine.Family
	// These are names with spaces between, so that Samples can be compared.
	views, classes string
	incomplete     bool
}

var samples = []Sample{
	{"fibrosis", "simulated liver stiffness (few outcomes; biopsies teach blood)", engine.Linear, "blood biopsy", "", true},
	{"response", "simulated response to a treatment (binary)", engine.Logistic, "methylation expression", "no yes", false},
	{"glucose", "simulated fasting glucose (continuous)", engine.Linear, "microbiome metabolites", "", false},
	{"survival", "simulated survival after diagnosis (censored times)", engine.Cox, "expression proteins", "censored died", false},
	{"subtypes", "simulated tumour subtypes (three classes and views)", engine.Multinomial,
		"expression methylation proteins", "immune proliferative stromal", true},
}

// All lists the built-in studies. The first is the default.
func All() []Sample { return slices.Clone(samples) }

// Names lists the names of the built-in studies, in the order of All.
func Names() []string {
	names := make([]string, len(samples))
	for k, s := range samples {
		names[k] = s.Name
	}
	return names
}

// Find returns the built-in study of that name.
func Find(name string) (Sample, error) {
	k := slices.Index(Names(), name)
	if k < 0 {
		return Sample{}, fmt.Errorf("there is no built-in study %q: choose from %s", name, strings.Join(Names(), ", "))
	}
	return samples[k], nil
}

// Files returns the study's CSV files: one for each view, outcome.csv and truth.csv.
func (s Sample) Files() (fs.FS, error) { return fs.Sub(files, s.Name) }

// Options reads the same study from a copy of its Files in the given folder.
func (s Sample) Options(folder string) study.Options {
	o := study.Options{Outcome: study.Source{Path: folder + "/outcome.csv"}, KeepIncomplete: s.incomplete}
	var views []study.ViewSource
	for name := range strings.FieldsSeq(s.views) {
		views = append(views, study.ViewSource{Source: study.Source{Path: folder + "/" + name + ".csv"}})
	}
	o.SetViews(views)
	switch s.family {
	case engine.Cox:
		o.Time, o.Event = "months", "status"
	case engine.Multinomial:
		o.Family = s.family
	}
	return o
}
