package report

import (
	"math"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/effects"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/io/study"
)

// fitJSON is what --json prints of a fit. Embed it in a struct to add keys.
type fitJSON struct {
	Family         engine.Family       `json:"family"`
	Response       string              `json:"response"`
	Positive       *string             `json:"positive"`
	Classes        []string            `json:"classes,omitempty"`
	Samples        int                 `json:"n"`
	Settings       settingsJSON        `json:"settings"`
	Objective      jsonNumber          `json:"objective"`
	Iterations     int                 `json:"iterations"`
	Converged      bool                `json:"converged"`
	Stop           engine.Stop         `json:"stop"`
	Certificate    certificateJSON     `json:"certificate"`
	Views          []viewJSON          `json:"views"`
	Blend          blendJSON           `json:"blend"`
	Combined       combinedJSON        `json:"combined_score"`
	Training       scoresJSON          `json:"training"`
	Classification *classificationJSON `json:"classification,omitempty"`
	Agreement      jsonNumber          `json:"agreement"`
	Agreements     []pairJSON          `json:"agreements"`
	Paper          metrics.Values      `json:"paper"`
	Trace          []iterationJSON     `json:"trace"`
	Seconds        secondsJSON         `json:"seconds"`
	Warnings       []string            `json:"warnings"`
}

// settingsJSON is resolved settings, as --json prints them.
type settingsJSON struct {
	S1          int           `json:"s1"`
	S2          int           `json:"s2"`
	A           float64       `json:"a"`
	B           float64       `json:"b"`
	C           float64       `json:"c"`
	Sizes       []int         `json:"sizes"`
	ViewWeights []float64     `json:"view_weights"`
	Joint       float64       `json:"joint"`
	Ridge       float64       `json:"ridge"`
	Scale       engine.Scale  `json:"scale"`
	Intercept   bool          `json:"intercept"`
	Solver      engine.Solver `json:"solver"`
}

// newSettingsJSON converts resolved settings.
func newSettingsJSON(s engine.Settings) settingsJSON {
	out := settingsJSON{
		S1: s.Size[engine.X], S2: s.Size[engine.Z], A: s.Weight[engine.X].Value, B: s.Weight[engine.Z].Value,
		C: s.Agreement.Value, Ridge: s.Ridge.Value, Scale: s.Scale, Intercept: !s.NoIntercept, Solver: s.Solver, Joint: s.Joint,
	}
	for _, v := range engine.EachView(s.NumViews()) {
		out.Sizes, out.ViewWeights = append(out.Sizes, s.View(v).Size), append(out.ViewWeights, s.View(v).Weight.Value)
	}
	return out
}

type certificateJSON struct {
	Gradient jsonNumber `json:"gradient"`
	Alpha    jsonNumber `json:"alpha"`
}

type viewJSON struct {
	Name       string       `json:"name"`
	Features   int          `json:"features"`
	Intercept  jsonNumber   `json:"intercept"`
	Intercepts []jsonNumber `json:"intercepts,omitempty"`
	Selected   []termJSON   `json:"selected"`
	Covariates []termJSON   `json:"covariates,omitempty"`
	Chance     *jsonNumber  `json:"chance_stability,omitempty"`
}

type termJSON struct {
	Name        string      `json:"name"`
	Index       int         `json:"index"`
	Coefficient jsonNumber  `json:"coefficient"`
	Scaled      jsonNumber  `json:"scaled"`
	PerSD       jsonNumber  `json:"per_sd"`
	Ratio       *jsonNumber `json:"ratio,omitempty"`
	RatioPerSD  *jsonNumber `json:"ratio_per_sd,omitempty"`
	effectJSON
	Unit      unitJSON        `json:"unit"`
	Stability *jsonNumber     `json:"stability,omitempty"`
	Together  *jsonNumber     `json:"stability_with_stand_ins,omitempty"`
	StandIns  []standIn       `json:"stand_ins,omitempty"`
	Limits    [2]float64      `json:"limits,omitzero"`
	Pinned    bool            `json:"pinned"`
	Classes   []classTermJSON `json:"classes,omitempty"`
}

// unitJSON is a term's effect as the text states it.
type unitJSON struct {
	Name   string      `json:"name"`
	Size   jsonNumber  `json:"size"`
	Centre jsonNumber  `json:"centre"`
	Effect jsonNumber  `json:"effect"`
	Ratio  *jsonNumber `json:"ratio,omitempty"`
}

// effectJSON is a term's part in the combined score.
type effectJSON struct {
	Effect           jsonNumber  `json:"effect"`
	EffectPerSD      jsonNumber  `json:"effect_per_sd"`
	EffectRatio      *jsonNumber `json:"effect_ratio,omitempty"`
	EffectRatioPerSD *jsonNumber `json:"effect_ratio_per_sd,omitempty"`
}

type classTermJSON struct {
	Class       string     `json:"class"`
	Coefficient jsonNumber `json:"coefficient"`
	Scaled      jsonNumber `json:"scaled"`
	PerSD       jsonNumber `json:"per_sd"`
	effectJSON
}

// combinedJSON is what the combined score has besides its features' and covariates' effects.
type combinedJSON struct {
	Intercept  *jsonNumber  `json:"intercept,omitempty"`
	Intercepts []jsonNumber `json:"intercepts,omitempty"`
}

type pairJSON struct {
	Views [2]string  `json:"views"`
	R     jsonNumber `json:"r"`
}

