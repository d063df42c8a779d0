package metrics

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/integrate"

	"github.com/gpna/gpna/engine"
)

func TestAreaUnderROCIsTheAUC(t *testing.T) {
	r := readRecord(t)
	roc := ROC(r.outcome(engine.Logistic), r["weights"], r["score"])
	near(t, "area", integrate.Trapezoidal(roc.X, roc.Y), r["auc"][0])
	if one := ROC(engine.Outcome{Family: engine.Logistic, Y: []float64{1, 1}}, nil, []float64{0, 1}); one.X != nil {
		t.Errorf("one class has the curve %v", one)
	}
}

func TestKaplanMeierEqualsR(t *testing.T) {
	r := readRecord(t)
	o := r.outcome(engine.Cox)
	o.Offset = nil
	groups := RiskGroups(o, r["weights"], make([]float64, len(o.Y)))
	if len(groups) != 1 {
		t.Fatalf("equal scores make %d groups", len(groups))
	}
	curve := groups[0].Survival
	for k, time := range r["survival_time"] {
		after, _ := slices.BinarySearch(curve.X, time+0.5)
		near(t, "survival", curve.Y[after-1], r["survival"][k])
	}
}

func TestRiskGroupsAscend(t *testing.T) {
	for n, labels := range map[int][]string{88: {"low risk", "high risk"}, 90: {"low risk", "middle risk", "high risk"}} {
		o, score := engine.Outcome{Family: engine.Cox}, make([]float64, n)
		for i := range n {
			o.Y, o.Event, score[i] = append(o.Y, float64(n-i)), append(o.Event, true), float64(i)
		}
		size := n / len(labels)
		for g, group := range RiskGroups(o, nil, score) {
			last := slices.Max(group.Survival.X)
			if group.Label != labels[g] || group.Samples != size || group.Events != size || last != float64(n-g*size) {
				t.Errorf("group %d of %d samples is %q: %d samples, %d events, ending at %g", g, n, group.Label, group.Samples, group.Events, last)
			}
		}
	}
}

func TestRoundingErrorIsNotASpread(t *testing.T) {
	if got := deviation([]float64{0.5, math.Nextafter(0.5, 1), 0.5}); got != 0 {
		t.Errorf("the spread is %g", got)
	}
}
