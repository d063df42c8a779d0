package report

import (
	"fmt"
	"strconv"

	"github.com/gpna/gpna/engine/shift"
)

// ShiftTable has a row for each view that some sample has. It has no rows for a model of format 1 or 2.
func (p Predictions) ShiftTable() Table {
	table := Table{Header: []string{"view", "samples", "means", "spread", "score", "verdict"}, Align: "lrrrrl"}
	if p.Shift == nil {
		return table
	}
	for v, view := range p.Shift.Views {
		verdict := "as in training"
		if view.Units.Kind != shift.SameUnits {
			verdict = "other units"
		} else if view.Shifted {
			verdict = "shifted"
		}
		if view.Samples > 0 {
			table.Add(p.ViewNames[v], strconv.Itoa(view.Samples), fmt.Sprintf("%.2f", view.Features), fmt.Sprintf("×%.2f", view.Spread), fmt.Sprintf("%+.2f", view.Score), verdict)
		}
	}
	return table
}

// ShiftText says how far the views have moved. It is empty unless one has shifted or they were aligned.
func (p Predictions) ShiftText() string {
	if !p.Shift.IsShifted() && !p.Aligned {
		return ""
	}
	title := "Shift since training"
	if p.Aligned {
		title += ", before aligning"
	}
	return fmt.Sprintf("%s\n%v  Means (beyond case mix) and score are in training SDs.\n  The case mix seems to have moved by %+.2f SDs of the outcome.\n", title, p.ShiftTable(), p.Shift.CaseMix)
}

type shiftJSON struct {
	Shift          []viewShiftJSON `json:"shift"`
	CovariateShift []unitsJSON     `json:"covariate_shift,omitempty"`
	CaseMix        *jsonNumber     `json:"case_mix"`
	Aligned        bool            `json:"aligned"`
}

type unitsJSON struct {
	Name    string          `json:"name"`
	Shifted bool            `json:"shifted"`
	Units   shift.UnitsKind `json:"units,omitempty"`
	Factor  jsonNumber      `json:"factor,omitempty"`
}

type viewShiftJSON struct {
	unitsJSON
	Samples int        `json:"n"`
	Score   jsonNumber `json:"score_moved"`
	Means   jsonNumber `json:"means_moved"`
	Spread  jsonNumber `json:"spread_ratio"`
}

func (p Predictions) shiftKeys() (keys shiftJSON) {
	if p.Shift == nil {
		return keys
	}
	keys.CaseMix, keys.Aligned = new(jsonNumber(p.Shift.CaseMix)), p.Aligned
	for v, view := range p.Shift.Views {
		units := unitsJSON{p.ViewNames[v], view.Shifted, view.Units.Kind, jsonNumber(view.Units.Factor)}
		keys.Shift = append(keys.Shift, viewShiftJSON{units, view.Samples, jsonNumber(view.Score), jsonNumber(view.Features), jsonNumber(view.Spread)})
	}
	for j, units := range p.Shift.Covariates {
		keys.CovariateShift = append(keys.CovariateShift, unitsJSON{p.CovariateNames()[j], units.Kind != shift.SameUnits, units.Kind, jsonNumber(units.Factor)})
	}
	return keys
}
