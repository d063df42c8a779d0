// Package survival estimates hazards and survival curves from censored times.
package survival

import (
	"cmp"
	"slices"
)

// Times is follow-up, grouped by time once so that it can be weighed in many ways.
type Times []Moment

// Moment is the rows whose follow-up ends at one time.
type Moment struct {
	Time             float64
	Events, Censored []int
}

// Sort groups the given rows, earliest first.
func Sort(time []float64, event []bool, rows []int) (times Times) {
	for _, i := range slices.SortedStableFunc(slices.Values(rows), func(i, j int) int { return cmp.Compare(time[i], time[j]) }) {
		if len(times) == 0 || times[len(times)-1].Time != time[i] {
			times = append(times, Moment{Time: time[i]})
		}
		if m := &times[len(times)-1]; event[i] {
			m.Events = append(m.Events, i)
		} else {
			m.Censored = append(m.Censored, i)
		}
	}
	return times
}

// Sum adds the values of the given rows.
func Sum(values []float64, rows []int) (sum float64) {
	for _, i := range rows {
		sum += values[i]
	}
	return sum
}

// Efron visits each event, latest first, with the denominator of its term in
// the partial likelihood, and the mean weight of the events at its time. The
// k-th of d tied events has R − (k/d)·D, where R sums weight·risk over those
// at risk and D over the d events. Rows of weight 0 take no part.
func (t Times) Efron(weights, risk []float64, visit func(moment, row int, meanWeight, denominator float64)) {
	atRisk := 0.0
	for k := len(t) - 1; k >= 0; k-- {
		var failing, weight, events float64
		for _, i := range t[k].Censored {
			atRisk += weights[i] * risk[i]
		}
		for _, i := range t[k].Events {
			if weights[i] > 0 {
				failing, weight, events = failing+weights[i]*risk[i], weight+weights[i], events+1
			}
		}
		atRisk += failing
		earlier := 0.0
		for _, i := range t[k].Events {
			if weights[i] > 0 {
				visit(k, i, weight/events, atRisk-earlier/events*failing)
				earlier++
			}
		}
	}
}

// Hazard returns the cumulative hazard of a relative risk of 1 at each time, as
// R's survfit gives it for a Cox model with Efron's method for ties.
func (t Times) Hazard(weights, risk []float64) []float64 {
	hazard := make([]float64, len(t))
	t.Efron(weights, risk, func(moment, _ int, meanWeight, denominator float64) { hazard[moment] += meanWeight / denominator })
	for k := 1; k < len(hazard); k++ {
		hazard[k] += hazard[k-1]
	}
	return hazard
}

// Status weighs each row as a case, who had the event by the horizon, or as a
// control, who was followed beyond it. Each stands in for those who were
// censored, by the inverse of the Kaplan–Meier chance of staying uncensored.
// An event comes before a censoring at the same time.
func (t Times) Status(weights []float64, horizon float64) (cases, controls []float64) {
	cases, controls = make([]float64, len(weights)), make([]float64, len(weights))
	// Summing from the last time back keeps the final risk sets exact.
	beyond := make([]float64, len(t))
	for k := len(t) - 1; k > 0; k-- {
		beyond[k-1] = beyond[k] + Sum(weights, t[k].Events) + Sum(weights, t[k].Censored)
	}
	uncensored := 1.0
	for k, m := range t {
		if uncensored == 0 {
			break
		}
		if m.Time > horizon {
			for _, rows := range [...][]int{m.Events, m.Censored} {
				for _, i := range rows {
					controls[i] = weights[i] / uncensored
				}
			}
			continue
		}
		for _, i := range m.Events {
			cases[i] = weights[i] / uncensored
		}
		if censored := Sum(weights, m.Censored); censored > 0 {
			uncensored *= beyond[k] / (beyond[k] + censored)
		}
	}
	return cases, controls
}
