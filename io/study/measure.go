package study

import (
	"math"
	"runtime"
	"slices"
	"sync"

	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
)

// summarise measures the data, and warns of what it finds.
func (s *Study) summarise() {
	s.Summary.Samples = len(s.Samples)
	if s.Summary.Dropped == nil {
		s.Summary.Dropped = []Dropped{}
	}
	views := make([]ViewSummary, s.NumViews())
	var workers sync.WaitGroup
	for _, v := range engine.EachView(len(views)) {
		views[v] = s.Summary.View(v)
		views[v].Absent = s.samplesWhere(func(i int) bool { return !s.Data.Has(v, i) })
		workers.Go(func() { views[v].measure(s.View(v), s.Data.View(v)) })
	}
	workers.Wait()
	s.Summary.Views, s.Summary.More = splitViews(views)
	for v, view := range views {
		s.warn(view.warnings(engine.View(v)))
	}
	s.Summary.Outcome.measure(s)
}

func (s *Study) samplesWhere(test func(row int) bool) (ids []string) {
	for i, id := range s.Samples {
		if test(i) {
			ids = append(ids, id)
		}
	}
	return ids
}

func (v *ViewSummary) measure(view View, m *engine.Matrix) {
	v.Name, v.Features = view.Name, m.Cols()
	v.Constant, v.Empty = []string{}, []string{}
	all := valueRange{math.Inf(1), math.Inf(-1)}
	for _, part := range tallyColumns(m) {
		all = valueRange{min(all.low, part.low), max(all.high, part.high)}
		for _, c := range part.flawed {
			switch name := view.Features[c.column]; {
			case c.missing == m.Rows():
				v.Empty = append(v.Empty, name)
			case c.constant:
				v.Constant = append(v.Constant, name)
			case c.missing > len(v.Absent):
				v.Missing += c.missing - len(v.Absent)
				v.Incomplete++
			}
		}
	}
	if v.Min, v.Max = all.low, all.high; v.Min > v.Max {
		v.Min, v.Max = 0, 0
	}
}

type valueRange struct{ low, high float64 }

// tally describes a run of columns. They share one range, which then seldom
// grows, so that the test of each value is easy for the processor to foresee.
type tally struct {
	valueRange
	flawed []flawedColumn
}

// flawedColumn has missing values, or only one value.
type flawedColumn struct {
	column, missing int
	constant        bool
}

func tallyColumns(m *engine.Matrix) []tally {
	parts := make([]tally, runtime.GOMAXPROCS(0))
	var workers sync.WaitGroup
	for k := range parts {
		workers.Go(func() {
			part := tally{valueRange: valueRange{math.Inf(1), math.Inf(-1)}}
			for j := k * m.Cols() / len(parts); j < (k+1)*m.Cols()/len(parts); j++ {
				m.WithColumn(j, func(column []float64) { part.add(j, column) })
			}
			parts[k] = part
		})
	}
	workers.Wait()
	return parts
}

func (t *tally) add(j int, column []float64) {
	low, high, missing := t.low, t.high, 0
	for _, x := range column {
		if x >= low && x <= high {
			continue
		}
		if math.IsNaN(x) {
			missing++
			continue
		}
		low, high = min(low, x), max(high, x)
	}
	t.low, t.high = low, high
	if constant := isConstant(column); constant || missing > 0 {
		t.flawed = append(t.flawed, flawedColumn{j, missing, constant})
	}
}

func isConstant(column []float64) bool {
	first := math.NaN()
	for _, x := range column {
		if math.IsNaN(first) {
			first = x
		} else if x < first || x > first {
			return false
		}
	}
	return true
}

func (v *ViewSummary) warnings(view engine.View) (list warning.List) {
	if v.Missing > 0 {
		list.Add(warning.MissingValues{View: view, Cells: v.Missing, Features: v.Incomplete})
	}
	if len(v.Constant) > 0 {
		list.Add(warning.ConstantFeatures{View: view, Features: v.Constant})
	}
	if len(v.Empty) > 0 {
		list.Add(warning.EmptyFeatures{View: view, Features: v.Empty})
	}
	return list
}

func (o *OutcomeSummary) measure(s *Study) {
	all := s.Data.Outcome
	known := all.Subset(slices.DeleteFunc(sheet.Span(0, len(all.Y)), func(i int) bool { return !all.Known(i) }))
	o.Name, o.Family = s.Response, all.Family
	o.Unknown = s.samplesWhere(func(i int) bool { return !all.Known(i) })
	labels := s.Classes[:]
	if all.Family.HasColumnPerClass() {
		labels = s.ClassNames
	}
	classes := known.Strata()
	if all.Family.IsMatched() {
		classes, o.Sets = nil, slices.Max(known.Baseline)+1
		for _, y := range known.Y {
			classes = append(classes, int(y))
		}
	} else {
		o.Strata = countClasses(s.Recipe.Strata.Levels, known.Baseline)
	}
	o.Classes = countClasses(labels, classes)
	o.Batches = countClasses(s.Recipe.Batch.Levels, s.Data.Batch)
	if classes == nil || all.Family.IsSurvival() {
		o.Spread = spreadOf(known.Y)
	}
}

// countClasses is nil if the samples have no classes.
func countClasses(labels []string, classes []int) (counts []ClassCount) {
	if classes == nil {
		return nil
	}
	for _, name := range labels {
		counts = append(counts, ClassCount{Label: name})
	}
	for _, class := range classes {
		counts[class].Count++
	}
	return counts
}

func spreadOf(values []float64) *Spread {
	sorted := slices.Sorted(slices.Values(values))
	n := len(sorted)
	spread := &Spread{Min: sorted[0], Median: (sorted[(n-1)/2] + sorted[n/2]) / 2, Max: sorted[n-1], Mean: sorted[0]}
	if n > 1 {
		spread.Mean, spread.SD = stat.MeanStdDev(sorted, nil)
	}
	return spread
}
