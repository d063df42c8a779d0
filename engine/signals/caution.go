package signals

import "fmt"

// Caution is something to know before trusting the probabilities.
type Caution struct {
	Kind   CautionKind
	Amount float64
}

// CautionKind says what a Caution is about, and what its Amount measures.
type CautionKind int

// The kinds of Caution.
const (
	ChainsDisagree    CautionKind = iota + 1 // Amount is Posterior.Disagreement
	TooManyEffects                           // Amount is the most effects that a model could have
	ManySmallEffects                         // Amount is about how many effects no likely set holds
	IncompleteSamples                        // Amount counts the samples that lack a view
	OutlyingOutcomes                         // Amount counts the outcomes whose pull was limited
	SkewedOutcome                            // Amount is the skewness of the residuals
)

// String puts the caution into words.
func (c Caution) String() string {
	switch c.Kind {
	case ChainsDisagree:
		return fmt.Sprintf("the chains differ by up to %.2f in a probability, so no error rate can be stated: raise the effort", c.Amount)
	case TooManyEffects:
		return fmt.Sprintf("the data ask for more than the %.0f effects that a model can hold, so a signal may stand in for several small ones", c.Amount)
	case ManySmallEffects:
		return fmt.Sprintf("about %.0f more effects are too small to locate; a feature can stand in for several, so more signals may be false than the rate says", c.Amount)
	case IncompleteSamples:
		return fmt.Sprintf("a view is absent from %.0f of the samples, where another view's feature may stand in for one of its own: check the signals on the complete samples", c.Amount)
	case OutlyingOutcomes:
		return fmt.Sprintf("the outcome is far from every model in %.0f of the samples, whose weight was lowered: check those values, or transform the outcome", c.Amount)
	case SkewedOutcome:
		return fmt.Sprintf("the outcome's noise is skewed (skewness %.1f), so its long tail counts for less and rare or skewed features need more evidence: "+
			"a transform of the outcome, such as its log, may find more", c.Amount)
	}
	return fmt.Sprintf("caution %d", c.Kind)
}
