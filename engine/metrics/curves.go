package metrics

import (
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/survival"
)

// Curve is the points of a line, in order.
type Curve struct{ X, Y []float64 }

func (c *Curve) add(x, y float64) { c.X, c.Y = append(c.X, x), append(c.Y, y) }

// ROC returns the true positive rate (Y) against the false positive rate (X),
// from (0, 0) to (1, 1). Tied scores make one diagonal segment. The curve is
// empty unless both classes are present. In matched sets, it is of each score
// less the mean of its set, so its area is near the matched AUC but not equal to it.
func ROC(o engine.Outcome, weights, score []float64) (roc Curve) {
	s := judged(o, weights, score)
	eta := s.eta()
	if o.Family.IsMatched() {
		for _, rows := range s.byBaseline() {
			mean := survival.Sum(eta, rows) / float64(len(rows))
			for _, i := range rows {
				eta[i] -= mean
			}
		}
	}
	var controls, cases float64
	roc.add(0, 0)
	for _, rows := range slices.Backward(tiedRuns(eta)) {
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
	// With delayed entry it starts at the first entry, and is of those who lived until then.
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
	times, start, before := survival.Sort(s.Outcome, allRows(len(s.Y))), 0.0, 1.0
	if s.Entry != nil {
		start = slices.Min(s.Entry)
	}
	g.Survival.add(start, before)
	for k, after := range times.KaplanMeier(s.weights) {
		m := times.Moments[k]
		g.Events += len(times.Events(m))
		failed := survival.Sum(s.weights, times.Events(m)) > 0
		if failed || k == len(times.Moments)-1 {
			g.Survival.add(m.Time, before)
		}
		if failed {
			g.Survival.add(m.Time, after)
		}
		if len(times.Censored(m)) > 0 {
			g.Censored.add(m.Time, after)
		}
		before = after
	}
	return g
}
