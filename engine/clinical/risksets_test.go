package clinical_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/engine/metrics"
)

// riskSetCase is simulated data with R's answers, from testdata/risksets.R.
type riskSetCase struct {
	followUp
	coxAnswers
	Entry, W, Times   []float64
	Loss, Concordance float64
}

func loadRiskSets(t *testing.T) (late, matched riskSetCase) {
	var r struct{ Late, Matched riskSetCase }
	loadJSON(t, "testdata/risksets.json", &r)
	return r.Late, r.Matched
}

// judged fits the data without penalties, and compares what both packages measure with R's answers.
func (want riskSetCase) judged(t *testing.T, data *engine.Data, totalWeight float64) (clinical.Cohort, *clinical.Evaluation) {
	fit, err := engine.Solve(t.Context(), data, engine.Settings{Agreement: engine.Fixed(0), Ridge: engine.Fixed(0)})
	if err != nil {
		t.Fatal(err)
	}
	for k, c := range want.Coefficients {
		near(t, "a coefficient", fit.View(engine.X).Selected[k].Value, c)
	}
	c := clinical.Cohort{Outcome: data.Outcome, Weights: data.Weights, Score: fit.Blend().Apply(fit.ViewScores(data), 1)}
	family := c.Outcome.Family
	if family.IsSurvival() {
		c.Hazard = clinical.NewHazard(c.Outcome, c.Weights, c.Score)
	}
	values, e := metrics.Score(c.Outcome, c.Weights, c.Score), evaluate(t, c, clinical.Options{Times: want.Times, Curves: true})
	for m, value := range map[metrics.Measure]float64{metrics.Headline(family): want.Concordance, metrics.Loss(family): want.Loss / totalWeight} {
		near(t, m.Label, values.Of(m), value)
		near(t, "the resampled "+m.Label, e.Performance.Of(m).Value, value)
	}
	near(t, "the slope of a model's own score", e.Calibration.Of(clinical.Slope).Value, 1)
	return c, e
}

func TestDelayedEntryEqualsCoxphAndSurvfit(t *testing.T) {
	want, _ := loadRiskSets(t)
	data := want.data(reference{Weights: want.W}, true)
	data.Outcome.Entry = want.Entry
	c, e := want.judged(t, data, floats.Sum(want.W))
	curve := metrics.RiskGroups(c.Outcome, c.Weights, make([]float64, len(c.Score)))[0].Survival
	for k, time := range want.Times {
		near(t, "a chance of survival", c.Hazard.Survival(want.Stratum[0], c.Score[0], time), want.Survival[k])
		near(t, "the observed risk", e.Horizons[k].Observed.Value, want.Observed[k])
		near(t, "the Kaplan–Meier curve", 1-curve.Y[slices.IndexFunc(curve.X, func(x float64) bool { return x > time })], want.Observed[k])
	}
}

func TestMatchedSetsEqualClogit(t *testing.T) {
	_, want := loadRiskSets(t)
	want.Time = make([]float64, len(want.Event))
	data := want.data(reference{}, true)
	data.Outcome = engine.Outcome{Family: engine.Matched, Baseline: want.Stratum}
	for _, event := range want.Event {
		data.Outcome.Y = append(data.Outcome.Y, float64(event))
	}
	_, e := want.judged(t, data, float64(len(want.Event)))
	if sets := len(slices.Compact(slices.Sorted(slices.Values(want.Stratum)))); e.Groups != sets {
		t.Errorf("%d units were resampled, want the %d sets", e.Groups, sets)
	}
	if e.Curves != nil || e.Horizons != nil || e.Decisions != nil || len(e.Calibration) != 1 {
		t.Errorf("matched sets give no risks to judge, but got %+v", e)
	}
}

// Those who enter late have survived until then, so measures that ignored entry would flatter the risks.
func TestDelayedEntryRecoversTheWholePopulationsMeasures(t *testing.T) {
	const n, horizon = 6000, 1.0
	random := rand.New(rand.NewPCG(1, 2))
	whole := clinical.Cohort{Outcome: engine.Outcome{Family: engine.Cox}}
	var entry []float64
	var seen []int
	for i := range n {
		score := random.NormFloat64()
		whole.Score, whole.Outcome.Y = append(whole.Score, score), append(whole.Outcome.Y, random.ExpFloat64()/math.Exp(score))
		whole.Outcome.Event, entry = append(whole.Outcome.Event, true), append(entry, max(0, 2*random.Float64()-0.5))
		if entry[i] < whole.Outcome.Y[i] {
			seen = append(seen, i)
		}
	}
	late := clinical.Cohort{Outcome: whole.Outcome.Subset(seen), Score: engine.Pick(whole.Score, seen)}
	late.Outcome.Entry = engine.Pick(entry, seen)
	measures := func(c clinical.Cohort) clinical.Estimates {
		c.Hazard = clinical.NewHazard(c.Outcome, nil, c.Score)
		h := evaluate(t, c, clinical.Options{Times: []float64{horizon}}).Horizons[0]
		return clinical.Estimates{h.Observed, h.Predicted, h.Brier, h.AUC}
	}
	want := measures(whole)
	for k, got := range measures(late) {
		if !(math.Abs(got.Value-want[k].Value) < 0.02) {
			t.Errorf("the %s is %.3f, and %.3f in the whole population", got.Label, got.Value, want[k].Value)
		}
	}
}

func TestTheLastFollowUpTimeHasRisks(t *testing.T) {
	for lastIsEvent, want := range map[bool]float64{false: 0.6, true: 1} {
		o := engine.Outcome{Family: engine.Cox, Y: []float64{1, 2, 3, 5, 5}, Event: []bool{true, true, true, lastIsEvent, lastIsEvent}}
		c := clinical.Cohort{Outcome: o, Score: []float64{1, 0, 0.5, 0.2, -1}}
		c.Hazard = clinical.NewHazard(o, nil, c.Score)
		horizons := evaluate(t, c, clinical.Options{Times: []float64{5, 5.1}}).Horizons
		near(t, "the observed risk", horizons[0].Observed.Value, want)
		if h := horizons[0]; !(h.Predicted.Value > 0 && h.Brier.Value > 0 && h.Observed.Low < h.Observed.High) {
			t.Errorf("at the last time: %+v", h)
		}
		if !math.IsNaN(horizons[1].Observed.Value) {
			t.Errorf("past the last time: %+v", horizons[1])
		}
	}
}

func TestNoIntervalHasZeroWidth(t *testing.T) {
	o := engine.Outcome{Family: engine.Logistic, Y: slices.Repeat([]float64{0, 1}, 15)}
	for name, score := range map[string][]float64{"separated": slices.Repeat([]float64{-1, 1}, 15), "constant": make([]float64, 30)} {
		e := evaluate(t, clinical.Cohort{Outcome: o, Score: score}, clinical.Options{})
		all := slices.Concat(e.Performance, e.Calibration)
		for _, d := range e.Decisions {
			all = append(all, d.Estimates()...)
		}
		for _, m := range all {
			if m.High-m.Low < 1e-9 || m.Key == "auc" && math.IsNaN(m.Low) {
				t.Errorf("%s scores: %+v", name, m)
			}
		}
	}
}
