package metrics

import (
	"slices"

	"github.com/gpna/gpna/engine"
)

// Curve is the points of a line, in order.
type Curve struct{ X, Y []float64 }

func (c *Curve) add(x, y float64) { c.X, c.Y = append(c.X, x), append(c.Y, y) }

// ROC returns the true positive rate (Y) against the false positive rate (X),
// from (0, 0) to (1, 1). Tied scores make one diagonal segment. The curve is
// empty unless both classes are present.
func ROC(o engine.Outcome, weights, score []float64) (roc Curve) {
	s := judged(o, weights, score)
	var controls, cases float64
	roc.add(0, 0)
	for _, rows := range slices.Backward(tiedRuns(s.eta())) {
		for _, i := range rows {
			cases += s.weights[i] * s.Y[i]
			controls += s.weights[i] * (1 - s.Y[i])
		}
		roc.add(controls, cases)
	}
	if cases == 0 || controls == 0 {
		return Curve{}
	}
	for k := range roc.X {
		roc.X[k] /= controls
		roc.Y[k] /= cases
	}
	return roc
}

// RiskGroup is the Kaplan–Meier estimate for samples of similar score.
type RiskGroup struct {
	Label           string // such as "low risk"
	Samples, Events int
	// Survival is the share surviving (Y) by time (X). It has both corners of
	// every step, so straight lines draw it, from (0, 1) to the last time seen.
	Survival Curve
	// Censored has a point on that line at each censored time.
	Censored Curve
}

// RiskGroups splits a survival outcome by score into halves, or into thirds if
// there are at least 90 samples, lowest risk first. Equal scores stay together,
// so there can be fewer groups.
func RiskGroups(o engine.Outcome, weights, score []float64) []RiskGroup {
	s := judged(o, weights, score)
	n, count := len(s.Y), 2
	if n >= 90 {
		count = 3
	}
	members, seen := make([][]int, count), 0
	for _, rows := range tiedRuns(s.eta()) {
		g := (seen + len(rows)/2) * count / n
		members[g], seen = append(members[g], rows...), seen+len(rows)
	}
	members = slices.DeleteFunc(members, func(rows []int) bool { return len(rows) == 0 })
	labels := [][]string{nil, {"all"}, {"low risk", "high risk"}, {"low risk", "middle risk", "high risk"}}[len(members)]
	groups := make([]RiskGroup, len(members))
	for g, rows := range members {
		groups[g] = kaplanMeier(s.subset(rows))
		groups[g].Label = labels[g]
	}
	return groups
}

func kaplanMeier(s samples) RiskGroup {
	g := RiskGroup{Samples: len(s.Y)}
	runs := tiedRuns(s.Y)
	// Summing from the last time back keeps the final risk sets exact.
	atRisk := make([]float64, len(runs)+1)
	for k, rows := range slices.Backward(runs) {
		atRisk[k] = atRisk[k+1] + total(engine.Pick(s.weights, rows))
	}
	survival := 1.0
	g.Survival.add(0, survival)
	for k, rows := range runs {
		time, failed, events := s.Y[rows[0]], 0.0, 0
		for _, i := range rows {
			if s.Event[i] {
				failed += s.weights[i]
				events++
			}
		}
		g.Events += events
		if failed > 0 || k == len(runs)-1 {
			g.Survival.add(time, survival)
		}
		if failed > 0 {
			survival *= 1 - failed/atRisk[k]
			g.Survival.add(time, survival)
		}
		if events < len(rows) {
			g.Censored.add(time, survival)
		}
	}
	return g
}
