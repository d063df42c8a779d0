package clinical_test

import (
	"encoding/json"
	"math"
	"os"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/engine/metrics"
)

// reference is simulated data with R's answers, from testdata/record.R.
type reference struct {
	Weights, Offset, Score          []float64
	Binary, Linear, Counts, Classes struct {
		Y, Score, DeLong, Decision, Smooth []float64
		Plain, Weighted                    map[string]float64
	}
	Cox struct {
		Train, Test       followUp
		Times             []float64
		Plain, Stratified coxAnswers
	}
}

type followUp struct {
	X1, X2, Time   []float64
	Stratum, Event []int
}

type coxAnswers struct {
	Coefficients, Survival, Brier, AUC, Observed []float64
	Slope                                        float64
}

func loadReference(t *testing.T) (r reference) {
	t.Helper()
	loadJSON(t, "testdata/reference.json", &r)
	return r
}

func loadJSON(t *testing.T, path string, dst any) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(text, dst)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-6) {
		t.Errorf("%s is %.9g, want %.9g", what, got, want)
	}
}

func evaluate(t *testing.T, c clinical.Cohort, o clinical.Options) *clinical.Evaluation {
	t.Helper()
	e, err := c.Evaluate(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func TestCalibrationEqualsGLM(t *testing.T) {
	r := loadReference(t)
	weighted := func(family engine.Family, y []float64) clinical.Cohort {
		return clinical.Cohort{Outcome: engine.Outcome{Family: family, Y: y, Offset: r.Offset}, Weights: r.Weights, Score: r.Score}
	}
	for name, c := range map[string]struct {
		clinical.Cohort
		want map[string]float64
	}{
		"binary":          {clinical.Cohort{Outcome: engine.Outcome{Family: engine.Logistic, Y: r.Binary.Y}, Score: r.Score}, r.Binary.Plain},
		"weighted binary": {weighted(engine.Logistic, r.Binary.Y), r.Binary.Weighted},
		"linear":          {weighted(engine.Linear, r.Linear.Y), r.Linear.Weighted},
		"counts":          {weighted(engine.Poisson, r.Counts.Y), r.Counts.Weighted},
		"classes":         {clinical.Cohort{Outcome: engine.Outcome{Family: engine.Multinomial, Y: r.Classes.Y, Classes: 3}, Score: r.Classes.Score}, r.Classes.Plain},
	} {
		got := evaluate(t, c.Cohort, clinical.Options{}).Calibration
		if len(got) != len(c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
		for _, e := range got {
			near(t, name+" "+e.Label, e.Value, c.want[e.Key])
		}
	}
}

func TestBinaryMeasuresEqualPROC(t *testing.T) {
	r := loadReference(t)
	cohort := clinical.Cohort{Outcome: engine.Outcome{Family: engine.Logistic, Y: r.Binary.Y}, Score: r.Score}
	e := evaluate(t, cohort, clinical.Options{Curves: true})
	auc := e.Performance.Of(metrics.Headline(engine.Logistic))
	for k, got := range []float64{auc.Low, auc.Value, auc.High} {
		near(t, "the AUC with DeLong's interval", got, r.Binary.DeLong[k])
	}
	decision, _ := e.DecisionAt(0.3)
	for k, want := range r.Binary.Decision {
		near(t, decision.Estimates()[k].Label, decision.Estimates()[k].Value, want)
	}
	curve := e.Curves[0].Observed
	near(t, "the smooth curve's start", curve[0], r.Binary.Smooth[0])
	near(t, "the smooth curve's end", curve[len(curve)-1], r.Binary.Smooth[1])
}

func (f followUp) data(r reference, stratified bool) *engine.Data {
	o := engine.Outcome{Family: engine.Cox, Y: f.Time}
	for _, event := range f.Event {
		o.Event = append(o.Event, event == 1)
	}
	view, _ := engine.NewMatrix(len(f.Time), [][]float64{f.X1, f.X2})
	data := engine.NewData([]*engine.Matrix{view, view}, o)
	if stratified {
		data.Outcome.Baseline, data.Outcome.Offset, data.Weights = f.Stratum, r.Offset, r.Weights
	}
	return data
}

func TestSurvivalEqualsCoxphSurvfitAndScore(t *testing.T) {
	r := loadReference(t)
	for stratified, want := range map[bool]coxAnswers{false: r.Cox.Plain, true: r.Cox.Stratified} {
		train, test := r.Cox.Train.data(r, stratified), r.Cox.Test.data(r, stratified)
		fit, err := engine.Solve(t.Context(), train, engine.Settings{Agreement: engine.Fixed(0), Ridge: engine.Fixed(0)})
		if err != nil {
			t.Fatal(err)
		}
		for k, c := range fit.View(engine.X).Selected {
			near(t, "a coefficient", c.Value, want.Coefficients[k])
		}
		hazard := clinical.NewHazard(train.Outcome, train.Weights, fit.Blend().Apply(fit.ViewScores(train), 1))
		score := fit.Blend().Apply(fit.ViewScores(test), 1)
		for i, eta := range score {
			stratum := 0
			if stratified {
				stratum, eta = test.Outcome.Baseline[i], eta+r.Offset[i]
			}
			for k, time := range r.Cox.Times {
				near(t, "a chance of survival", hazard.Survival(stratum, eta, time), want.Survival[i*len(r.Cox.Times)+k])
			}
		}
		e := evaluate(t, clinical.Cohort{Outcome: test.Outcome, Weights: test.Weights, Score: score, Hazard: hazard}, clinical.Options{Times: r.Cox.Times})
		near(t, "the slope", e.Calibration.Of(clinical.Slope).Value, want.Slope)
		for k := range want.Brier {
			near(t, "the Brier score", e.Horizons[k].Brier.Value, want.Brier[k])
			near(t, "the AUC", e.Horizons[k].AUC.Value, want.AUC[k])
			near(t, "the observed risk", e.Horizons[k].Observed.Value, want.Observed[k])
		}
	}
}
