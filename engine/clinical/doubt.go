package clinical

import (
	"math"
	"slices"
)

// Doubt is a reason to read an evaluation with care.
type Doubt int

// The doubts, the gravest first.
const (
	NoClearGain    Doubt = iota // over the model without features, in cross-validation
	FewEvents                   // under 100 events, or samples in the smallest class
	FewSamples                  // under 100, of an outcome that has no events
	FewGroups                   // under 20, so that the intervals themselves are rough
	TooExtreme                  // the slope's interval is below 1
	TooModest                   // it is above 1
	TooHigh                     // the intercept's interval is below 0
	TooLow                      // it is above 0
	CurveStrays                 // none of those four holds, yet a calibration curve is clearly off the diagonal
	NoSlope                     // the scores are constant, or separate the outcomes
	BeyondFollowUp              // a horizon is later than the samples or the model can speak for
	FewAtRisk                   // with delayed entry, an event came while under 10 were at risk and others were yet to enter
)

// enoughEvents is the usual least number for validating a prediction model.
const enoughEvents, enoughGroups = 100, 20

func (j *judge) doubts(e *Evaluation) (doubts []Doubt) {
	slope, intercept := e.Calibration.Of(Slope), e.Calibration.Of(Intercept)
	passes := !(slope.High < 1 || slope.Low > 1 || intercept.High < 0 || intercept.Low > 0)
	few := j.information() < enoughEvents
	for doubt, holds := range []bool{
		FewEvents:      few && j.information() < e.Samples,
		FewSamples:     few && j.information() == e.Samples,
		FewGroups:      e.Groups > 0 && e.Groups < enoughGroups,
		TooExtreme:     slope.High < 1,
		TooModest:      slope.Low > 1,
		TooHigh:        intercept.High < 0,
		TooLow:         intercept.Low > 0,
		CurveStrays:    passes && slices.ContainsFunc(e.allCurves(), Curve.strays),
		NoSlope:        math.IsNaN(slope.Value),
		BeyondFollowUp: slices.ContainsFunc(e.Horizons, func(h Horizon) bool { return math.IsNaN(h.Brier.Value) }),
	} {
		if holds {
			doubts = append(doubts, Doubt(doubt))
		}
	}
	return doubts
}

func (e *Evaluation) allCurves() []Curve {
	curves := slices.Clone(e.Curves)
	for _, h := range e.Horizons {
		if h.Curve != nil {
			curves = append(curves, *h.Curve)
		}
	}
	return curves
}

// strays asks for a quarter of the curve, since an interval misses at a few points by chance.
func (c Curve) strays() bool {
	missed := 0
	for k, ideal := range c.Predicted {
		if c.Low[k] > ideal || c.High[k] < ideal {
			missed++
		}
	}
	return 4*missed >= len(c.Predicted)
}
