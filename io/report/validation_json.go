package report

import (
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
)

type validationJSON struct {
	Family   engine.Family `json:"family"`
	Response string        `json:"response"`
	Positive *string       `json:"positive"`
	Samples  int           `json:"n"`
	Settings *SettingsJSON `json:"settings"`
	Nested   bool          `json:"nested"`
	Method   string        `json:"method"`
	Seed     uint64        `json:"seed"`

	HeldOut        ScoresJSON     `json:"held_out"`
	Spread         ScoresJSON     `json:"spread"`
	Baseline       metrics.Values `json:"baseline"`
	BaselineSpread metrics.Values `json:"baseline_spread"`
	Splits         []splitJSON    `json:"splits"`

	Seconds  map[string]float64 `json:"seconds"`
	Warnings []string           `json:"warnings"`
}

type splitJSON struct {
	Name     string         `json:"name"`
	Train    int            `json:"n_train"`
	Test     int            `json:"n_test"`
	Settings SettingsJSON   `json:"settings"`
	Blend    blendJSON      `json:"blend"`
	HeldOut  ScoresJSON     `json:"held_out"`
	Baseline metrics.Values `json:"baseline"`
}

// heldOutScores takes the same part of each of a result's estimates.
func heldOutScores(r *validate.Result, part func(metrics.Estimate) metrics.Values) ScoresJSON {
	return ScoresJSON{part(r.Views[engine.X]), part(r.Views[engine.Z]), part(r.Combined)}
}

func pooled(e metrics.Estimate) metrics.Values { return e.Pooled }

// JSON returns the validation for WriteJSON.
func (v Validation) JSON() any {
	r := v.Result
	out := validationJSON{
		Family: v.Study.Data.Outcome.Family, Response: v.Study.Response, Positive: positiveClass(v.Study.Classes), Samples: len(v.Study.Samples),
		Nested: v.Settings == nil, Method: r.Description, Seed: v.Seed,
		HeldOut:  heldOutScores(r, pooled),
		Spread:   heldOutScores(r, func(e metrics.Estimate) metrics.Values { return e.Spread }),
		Baseline: r.Baseline.Pooled, BaselineSpread: r.Baseline.Spread,
		Seconds:  map[string]float64{"load": v.Times.Load.Seconds(), "fit": v.Times.Fit.Seconds()},
		Warnings: append([]string{}, slices.Concat(v.Study.Warnings, v.Notes, r.Notes, r.Warnings)...),
	}
	if v.Settings != nil {
		out.Settings = new(NewSettingsJSON(*v.Settings))
	}
	for k, split := range r.Splits {
		out.Splits = append(out.Splits, splitJSON{
			Name: split.Name, Train: len(split.Train), Test: len(split.Test),
			Settings: NewSettingsJSON(r.Fits[k].Settings),
			Blend:    newBlendJSON(r.Blends[k], r.Blends[k] != r.Fits[k].Blend()),
			HeldOut:  heldOutScores(r, func(e metrics.Estimate) metrics.Values { return e.Folds[k] }),
			Baseline: r.Baseline.Folds[k],
		})
	}
	return out
}

type searchJSON struct {
	Method     string          `json:"method"`
	Rule       validate.Rule   `json:"rule"`
	Measure    string          `json:"measure"`
	Tried      int             `json:"tried"`
	Optimistic ScoresJSON      `json:"optimistic_score"`
	Baseline   metrics.Values  `json:"baseline"`
	Best       candidateJSON   `json:"best"`
	Chosen     candidateJSON   `json:"chosen"`
	Grid       []candidateJSON `json:"grid"`
	Curve      []candidateJSON `json:"curve"`
}

type candidateJSON struct {
	S1    int     `json:"s1"`
	S2    int     `json:"s2"`
	C     float64 `json:"c"`
	Ridge float64 `json:"ridge"`
	Loss  Number  `json:"loss"`
	SE    Number  `json:"se"`
}

func newCandidateJSON(c *validate.Candidate) candidateJSON {
	s := c.Settings
	return candidateJSON{s.Size[engine.X], s.Size[engine.Z], s.Agreement.Value, s.Ridge.Value, Number(c.Loss), Number(c.SE)}
}

func candidatesJSON(candidates []*validate.Candidate) (out []candidateJSON) {
	for _, c := range candidates {
		if c != nil {
			out = append(out, newCandidateJSON(c))
		}
	}
	return out
}

// JSON returns the fit's keys and "tuning", for WriteJSON.
func (t Tuning) JSON() any {
	s := t.Search
	return struct {
		FitJSON
		Tuning searchJSON `json:"tuning"`
	}{t.Fit.JSON(), searchJSON{
		Method: s.Description, Rule: s.Rule, Measure: s.Measure.Key, Tried: s.Tried,
		Optimistic: heldOutScores(s.Score, pooled), Baseline: s.Score.Baseline.Pooled,
		Best: newCandidateJSON(s.Best), Chosen: newCandidateJSON(s.Chosen),
		Grid: candidatesJSON(slices.Concat(s.Grid...)), Curve: candidatesJSON(s.Curve),
	}}
}

func newBlendJSON(b engine.Blend, learned bool) blendJSON {
	return blendJSON{Number(b.Intercept), Number(b.Weight[engine.X]), Number(b.Weight[engine.Z]), learned}
}
