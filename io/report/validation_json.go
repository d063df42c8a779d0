package report

import (
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
)

type validationJSON struct {
	Family     engine.Family `json:"family"`
	Response   string        `json:"response"`
	Positive   *string       `json:"positive"`
	Classes    []string      `json:"classes,omitempty"`
	Views      []string      `json:"view_names"`
	Samples    int           `json:"n"`
	Settings   *settingsJSON `json:"settings"`
	Nested     bool          `json:"nested"`
	Optimistic bool          `json:"optimistic"`
	Method     string        `json:"method"`
	Seed       uint64        `json:"seed"`

	HeldOut        scoresJSON          `json:"held_out"`
	Spread         scoresJSON          `json:"spread"`
	Baseline       metrics.Values      `json:"baseline"`
	BaselineSpread metrics.Values      `json:"baseline_spread"`
	Skill          skillJSON           `json:"skill"`
	Teaching       *teachingJSON       `json:"teaching,omitempty"`
	Classification *classificationJSON `json:"classification,omitempty"`
	Splits         []splitJSON         `json:"splits"`
	clinicalJSON

	Seconds  map[string]float64 `json:"seconds"`
	Warnings []string           `json:"warnings"`
}

type splitJSON struct {
	Name     string         `json:"name"`
	Train    int            `json:"n_train"`
	Test     int            `json:"n_test"`
	Settings settingsJSON   `json:"settings"`
	Blend    blendJSON      `json:"blend"`
	HeldOut  scoresJSON     `json:"held_out"`
	Baseline metrics.Values `json:"baseline"`
}

// heldOutScores takes the same part of each of a result's estimates.
func heldOutScores(r *validate.Result, part func(metrics.Estimate) metrics.Values) scoresJSON {
	var views []metrics.Values
	for _, e := range viewEstimates(r) {
		views = append(views, part(e))
	}
	return newScoresJSON(views, part(r.Combined))
}

func pooled(e metrics.Estimate) metrics.Values { return e.Pooled }

// JSON returns the validation for WriteJSON.
func (v Validation) JSON() any {
	r := v.Result
	out := validationJSON{
		Family: v.Study.Data.Outcome.Family, Response: v.Study.Response, Positive: positiveClass(v.Study.Classes), Samples: len(v.Study.Samples),
		Classes: v.Study.ClassNames, Views: v.Study.ViewNames(), Classification: v.Classification().json(),
		Skill: newSkillJSON(r.Skill), Nested: v.Settings == nil, Optimistic: r.Honesty == validate.Optimistic, Method: r.Description, Seed: v.Seed,
		HeldOut:  heldOutScores(r, pooled),
		Spread:   heldOutScores(r, func(e metrics.Estimate) metrics.Values { return e.Spread }),
		Baseline: r.Baseline.Pooled, BaselineSpread: r.Baseline.Spread,
		Teaching:     heldOutTeaching(v.Study, r).json(),
		clinicalJSON: v.Clinical.keys(),
		Seconds:      map[string]float64{"load": v.Times.Load.Seconds(), "fit": v.Times.Fit.Seconds()},
		Warnings:     append([]string{}, slices.Concat(v.Study.Warnings, v.Notes, r.Notes, r.Warnings)...),
	}
	if v.Settings != nil {
		out.Settings = new(newSettingsJSON(*v.Settings))
	}
	for k, split := range r.Splits {
		out.Splits = append(out.Splits, splitJSON{
			Name: split.Name, Train: len(split.Train), Test: len(split.Test),
			Settings: newSettingsJSON(r.Fits[k].Settings),
			Blend:    newBlendJSON(v.Study, r.Blends[k], v.Settings == nil || r.Fits[k].HasLearnedBlend() || r.Blends[k] != r.Fits[k].Blend()),
			HeldOut:  heldOutScores(r, func(e metrics.Estimate) metrics.Values { return e.Folds[k] }),
			Baseline: r.Baseline.Folds[k],
		})
	}
	return out
}
