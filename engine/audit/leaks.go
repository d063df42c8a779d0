package audit

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/parallel"
	"github.com/gpna/gpna/engine/internal/rank"
)

// Leak is a feature that is the outcome in another form.
type Leak struct {
	View    engine.View
	Feature int
	Form    Form
	// Class is the class that has the values, for OnlyInClass. For survival 1 is the event.
	Class int
}

// Form is how a feature gives the outcome away.
type Form int

// The forms of a leak.
const (
	Copied      Form = iota + 1 // it equals the outcome, perhaps coded 1/2 for 0/1
	Rescaled                    // it rises with the measurement, count or time, without exception
	Reversed                    // it falls likewise
	Recoded                     // it has one value for each class, or for event and censoring
	OnlyInClass                 // it is missing, but for most of one class
)

const (
	fewestForLeak = 20
	// A noisy copy has at least this rank correlation, which no biomarker reaches.
	copyCorrelation = 0.998
	// leakChance is how often any feature of a view may take such a form by chance.
	leakChance = 1e-3
)

// Leaks returns the features that are a function of the outcome. A feature
// that only separates the classes, however well, is no leak. Most features are
// cleared by a few of their values, so this is far quicker than a pass over the data.
func Leaks(d *engine.Data) (leaks []Leak) {
	for _, v := range engine.EachView(d.NumViews()) {
		m := d.View(v)
		rows := slices.DeleteFunc(knownRows(d.Outcome), func(i int) bool { return !d.Has(v, i) })
		if len(rows) < fewestForLeak {
			continue
		}
		s := newLeakSearch(m, d.Outcome, rows)
		found := make([]Leak, m.Cols())
		parallel.Each(m.Cols(), 64, func(j int) { found[j] = s.examine(j) })
		for j, leak := range found {
			if leak.Form != 0 {
				leak.View, leak.Feature = v, j
				leaks = append(leaks, leak)
			}
		}
	}
	return leaks
}

type leakSearch struct {
	m    *engine.Matrix
	y    []float64
	rows []int
	// classes holds the rows of each class, or of the censored and the events.
	classes [][]int
	// ordered holds rows by ascending outcome: all of them, and for survival each class.
	ordered [][]int
	// bar is the −log probability that a form must exceed.
	bar float64
}

func newLeakSearch(m *engine.Matrix, o engine.Outcome, rows []int) *leakSearch {
	s := &leakSearch{m: m, y: o.Y, rows: rows, bar: math.Log(float64(m.Cols()) / leakChance)}
	if !o.Family.HasClasses() {
		slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(o.Y[a], o.Y[b]) })
		s.ordered = [][]int{rows}
	}
	if classOf := o.Strata(); classOf != nil && (o.Family.HasClasses() || o.Family.IsSurvival()) {
		s.classes = make([][]int, slices.Max(classOf)+1)
		for _, i := range rows {
			s.classes[classOf[i]] = append(s.classes[classOf[i]], i)
		}
	}
	if o.Family.IsSurvival() {
		s.ordered = append(s.ordered, s.classes...)
	}
	return s
}

func (s *leakSearch) examine(j int) Leak {
	if class, only := s.onlyClass(j); only {
		return Leak{Form: OnlyInClass, Class: class}
	}
	var form Form
	if s.recodes(j) {
		form = Recoded
	}
	for _, rows := range s.ordered {
		if form == 0 {
			form = s.follows(j, rows)
		}
	}
	isShifted := func(by float64) bool {
		return !slices.ContainsFunc(s.rows, func(i int) bool { return s.m.At(i, j) != s.y[i]+by })
	}
	if form != 0 && (isShifted(0) || isShifted(1)) {
		form = Copied
	}
	return Leak{Form: form}
}

// onlyClass finds the one class that has values of a feature, if most of that class do.
func (s *leakSearch) onlyClass(j int) (class int, only bool) {
	has := func(i int) bool { return !math.IsNaN(s.m.At(i, j)) }
	class = -1
	for k, rows := range s.classes {
		if slices.ContainsFunc(rows, has) {
			if class >= 0 {
				return 0, false
			}
			class = k
		}
	}
	if class < 0 {
		return 0, false
	}
	const most = 0.8
	size, present := len(s.classes[class]), 0
	for _, i := range s.classes[class] {
		if has(i) {
			present++
		}
	}
	return class, float64(present) >= most*float64(size) && logOrders(present, len(s.rows)-present)-logOrders(present, size-present) > s.bar
}

// recodes tells whether a feature is constant in each class, though not over all.
func (s *leakSearch) recodes(j int) bool {
	var counts map[float64]int
	for _, rows := range s.classes {
		value, count := math.NaN(), 0
		for _, i := range rows {
			if x := s.m.At(i, j); !math.IsNaN(x) {
				if count > 0 && x != value {
					return false
				}
				value, count = x, count+1
			}
		}
		if counts == nil {
			counts = map[float64]int{}
		}
		counts[value] += count
	}
	return len(counts) > 1 && logOrders(slices.Collect(maps.Values(counts))...) > s.bar
}

// follows tells whether a feature rises or falls with the outcome over the given rows.
func (s *leakSearch) follows(j int, rows []int) Form {
	const probes, mostSlips = 24, 2
	rises, falls := s.turns(j, rows, max(len(rows)/probes, 1), mostSlips)
	if min(rises, falls) > mostSlips {
		return 0
	}
	smooth := max(rises, falls) >= min(probes, len(rows))/2
	rises, falls = s.turns(j, rows, 1, 0)
	monotone := min(rises, falls) == 0
	if rises+falls == 0 || !monotone && !smooth {
		return 0
	}
	var x, y []float64
	for _, i := range rows {
		if value := s.m.At(i, j); !math.IsNaN(value) {
			x, y = append(x, value), append(y, s.y[i])
		}
	}
	rho := stat.Correlation(rank.Of(x), rank.Of(y), nil)
	switch {
	case monotone && min(logOrders(runs(x)...), logOrders(runs(y)...)) <= s.bar:
		return 0
	case !monotone && (len(x) < fewestForLeak || !(math.Abs(rho) >= copyCorrelation)):
		return 0
	case rho < 0:
		return Reversed
	}
	return Rescaled
}

// turns counts the rises and falls of a feature at every step-th row, until both pass a limit.
// A change between equal outcomes counts as both.
func (s *leakSearch) turns(j int, rows []int, step, limit int) (rises, falls int) {
	last, lastY := math.NaN(), math.NaN()
	for k := 0; k < len(rows) && min(rises, falls) <= limit; k += step {
		x, y := s.m.At(rows[k], j), s.y[rows[k]]
		if math.IsNaN(x) {
			continue
		}
		tied := y == lastY && x != last && step == 1
		if x > last || tied {
			rises++
		}
		if x < last || tied {
			falls++
		}
		last, lastY = x, y
	}
	return rises, falls
}

// runs returns the length of each run of equal values.
func runs(x []float64) (lengths []int) {
	for i := range x {
		if i == 0 || x[i] != x[i-1] {
			lengths = append(lengths, 0)
		}
		lengths[len(lengths)-1]++
	}
	return lengths
}

// logOrders is log((Σk)!/Πk!): the number of ways to arrange groups of these sizes.
func logOrders(sizes ...int) (sum float64) {
	total := 0
	for _, k := range sizes {
		within, _ := math.Lgamma(float64(k + 1))
		sum, total = sum-within, total+k
	}
	all, _ := math.Lgamma(float64(total + 1))
	return all + sum
}
