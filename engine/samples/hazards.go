package samples

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/gpna/gpna/engine"
)

// Proportionality is Grambsch and Therneau's test that a score's hazard ratio is the same
// at all times. It equals R's cox.zph of a Cox model of the score alone, with any strata.
type Proportionality struct {
	ChiSquare, P float64 // on 1 degree of freedom
	// Rises tells whether the score's log hazard ratio grows with time, or falls.
	Rises  bool
	Events int
}

// CheckHazards tests a score of a survival outcome, on the samples that have both.
// It reports false for another family, or if the events are too few to tell.
func CheckHazards(o engine.Outcome, weights, score []float64) (test Proportionality, ok bool) {
	const maxSteps, tolerance = 50, 1e-10
	if !o.Family.IsSurvival() {
		return test, false
	}
	rows := rowsWhere(len(o.Y), func(i int) bool { return o.Known(i) && isNumber(score[i]) && weightOf(weights, i) > 0 })
	s := sweep{o.Subset(rows), engine.Pick(weights, rows), engine.Pick(score, rows)}
	test.Events = len(rowsWhere(len(rows), func(i int) bool { return s.o.Event[i] }))
	mean, sd := stat.MeanStdDev(s.x, nil)
	if test.Events < 3 || !(sd > 0) {
		return test, false
	}
	for i, x := range s.x {
		s.x[i] = (x - mean) / sd
	}
	failed, strata := s.failedBefore(), s.strata()
	beta := 0.0
	for range maxSteps {
		// u and info are for x, and the rest for its product with g, the share that failed before each time.
		var u, info, ug, infoG, infoGG float64
		for _, stratum := range strata {
			s.eachEventTime(stratum, beta, func(time, residual, variance float64) {
				g := failed[time]
				u, info = u+residual, info+variance
				ug, infoG, infoGG = ug+g*residual, infoG+g*variance, infoGG+g*g*variance
			})
		}
		step := u / info
		if math.Abs(step) < tolerance {
			left := infoGG - infoG*infoG/info
			test.ChiSquare, test.Rises = ug*ug/left, ug > 0
			test.P = distuv.ChiSquared{K: 1}.Survival(math.Abs(test.ChiSquare))
			return test, left > tolerance*infoGG
		}
		beta += max(-1, min(step, 1)) // a whole Newton step can overshoot
	}
	return test, false
}

// sweep is a survival outcome and one covariate x.
type sweep struct {
	o          engine.Outcome
	weights, x []float64
}

// stratum holds its rows from the last exit back, and likewise from the last entry, if there are entries.
type stratum struct{ exits, entries []int }

func (s sweep) stratumOf(rows []int) stratum {
	descending := func(times []float64) []int {
		return slices.SortedFunc(slices.Values(rows), func(a, b int) int { return cmp.Compare(times[b], times[a]) })
	}
	if s.o.Entry == nil {
		return stratum{exits: descending(s.o.Y)}
	}
	return stratum{descending(s.o.Y), descending(s.o.Entry)}
}

func (s sweep) strata() (strata []stratum) {
	members := make([][]int, slices.Max(append([]int{0}, s.o.Baseline...))+1)
	for i := range s.x {
		k := 0
		if s.o.Baseline != nil {
			k = s.o.Baseline[i]
		}
		members[k] = append(members[k], i)
	}
	for _, rows := range members {
		strata = append(strata, s.stratumOf(rows))
	}
	return strata
}

// walk goes back through the event times. It calls change with +1 as a row joins
// the risk set and −1 as it leaves, and then at with the time's events.
func (s sweep) walk(st stratum, change func(i int, sign float64), at func(time float64, events []int)) {
	var events []int
	for exits, entries := st.exits, st.entries; len(exits) > 0; {
		time := s.o.Y[exits[0]]
		for events = events[:0]; len(exits) > 0 && s.o.Y[exits[0]] == time; exits = exits[1:] {
			if change(exits[0], 1); s.o.Event[exits[0]] {
				events = append(events, exits[0])
			}
		}
		for ; len(entries) > 0 && s.o.Entry[entries[0]] >= time; entries = entries[1:] {
			change(entries[0], -1)
		}
		if len(events) > 0 {
			at(time, events)
		}
	}
}

// failedBefore is 1 − the Kaplan–Meier curve of all the samples, just before each event time.
func (s sweep) failedBefore() map[float64]float64 {
	var times, hazards []float64
	atRisk := 0.0
	everyone := s.stratumOf(rowsWhere(len(s.x), s.o.Known))
	s.walk(everyone, func(_ int, sign float64) { atRisk += sign }, func(time float64, events []int) {
		times, hazards = append(times, time), append(hazards, float64(len(events))/atRisk)
	})
	failed, surviving := map[float64]float64{}, 1.0
	for k, time := range slices.Backward(times) {
		failed[time], surviving = 1-surviving, surviving*(1-hazards[k])
	}
	return failed
}

// eachEventTime gives each time's summed Schoenfeld residual, and its variance, with Efron's handling of ties.
func (s sweep) eachEventTime(st stratum, beta float64, use func(time, residual, variance float64)) {
	add := func(sums *[3]float64, i int, sign float64) { // Σ r, Σ rx, Σ rx²
		eta := beta * s.x[i]
		if s.o.Offset != nil {
			eta += s.o.Offset[i]
		}
		r := sign * weightOf(s.weights, i) * math.Exp(eta)
		sums[0], sums[1], sums[2] = sums[0]+r, sums[1]+r*s.x[i], sums[2]+r*s.x[i]*s.x[i]
	}
	var atRisk [3]float64
	s.walk(st, func(i int, sign float64) { add(&atRisk, i, sign) }, func(time float64, events []int) {
		var tied [3]float64
		var weight, residual, variance float64
		count := float64(len(events))
		for _, i := range events {
			add(&tied, i, 1)
			weight, residual = weight+weightOf(s.weights, i)/count, residual+weightOf(s.weights, i)*s.x[i]
		}
		for k := range events {
			gone := float64(k) / count
			total := atRisk[0] - gone*tied[0]
			mean := (atRisk[1] - gone*tied[1]) / total
			residual, variance = residual-weight*mean, variance+weight*((atRisk[2]-gone*tied[2])/total-mean*mean)
		}
		use(time, residual, variance)
	})
}
