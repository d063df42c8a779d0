package report

import (
	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
)

// scoresJSON is the measures of each view alone, and of their blend.
type scoresJSON struct {
	X        metrics.Values   `json:"x"`
	Z        *metrics.Values  `json:"z,omitempty"`
	Views    []metrics.Values `json:"views"`
	Combined metrics.Values   `json:"combined"`
}

func newScoresJSON(views []metrics.Values, combined metrics.Values) scoresJSON {
	s := scoresJSON{X: views[engine.X], Views: views, Combined: combined}
	if len(views) > 1 {
		s.Z = &views[engine.Z]
	}
	return s
}

// table has a row for each of the views' scoreNames.
func (s scoresJSON) table(family engine.Family, views viewSet) Table {
	table := Table{Header: []string{""}}
	for _, name := range views.scoreNames() {
		table.Add(name)
	}
	for _, m := range metrics.Measures(family) {
		table.Header = append(table.Header, m.Label)
		for k, values := range scoreRows(views, s.Views, s.Combined) {
			table.Rows[k] = append(table.Rows[k], Digits(values.Of(m), 3))
		}
	}
	return table
}
