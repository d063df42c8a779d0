package report

import (
	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/signals"
)

type signalsJSON struct {
	Family        engine.Family     `json:"family"`
	Response      string            `json:"response"`
	Positive      string            `json:"positive,omitempty"`
	Classes       []string          `json:"classes,omitempty"`
	Samples       int               `json:"n"`
	Seed          uint64            `json:"seed"`
	FDR           float64           `json:"fdr"`
	ExpectedFalse float64           `json:"expected_false"`
	ChainsAgree   bool              `json:"chains_agree"`
	Views         []testedViewJSON  `json:"views"`
	Signals       []signalJSON      `json:"signals"`
	Candidates    []signalJSON      `json:"candidates"`
	Sampler       samplerJSON       `json:"sampler"`
	Seconds       signalSecondsJSON `json:"seconds"`
	Warnings      []string          `json:"warnings"`
}

type testedViewJSON struct {
	Name     string `json:"name"`
	Features int    `json:"features"`
}

type signalJSON struct {
	Probability float64      `json:"probability"`
	Members     []memberJSON `json:"members"`
}

type memberJSON struct {
	View         string       `json:"view"`
	Name         string       `json:"name"`
	Index        int          `json:"index"`
	Probability  float64      `json:"probability"`
	Correlation  jsonNumber   `json:"correlation"`
	Direction    string       `json:"direction"`
	PerSD        *jsonNumber  `json:"per_sd,omitempty"`
	PerSDByClass []jsonNumber `json:"per_sd_by_class,omitempty"`
}

type samplerJSON struct {
	Tested           int     `json:"tested"`
	Pinned           int     `json:"pinned"`
	EffectiveSamples float64 `json:"effective_n"`
	GroupCorrelation float64 `json:"group_correlation"`
	Dispersion       float64 `json:"dispersion"`
	Chains           int     `json:"chains"`
	Draws            int     `json:"draws"`
	Disagreement     float64 `json:"disagreement"`
	Effects          float64 `json:"effects"`
	MaxEffects       int     `json:"max_effects"`
}

type signalSecondsJSON struct {
	Load   float64 `json:"load"`
	Sample float64 `json:"sample"`
}

// JSON returns the signals for WriteJSON.
func (s Signals) JSON() any {
	st, p := s.Study, s.Posterior
	out := signalsJSON{
		Family: st.Data.Outcome.Family, Response: st.Response, Positive: st.Classes[1], Classes: st.ClassNames,
		Samples: p.Samples, Seed: s.Seed, FDR: s.Selection.FDR, ExpectedFalse: s.Selection.ExpectedFalse(), ChainsAgree: p.ChainsAgree(),
		Signals: s.listJSON(s.Selection.Signals), Candidates: s.listJSON(s.Selection.Candidates),
		Sampler: samplerJSON{p.Tested, p.Pinned, p.EffectiveSamples, p.GroupCorrelation, p.Dispersion, p.Chains, p.Draws, p.Disagreement, p.Effects, p.MaxEffects},
		Seconds: signalSecondsJSON{s.Times.Load.Seconds(), s.Times.Fit.Seconds()}, Warnings: s.Warnings(),
	}
	for v, name := range st.ViewNames() {
		out.Views = append(out.Views, testedViewJSON{name, len(st.View(engine.View(v)).Features)})
	}
	return out
}

func (s Signals) listJSON(list []signals.Signal) []signalJSON {
	out, views := make([]signalJSON, len(list)), s.Study.ViewNames()
	for k, signal := range list {
		out[k].Probability = signal.Probability
		for _, m := range signal.Members {
			member := memberJSON{View: views[m.View], Name: s.name(m), Index: m.Column + 1,
				Probability: m.Probability, Correlation: jsonNumber(m.Correlation), Direction: s.direction(m)}
			if len(m.Effect) == 1 {
				member.PerSD = new(jsonNumber(m.Effect[0]))
			} else {
				for _, effect := range m.Effect {
					member.PerSDByClass = append(member.PerSDByClass, jsonNumber(effect))
				}
			}
			out[k].Members = append(out[k].Members, member)
		}
	}
	return out
}
