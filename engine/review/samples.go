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
func describeSamples(ctx context.Context, design *engine.Design, heldOut *validate.Result, o Options) (_ *Samples, err error) {
	data, s := design.Data(), &Samples{}
	s.Maps, err = samples.ProjectViews(ctx, design, mapComponents, samples.MostVariable, func(done, total int) { o.report("Mapping the samples", done, total) })
	if err != nil {
		return nil, err
	}
	var maps []samples.Target
	for _, found := range s.Maps {
		var target samples.Target
		for _, scores := range found.Scores {
			target.Variables = append(target.Variables, samples.Variable{Values: scores})
		}
		maps = append(maps, target)
	}
	var score []float64
	if heldOut != nil {
		score = samples.Judge(data, heldOut).Score
		if test, ok := samples.CheckHazards(data.Outcome, data.Weights, score); ok {
			s.Hazards = &test
		}
	}
	s.Confounders = samples.Confounders(data, o.Columns, score, maps)
	return s, nil
}
