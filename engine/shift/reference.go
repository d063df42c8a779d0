// Package shift compares new samples with those that a model was trained on, and
// aligns them, without their outcomes.
//
// Doing nothing fails when the assay has moved, and standardising each cohort
// fails when the patients have. The two are told apart like this. In training SDs,
// a view's means move by
//
//	δ = M·γ + sampling error + a technical shift,
//
// where M holds each feature's correlation with the outcome, and γ is the change in case
// mix: how far the mean outcome has moved, in its SDs. All views share γ, while each
// has a technical shift of its own. Alignment keeps the first two terms, and removes the third.
package shift

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/spread"
)

// Reference summarises the training samples. It holds none of them, and can be stored as JSON.
type Reference struct {
	Views      []View    `json:"views"`
	Covariates *Features `json:"covariates,omitempty"`
}

// Features has the moments of some columns, by column.
type Features struct {
	Samples  int       `json:"n"`
	Mean     []float64 `json:"mean"`
	SD       []float64 `json:"sd"`
	Kurtosis []float64 `json:"kurtosis"`
}

// View summarises the features that a fit selected from a view, and then a sample of the others.
type View struct {
	Features Features `json:"features"`
	// Directions has one entry for each way in which the case mix can change: one, or
	// one fewer than the classes.
	Directions []Direction `json:"directions,omitempty"`
	// Score has the moments of the selected features' part in each column of the score.
	Score Features `json:"score"`
	// Batches has the correction of each training batch, if there were any.
	Batches []Batch `json:"batches,omitempty"`
}

// Direction is one column of M, with the weights that estimate its part of γ.
type Direction struct {
	Correlation []float64 `json:"correlation"`
	// Weight is C⁻¹·Correlation, where C = (Σ + I)/2 and Σ is the features' correlation
	// matrix. C is taken as the covariance of a technical shift, up to its size.
	Weight []float64 `json:"weight"`
}

// Batch has the parts of each feature's engine.Correction.
type Batch struct {
	From   []float64 `json:"from"`
	Factor []float64 `json:"factor"`
	To     []float64 `json:"to"`
}

func (f Features) at(j int) spread.Moments {
	return spread.Moments{Count: f.Samples, Mean: f.Mean[j], SD: f.SD[j], Kurtosis: f.Kurtosis[j]}
}

// Shape is the sizes that a Reference must have.
type Shape struct {
	Features                     []int // by view
	Covariates, Columns, Batches int
}

// Check refuses a reference that Summarise could not have made for a model of this shape.
func (r *Reference) Check(s Shape) error {
	if len(r.Views) != len(s.Features) {
		return fmt.Errorf("it summarises %d views, not %d", len(r.Views), len(s.Features))
	}
	if (r.Covariates == nil) != (s.Covariates == 0) || r.Covariates != nil && !r.Covariates.holds(s.Covariates) {
		return errors.New("its summary of the covariates is faulty")
	}
	for v, view := range r.Views {
		p := s.Features[v]
		sound := view.Features.holds(p) && view.Score.holds(s.Columns) && len(view.Batches) == s.Batches && len(view.Directions) == len(r.Views[0].Directions)
		for _, d := range view.Directions {
			sound = sound && allHave(p, d.Correlation, d.Weight)
		}
		for _, b := range view.Batches {
			sound = sound && allHave(p, b.From, b.Factor, b.To)
		}
		if !sound {
			return fmt.Errorf("its summary of view %d is faulty", v+1)
		}
	}
	return nil
}

func (f Features) holds(columns int) bool {
	return f.Samples > 0 && allHave(columns, f.Mean, f.SD, f.Kurtosis) && !slices.ContainsFunc(f.SD, math.Signbit)
}

func allHave(length int, lists ...[]float64) bool {
	return !slices.ContainsFunc(lists, func(list []float64) bool { return len(list) != length })
}
