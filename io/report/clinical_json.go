package report

import (
	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/engine/metrics"
)

// clinicalJSON is embedded in the JSON of cv, predict and report.
type clinicalJSON struct {
	Calibration          metrics.Values  `json:"calibration,omitempty"`
	CalibrationIntervals intervalsJSON   `json:"calibration_intervals,omitempty"`
	Intervals            intervalsJSON   `json:"intervals,omitempty"`
	IntervalMethod       string          `json:"interval_method,omitempty"`
	Horizons             []horizonJSON   `json:"at,omitempty"`
	Threshold            *thresholdJSON  `json:"threshold,omitempty"`
	DecisionCurve        []benefitJSON   `json:"decision_curve,omitempty"`
	AddedValue           *addedValueJSON `json:"added_value,omitempty"`
	Doubts               []string        `json:"doubts,omitempty"`
}

// intervalsJSON has [low, high] by a measure's key.
type intervalsJSON map[string][2]jsonNumber

type estimatesJSON struct {
	Values    metrics.Values `json:"values"`
	Intervals intervalsJSON  `json:"intervals"`
}

func newEstimatesJSON(estimates clinical.Estimates) estimatesJSON {
	out := estimatesJSON{Intervals: intervalsJSON{}}
	for _, e := range estimates {
		out.Values = append(out.Values, metrics.Value{Measure: e.Measure, Value: e.Value})
		out.Intervals[e.Key] = [2]jsonNumber{jsonNumber(e.Low), jsonNumber(e.High)}
	}
	return out
}

type horizonJSON struct {
	Time jsonNumber `json:"time"`
	estimatesJSON
}

type thresholdJSON struct {
	Risk float64 `json:"risk"`
	estimatesJSON
}

type benefitJSON struct {
	Risk        float64    `json:"risk"`
	Model       jsonNumber `json:"model"`
	Covariates  jsonNumber `json:"covariates"`
	AllPositive jsonNumber `json:"all_positive"`
}

type addedValueJSON struct {
	Measure    string          `json:"measure"`
	Covariates estimatesJSON   `json:"covariates"`
	All        estimatesJSON   `json:"all"`
	Gain       estimatesJSON   `json:"all_over_covariates"`
	Views      []viewValueJSON `json:"views"`
}

type viewValueJSON struct {
	Name           string        `json:"name"`
	Difference     jsonNumber    `json:"difference"`
	Interval       [2]jsonNumber `json:"interval"`
	Verdict        string        `json:"verdict"`
	Alone          estimatesJSON `json:"alone"`
	Without        estimatesJSON `json:"without"`
	OverCovariates estimatesJSON `json:"over_covariates"`
	OverRest       estimatesJSON `json:"over_rest"`
}

// keys has none for a nil evaluation.
func (c *Clinical) keys() (out clinicalJSON) {
	if c == nil {
		return out
	}
	calibration := newEstimatesJSON(c.Calibration)
	out = clinicalJSON{
		Calibration: calibration.Values, CalibrationIntervals: calibration.Intervals,
		Intervals: newEstimatesJSON(c.Performance).Intervals, IntervalMethod: c.describeIntervals(), Doubts: c.DescribeDoubts(),
	}
	for _, h := range c.Horizons {
		out.Horizons = append(out.Horizons, horizonJSON{jsonNumber(h.Time), newEstimatesJSON(clinical.Estimates{h.Brier, h.AUC, h.Observed, h.Predicted})})
	}
	if d, found := c.DecisionAt(c.threshold); found {
		out.Threshold = &thresholdJSON{d.Threshold, newEstimatesJSON(d.Estimates())}
	}
	for _, d := range c.Decisions {
		out.DecisionCurve = append(out.DecisionCurve, benefitJSON{d.Threshold, jsonNumber(d.NetBenefit.Value), jsonNumber(d.Covariates), jsonNumber(d.AllPositive)})
	}
	if a := c.Added; a != nil {
		out.AddedValue = &addedValueJSON{c.Headline().Key, newEstimatesJSON(a.Covariates), newEstimatesJSON(a.All), newEstimatesJSON(a.Gain), nil}
		for _, v := range a.Views {
			gain := v.OverRest.Of(c.Headline())
			out.AddedValue.Views = append(out.AddedValue.Views, viewValueJSON{
				c.views[v.View], jsonNumber(gain.Value), [2]jsonNumber{jsonNumber(gain.Low), jsonNumber(gain.High)}, v.Verdict.String(),
				newEstimatesJSON(v.Alone), newEstimatesJSON(v.Without), newEstimatesJSON(v.OverCovariates), newEstimatesJSON(v.OverRest),
			})
		}
	}
	return out
}
