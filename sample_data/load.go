package sampledata

import (
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
)

// Load returns the study, with each view's Truth.
func (s Sample) Load() (*study.Study, error) {
	st, err := s.assemble()
	if err != nil {
		return nil, fmt.Errorf("built-in study %s: %w", s.Name, err)
	}
	return study.New(st)
}

func (s Sample) assemble() (st study.Study, err error) {
	truth, err := s.read("truth")
	if err != nil {
		return st, err
	}
	st.Name = s.Name + " (simulated)"
	var (
		views    []study.View
		matrices []*engine.Matrix
		absent   [][]bool
	)
	for name := range strings.FieldsSeq(s.views) {
		t, err := s.read(name)
		if err != nil {
			return st, err
		}
		if st.Samples == nil { // the first view has them all
			st.Samples = t.column(0)
		}
		lacking := t.align(st.Samples)
		view, matrix, err := t.view(name, truth.column(1))
		if err != nil {
			return st, err
		}
		views, matrices, absent = append(views, view), append(matrices, matrix), append(absent, lacking)
	}
	st.SetViews(views)
	st.Data = engine.NewData(matrices, engine.Outcome{Family: s.family})
	st.Options.KeepIncomplete = s.incomplete
	if slices.ContainsFunc(absent, func(lacking []bool) bool { return lacking != nil }) {
		st.Data.Absent = absent
	}
	err = s.addOutcome(&st)
	return st, err
}

func (s Sample) addOutcome(st *study.Study) error {
	t, err := s.read("outcome")
	if err != nil {
		return err
	}
	o, classes := &st.Data.Outcome, strings.Fields(s.classes)
	st.Response, o.Unknown = t.header[1], t.align(st.Samples)
	if s.family == engine.Multinomial {
		st.ClassNames, o.Classes = classes, len(classes)
	} else {
		copy(st.Classes[:], classes)
	}
	if s.family == engine.Cox {
		st.Recipe.Time, st.Recipe.Event = t.header[1], t.header[2]
		st.Response += ", " + st.Recipe.Event
		for _, label := range t.column(2) {
			o.Event = append(o.Event, label == classes[1])
		}
	}
	o.Y, err = numbers(t.column(1), classes, 0)
	return err
}

// table is one of the generator's files.
type table struct {
	header []string
	rows   [][]string
}

func (s Sample) read(name string) (*table, error) {
	file, err := files.Open(s.Name + "/" + name + ".csv")
	if err != nil {
		return nil, err
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		return nil, err
	}
	return &table{rows[0], rows[1:]}, nil
}

func (t *table) column(j int) []string {
	cells := make([]string, len(t.rows))
	for i, row := range t.rows {
		cells[i] = row[j]
	}
	return cells
}

// align adds an empty row for each sample that the table lacks, and marks
// those, if there are any. Every file has its samples in the same order.
func (t *table) align(samples []string) (lacking []bool) {
	if len(t.rows) == len(samples) {
		return nil
	}
	lacking = make([]bool, len(samples))
	for i, id := range samples {
		if lacking[i] = i == len(t.rows) || t.rows[i][0] != id; lacking[i] {
			t.rows = slices.Insert(t.rows, i, make([]string, len(t.header)))
		}
	}
	return lacking
}

func (t *table) view(name string, trueFeatures []string) (view study.View, m *engine.Matrix, err error) {
	view = study.View{Name: name, Features: t.header[1:]}
	values := make([][]float64, len(view.Features))
	for j, feature := range view.Features {
		if slices.Contains(trueFeatures, feature) {
			view.Truth = append(view.Truth, j)
		}
		if values[j], err = numbers(t.column(j+1), nil, math.NaN()); err != nil {
			return view, nil, err
		}
	}
	m, err = engine.NewMatrix(len(t.rows), values)
	return view, m, err
}

// numbers reads a class as its place among the classes, and an empty cell as the given value.
func numbers(cells, classes []string, empty float64) (values []float64, err error) {
	values = make([]float64, len(cells))
	for i, cell := range cells {
		switch class := slices.Index(classes, cell); {
		case class >= 0:
			values[i] = float64(class)
		case cell == "":
			values[i] = empty
		default:
			if values[i], err = strconv.ParseFloat(cell, 64); err != nil {
				return nil, err
			}
		}
	}
	return values, nil
}
