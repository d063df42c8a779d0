package report

import (
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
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
}

type candidateJSON struct {
	S1    int        `json:"s1"`
	S2    int        `json:"s2"`
	C     float64    `json:"c"`
	Ridge float64    `json:"ridge"`
	Loss  jsonNumber `json:"loss"`
	SE    jsonNumber `json:"se"`
}

func newCandidateJSON(c *validate.Candidate) candidateJSON {
	s := c.Settings
	return candidateJSON{s.Size[engine.X], s.Size[engine.Z], s.Agreement.Value, s.Ridge.Value, jsonNumber(c.Loss), jsonNumber(c.SE)}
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
		fitJSON
		Tuning searchJSON `json:"tuning"`
	}{t.keys(), searchJSON{
		Method: s.Description, Rule: s.Rule, Measure: s.Measure.Key, Tried: s.Tried,
		Optimistic: heldOutScores(s.Score, pooled), Baseline: s.Score.Baseline.Pooled,
		Best: newCandidateJSON(s.Best), Chosen: newCandidateJSON(s.Chosen),
		Grid: candidatesJSON(slices.Concat(s.Grid...)), Curve: candidatesJSON(s.Curve),
	}}
}
