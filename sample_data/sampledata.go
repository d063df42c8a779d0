// Package sampledata holds the built-in studies. All are simulated, by the
// program in generate/, so their true features are known.
package sampledata

//go:generate go run ./generate

import (
	"cmp"
	"embed"
	"encoding/csv"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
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

	family  engine.Family
	views   [2]string
	classes [2]string
}

var samples = []Sample{
	{"response", "simulated response to a treatment (binary)", engine.Logistic,
		[2]string{"methylation", "expression"}, [2]string{"no", "yes"}},
	{"glucose", "simulated fasting glucose (continuous)", engine.Linear,
		[2]string{"microbiome", "metabolites"}, [2]string{}},
	{"survival", "simulated survival after diagnosis (censored times)", engine.Cox,
		[2]string{"expression", "proteins"}, [2]string{"censored", "died"}},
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
	o := study.Options{Outcome: study.Source{Path: folder + "/outcome.csv"}}
	for v, name := range s.views {
		o.Views[v].Path = folder + "/" + name + ".csv"
	}
	if s.family == engine.Cox {
		o.Time, o.Event = "months", "status"
	}
	return o
}

// Load returns the study, with each view's Truth.
func (s Sample) Load() (*study.Study, error) {
	st := study.Study{Name: s.Name + " (simulated)", Classes: s.classes, Data: &engine.Data{}}
	if err := cmp.Or(s.loadOutcome(&st), s.loadView(&st, engine.X), s.loadView(&st, engine.Z)); err != nil {
		return nil, fmt.Errorf("built-in study %s: %w", s.Name, err)
	}
	return study.New(st)
}

func (s Sample) loadOutcome(st *study.Study) (err error) {
	columns, err := s.read("outcome")
	if err != nil {
		return err
	}
	st.Samples, st.Response = columns[0][1:], columns[1][0]
	outcome := &st.Data.Outcome
	outcome.Family = s.family
	if outcome.Y, err = s.numbers(columns[1][1:]); err != nil || len(columns) == 2 {
		return err
	}
	st.Recipe.Time, st.Recipe.Event = st.Response, columns[2][0]
	st.Response += ", " + st.Recipe.Event
	for _, label := range columns[2][1:] {
		outcome.Event = append(outcome.Event, label == s.classes[1])
	}
	return nil
}

func (s Sample) loadView(st *study.Study, v engine.View) error {
	columns, err := s.read(s.views[v])
	if err != nil {
		return err
	}
	truth, err := s.read("truth")
	if err != nil {
		return err
	}
	view := study.View{Name: s.views[v]}
	values := make([][]float64, len(columns)-1)
	for j, column := range columns[1:] {
		view.Features = append(view.Features, column[0])
		if slices.Contains(truth[1], column[0]) {
			view.Truth = append(view.Truth, j)
		}
		if values[j], err = s.numbers(column[1:]); err != nil {
			return err
		}
	}
	st.Views[v] = view
	st.Data.Views[v], err = engine.NewMatrix(len(columns[0])-1, values)
	return err
}

// read returns a file's columns, each with its name first. The generator
// writes the samples in the same order in every file.
func (s Sample) read(name string) ([][]string, error) {
	file, err := files.Open(s.Name + "/" + name + ".csv")
	if err != nil {
		return nil, err
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		return nil, err
	}
	columns := make([][]string, len(rows[0]))
	for j := range columns {
		columns[j] = make([]string, len(rows))
		for i, row := range rows {
			columns[j][i] = row[j]
		}
	}
	return columns, nil
}

// numbers reads a class as 0 or 1, and anything else as a number.
func (s Sample) numbers(cells []string) (values []float64, err error) {
	values = make([]float64, len(cells))
	for i, cell := range cells {
		if class := slices.Index(s.classes[:], cell); class >= 0 {
			values[i] = float64(class)
		} else if values[i], err = strconv.ParseFloat(cell, 64); err != nil {
			return nil, err
		}
	}
	return values, nil
}
