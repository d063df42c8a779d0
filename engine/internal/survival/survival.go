// Package survival estimates hazards, survival curves and concordance from
// censored times, with or without delayed entry.
package survival

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"sync"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/rank"
)

// Times is follow-up, grouped by time once so that it can be weighed in many ways.
type Times struct {
	Moments  []Moment // earliest first
	rows     []int    // by place: in the order of the moments, and at each with the events first
	failures []failure
	entry    []float64 // by row; nil if all are at risk from the start
	stays    []stay    // with delayed entry, by their first moment
}

// Moment is the places whose follow-up ends at one time.
type Moment struct {
	Time               float64
	from, censored, to int32
}

// Events returns the rows that have the event at a moment.
func (t *Times) Events(m Moment) []int { return t.rows[m.from:m.censored] }

// Censored returns the rows that are last seen at a moment, without the event.
func (t *Times) Censored(m Moment) []int { return t.rows[m.censored:m.to] }

// failure is a moment that has events, and their places.
type failure struct{ moment, from, to int32 }

// stay is the moments at which a place is at risk: from first to last, both included.
type stay struct{ place, first, last int }

// Sort groups the given rows of a survival outcome. It ignores the strata.
func Sort(o engine.Outcome, rows []int) *Times {
	t := &Times{entry: o.Entry, rows: slices.Clone(rows), Moments: make([]Moment, 0, len(rows))}
	rank.Sort(t.rows, o.Y)
	eventsFirst := func(i, j int) int { return status(o.Event[j]) - status(o.Event[i]) }
	for from, to := 0, 1; from < len(rows); from, to = to, to+1 {
		time, events := o.Y[t.rows[from]], status(o.Event[t.rows[from]])
		for ; to < len(rows) && o.Y[t.rows[to]] == time; to++ {
			events += status(o.Event[t.rows[to]])
		}
		if events > 0 && events < to-from {
			slices.SortStableFunc(t.rows[from:to], eventsFirst)
		}
		last := len(t.Moments)
		t.Moments = append(t.Moments, Moment{time, int32(from), int32(from + events), int32(to)})
		if events > 0 {
			t.failures = append(t.failures, failure{int32(last), int32(from), int32(from + events)})
		}
		for place := from; place < to && o.Entry != nil; place++ {
			entry := o.Entry[t.rows[place]]
			t.stays = append(t.stays, stay{place, sort.Search(last, func(k int) bool { return t.Moments[k].Time > entry }), last})
		}
	}
	slices.SortFunc(t.stays, func(a, b stay) int { return cmp.Or(a.first-b.first, a.place-b.place) })
	return t
}

func status(event bool) int {
	if event {
		return 1
	}
	return 0
}

// Sum adds the values of the given rows.
func Sum(values []float64, rows []int) (sum float64) {
	for _, i := range rows {
		sum += values[i]
	}
	return sum
}

// sumAtRisk takes a value for each place. It leaves, at the first place of each moment, their
// sum over those who are then at risk. It never subtracts, so small risk sets stay exact.
func (t *Times) sumAtRisk(values []float64) []float64 {
	if t.entry == nil {
		sum := 0.0
		for k := len(values) - 1; k >= 0; k-- {
			sum += values[k]
			values[k] = sum
		}
		return values
	}
	// The moments are the leaves of a binary tree. A row is added to the few nodes that cover its stay.
	size := len(t.Moments)
	tree := make([]float64, 2*size)
	for _, s := range t.stays {
		x := values[s.place]
		for from, to := size+s.first, size+s.last+1; from < to; from, to = (from+1)/2, to/2 {
			if from%2 == 1 {
				tree[from] += x
			}
			if to%2 == 1 {
				tree[to-1] += x
			}
		}
	}
	for node := 2; node < len(tree); node++ {
		tree[node] += tree[node/2]
	}
	for k, m := range t.Moments {
		values[m.from] = tree[size+k]
	}
	return values
}

