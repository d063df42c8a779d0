package review

import (
	"context"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/samples"
	"github.com/gpna/gpna/engine/validate"
)

// mapComponents is how many components of a view make its map.
const mapComponents = 2

// Samples is what a review says of the study's samples.
type Samples struct {
	Maps []*samples.Components // by view
	// Confounders sets each of Options.Columns against the outcome and any held-out
	// score. A row's Others are the views' maps, by the stronger of their components.
	Confounders []samples.Confounding
	// Hazards checks the held-out score of a survival outcome. It is nil if that cannot be done.
	Hazards *samples.Proportionality
}

// describeSamples does without heldOut if that is nil.
func describeSamples(ctx context.Context, design *engine.Design, heldOut *validate.Result, columns []samples.Variable) (*Samples, error) {
	data, s := design.Data(), &Samples{}
	var maps []samples.Target
	for _, v := range engine.EachView(data.NumViews()) {
		found, err := samples.Project(ctx, design, v, mapComponents, samples.MostVariable)
		if err != nil {
			return nil, err
		}
		var target samples.Target
		for _, scores := range found.Scores {
			target.Variables = append(target.Variables, samples.Variable{Values: scores})
		}
		s.Maps, maps = append(s.Maps, found), append(maps, target)
	}
	var score []float64
	if heldOut != nil {
		score = samples.Judge(data, heldOut).Score
		if test, ok := samples.CheckHazards(data.Outcome, data.Weights, score); ok {
			s.Hazards = &test
		}
	}
	s.Confounders = samples.Confounders(data, columns, score, maps)
	return s, nil
}
