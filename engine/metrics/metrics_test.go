package metrics

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/gpna/gpna/engine"
)

// record is what testdata/record.R simulated, and R's answers.
type record map[string][]float64

func readRecord(t *testing.T) (r record) {
	t.Helper()
	text, err := os.ReadFile("testdata/r.json")
	if err == nil {
		err = json.Unmarshal(text, &r)
	}
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func (r record) outcome(family engine.Family) engine.Outcome {
	o := engine.Outcome{Family: family, Y: r[string(family)], Offset: r["offset"]}
	for _, event := range r["event"] {
		o.Event = append(o.Event, event == 1)
	}
	return o
}

// recorded lists the families that record.R covers.
var recorded = []engine.Family{engine.Linear, engine.Logistic, engine.Poisson, engine.Cox}

func near(t *testing.T, name string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-10) && !(math.IsNaN(got) && math.IsNaN(want)) {
		t.Errorf("%s = %.12g, want %.12g", name, got, want)
	}
}

func TestEveryMeasureEqualsR(t *testing.T) {
	r := readRecord(t)
	for _, family := range recorded {
		values := Score(r.outcome(family), r["weights"], r["score"])
		for _, m := range slices.Concat(Measures(family), []Measure{Loss(family), Headline(family)}) {
			near(t, m.Key, values.Of(m), r[m.Key][0])
		}
	}
	plain := r.outcome(engine.Cox)
	plain.Offset = nil
	near(t, "unweighted C", Score(plain, nil, r["score"]).Of(harrellC.Measure), r["unweighted_c_index"][0])
}