type blendJSON struct {
	Intercept  jsonNumber   `json:"intercept"`
	Intercepts []jsonNumber `json:"intercepts,omitempty"`
	X          jsonNumber   `json:"x"`
	Z          jsonNumber   `json:"z"`
	Weights    []jsonNumber `json:"weights"`
	Learned    bool         `json:"learned"`
}

func newBlendJSON(st *study.Study, b engine.Blend, learned bool) blendJSON {
	out := blendJSON{Intercept: jsonNumber(b.Intercept), X: jsonNumber(b.Of(engine.X)), Z: jsonNumber(b.Of(engine.Z)), Learned: learned}
	for _, v := range engine.EachView(st.NumViews()) {
		out.Weights = append(out.Weights, jsonNumber(b.Of(v)))
	}
	for class := range st.ClassNames {
		out.Intercepts = append(out.Intercepts, jsonNumber(b.InterceptOf(class)))
	}
	return out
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
	fit, t, terms := f.Fit, f.training(), f.terms()
	out := fitJSON{
		Family:         fit.Family,
		Response:       f.Study.Response,
		Positive:       positiveClass(f.Study.Classes),
		Samples:        len(f.Study.Samples),
		Settings:       newSettingsJSON(fit.Settings),
		Objective:      jsonNumber(fit.Objective),
		Iterations:     len(fit.Trace),
		Converged:      fit.Stop == engine.Converged || f.averaged(),
		Stop:           fit.Stop,
		Certificate:    certificateJSON{jsonNumber(fit.Certificate.Gradient), jsonNumber(fit.Certificate.Alpha)},
		Blend:          newBlendJSON(f.Study, f.blend(), f.learned()),
		Classes:        f.Study.ClassNames,
		Classification: t.classes.json(),
		Agreements:     []pairJSON{},
		Training:       t.scores,
		Agreement:      jsonNumber(metrics.MeanAgreement(t.pairs)),
		Paper:          t.paper,
		Trace:          make([]iterationJSON, len(fit.Trace)),
		Seconds:        secondsJSON{f.Times.Load.Seconds(), f.Times.First.Seconds(), f.Times.Fit.Seconds()},
		Warnings:       f.Warnings(),
	}
	for _, v := range engine.EachView(fit.NumViews()) {
		out.Views = append(out.Views, f.viewJSON(terms, v))
	}
	for _, intercept := range terms.Intercept {
		out.Combined.Intercepts = append(out.Combined.Intercepts, jsonNumber(intercept))
	}
	if f.Study.ClassNames == nil {
		out.Combined = combinedJSON{Intercept: &out.Combined.Intercepts[0]}
	}
	for _, pair := range t.pairs {
		out.Agreements = append(out.Agreements, pairJSON{[2]string{f.Study.View(pair.First).Name, f.Study.View(pair.Second).Name}, jsonNumber(pair.R)})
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

func (f Fit) viewJSON(terms termSet, v engine.View) viewJSON {
	labels, predictor := f.Study.View(v), f.Fit.View(v)
	out := viewJSON{
		Name: labels.Name, Features: len(labels.Features), Intercept: jsonNumber(predictor.Intercept),
		Selected: f.termsJSON(terms.selected(v)), Covariates: f.termsJSON(terms.covariates(v)),
	}
	if f.Stability != nil {
		out.Chance = new(jsonNumber(f.Stability.Chance(v)))
	}
	for _, class := range predictor.Classes {
		out.Intercepts = append(out.Intercepts, jsonNumber(class.Intercept))
	}
	return out
}

func (f Fit) effectJSON(effect, sd float64) effectJSON {
	out := effectJSON{Effect: jsonNumber(effect), EffectPerSD: jsonNumber(effect * sd)}
	if f.Fit.Family.RatioName() != "" {
		out.EffectRatio, out.EffectRatioPerSD = new(jsonNumber(math.Exp(effect))), new(jsonNumber(math.Exp(effect*sd)))
	}
	return out
}

func (f Fit) termsJSON(terms []term) []termJSON {
	out := make([]termJSON, len(terms))
	for k, t := range terms {
		own := t.own
		out[k] = termJSON{
			Name: t.name, Index: t.Column + 1, Pinned: t.Role == effects.Pinned, Limits: [2]float64{own.Low, own.High},
			Coefficient: jsonNumber(own.Value), Scaled: jsonNumber(own.Scaled), PerSD: jsonNumber(own.Value * own.SD),
			Unit: unitJSON{Name: t.unit, Size: jsonNumber(t.Step), Centre: jsonNumber(t.Centre), Effect: jsonNumber(t.Overall() * t.Step)},
		}
		out[k].effectJSON = f.effectJSON(t.Overall(), own.SD)
		for c, class := range f.Study.ClassNames {
			own := t.ownByClass[c]
			out[k].Classes = append(out[k].Classes, classTermJSON{class, jsonNumber(own.Value), jsonNumber(own.Scaled), jsonNumber(own.Value * own.SD), f.effectJSON(t.Slope[c], own.SD)})
		}
		if f.Fit.Family.RatioName() != "" {
			out[k].Ratio, out[k].RatioPerSD = new(jsonNumber(math.Exp(own.Value))), new(jsonNumber(math.Exp(own.Value*own.SD)))
			out[k].Unit.Ratio = new(jsonNumber(t.Ratio()))
		}
		if s := t.stability; !math.IsNaN(s.share) {
			out[k].Stability, out[k].Together, out[k].StandIns = new(jsonNumber(s.share)), new(jsonNumber(s.together)), s.standIns
		}
	}
	return out
}
