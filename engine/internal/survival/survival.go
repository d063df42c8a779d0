// Package survival estimates hazards, survival curves and concordance from
// censored times, with or without delayed entry.
package survival

import (
	"cmp"
	"slices"
	"sort"

	"github.com/gpna/gpna/engine"
)

// Times is follow-up, grouped by time once so that it can be weighed in many ways.
type Times struct {
	Moments []Moment  // earliest first
	entry   []float64 // by row; nil if all are at risk from the start
	stays   []stay    // with delayed entry, by their first moment
}

// Moment is the rows whose follow-up ends at one time.
type Moment struct {
	Time             float64
	Events, Censored []int
}

// stay is the moments at which a row is at risk: from first to last, both included.
type stay struct{ row, first, last int }

// Sort groups the given rows of a survival outcome. It ignores the strata.
func Sort(o engine.Outcome, rows []int) Times {
	t := Times{entry: o.Entry}
	order := slices.Clone(rows)
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(cmp.Compare(o.Y[i], o.Y[j]), status(o, j)-status(o, i), i-j) })
	for len(order) > 0 {
		time, events, size := o.Y[order[0]], status(o, order[0]), 1
		for ; size < len(order) && o.Y[order[size]] == time; size++ {
			events += status(o, order[size])
		}
		t.Moments = append(t.Moments, Moment{time, order[:events], order[events:size]})
		if o.Entry != nil {
			last := len(t.Moments) - 1
			for _, i := range order[:size] {
				t.stays = append(t.stays, stay{i, sort.Search(last, func(k int) bool { return t.Moments[k].Time > o.Entry[i] }), last})
			}
		}
		order = order[size:]
	}
	slices.SortStableFunc(t.stays, func(a, b stay) int { return a.first - b.first })
	return t
}

func status(o engine.Outcome, row int) int {
	if o.Event[row] {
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

// atRisk sums a value over the rows at risk at each moment. It never subtracts, so small risk sets stay exact.
func (t Times) atRisk(value func(row int) float64) []float64 {
	size := len(t.Moments)
	if t.entry == nil {
		sums, sum := make([]float64, size), 0.0
		for k := size - 1; k >= 0; k-- {
			for _, i := range t.Moments[k].Censored {
				sum += value(i)
			}
			for _, i := range t.Moments[k].Events {
				sum += value(i)
			}
			sums[k] = sum
		}
		return sums
	}
	// The moments are the leaves of a binary tree. A row is added to the few nodes that cover its stay.
	tree := make([]float64, 2*size)
	for _, s := range t.stays {
		x := value(s.row)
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
	return tree[size:]
}

// Efron visits each event, latest first, with the denominator of its term in
// the partial likelihood, and the mean weight of the events at its time. The
// k-th of d tied events has R − (k/d)·D, where R sums weight·risk over those
// at risk and D over the d events. Rows of weight 0 take no part.
func (t Times) Efron(weights, risk []float64, visit func(moment, row int, meanWeight, denominator float64)) {
	for k, atRisk := range slices.Backward(t.atRisk(func(i int) float64 { return weights[i] * risk[i] })) {
		var failing, weight, events float64
		for _, i := range t.Moments[k].Events {
			if weights[i] > 0 {
				failing, weight, events = failing+weights[i]*risk[i], weight+weights[i], events+1
			}
		}
		earlier := 0.0
		for _, i := range t.Moments[k].Events {
			if weights[i] > 0 {
				visit(k, i, weight/events, atRisk-earlier/events*failing)
				earlier++
			}
		}
	}
}

// Hazard returns the cumulative hazard of a relative risk of 1 at each moment, as
// R's survfit gives it for a Cox model with Efron's method for ties.
func (t Times) Hazard(weights, risk []float64) []float64 {
	hazard := make([]float64, len(t.Moments))
	t.Efron(weights, risk, func(moment, _ int, meanWeight, denominator float64) { hazard[moment] += meanWeight / denominator })
	for k := 1; k < len(hazard); k++ {
		hazard[k] += hazard[k-1]
	}
	return hazard
}

// KaplanMeier returns the chance of surviving each moment.
func (t Times) KaplanMeier(weights []float64) []float64 {
	chances, surviving := t.atRisk(func(i int) float64 { return weights[i] }), 1.0
	for k, atRisk := range chances {
		if failed := Sum(weights, t.Moments[k].Events); failed > 0 {
			surviving *= max(0, 1-failed/atRisk)
		}
		chances[k] = surviving
	}
	return chances
}

// Status shares the rows' whole weight among the cases, who had the event by the
// horizon, and the controls, who were seen without it then. Each time's cases share
// the fall in the Kaplan–Meier curve there, and the controls what is left of it.
// Without delayed entry, that is weighting by the inverse chance of staying uncensored.
//
// Controls are those followed beyond the horizon, as in R's riskRegression.
// If there are none, they are those censored at the horizon itself.
func (t Times) Status(weights []float64, horizon float64) (cases, controls []float64) {
	cases, controls = make([]float64, len(weights)), make([]float64, len(weights))
	var whole float64
	var outlasting, ending []int
	for _, m := range t.Moments {
		whole += Sum(weights, m.Events) + Sum(weights, m.Censored)
		if m.Time > horizon {
			outlasting = append(append(outlasting, m.Events...), m.Censored...)
		} else if m.Time == horizon {
			ending = m.Censored
		}
	}
	if t.entry != nil {
		outlasting = slices.DeleteFunc(outlasting, func(i int) bool { return t.entry[i] > horizon })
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
	for k, after := range t.KaplanMeier(weights) {
		if t.Moments[k].Time <= horizon {
			share(cases, t.Moments[k].Events, surviving-after)
			surviving = after
		}
	}
	share(controls, outlasting, surviving)
	return cases, controls
}
