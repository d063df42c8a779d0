package validate

import (
	"compress/gzip"
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/enginetest"
	"github.com/gpna/gpna/engine/internal/perview"
)

// suiteStudy is one of the reference data's nine studies, with its ten test sets.
type suiteStudy struct {
	design *engine.Design
	groups []string
	splits []Split
}

func readTable(path string) [][]string {
	file := must(os.Open(path))
	defer file.Close()
	if filepath.Ext(path) == ".gz" {
		return must(csv.NewReader(must(gzip.NewReader(file))).ReadAll())
	}
	return must(csv.NewReader(file).ReadAll())
}

// columnOf returns the cells under a heading, or nil.
func columnOf(table [][]string, j int) (cells []string) {
	for i := 1; j >= 0 && i < len(table); i++ {
		cells = append(cells, table[i][j])
	}
	return cells
}

func numbersOf(cells []string) (numbers []float64) {
	for _, cell := range cells {
		x, err := strconv.ParseFloat(cell, 64)
		if err != nil {
			x = math.NaN()
		}
		numbers = append(numbers, x)
	}
	return numbers
}

func readSuiteStudy(b *testing.B, folder string) (s suiteStudy) {
	table := readTable(filepath.Join(folder, "outcome.csv"))
	named := func(name string) []string { return columnOf(table, slices.Index(table[0], name)) }
	o := engine.Outcome{Family: engine.Linear, Y: numbersOf(named("y"))}
	if classes := slices.Compact(slices.Sorted(slices.Values(named("y")))); classes == nil {
		o.Family, o.Y = engine.Cox, numbersOf(named("time"))
		for _, event := range named("event") {
			o.Event = append(o.Event, event == "1")
		}
	} else if o.Classes = len(classes); o.Classes <= 3 {
		o.Family = []engine.Family{engine.Logistic, engine.Multinomial}[o.Classes-2]
		for i, label := range named("y") {
			o.Y[i] = float64(slices.Index(classes, label))
		}
	}
	var views []*engine.Matrix
	for _, path := range must(filepath.Glob(filepath.Join(folder, "view_*"))) {
		view := readTable(path)
		if !slices.Equal(columnOf(view, 0), named("sample")) {
			b.Fatalf("%s has its samples in another order", path)
		}
		views = append(views, must(engine.NewMatrix(len(o.Y), perview.Make(len(view[0])-1, func(j int) []float64 { return numbersOf(columnOf(view, j+1)) }))))
	}
	s.design, s.groups = design(b, engine.NewData(views, o)), named("group")
	draws := readTable(filepath.Join(folder, "splits.csv"))
	for j := 1; j < len(draws[0]); j++ {
		s.splits = append(s.splits, must(Scheme{Assigned: columnOf(draws, j)}.Plan(s.design.Data(), nil)).Splits...)
	}
	return s
}

// skill tunes on each training set, with a change to the space that is searched.
func (s suiteStudy) skill(b *testing.B, goal Goal, change func(*space)) float64 {
	outer := &Folds{Plan: Plan{Splits: s.splits}, design: s.design, scheme: Scheme{Groups: s.groups}}
	fits := make([]*engine.Fit, len(s.splits))
	err := outer.each(b.Context(), func(k int, train *engine.Design) error {
		t := must(must(must(outer.inner(b.Context(), train, 0, 0)).forTuning(b.Context(), goal)).newTuner(engine.Settings{}, TuneOptions{Goal: goal}))
		change(t.space)
		tuning := must(t.run(b.Context()))
		fits[k] = tuning.Fit
		return nil
	})
	if err != nil {
		b.Fatal(err)
	}
	return outer.judge(fits).Skill.Value
}

// BenchmarkAblation reports the mean skill over the nine studies, with each part of the search changed in turn.
func BenchmarkAblation(b *testing.B) {
	var studies []suiteStudy
	for _, path := range must(filepath.Glob(filepath.Join(enginetest.Shared(b, "data", "suite"), "*", "outcome.csv"))) {
		studies = append(studies, readSuiteStudy(b, filepath.Dir(path)))
	}
	only := func(st structure) func(*space) {
		return func(s *space) { s.structures, s.agreements = []structure{st}, nil }
	}
	for _, variant := range []struct {
		name   string
		goal   Goal
		change func(*space)
	}{
		{"tune", Goal{}, func(*space) {}},
		{"tune,c=0", Goal{}, func(s *space) { s.agreements = nil }},
		{"tune,t=0,c=0", Goal{}, only(structure{})},
		{"tune,t=0,c=1", Goal{}, only(structure{agreement: 1})},
		{"tune,t=0.5,c=0", Goal{}, only(structure{joint: 0.5})},
		{"tune,t=1,c=0", Goal{}, only(structure{joint: 1, shared: true})},
		{"tune,t=1,c=0.1", Goal{}, only(structure{joint: 1, agreement: 0.1, shared: true})},
		{"tune,batches", Goal{}, func(s *space) { s.search = engine.SearchQuick }},
		{"suggest", Goal{Suggest: true}, func(*space) {}},
		{"suggest,swaps", Goal{Suggest: true}, func(s *space) { s.search = engine.SearchThorough }},
	} {
		b.Run(variant.name, func(b *testing.B) {
			var skills []float64
			for b.Loop() {
				skills = perview.Make(len(studies), func(k int) float64 { return studies[k].skill(b, variant.goal, variant.change) })
			}
			b.Logf("%.3f", skills)
			b.ReportMetric(stat.Mean(skills, nil), "skill")
		})
	}
}