func TestConcordanceCountsEveryPair(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(0, 25).Draw(t, "n")
		few := rapid.SliceOfN(rapid.SampledFrom([]float64{0, 1, 2, 3.5}), n, n)
		time, weights, risk := few.Draw(t, "time"), few.Draw(t, "weights"), few.Draw(t, "risk")
		event := rapid.SliceOfN(rapid.Bool(), n, n).Draw(t, "event")
		o := engine.Outcome{Family: engine.Cox, Y: time, Event: event}
		if rapid.Bool().Draw(t, "late") {
			for i, stay := range few.Draw(t, "stay") {
				o.Entry = append(o.Entry, time[i]-1-stay)
			}
		}
		var want tally
		for i := range n {
			for j := range n {
				if event[i] && (o.Entry == nil || o.Entry[j] < time[i]) && (time[i] < time[j] || time[i] == time[j] && !event[j]) {
					w := weights[i] * weights[j]
					want.count += w
					if risk[i] > risk[j] {
						want.sum += w
					} else if risk[i] == risk[j] {
						want.sum += w / 2
					}
				}
			}
		}
		if got := concordance(newSamples(o, weights, risk)); got != want {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestUndefinedMeasuresAreNull(t *testing.T) {
	values := Score(engine.Outcome{Family: engine.Logistic, Y: []float64{1, 1}}, nil, []float64{800, 900})
	got, err := json.Marshal(values)
	if want := `{"log_loss":0,"auc":null,"error":0}`; err != nil || string(got) != want {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
}

func TestPaperMeasures(t *testing.T) {
	scores := [2][]float64{{4, 4}, {1, -1}}
	linear := Paper(engine.Outcome{Family: engine.Linear, Y: []float64{1, 0}}, scores)
	near(t, "MSE", linear.Of(paperMSE.Measure), (5.0+1)/2)
	near(t, "CCV", linear.Of(paperCCV), math.Sqrt(9+25)/2)
	near(t, "CER", Paper(engine.Outcome{Family: engine.Logistic, Y: []float64{0, 1}}, scores).Of(paperCER.Measure), 0.5+1)
}

func TestAgreement(t *testing.T) {
	near(t, "r", Agreement([2][]float64{{1, 2, 3}, {1, 3, 2}}, nil), 0.5)
	near(t, "weighted r", Agreement([2][]float64{{1, 2, 3, 9}, {1, 3, 2, 0}}, []float64{2, 1, 1, 0}),
		Agreement([2][]float64{{1, 1, 2, 3}, {1, 1, 3, 2}}, nil))
	near(t, "r with a constant", Agreement([2][]float64{{0.1, 0.1, 0.1}, {1, 3, 2}}, nil), math.NaN())
}

func TestPredictionsAddTheOffset(t *testing.T) {
	o := engine.Outcome{Family: engine.Poisson, Y: []float64{0}, Offset: []float64{math.Log(3)}}
	near(t, "count", Predictions(o, []float64{math.Log(2)})[0], 6)
}

func TestOnlyKnownFamiliesHaveMeasures(t *testing.T) {
	for _, family := range engine.AllFamilies() {
		if Check(family) != nil || Loss(family).Higher {
			t.Errorf("%s needs a table, with a loss to minimise", family)
		}
	}
	o := engine.Outcome{Family: "gamma", Y: []float64{1, 2}}
	if values := Score(o, nil, o.Y); Check(o.Family) == nil || len(values) > 0 {
		t.Errorf("an unknown family was judged: %v", values)
	}
}

func TestPaperMeasuresLeaveOutWeightZero(t *testing.T) {
	for _, family := range []engine.Family{engine.Linear, engine.Logistic} {
		want := PaperMeasures(engine.Outcome{Family: family, Y: []float64{1, 0}}, nil, [][]float64{{4, 4}, {1, -1}})
		got := PaperMeasures(engine.Outcome{Family: family, Y: []float64{1, 1, 0}}, []float64{3, 0, 1}, [][]float64{{4, -9, 4}, {1, -5, -1}})
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", family, got, want)
		}
	}
}

func TestIncompleteSamplesAreLeftOut(t *testing.T) {
	r := readRecord(t)
	for _, family := range recorded {
		o, score := r.outcome(family), slices.Clone(r["score"])
		o.Unknown = make([]bool, len(o.Y))
		o.Unknown[0], score[1] = true, math.NaN()
		rest := allRows(len(o.Y))[2:]
		whole, weights := r.outcome(family).Subset(rest), r["weights"][2:]
		if got, want := Score(o, r["weights"], score), Score(whole, weights, score[2:]); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", family, got, want)
		}
		folds := []Fold{holdOut(score, 0, 1, 2, 3, 4), holdOut(score, 7, 8, 9, 10)}
		want := HeldOut(whole, weights, []Fold{holdOut(score[2:], 0, 1, 2), holdOut(score[2:], 5, 6, 7, 8)}).Pooled
		for _, got := range HeldOut(o, r["weights"], folds).Pooled {
			near(t, got.Key, got.Value, want.Of(got.Measure))
		}
		loss, _ := NewFoldLoss(o, r["weights"], folds).Value([][]float64{score, score})
		near(t, "FoldLoss", loss, want.Of(Loss(family)))
	}
}

func TestConcordanceComparesWithinStrata(t *testing.T) {
	o := engine.Outcome{Family: engine.Cox, Y: []float64{1, 2, 3, 4}, Event: []bool{true, true, true, true}, Baseline: []int{0, 0, 2, 2}}
	near(t, "C", Score(o, nil, []float64{1, 0, 11, 10}).Of(harrellC.Measure), 1)
}

func TestEveryPairOfViewsAgrees(t *testing.T) {
	pairs := Agreements([][]float64{{1, 2, 3, 7}, {1, 3, 2, math.NaN()}, {-1, -2, -3, -7}}, nil, 1)
	for k, want := range []Pair{{0, 1, 0.5}, {0, 2, -1}, {1, 2, -0.5}} {
		if near(t, "r", pairs[k].R, want.R); pairs[k].First != want.First || pairs[k].Second != want.Second {
			t.Errorf("pair %d is %v", k, pairs[k])
		}
	}
	near(t, "mean r", MeanAgreement(pairs), -1.0/3)
	near(t, "r of classes with different intercepts", Correlation([]float64{1, 2, 11, 12}, []float64{1, 2, -9, -8}, nil, 2), 1)
}
