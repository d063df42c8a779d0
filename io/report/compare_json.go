package report

import (
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/compare"
	"github.com/gpna/gpna/engine/metrics"
)

type comparisonJSON struct {
	Family     engine.Family `json:"family"`
	Response   string        `json:"response"`
	Positive   *string       `json:"positive"`
	Samples    int           `json:"n"`
	Settings   settingsJSON  `json:"settings"`
	Validation string        `json:"validation"`
	Folds      int           `json:"folds"`
	Methods    []methodJSON  `json:"methods"`
	Skipped    []skippedJSON `json:"skipped"`
	Notes      []string      `json:"notes"`
	Warnings   []string      `json:"warnings"`
}

type methodJSON struct {
	Name  string       `json:"name"`
	Title string       `json:"title"`
	Kind  compare.Kind `json:"kind"`
	Error string       `json:"error,omitempty"`
	*methodResultJSON
}

type methodResultJSON struct {
	Training metrics.Values `json:"training"`
	HeldOut  metrics.Values `json:"held_out"`
	Spread   jsonNumber     `json:"spread"`
	Paper    struct {
		Training metrics.Values `json:"training"`
		HeldOut  metrics.Values `json:"held_out"`
	} `json:"paper"`
	Selected   [2][]string      `json:"selected"`
	Iterations int              `json:"iterations"`
	Stop       engine.Stop      `json:"stop"`
	Seconds    float64          `json:"seconds"`
	Curve      []curvePointJSON `json:"curve"`
}

type curvePointJSON struct {
	Loss    jsonNumber `json:"loss"`
	Seconds float64    `json:"seconds"`
}

type skippedJSON struct {
	Name   string `json:"name"`
	Reason string `json:"reason"`
}

// JSON returns the comparison for WriteJSON.
func (c Comparison) JSON() any {
	out := comparisonJSON{
		Family: c.Family, Response: c.Study.Response, Positive: positiveClass(c.Study.Classes), Samples: len(c.Study.Samples),
		Settings: newSettingsJSON(c.Settings), Validation: c.Validation, Folds: c.Folds,
		Skipped:  []skippedJSON{},
		Notes:    c.Notes,
		Warnings: append([]string{}, slices.Concat(c.Study.Warnings, c.Warnings())...),
	}
	for _, s := range c.Skipped {
		out.Skipped = append(out.Skipped, skippedJSON(s))
	}
	for _, r := range c.Results {
		method := methodJSON{Name: r.Name, Title: r.Title, Kind: r.Kind}
		if r.State == compare.Failed {
			method.Error = r.Err.Error()
		} else {
			method.methodResultJSON = c.resultJSON(r)
		}
		out.Methods = append(out.Methods, method)
	}
	return out
}

func (c Comparison) resultJSON(r compare.Result) *methodResultJSON {
	out := &methodResultJSON{
		Training: r.Measures.Training, HeldOut: r.Measures.HeldOut, Spread: jsonNumber(r.Spread),
		Iterations: r.Iterations, Stop: r.Stop, Seconds: r.Elapsed.Seconds(),
	}
	out.Paper.Training, out.Paper.HeldOut = c.paperValues(r.Training), c.paperValues(r.HeldOut)
	for v, columns := range r.Selected {
		out.Selected[v] = engine.Pick(c.Study.Views[v].Features, columns)
	}
	for _, p := range r.Curve {
		out.Curve = append(out.Curve, curvePointJSON{jsonNumber(p.Loss), p.Elapsed.Seconds()})
	}
	return out
}

func (c Comparison) paperValues(e compare.Errors) (values metrics.Values) {
	if key := strings.ToLower(c.PaperMeasure); key != "" {
		values = metrics.Values{keyed(key, e.Paper), keyed(key+"_whole", e.PaperWhole)}
	}
	return append(values, keyed("ccv", e.CCV))
}

func keyed(key string, value float64) metrics.Value {
	return metrics.Value{Measure: metrics.Measure{Key: key}, Value: value}
}
