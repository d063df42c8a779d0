package validate

import (
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
)

// Assume gives a procedure to a fit that has none on record, such as one from a model file
// of format 1 or 2. It is the only place that guesses. The caution says what it assumed, and is
// nil for a plain fit, whose settings say it all. samples is the number that were fitted.
//
//   - A fit with no learned blend was solved as it stands.
//   - An average is taken for the result of tuning to its size, with nothing held but its pins and exclusions.
//   - Any other fit has settings that were chosen on this study. It was calibrated if its features have limits.
func Assume(fit *engine.Fit, samples int) (*Model, caution.Caution) {
	s := fit.Settings
	p := Procedure{Settings: s}
	limited := slices.ContainsFunc(fit.Predictors(), func(view engine.ViewFit) bool {
		return slices.ContainsFunc(view.Selected, func(c engine.Coefficient) bool { return c.Low != c.High })
	})
	exchanged := slices.ContainsFunc(fit.Trace, func(it engine.Iteration) bool { return it.Kind == engine.ExchangeStep })
	if limited && fit.Search == engine.SearchNone && !exchanged {
		p.Search = engine.SearchNone
	}
	switch {
	case fit.Stop == engine.Averaged:
		p = Procedure{Settings: opened(s), Choose: true, Goal: Goal{MaxFeatures: s.TotalSize()}}
		if isDense(fit, samples) {
			p.Goal = Goal{Average: true}
		}
	case !fit.HasLearnedBlend():
		return &Model{Fit: fit, Procedure: p}, nil
	case limited:
		p.LearnBlend, p.Informed = true, true
	default:
		p.Blend, p.Informed = new(fit.Blend()), true
	}
	return &Model{Fit: fit, Procedure: p}, assumption{p.Choose, p.Goal}
}

// opened leaves everything that tuning searches open.
func opened(s engine.Settings) engine.Settings {
	s.Agreement, s.Ridge, s.Joint = engine.Param{}, engine.Param{}, 0
	for _, v := range engine.EachView(s.NumViews()) {
		view := s.View(v)
		view.Size, view.Weight = 0, engine.Param{}
		s = s.WithView(v, view)
	}
	return s
}

type assumption struct {
	chosen bool
	goal   Goal
}

func (a assumption) String() string {
	assumed := "its settings are taken as given"
	if a.goal.Average {
		assumed = "it is taken for an average"
	} else if a.chosen {
		assumed = fmt.Sprintf("it is taken as tuned to %s", counted(a.goal.MaxFeatures, "feature"))
	}
	return fmt.Sprintf("the model does not record how it was tuned, so %s, with no groups but those given now: tune and save it again to record that", assumed)
}