// efron visits each event, earliest first, with the denominator of its term in
// the partial likelihood, and the mean weight of the events at its time. The
// k-th of d tied events has R − (k/d)·D, where R sums weight·risk over those
// at risk and D over the d events. Rows of weight 0 take no part. The risks are by place.
func (t *Times) efron(weights, risk []float64, visit func(moment int32, meanWeight, denominator float64)) {
	buffer := scratch.Get().(*[]float64)
	defer scratch.Put(buffer)
	*buffer = slices.Grow((*buffer)[:0], 2*len(t.rows))
	own, atRisk := (*buffer)[:len(t.rows)], (*buffer)[len(t.rows):2*len(t.rows)]
	for place, i := range t.rows {
		own[place], atRisk[place] = weights[i], weights[i]*risk[place]
	}
	t.sumAtRisk(atRisk)
	for _, f := range t.failures {
		if f.to-f.from == 1 {
			if own[f.from] > 0 {
				visit(f.moment, own[f.from], atRisk[f.from])
			}
			continue
		}
		var failing, weight, events float64
		for place := f.from; place < f.to; place++ {
			if w := own[place]; w > 0 {
				failing, weight, events = failing+w*risk[place], weight+w, events+1
			}
		}
		for earlier := 0.0; earlier < events; earlier++ {
			visit(f.moment, weight/events, atRisk[f.from]-earlier/events*failing)
		}
	}
}

var scratch = sync.Pool{New: func() any { return new([]float64) }}

// LogDenominators prepares Σ weight·log(denominator) over the events, as a function of the weights.
// Less the events' weighted scores, that is the negative log partial likelihood with Efron's ties.
func (t *Times) LogDenominators(risk []float64) func(weights []float64) float64 {
	risk = engine.Pick(risk, t.rows)
	return func(weights []float64) (sum float64) {
		weight, product := 0.0, 1.0 // terms of equal weight share one logarithm
		t.efron(weights, risk, func(_ int32, meanWeight, denominator float64) {
			if next := product * denominator; meanWeight == weight && next > 1e-100 && next < 1e100 {
				product = next
			} else {
				sum, weight, product = sum+weight*math.Log(product), meanWeight, denominator
			}
		})
		return sum + weight*math.Log(product)
	}
}

// Hazard returns the cumulative hazard of a relative risk of 1 at each moment, as
// R's survfit gives it for a Cox model with Efron's method for ties.
func (t *Times) Hazard(weights, risk []float64) []float64 {
	hazard := make([]float64, len(t.Moments))
	t.efron(weights, engine.Pick(risk, t.rows), func(k int32, meanWeight, denominator float64) { hazard[k] += meanWeight / denominator })
	for k := 1; k < len(hazard); k++ {
		hazard[k] += hazard[k-1]
	}
	return hazard
}

// KaplanMeier returns the chance of surviving each moment.
func (t *Times) KaplanMeier(weights []float64) []float64 {
	chances, surviving := t.sumAtRisk(engine.Pick(weights, t.rows)), 1.0
	for k, m := range t.Moments { // k is never past the moment's first place
		if failed := Sum(weights, t.Events(m)); failed > 0 {
			surviving *= max(0, 1-failed/chances[m.from])
		}
		chances[k] = surviving
	}
	return chances[:len(t.Moments)]
}

// Status shares the rows' whole weight among the cases, who had the event by the
// horizon, and the controls, who were seen without it then. Each time's cases share
// the fall in the Kaplan–Meier curve there, and the controls what is left of it.
// Without delayed entry, that is weighting by the inverse chance of staying uncensored.
//
// Controls are those followed beyond the horizon, as in R's riskRegression.
// If there are none, they are those censored at the horizon itself.
func (t *Times) Status(weights []float64, horizon float64) (cases, controls []float64) {
	cases, controls = make([]float64, len(weights)), make([]float64, len(weights))
	whole, passed := Sum(weights, t.rows), sort.Search(len(t.Moments), func(k int) bool { return t.Moments[k].Time > horizon })
	outlasting, ending := t.rows, []int(nil)
	if passed > 0 {
		last := t.Moments[passed-1]
		if outlasting = t.rows[last.to:]; last.Time == horizon {
			ending = t.Censored(last)
		}
	}
	if t.entry != nil {
		outlasting = slices.DeleteFunc(slices.Clone(outlasting), func(i int) bool { return t.entry[i] > horizon })
	}
	if Sum(weights, outlasting) == 0 {
		outlasting = ending
	}
	share := func(dst []float64, rows []int, chance float64) {
		if own := Sum(weights, rows); own > 0 {
			for _, i := range rows {
				dst[i] = weights[i] * (whole * chance / own)
			}
		}
	}
	surviving := 1.0
	for k, after := range t.KaplanMeier(weights)[:passed] {
		share(cases, t.Events(t.Moments[k]), surviving-after)
		surviving = after
	}
	share(controls, outlasting, surviving)
	return cases, controls
}
