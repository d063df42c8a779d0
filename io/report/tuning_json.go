package report

import (
	"slices"

	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
)

type searchJSON struct {
	Method     string          `json:"method"`
	Rule       validate.Rule   `json:"rule"`
	Measure    string          `json:"measure"`
	Tried      int             `json:"tried"`
	Optimistic scoresJSON      `json:"optimistic_score"`
	Baseline   metrics.Values  `json:"baseline"`
	Best       candidateJSON   `json:"best"`
	Chosen     candidateJSON   `json:"chosen"`
	Grid       []candidateJSON `json:"grid"`
	Curve      []candidateJSON `json:"curve"`

	Goal       goalJSON       `json:"goal"`
	Reason     string         `json:"reason"`
	Averaged   int            `json:"averaged"`
	Dropped    []string       `json:"dropped"`
	MayBeNoise bool           `json:"may_be_noise"`
	Skill      skillJSON      `json:"optimistic_skill"`
	Frontier   []frontierJSON `json:"frontier"`
}

type goalJSON struct {
	MaxFeatures int  `json:"max_features,omitempty"`
	Average     bool `json:"average"`
	Suggest     bool `json:"suggest"`
}

type skillJSON struct {
	Skill jsonNumber `json:"skill"`
	SE    jsonNumber `json:"se"`
}

func newSkillJSON(s validate.Skill) skillJSON {
	return skillJSON{jsonNumber(s.Value), jsonNumber(s.SE)}
}

type frontierJSON struct {
	Features int        `json:"features"`
	Loss     jsonNumber `json:"loss"`
	LossSE   jsonNumber `json:"loss_se"`
	skillJSON
	Settings settingsJSON `json:"settings"`
}

type candidateJSON struct {
	S1    int        `json:"s1"`
	S2    int        `json:"s2"`
	C     float64    `json:"c"`
	Sizes []int      `json:"sizes"`
	Joint float64    `json:"joint"`
	Ridge float64    `json:"ridge"`
	Loss  jsonNumber `json:"loss"`
	SE    jsonNumber `json:"se"`
}

func newCandidateJSON(c *validate.Candidate) candidateJSON {
	s := newSettingsJSON(c.Settings)
	return candidateJSON{s.S1, s.S2, s.C, s.Sizes, s.Joint, s.Ridge, jsonNumber(c.Loss), jsonNumber(c.SE)}
}

func candidatesJSON(candidates []*validate.Candidate) []candidateJSON {
	out := []candidateJSON{}
	for _, c := range candidates {
		if c != nil {
			out = append(out, newCandidateJSON(c))
		}
	}
	return out
}

// JSON returns the fit's keys and "tuning", for WriteJSON.
func (t Tuning) JSON() any {
	return struct {
		fitJSON
		Tuning   *searchJSON   `json:"tuning"`
		Teaching *teachingJSON `json:"teaching,omitempty"`
	}{t.keys(), newSearchJSON(t.Study, t.Search), tunedTeaching(t.Study, t.Search).json()}
}

// newSearchJSON is nil unless there is a finished search.
func newSearchJSON(st *study.Study, s *validate.Tuning) *searchJSON {
	if s == nil || !s.Finished() {
		return nil
	}
	out := &searchJSON{
		Method: s.Description, Rule: s.Rule, Measure: s.Measure.Key, Tried: s.Tried,
		Optimistic: heldOutScores(s.Score, pooled), Baseline: s.Score.Baseline.Pooled,
		Best: newCandidateJSON(s.Best), Chosen: newCandidateJSON(s.Chosen),
		Grid: candidatesJSON(slices.Concat(s.Grid...)), Curve: candidatesJSON(s.Curve),
		Goal: goalJSON{s.Goal.MaxFeatures, s.Goal.Average, s.Goal.Suggest}, Reason: s.Reason(), Averaged: s.Averaged,
		Dropped: []string{}, MayBeNoise: s.MayBeNoise, Skill: newSkillJSON(s.Score.Skill), Frontier: []frontierJSON{},
	}
	for _, v := range s.Dropped {
		out.Dropped = append(out.Dropped, st.View(v).Name)
	}
	for _, point := range s.Frontier {
		out.Frontier = append(out.Frontier, frontierJSON{point.Features, jsonNumber(point.Loss), jsonNumber(point.SE), newSkillJSON(point.Skill), newSettingsJSON(point.Settings)})
	}
	return out
}
