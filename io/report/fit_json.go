package report

import (
	"math"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
)

// fitJSON is what --json prints of a fit. Embed it in a struct to add keys.
type fitJSON struct {
	Family      engine.Family   `json:"family"`
	Response    string          `json:"response"`
	Positive    *string         `json:"positive"`
	Samples     int             `json:"n"`
	Settings    settingsJSON    `json:"settings"`
	Objective   jsonNumber      `json:"objective"`
	Iterations  int             `json:"iterations"`
	Converged   bool            `json:"converged"`
	Stop        engine.Stop     `json:"stop"`
	Certificate certificateJSON `json:"certificate"`
	Views       [2]viewJSON     `json:"views"`
	Blend       blendJSON       `json:"blend"`
	Training    scoresJSON      `json:"training"`
	Agreement   jsonNumber      `json:"agreement"`
	Paper       metrics.Values  `json:"paper"`
	Trace       []iterationJSON `json:"trace"`
	Seconds     secondsJSON     `json:"seconds"`
	Warnings    []string        `json:"warnings"`
}

// settingsJSON is resolved settings, as --json prints them.
type settingsJSON struct {
	S1        int           `json:"s1"`
	S2        int           `json:"s2"`
	A         float64       `json:"a"`
	B         float64       `json:"b"`
	C         float64       `json:"c"`
	Ridge     float64       `json:"ridge"`
	Scale     engine.Scale  `json:"scale"`
	Intercept bool          `json:"intercept"`
	Solver    engine.Solver `json:"solver"`
}

// newSettingsJSON converts resolved settings.
func newSettingsJSON(s engine.Settings) settingsJSON {
	return settingsJSON{
		S1: s.Size[engine.X], S2: s.Size[engine.Z], A: s.Weight[engine.X].Value, B: s.Weight[engine.Z].Value,
		C: s.Agreement.Value, Ridge: s.Ridge.Value, Scale: s.Scale, Intercept: !s.NoIntercept, Solver: s.Solver,
	}
}

// scoresJSON is the measures of X alone, Z alone and their blend.
type scoresJSON struct {
	X        metrics.Values `json:"x"`
	Z        metrics.Values `json:"z"`
	Combined metrics.Values `json:"combined"`
}

type certificateJSON struct {
	Gradient jsonNumber `json:"gradient"`
	Alpha    jsonNumber `json:"alpha"`
}

type viewJSON struct {
	Name       string     `json:"name"`
	Features   int        `json:"features"`
	Intercept  jsonNumber `json:"intercept"`
	Selected   []termJSON `json:"selected"`
	Covariates []termJSON `json:"covariates,omitempty"`
}

type termJSON struct {
	Name        string      `json:"name"`
	Index       int         `json:"index"`
	Coefficient jsonNumber  `json:"coefficient"`
	Scaled      jsonNumber  `json:"scaled"`
	PerSD       jsonNumber  `json:"per_sd"`
	Ratio       *jsonNumber `json:"ratio,omitempty"`
	RatioPerSD  *jsonNumber `json:"ratio_per_sd,omitempty"`
	Stability   *jsonNumber `json:"stability,omitempty"`
	Pinned      bool        `json:"pinned"`
}

type blendJSON struct {
	Intercept jsonNumber `json:"intercept"`
	X         jsonNumber `json:"x"`
	Z         jsonNumber `json:"z"`
	Learned   bool       `json:"learned"`
}

func newBlendJSON(b engine.Blend, learned bool) blendJSON {
	return blendJSON{jsonNumber(b.Intercept), jsonNumber(b.Weight[engine.X]), jsonNumber(b.Weight[engine.Z]), learned}
}

type iterationJSON struct {
	Objective jsonNumber `json:"objective"`
	Step      jsonNumber `json:"step"`
	Newton    bool       `json:"newton"`
	Tol       jsonNumber `json:"tol"`
	Kind      string     `json:"kind"`
}

type secondsJSON struct {
	Load  float64 `json:"load"`
	First float64 `json:"first"`
	Fit   float64 `json:"fit"`
}

// JSON returns the fit for WriteJSON.
func (f Fit) JSON() any { return f.keys() }

func (f Fit) keys() fitJSON {
	fit, t := f.Fit, f.training()
	out := fitJSON{
		Family:      fit.Family,
		Response:    f.Study.Response,
		Positive:    positiveClass(f.Study.Classes),
		Samples:     len(f.Study.Samples),
		Settings:    newSettingsJSON(fit.Settings),
		Objective:   jsonNumber(fit.Objective),
		Iterations:  len(fit.Trace),
		Converged:   fit.Stop == engine.Converged,
		Stop:        fit.Stop,
		Certificate: certificateJSON{jsonNumber(fit.Certificate.Gradient), jsonNumber(fit.Certificate.Alpha)},
		Blend:       newBlendJSON(f.blend(), f.Blend != nil),
		Training:    t.scores,
		Agreement:   jsonNumber(t.agreement),
		Paper:       t.paper,
		Trace:       make([]iterationJSON, len(fit.Trace)),
		Seconds:     secondsJSON{f.Times.Load.Seconds(), f.Times.First.Seconds(), f.Times.Fit.Seconds()},
		Warnings:    f.Warnings(),
	}
	for _, v := range engine.Views() {
		view := f.Study.Views[v]
		out.Views[v] = viewJSON{view.Name, len(view.Features), jsonNumber(fit.Views[v].Intercept), f.termsJSON(f.selected(v)), f.termsJSON(f.covariates(v))}
	}
	for k, it := range fit.Trace {
		out.Trace[k] = iterationJSON{jsonNumber(it.Objective), jsonNumber(it.Alpha), it.Kind == engine.NewtonStep, jsonNumber(it.Gradient), it.Kind.String()}
	}
	return out
}

// positiveClass is null for an outcome that has no classes.
func positiveClass(classes [2]string) *string {
	if classes[1] == "" {
		return nil
	}
	return &classes[1]
}

func (f Fit) termsJSON(terms []term) []termJSON {
	out := make([]termJSON, len(terms))
	for k, t := range terms {
		out[k] = termJSON{Name: t.name, Index: t.Column + 1, Coefficient: jsonNumber(t.Value), Scaled: jsonNumber(t.Scaled), PerSD: jsonNumber(t.perSD()), Pinned: t.pinned}
		if f.Fit.Family.RatioName() != "" {
			out[k].Ratio, out[k].RatioPerSD = new(jsonNumber(math.Exp(t.Value))), new(jsonNumber(math.Exp(t.perSD())))
		}
		if !math.IsNaN(t.stability) {
			out[k].Stability = new(jsonNumber(t.stability))
		}
	}
	return out
}
